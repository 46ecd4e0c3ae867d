/* INCLUDE and INCBIN. */
#include <dirent.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "sim/asm/assembly.h"

static bool is_file(const char *path)
{
    struct stat status;
    return stat(path, &status) == 0 && S_ISREG(status.st_mode);
}

/* Source from DOS and Windows spells a file's name in any letter case. */
static bool match_letter_case(char *path)
{
    char *name = strrchr(path, '/'), *folder = path_beside(path, ".");
    name = name ? name + 1 : path;
    DIR *entries = folder ? opendir(folder) : NULL;
    free(folder);
    if (!entries)
        return false;
    const struct dirent *entry;
    while ((entry = readdir(entries)) && !same_word(entry->d_name, name))
        continue;
    if (entry)
        memcpy(name, entry->d_name, strlen(name));
    closedir(entries);
    return is_file(path);
}

/* Beside the file that names it, then in each -I folder. The caller frees the result. */
static char *search(const assembly *as, const char *name)
{
    for (size_t i = 0; i <= as->setup->include_folder_count && !as->setup->no_includes; i++) {
        char neighbour[PATH_MAX];
        if (i == 0)
            snprintf(neighbour, sizeof neighbour, "%s", as->now.place.file->path);
        else
            snprintf(neighbour, sizeof neighbour, "%s/", as->setup->include_folders[i - 1]);
        char *path = path_beside(neighbour, name);
        if (path && (is_file(path) || match_letter_case(path)))
            return path;
        free(path);
    }
    return NULL;
}

/* Macroassembler AS ships these, and the names in them are built in here. */
static bool is_register_header(const char *name)
{
    return path_has_extension(name, "regz8.inc") || path_has_extension(name, "stddefz8.inc");
}

static bool note_input(assembly *as, const char *path)
{
    path_list *inputs = &as->firmware->inputs;
    for (size_t i = 0; i < inputs->count; i++) {
        if (strcmp(inputs->paths[i], path) == 0)
            return true;
    }
    failure cause;
    return path_list_add(inputs, path, &cause) || FATAL(as, "%s", cause.text);
}

/* Leaves `*path` NULL where there is nothing to read. */
static bool find_named_file(assembly *as, statement *line, char **path)
{
    const char *at = skip_blanks(line->operands);
    const size_t length = quoted_length(at) ? quoted_length(at) : argument_length(at);
    if (length == 0)
        return expected(as, "a file name", at);
    if (++as->now.includes > INCLUDES_MAX)
        return FATAL(as, "too many includes: the limit is %d", INCLUDES_MAX);
    char written[PATH_MAX] = "";
    append_text(written, sizeof written, "%.*s", (int)length, at);
    const char *name = unquote(written);
    line->operands = at + length;
    *path = search(as, name);
    if (*path)
        return note_input(as, *path);
    return is_register_header(name) ||
           FATAL(as, "cannot find the file '%s' beside this one or in a -I folder", name);
}

static const source_file *read_once(assembly *as, const char *path)
{
    for (const source_file *file = as->files; file; file = file->next) {
        if (strcmp(file->path, path) == 0)
            return file;
    }
    failure cause;
    text_reader *reader = text_reader_open(path, &cause);
    const bool read = reader && source_files_read(&as->files, reader, &cause);
    if (reader)
        text_reader_close(reader);
    if (!read)
        note_error(as, ERROR_FATAL, "%s", cause.text);
    return read ? as->files : NULL;
}

bool obey_include(assembly *as, statement *line)
{
    char *path = NULL;
    const bool found = find_named_file(as, line, &path);
    const source_file *file = found && path ? read_once(as, path) : NULL;
    free(path);
    return file ? run_block(as, (source_block){.file = file, .end = file->count}) : found;
}

bool obey_incbin(assembly *as, statement *line)
{
    char *path = NULL;
    uint8_t *bytes = NULL;
    size_t size = 0;
    failure cause;
    bool valid = find_named_file(as, line, &path);
    if (valid && path && !read_whole_file(path, IMAGE_SIZE, &bytes, &size, &cause))
        valid = FATAL(as, "%s", cause.text);
    for (size_t i = 0; valid && i < size; i++)
        valid = emit(as, bytes[i]);
    free(bytes);
    free(path);
    return valid;
}
