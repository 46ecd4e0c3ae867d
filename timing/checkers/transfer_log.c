#include "timing/checkers/transfer_log.h"

#include <inttypes.h>

void log_time(FILE *log, time_ps time)
{
    const time_ps size = time < 0 ? -time : time;
    char whole[24];
    snprintf(whole, sizeof whole, "%s%" PRId64, time < 0 ? "-" : "", size / PS_PER_US);
    fprintf(log, "%5s.%06" PRId64 " us  ", whole, size % PS_PER_US);
}

static void put_hex(char *text, int digits, unsigned value, unsigned unknown)
{
    for (int i = digits - 1; i >= 0; i--, value >>= 4, unknown >>= 4)
        text[i] = "0123456789ABCDEFx"[(unknown & 0xF) ? 16 : value & 0xF];
}

void log_transfer(FILE *log, const logged_transfer *transfer, const char *remark)
{
    static const char *const directions[] = {"read", "write", "access"};
    char numbers[] = "AAAA DD";
    put_hex(numbers, 4, transfer->address, transfer->unknown_address);
    put_hex(numbers + 5, 2, transfer->data, transfer->unknown_data);
    log_time(log, transfer->time);
    fprintf(log, "%-6s %s%s%s\n", directions[transfer->direction], numbers, remark[0] ? "  " : "",
            remark);
}
