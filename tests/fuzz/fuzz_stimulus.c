/* The reader of stimulus scripts, and the spelling of steps in findings. */
#include <stdlib.h>
#include <string.h>

#include "sim/board/stimulus_script.h"
#include "sim/board/stimulus_words.h"
#include "tests/fuzz/fuzz.h"

/* Text that was not cut must read back as it was. */
static void check_spelling(const script_step *step)
{
    const spelling spelt = spell_text(step->text, step->length);
    word_cursor at = first_word(spelt.text);
    uint8_t *again = NULL;
    size_t length = 0;
    failure why;
    if (!take_text(&at, &again, &length, &why) || length > step->length ||
        memcmp(again, step->text, length) != 0 || (length < step->length) != (at.word[0] != '\0'))
        abort();
    free(again);
}

static void check_step(const script_step *step, const chip *part)
{
    const pin_mask driven = step->kind == STEP_DRIVE ? step->pins : 0;
    if (step->time < 0 || step->within < 0 || (step->pins & ~part->pins) ||
        (driven & part->fixed_outputs) || ((step->levels.high | step->levels.low) & ~step->pins))
        abort();
    (void)spell_levels(step->pins, step->levels);
    if (step->text)
        check_spelling(step);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    const chip *const part = chip_at(size % chip_count());
    failure why = {""};
    script parsed = {0};
    text_reader *const reader = text_reader_of_bytes("fuzz.stim", data, size, &why);
    if (reader && script_read(&parsed, reader, part, false, &why)) {
        for (size_t i = 0; i < parsed.count; i++)
            check_step(&parsed.steps[i], part);
    } else {
        fuzz_check_failure(&why);
    }
    script_free(&parsed);
    text_reader_close(reader);
    return 0;
}
