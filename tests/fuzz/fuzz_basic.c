/* A BASIC program's file: whatever is accepted must be lines that the interpreter can take. */
#include <stdlib.h>

#include "sim/rom/basic_program.h"
#include "tests/fuzz/fuzz.h"

static void require_typable(const basic_program *program)
{
    size_t length = 0;
    for (size_t i = 0; i < program->size; i++) {
        const uint8_t key = program->keys[i];
        length = key == '\r' ? 0 : length + 1;
        if (length > BASIC_LINE_MAX || key >= 0x80 || key == '\b')
            abort();
    }
    if (length != 0)
        abort();
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    failure why = {""};
    basic_program program = {0};
    text_reader *reader = text_reader_of_bytes("fuzz.bas", data, size, &why);
    if (reader != NULL && basic_program_read(&program, reader, &why))
        require_typable(&program);
    else
        fuzz_check_failure(&why);
    free(program.keys);
    text_reader_close(reader);
    return 0;
}
