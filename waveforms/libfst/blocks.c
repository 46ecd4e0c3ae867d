#include "waveforms/libfst/blocks.h"

#include <fstapi.h>
#include <sys/stat.h>

/* A block is a type byte and then a length, which counts itself. Numbers are big-endian. */
enum { BLOCK_HEAD_SIZE = 9, HEADER_LENGTH = 329, SECTION_COUNT_AT = 65 };

static uint64_t big_endian(const uint8_t bytes[8])
{
    uint64_t number = 0;
    for (int i = 0; i < 8; i++)
        number = number << 8 | bytes[i];
    return number;
}

bool fst_is_recognised(const uint8_t *bytes, uint64_t size)
{
    if (size < BLOCK_HEAD_SIZE)
        return false;
    if (bytes[0] == FST_BL_ZWRAPPER)
        return bytes[1] == 0; /* unlike a big-endian byte-order mark */
    return bytes[0] == FST_BL_HDR && big_endian(bytes + 1) == HEADER_LENGTH;
}

static bool number_at(int file, off_t at, uint64_t *number)
{
    uint8_t bytes[8];
    if (pread(file, bytes, sizeof bytes, at) != sizeof bytes)
        return false;
    *number = big_endian(bytes);
    return true;
}

/* A section ends with the sizes of its table of times. If they are wild, libfst stops silently. */
static bool has_sound_times(int file, off_t end, uint64_t length)
{
    uint64_t size, packed_size, count;
    return number_at(file, end - 24, &size) && number_at(file, end - 16, &packed_size) &&
           number_at(file, end - 8, &count) && packed_size < length && count > 0 && count <= size &&
           size / ZLIB_RATIO_MAX <= packed_size;
}

static bool is_section(uint8_t type)
{
    return type == FST_BL_VCDATA || type == FST_BL_VCDATA_DYN_ALIAS ||
           type == FST_BL_VCDATA_DYN_ALIAS2;
}

bool fst_is_whole(int file)
{
    struct stat status;
    if (fstat(file, &status) != 0)
        return false;
    uint64_t sections = 0;
    bool has_geometry = false;
    for (off_t at = 0; at < status.st_size;) {
        uint8_t head[BLOCK_HEAD_SIZE];
        if (pread(file, head, sizeof head, at) != sizeof head || head[0] == FST_BL_SKIP)
            return false;
        const uint64_t length = big_endian(head + 1);
        if (length < 8 || length >= (uint64_t)(status.st_size - at))
            return false;
        if (head[0] == FST_BL_ZWRAPPER)
            return at == 0; /* zlib checks what is inside */
        at += 1 + (off_t)length;
        if (is_section(head[0]) && !has_sound_times(file, at, length))
            return false;
        sections += is_section(head[0]);
        has_geometry |= head[0] == FST_BL_GEOM;
    }
    uint64_t counted;
    return has_geometry && sections > 0 && number_at(file, SECTION_COUNT_AT, &counted) &&
           counted == sections;
}
