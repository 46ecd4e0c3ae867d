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
        sections += head[0] == FST_BL_VCDATA || head[0] == FST_BL_VCDATA_DYN_ALIAS ||
                    head[0] == FST_BL_VCDATA_DYN_ALIAS2;
        has_geometry |= head[0] == FST_BL_GEOM;
        at += 1 + (off_t)length;
    }
    uint8_t counted[8];
    return has_geometry && sections > 0 &&
           pread(file, counted, sizeof counted, SECTION_COUNT_AT) == sizeof counted &&
           big_endian(counted) == sections;
}
