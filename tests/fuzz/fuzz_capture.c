/* The VCD and CSV readers, whichever the input looks like, with and without maps. */
#include <stdlib.h>

#include "tests/fuzz/fuzz.h"
#include "waveforms/capture.h"
#include "waveforms/libfst/blocks.h"

static void read_all(capture *recording, failure *why)
{
    time_ps time, before = INT64_MIN;
    pin_levels levels;
    read_result result;
    while ((result = capture_next(recording, &time, &levels, why)) == READ_OK) {
        if (time <= before || ((levels.high | levels.low) & ~capture_pins(recording)))
            abort();
        before = time;
    }
    resolution_source source;
    if (result == READ_FAILED)
        fuzz_check_failure(why);
    else if (capture_end(recording) < before || capture_resolution(recording, &source) < 0)
        abort();
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const char *const maps[] = {"P2=bus", "P3[2:0]=!bus[9],D1..D0"};
    for (size_t count = 0; count <= COUNT_OF(maps) && !fst_is_recognised(data, size); count++) {
        const capture_settings settings = {.maps = maps, .map_count = count, .wanted = ALL_PINS};
        failure why = {""};
        text_reader *const text = text_reader_of_bytes("fuzz", data, size, &why);
        capture *const recording = text ? capture_open_reader(text, &settings, &why) : NULL;
        if (recording)
            read_all(recording, &why);
        else
            fuzz_check_failure(&why);
        capture_close(recording);
    }
    return 0;
}
