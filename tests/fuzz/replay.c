/* Stands in for libFuzzer, so that any compiler can run a target on the files named. */
#include <stdio.h>
#include <stdlib.h>

#include "pins/support/paths.h"
#include "tests/fuzz/fuzz.h"

enum { SEED_SIZE_MAX = 1 << 24 };

int main(int argc, char **argv)
{
    for (int i = 1; i < argc; i++) {
        uint8_t *data;
        size_t size;
        failure why;
        if (!read_whole_file(argv[i], SEED_SIZE_MAX, &data, &size, &why)) {
            fprintf(stderr, "%s\n", why.text);
            return EXIT_FAILURE;
        }
        fprintf(stderr, "%s\n", argv[i]);
        LLVMFuzzerTestOneInput(data, size);
        free(data);
    }
    return EXIT_SUCCESS;
}
