/* cmocka with the headers that it needs, and files for a test to work on. */
#ifndef Z8WAVE_TESTS_SUPPORT_UNIT_TEST_H
#define Z8WAVE_TESTS_SUPPORT_UNIT_TEST_H

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

/* A setup and a teardown, for one test or a group: between them the working directory is a new,
 * empty folder, so a test names its files by relative paths. */
int enter_temporary_folder(void **state);
int leave_temporary_folder(void **state);

#define test_in_folder(test)                                                                       \
    cmocka_unit_test_setup_teardown(test, enter_temporary_folder, leave_temporary_folder)

void write_test_bytes(const char *path, const void *bytes, size_t size);
void write_test_file(const char *path, const char *text);

/* NUL-terminated, for the caller to free. */
char *read_test_file(const char *path);

void assert_contains(const char *text, const char *part);

#endif
