#include "tests/waveforms/transcript.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "pins/support/units.h"
#include "pins/support/words.h"
#include "tests/support/unit_test.h"

static void append_instant(transcript *out, time_ps time, pin_levels levels)
{
    char letters[PIN_COUNT + 1] = "";
    size_t count = 0;
    for (int which = PIN_COUNT - 1; which >= 0; which--) {
        if (out->pins & PIN_MASK(which))
            letters[count++] = "z01x"[level_of(levels, (pin)which)];
    }
    append_text(out->text, sizeof out->text, "%s%s:%s", out->text[0] ? " " : "",
                format_ns(time).text, letters);
}

static bool read_all(capture *recording, transcript *out, failure *why)
{
    out->pins = capture_pins(recording);
    time_ps time;
    pin_levels levels;
    read_result result;
    while ((result = capture_next(recording, &time, &levels, why)) == READ_OK) {
        append_instant(out, time, levels);
        out->last_line = capture_line(recording);
    }
    out->resolution = capture_resolution(recording, &out->source);
    out->end = capture_end(recording);
    if (capture_warning(recording))
        failure_set(&out->warning, "%s", capture_warning(recording));
    return result == READ_END;
}

transcript transcribe(const char *path, const char *maps)
{
    char copy[256];
    const char *list[8];
    capture_settings settings = {.path = path, .maps = list, .wanted = ALL_PINS, .dm_pin = PIN_P34};
    snprintf(copy, sizeof copy, "%s", maps);
    for (char *rest = copy; rest && *rest;)
        list[settings.map_count++] = strsep(&rest, " ");

    transcript out = {.text = ""};
    failure why;
    capture *const recording = capture_open(&settings, &why);
    out.failed = !recording || !read_all(recording, &out, &why);
    if (out.failed)
        snprintf(out.text, sizeof out.text, "%s", why.text);
    capture_close(recording);
    return out;
}

transcript transcribe_text(const char *path, const char *text, const char *maps)
{
    write_test_file(path, text);
    return transcribe(path, maps);
}

void run_tool(const char *command)
{
    char line[1024];
    snprintf(line, sizeof line, "command -v %.*s >/dev/null", (int)strcspn(command, " "), command);
    if (system(line) != 0)
        skip();
    snprintf(line, sizeof line, "(%s) >/dev/null", command);
    assert_int_equal(system(line), 0);
}
