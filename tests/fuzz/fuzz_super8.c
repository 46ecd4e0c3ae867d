#include "tests/fuzz/firmware.h"
#include "tests/fuzz/fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    fuzz_firmware(FAMILY_SUPER8, data, size);
    return 0;
}
