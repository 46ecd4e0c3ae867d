#include "tests/fuzz/fuzz.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "pins/support/words.h"

fuzz_file fuzz_file_create(const char *name, const uint8_t *data, size_t size)
{
    fuzz_file file = {""};
    const char *parent = getenv("TMPDIR");
    append_text(file.path, sizeof file.path, "%s/z8wave-fuzz-XXXXXX", parent ? parent : "/tmp");
    if (mkdtemp(file.path) == NULL)
        abort();
    append_text(file.path, sizeof file.path, "/%s", name);
    FILE *stream = fopen(file.path, "wb");
    if (stream == NULL || fwrite(data, 1, size, stream) != size || fclose(stream) != 0)
        abort();
    return file;
}

void fuzz_file_remove(fuzz_file *file)
{
    unlink(file->path);
    *strrchr(file->path, '/') = '\0';
    rmdir(file->path);
}

void fuzz_check_failure(const failure *why)
{
    if (why->text[0] == '\0' || strpbrk(why->text, "\r\n") != NULL)
        abort();
}
