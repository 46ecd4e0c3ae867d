/* The text reader, the INI reader over it, and each value as every kind of quantity. */
#include <stdlib.h>
#include <string.h>

#include "pins/support/ini_reader.h"
#include "pins/support/units.h"
#include "pins/support/utf8.h"
#include "pins/support/words.h"
#include "tests/fuzz/fuzz.h"

static void require_utf8(const char *text)
{
    for (size_t length; *text != '\0'; text += length) {
        uint32_t character;
        length = utf8_decode(text, &character);
        if (length == 0)
            abort();
    }
}

static bool try_value(void *context, const ini_entry *entry, failure *why)
{
    (void)context;
    require_utf8(entry->value);
    suggestion guess = {.typed = entry->value};
    suggestion_offer(&guess, entry->section);

    time_ps time, time_again;
    if (parse_time(entry->value, &time, why) &&
        (!parse_time(format_time(time).text, &time_again, why) || time_again != time))
        abort();
    uint32_t hz, hz_again;
    if (parse_frequency(entry->value, &hz, why) &&
        (!parse_frequency(format_frequency(hz).text, &hz_again, why) || hz_again != hz))
        abort();
    uint16_t first, last;
    if (parse_range(entry->value, &first, &last, why) && first > last)
        abort();
    uint64_t number;
    if (!parse_number(entry->value, UINT64_MAX, &number, why))
        require_utf8(why->text);
    return true;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    failure why = {""};
    text_reader *reader = text_reader_of_bytes("fuzz.ini", data, size, &why);
    if (reader == NULL || !ini_read(reader, try_value, NULL, &why))
        fuzz_check_failure(&why);
    text_reader_close(reader);
    return 0;
}
