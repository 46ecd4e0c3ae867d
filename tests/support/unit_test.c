#include "tests/support/unit_test.h"

#include <ftw.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { OPEN_FOLDERS_MAX = 16 };

#define FOLDER_PREFIX "z8wave-test-"

/* The way back is kept in the environment, which leaves cmocka's state to the test. */
#define RETURN_VARIABLE "Z8WAVE_TEST_RETURN"

int enter_temporary_folder(void **state)
{
    (void)state;
    char here[4096], folder[4096];
    const char *parent = getenv("TMPDIR");
    snprintf(folder, sizeof folder, "%s/" FOLDER_PREFIX "XXXXXX", parent ? parent : "/tmp");
    if (getcwd(here, sizeof here) == NULL || mkdtemp(folder) == NULL)
        return -1;
    return setenv(RETURN_VARIABLE, here, 1) != 0 ? -1 : chdir(folder);
}

static int remove_entry(const char *path, const struct stat *status, int type, struct FTW *place)
{
    (void)status;
    (void)type;
    (void)place;
    return remove(path);
}

int leave_temporary_folder(void **state)
{
    (void)state;
    char folder[4096];
    const char *way_back = getenv(RETURN_VARIABLE);
    if (way_back == NULL || getcwd(folder, sizeof folder) == NULL ||
        strncmp(basename(folder), FOLDER_PREFIX, strlen(FOLDER_PREFIX)) != 0 ||
        chdir(way_back) != 0)
        return -1;
    return nftw(folder, remove_entry, OPEN_FOLDERS_MAX, FTW_DEPTH | FTW_PHYS);
}

void write_test_bytes(const char *path, const void *bytes, size_t size)
{
    FILE *file = fopen(path, "wb");
    assert_non_null(file);
    assert_int_equal(fwrite(bytes, 1, size, file), size);
    assert_int_equal(fclose(file), 0);
}

void write_test_file(const char *path, const char *text)
{
    write_test_bytes(path, text, strlen(text));
}

char *read_test_file(const char *path)
{
    char *text = NULL;
    size_t size = 0;
    FILE *file = fopen(path, "rb"), *copy = open_memstream(&text, &size);
    assert_non_null(file);
    assert_non_null(copy);
    for (int byte; (byte = getc(file)) != EOF;)
        putc(byte, copy);
    fclose(file);
    fclose(copy);
    return text;
}

void assert_contains(const char *text, const char *part)
{
    if (strstr(text, part) == NULL)
        fail_msg("\"%s\" is not in \"%s\"", part, text);
}
