#include "sim/asm/source_files.h"

#include <stdlib.h>
#include <string.h>

enum { FIRST_LINE_COUNT = 256 };

static bool read_lines(source_file *file, text_reader *reader, failure *why)
{
    size_t capacity = 0, size = 0;
    text_line line;
    read_result result;
    while ((result = text_reader_next(reader, &line, why)) == READ_OK) {
        size += line.length;
        if (size > SOURCE_TEXT_MAX || file->count == SOURCE_LINES_MAX)
            return FAIL_AT(why, file->path, line.number,
                           "too big: the limits are %d lines and %d MiB", SOURCE_LINES_MAX,
                           SOURCE_TEXT_MAX >> 20);
        if (file->count == capacity) {
            capacity = capacity ? 2 * capacity : FIRST_LINE_COUNT;
            char **lines = realloc(file->lines, capacity * sizeof *lines);
            if (!lines)
                return FAIL_NO_MEMORY(why);
            file->lines = lines;
        }
        file->lines[file->count] = strdup(line.text);
        if (!file->lines[file->count++])
            return FAIL_NO_MEMORY(why);
    }
    return result == READ_END;
}

bool source_files_read(source_file **files, text_reader *reader, failure *why)
{
    source_file *file = calloc(1, sizeof *file);
    if (!file)
        return FAIL_NO_MEMORY(why);
    file->next = *files;
    *files = file;
    file->path = strdup(text_reader_path(reader));
    return file->path ? read_lines(file, reader, why) : FAIL_NO_MEMORY(why);
}

void source_files_free(source_file *files)
{
    for (source_file *next; files; files = next) {
        next = files->next;
        for (size_t i = 0; i < files->count; i++)
            free(files->lines[i]);
        free(files->lines);
        free(files->path);
        free(files);
    }
}
