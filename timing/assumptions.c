/* The notes that say what a board's margins rest on. */
#include "pins/support/units.h"
#include "pins/support/words.h"
#include "timing/margins.h"
#include "timing/parts.h"

/* An assumption is no event: it has no time, and is not counted. */
static void assume(report *findings, const char *device, const char *symbol, const char *text)
{
    report_note(findings, device, symbol, (occasion){0}, "%s", text)->count = 1;
}

void note_minimum_delays(report *findings)
{
    assume(findings, "board", "minimum-delay",
           "the latch and glue are assumed to have a minimum delay of 0, wherever that is the "
           "worse case");
}

static void note_part(report *findings, const char *device, const char *role, const figure *figures,
                      size_t count)
{
    for (size_t i = 0; i < count; i++) {
        const library_part *const part = figures[i].from;
        if (!part || (part->origin != ORIGIN_GENERIC && part->caveats == CAVEAT_NONE))
            continue;
        char text[NOTE_TEXT_SIZE] = "";
        append_text(text, sizeof text, "%s", part->name);
        if (part->origin == ORIGIN_GENERIC)
            append_text(text, sizeof text, " is generic, the worst of %s", part->source);
        if (part->caveats & CAVEAT_25_C)
            append_text(text, sizeof text, "; rated at 25 °C only");
        if (part->caveats & CAVEAT_SECOND_HAND)
            append_text(text, sizeof text, "; second-hand figures, to be checked in its datasheet");
        assume(findings, device, role, text);
        return;
    }
}

static bool any_given(const figure *figures, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        if (figures[i].standing != FIGURE_IDEAL)
            return true;
    }
    return false;
}

static void list_symbol(char symbols[NOTE_TEXT_SIZE], const char *symbol)
{
    append_text(symbols, NOTE_TEXT_SIZE, "%s%s", symbols[0] ? ", " : "", symbol);
}

static void note_ideal(report *findings, const char *device, bool some_given,
                       char symbols[NOTE_TEXT_SIZE])
{
    if (!some_given) {
        assume(findings, device, "ideal", "ideal, since no part or figure is given");
    } else if (symbols[0]) {
        append_text(symbols, NOTE_TEXT_SIZE, " not given, so taken as ideal");
        assume(findings, device, "ideal", symbols);
    }
}

static void note_stricter_figures(report *findings, const char *device, const chip_speed *speed,
                                  const margin_row *rows, const margin_row *printed, size_t count)
{
    char misses[NOTE_TEXT_SIZE] = "", text[NOTE_TEXT_SIZE] = "";
    for (size_t i = 0; i < count; i++) {
        if (!margin_fails(&rows[i]) && margin_fails(&printed[i]))
            append_text(misses, sizeof misses, "%s%s would miss by %s ns (%s)",
                        misses[0] ? " and " : "", printed[i].symbol,
                        format_ns(-printed[i].margin).text, printed[i].sum);
    }
    if (!misses[0])
        return;
    append_text(text, sizeof text, "%s is stricter than the equations; by it, %s",
                speed->grade == 8 ? "the 8 MHz column printed in the Z8601 datasheet"
                                  : "the printed 12 MHz column",
                misses);
    assume(findings, device, "printed-figure", text);
}

static void note_latch(report *findings, const chip_speed *speed, bus_mode mode,
                       const latch_timing *latch)
{
    char ideal[NOTE_TEXT_SIZE] = "";
    for (latch_figure which = 0; which < LATCH_FIGURE_COUNT; which++) {
        if (latch->figures[which].standing == FIGURE_IDEAL)
            list_symbol(ideal, latch_figure_symbol(which));
    }
    note_ideal(findings, "latch", any_given(latch->figures, LATCH_FIGURE_COUNT), ideal);
    note_part(findings, "latch", "part", latch->figures, LATCH_FIGURE_COUNT);
    note_part(findings, "latch", "gate", &latch->gate, 1);

    margin_row rows[MARGINS_MAX], printed[MARGINS_MAX];
    printed_latch_margins(speed, mode, latch, printed);
    note_stricter_figures(findings, "latch", speed, rows, printed,
                          latch_margins(speed, mode, latch, rows));
}

static void note_super8_table(report *findings, const chip_speed *speed,
                              const memory_timing *memory)
{
    const bool writable = memory->type != MEMORY_ROM && !memory->in_socket;
    note_fitted_curve(findings, speed);
    if (memory->in_socket && speed->clock_hz != SUPER8_FAST_TABLE_HZ)
        assume(
            findings, "cpu", "fitted-socket",
            "the socket's TdA(DR) is printed once, taken to be for 20 MHz; 5 TpC − 80 is fitted");
    if (writable && memory->figures[MEMORY_tDH].time > 0 && speed->clock_hz != SUPER8_FAST_TABLE_HZ)
        assume(findings, "cpu", "TdDS(DW)",
               "TdDS(DW) is printed for 20 MHz only, and taken to equal TdDS(A) as it does there");
    if (writable && memory->strobe == STROBE_CE)
        assume(findings, "cpu", "TdDS(R/W)",
               "the Super8's datasheet has no TdDS(R/W); R/W is taken to hold as the address does");
}

void note_fitted_curve(report *findings, const chip_speed *speed)
{
    if (speed_is_fitted(speed))
        assume(findings, "cpu", "fitted",
               "the Super8's datasheet has tables for 12 and 20 MHz only; the limits at this clock "
               "are fitted to them");
}

void note_memory_assumptions(report *findings, const char *device, const chip_speed *speed,
                             bus_mode mode, const latch_timing *latch, const memory_timing *memory)
{
    margin_row rows[MARGINS_MAX], printed[MARGINS_MAX];
    const size_t count = memory_margins(speed, mode, false, latch, memory, rows);
    char ideal[NOTE_TEXT_SIZE] = "";
    for (size_t i = 0; i < count; i++) {
        if (rows[i].ideal)
            list_symbol(ideal, rows[i].symbol);
    }
    note_ideal(findings, device, any_given(memory->figures, MEMORY_FIGURE_COUNT), ideal);
    note_part(findings, device, "part", memory->figures, MEMORY_FIGURE_COUNT);
    note_part(findings, device, "decode", &memory->decode, 1);
    note_part(findings, device, "gate", &memory->gate, 1);
    note_part(findings, device, "buffer", &memory->buffer, 1);
    if (memory->strobe == STROBE_CE && memory->gate.time > 0)
        assume(findings, device, "unused-gate",
               "gate plays no part with strobe = ce; count every delay from DS in decode");
    const figure *const output_enable = &memory->figures[MEMORY_tOE];
    if (memory->strobe == STROBE_CE && output_enable->time > 0 && !output_enable->from)
        assume(
            findings, device, "unused-tOE",
            "tOE plays no part with strobe = ce, since OE is tied low; DS is judged against tCE");
    if (memory->buffer.time > 0 && !memory->in_socket)
        assume(findings, device, "buffer-float",
               "tDF is the memory's own; if the buffer lets go of the bus later, give that as tDF");
    printed_memory_margins(speed, mode, latch, memory, printed);
    note_stricter_figures(findings, device, speed, rows, printed, count);

    if (!memory->in_socket)
        note_latch(findings, speed, mode, latch);
    if (speed->family == FAMILY_SUPER8)
        note_super8_table(findings, speed, memory);
}
