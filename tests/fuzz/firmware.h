/* Runs any bytes as firmware, traced and untraced, and aborts if the two end differently or the
 * waveform's time runs backwards. The first byte picks the chip, the corner and the wires. */
#ifndef Z8WAVE_TESTS_FUZZ_FIRMWARE_H
#define Z8WAVE_TESTS_FUZZ_FIRMWARE_H

#include "sim/chips.h"

void fuzz_firmware(chip_family family, const uint8_t *data, size_t size);

#endif
