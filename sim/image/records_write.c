#include "sim/image/records.h"

enum { ROW_SIZE = 16 };

/* Moves to the next present byte, and counts those from there to a gap or the end of its row. */
static uint32_t next_row(const image *firmware, uint32_t *address)
{
    while (*address < IMAGE_SIZE && !firmware->present[*address])
        ++*address;
    if (*address == IMAGE_SIZE)
        return 0;
    uint32_t count = 1;
    while ((*address + count) % ROW_SIZE != 0 && firmware->present[*address + count])
        count++;
    return count;
}

/* Returns the sum of the bytes and of the address's two. */
static uint32_t write_row(const image *firmware, uint32_t address, uint32_t count, FILE *stream)
{
    uint32_t sum = address + (address >> 8);
    for (uint32_t i = 0; i < count; i++) {
        fprintf(stream, "%02X", firmware->bytes[address + i]);
        sum += firmware->bytes[address + i];
    }
    return sum;
}

void intel_hex_write(const image *firmware, FILE *stream)
{
    for (uint32_t address = 0, count; (count = next_row(firmware, &address)) > 0;
         address += count) {
        fprintf(stream, ":%02X%04X00", count, address);
        const uint32_t sum = count + write_row(firmware, address, count, stream);
        fprintf(stream, "%02X\n", -sum & 0xFF);
    }
    fputs(":00000001FF\n", stream);
}

void s_records_write(const image *firmware, FILE *stream)
{
    enum { ADDRESS_AND_CHECKSUM = 3 };
    fputs("S0030000FC\n", stream);
    for (uint32_t address = 0, count; (count = next_row(firmware, &address)) > 0;
         address += count) {
        fprintf(stream, "S1%02X%04X", count + ADDRESS_AND_CHECKSUM, address);
        const uint32_t sum =
            count + ADDRESS_AND_CHECKSUM + write_row(firmware, address, count, stream);
        fprintf(stream, "%02X\n", ~sum & 0xFF);
    }
    fputs("S9030000FC\n", stream);
}
