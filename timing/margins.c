#include "timing/margins.h"

#include <string.h>

#include "pins/support/units.h"
#include "pins/support/words.h"
#include "timing/parts.h"

typedef time_ps limit_function(const chip_speed *speed, chip_parameter parameter, bus_mode mode);

/* The rows of one device, and what they are worked out from. */
typedef struct {
    const chip_speed *speed;
    bus_mode mode;
    limit_function *limit;
    const latch_timing *latch;
    const memory_timing *memory;
    margin_row *rows;
    size_t count;
} worksheet;

/* A sum, with its working. */
typedef struct {
    time_ps time;
    char text[CHECK_DETAIL_SIZE];
    const figure *missing;
    const char *missing_symbol;
} tally;

static tally plus(tally sum, const worksheet *sheet, chip_parameter parameter)
{
    const time_ps time = sheet->limit(sheet->speed, parameter, sheet->mode);
    const char *const symbol = parameter_symbol(sheet->speed->family, parameter);
    append_text(sum.text, sizeof sum.text, "%s%s %s", sum.text[0] ? " + " : "",
                symbol ? symbol : parameter_symbol(FAMILY_Z8, parameter), format_ns(time).text);
    sum.time += time;
    return sum;
}

static tally chip_gives(const worksheet *sheet, chip_parameter parameter)
{
    return plus((tally){0}, sheet, parameter);
}

static tally less(tally sum, const char *label, const char *symbol, const figure *delay)
{
    if (delay->standing == FIGURE_MISSING) {
        sum.missing = delay;
        sum.missing_symbol = symbol;
    } else if (delay->time != 0) {
        append_text(sum.text, sizeof sum.text, " − %s %s", label, format_ns(delay->time).text);
        sum.time -= delay->time;
    }
    return sum;
}

static tally less_glue(tally sum, const char *label, const figure *delay)
{
    return less(sum, label, "delay", delay);
}

static tally smaller(tally a, tally b)
{
    return a.missing || (!b.missing && a.time <= b.time) ? a : b;
}

static void add_row(worksheet *sheet, const char *symbol, margin_use use, const char *needed_symbol,
                    const figure *needs, tally gives)
{
    margin_row *const row = &sheet->rows[sheet->count++];
    *row = (margin_row){.symbol = symbol, .use = use, .ideal = needs->standing == FIGURE_IDEAL};
    const bool own = needs->standing == FIGURE_MISSING;
    const figure *const missing = own ? needs : gives.missing;
    if (missing) {
        append_text(row->sum, sizeof row->sum, "no %s is known for %s",
                    own ? needed_symbol : gives.missing_symbol,
                    missing->from ? missing->from->name : "this part");
        /* A delay that is not known can only take more away. */
        if (!gives.missing)
            append_text(row->sum, sizeof row->sum, "; the board gives %s ns",
                        format_ns(gives.time).text);
        else if (!own && gives.time < needs->time)
            append_text(row->sum, sizeof row->sum, "; even at 0, the row would miss by %s ns",
                        format_ns(needs->time - gives.time).text);
        return;
    }
    row->checked = true;
    row->needs = needs->time;
    row->gives = gives.time;
    row->margin = gives.time - needs->time;
    memcpy(row->sum, gives.text, sizeof row->sum);
}

static void memory_needs(worksheet *sheet, memory_figure which, margin_use use, tally gives)
{
    const char *const symbol = memory_figure_symbol(sheet->memory->type, which);
    add_row(sheet, symbol, use, symbol, &sheet->memory->figures[which], gives);
}

/* A row in which the chip, not the part, sets the demand. */
static void chip_needs(worksheet *sheet, const char *symbol, time_ps needs, tally gives)
{
    add_row(sheet, symbol, ON_BOTH, symbol, &(figure){needs, FIGURE_KNOWN, NULL}, gives);
}

/* From A0-A7 leaving the latch: they reach it through its D input, or when LE opens it. */
static tally after_latch(const worksheet *sheet, tally from_address, tally from_as_fall)
{
    const latch_timing *const latch = sheet->latch;
    return smaller(less(from_address, "latch", "tDQ", &latch->tDQ),
                   less(less_glue(from_as_fall, "latch gate", &latch->gate), "latch LE", "tLEQ",
                        &latch->tLEQ));
}

/* DS reaches the part through the gate, or through the decoder. */
static tally less_strobe_delay(const worksheet *sheet, tally sum)
{
    const memory_timing *const memory = sheet->memory;
    return memory->strobe == STROBE_CE ? less_glue(sum, "decode", &memory->decode)
                                       : less_glue(sum, "gate", &memory->gate);
}

static tally less_buffer(const worksheet *sheet, tally sum)
{
    return less_glue(sum, "buffer", &sheet->memory->buffer);
}

static void add_read_rows(worksheet *sheet)
{
    const memory_timing *const memory = sheet->memory;
    const tally address = chip_gives(sheet, PARAM_TdA_DR);
    const tally latched =
        after_latch(sheet, address, plus(chip_gives(sheet, PARAM_TwAS), sheet, PARAM_TdAS_DR));
    const tally decoded =
        less_glue(memory->decode_needs_low_address ? latched : address, "decode", &memory->decode);
    const tally strobed = less_strobe_delay(sheet, chip_gives(sheet, PARAM_TdDSR_DR));

    memory_needs(sheet, MEMORY_tACC, ON_READS, less_buffer(sheet, latched));
    if (memory->strobe == STROBE_CE) {
        memory_needs(sheet, MEMORY_tCE, ON_READS, less_buffer(sheet, smaller(strobed, decoded)));
    } else {
        memory_needs(sheet, MEMORY_tCE, ON_READS, less_buffer(sheet, decoded));
        memory_needs(sheet, MEMORY_tOE, ON_READS, less_buffer(sheet, strobed));
    }
    memory_needs(sheet, MEMORY_tDF, ON_READS,
                 less_strobe_delay(sheet, chip_gives(sheet, PARAM_TdDS_A)));
}

/* An EEPROM latches its address as the strobe falls and a RAM does not, so each has figures that
 * the other is only held to if they are given. */
static void needs_if_it_applies(worksheet *sheet, memory_type type, memory_figure which,
                                tally gives)
{
    if (sheet->memory->type == type || sheet->memory->figures[which].standing == FIGURE_KNOWN)
        memory_needs(sheet, which, ON_WRITES, gives);
}

static void add_write_rows(worksheet *sheet)
{
    const memory_timing *const memory = sheet->memory;
    const tally address = plus(chip_gives(sheet, PARAM_TdA_AS), sheet, PARAM_TdAS_DS);
    const tally setup =
        after_latch(sheet, address, plus(chip_gives(sheet, PARAM_TwAS), sheet, PARAM_TdAS_DS));
    const tally pulse = less_strobe_delay(sheet, chip_gives(sheet, PARAM_TwDSW));
    const tally hold = less_strobe_delay(sheet, chip_gives(sheet, PARAM_TdDS_A));
    const tally decoded =
        less_glue(plus(memory->decode_needs_low_address ? setup : address, sheet, PARAM_TwDSW),
                  "decode", &memory->decode);

    memory_needs(sheet, MEMORY_tWP, ON_WRITES, pulse);
    memory_needs(sheet, MEMORY_tDW, ON_WRITES,
                 less_buffer(sheet, plus(chip_gives(sheet, PARAM_TdDW_DSW), sheet, PARAM_TwDSW)));
    memory_needs(sheet, MEMORY_tDH, ON_WRITES,
                 less_strobe_delay(sheet, chip_gives(sheet, PARAM_TdDS_DW)));
    memory_needs(sheet, MEMORY_tAS, ON_WRITES, setup);
    needs_if_it_applies(sheet, MEMORY_RAM, MEMORY_tAW, plus(setup, sheet, PARAM_TwDSW));
    needs_if_it_applies(sheet, MEMORY_RAM, MEMORY_tCW,
                        memory->strobe == STROBE_CE ? smaller(pulse, decoded) : decoded);
    needs_if_it_applies(sheet, MEMORY_RAM, MEMORY_tWR, hold);
    needs_if_it_applies(sheet, MEMORY_EEPROM, MEMORY_tAH, plus(hold, sheet, PARAM_TwDSW));
    /* R/W is then the write enable: if it moves first, a read ends as a write. */
    if (memory->strobe == STROBE_CE)
        chip_needs(sheet, parameter_symbol(FAMILY_Z8, PARAM_TdDS_RW), 0,
                   less_strobe_delay(sheet, chip_gives(sheet, PARAM_TdDS_RW)));
}

static void add_socket_rows(worksheet *sheet)
{
    const memory_timing *const memory = sheet->memory;
    const tally access = less_buffer(sheet, chip_gives(sheet, PARAM_TdA_DI));
    add_row(sheet, parameter_symbol(sheet->speed->family, PARAM_TdA_DI), ON_READS, "tACC",
            &memory->figures[MEMORY_tACC], access);
    if (memory->decode.standing == FIGURE_MISSING || memory->decode.time > 0)
        memory_needs(sheet, MEMORY_tCE, ON_READS, less_glue(access, "decode", &memory->decode));

    const char *const hold_symbol = parameter_symbol(sheet->speed->family, PARAM_ThDI_A);
    if (!hold_symbol)
        return;
    const figure *const hold = &memory->figures[MEMORY_tOH];
    tally held = {.time = hold->time, .missing_symbol = "tOH"};
    held.missing = hold->standing == FIGURE_MISSING ? hold : NULL;
    append_text(held.text, sizeof held.text, "tOH %s", format_ns(hold->time).text);
    chip_needs(sheet, hold_symbol, sheet->limit(sheet->speed, PARAM_ThDI_A, sheet->mode), held);
    sheet->rows[sheet->count - 1].ideal = hold->standing == FIGURE_IDEAL;
}

/* From the rise of AS until the decoder has seen the address. */
static tally decode_lead(const worksheet *sheet)
{
    const tally address = chip_gives(sheet, PARAM_TdA_AS);
    return less_glue(sheet->memory->decode_needs_low_address
                         ? after_latch(sheet, address, chip_gives(sheet, PARAM_TwAS))
                         : address,
                     "decode", &sheet->memory->decode);
}

wait_pulse memory_wait_pulse(const chip_speed *speed, bus_mode mode, const latch_timing *latch,
                             const memory_timing *memory)
{
    if (memory->wait == 0)
        return (wait_pulse){0};
    const worksheet sheet = {speed, mode, parameter_limit, latch, memory, NULL, 0};
    wait_pulse pulse = {.falls = time_max(0, -decode_lead(&sheet).time)};
    pulse.rises = pulse.falls + memory->wait;
    const time_ps deadline = parameter_limit(speed, PARAM_TdAS_W, mode);
    pulse.late = pulse.falls > deadline;
    if (pulse.late)
        return pulse;

    /* WAIT is sampled one TpC before DS would rise, and then in every clock. */
    const crystal xtal = crystal_at(speed->clock_hz);
    const uint64_t first = (mode.extended ? 7U : 3U) + 2U * mode.waits;
    const uint64_t released = crystal_period_from(&xtal, pulse.rises);
    if (released > first && pulse.rises > deadline)
        pulse.states = (uint16_t)time_min((time_ps)(released - first + 1) / 2,
                                          UINT16_MAX - (time_ps)mode.waits);
    return pulse;
}

/* WAIT must be settled by TdAS(W), and must not move again until DS has risen. */
static void add_wait_rows(worksheet *sheet, bus_mode automatic, wait_pulse pulse)
{
    worksheet early = *sheet;
    early.mode = automatic;
    tally deadline = chip_gives(&early, PARAM_TdAS_W);
    const tally lead = decode_lead(&early);
    deadline.missing = lead.missing;
    deadline.missing_symbol = lead.missing_symbol;
    chip_needs(sheet, parameter_symbol(FAMILY_SUPER8, PARAM_TdAS_W), pulse.falls, deadline);

    tally hold = plus(chip_gives(sheet, PARAM_TdDS_AS), sheet, PARAM_TwAS);
    const tally ds_rise = plus(chip_gives(sheet, PARAM_TdAS_DS), sheet, PARAM_TwDSR);
    if (pulse.late) {
        hold = (tally){.time = pulse.falls - ds_rise.time};
        append_text(hold.text, sizeof hold.text, "WAIT falls at %s − (%s)",
                    format_ns(pulse.falls).text, ds_rise.text);
    }
    chip_needs(sheet, parameter_symbol(FAMILY_SUPER8, PARAM_ThDS_W),
               sheet->limit(sheet->speed, PARAM_ThDS_W, sheet->mode), hold);
}

static size_t fill_memory_rows(worksheet sheet, bool wait_pin)
{
    const memory_timing *const memory = sheet.memory;
    if (memory->in_socket) {
        add_socket_rows(&sheet);
        return sheet.count;
    }
    const bool holds_wait = wait_pin && memory->wait > 0;
    const bus_mode automatic = sheet.mode;
    const wait_pulse pulse = holds_wait
                                 ? memory_wait_pulse(sheet.speed, automatic, sheet.latch, memory)
                                 : (wait_pulse){0};
    sheet.mode.waits = (uint16_t)(automatic.waits + pulse.states);
    add_read_rows(&sheet);
    if (memory->type != MEMORY_ROM)
        add_write_rows(&sheet);
    if (holds_wait)
        add_wait_rows(&sheet, automatic, pulse);
    return sheet.count;
}

static void latch_needs(worksheet *sheet, latch_figure which, tally gives)
{
    const char *const symbol = latch_figure_symbol(which);
    add_row(sheet, symbol, ON_BOTH, symbol, &sheet->latch->figures[which], gives);
}

static size_t fill_latch_rows(worksheet sheet)
{
    const figure *const gate = &sheet.latch->gate;
    latch_needs(&sheet, LATCH_tSU, chip_gives(&sheet, PARAM_TdA_AS));
    latch_needs(&sheet, LATCH_tH, less_glue(chip_gives(&sheet, PARAM_TdAS_A), "latch gate", gate));
    latch_needs(&sheet, LATCH_tW, less_glue(chip_gives(&sheet, PARAM_TwAS), "latch gate", gate));
    return sheet.count;
}

size_t memory_margins(const chip_speed *speed, bus_mode mode, bool wait_pin,
                      const latch_timing *latch, const memory_timing *memory,
                      margin_row rows[MARGINS_MAX])
{
    return fill_memory_rows((worksheet){speed, mode, parameter_limit, latch, memory, rows, 0},
                            wait_pin);
}

size_t latch_margins(const chip_speed *speed, bus_mode mode, const latch_timing *latch,
                     margin_row rows[MARGINS_MAX])
{
    return fill_latch_rows((worksheet){speed, mode, parameter_limit, latch, NULL, rows, 0});
}

size_t printed_memory_margins(const chip_speed *speed, bus_mode mode, const latch_timing *latch,
                              const memory_timing *memory, margin_row rows[MARGINS_MAX])
{
    return fill_memory_rows(
        (worksheet){speed, mode, parameter_printed_limit, latch, memory, rows, 0}, false);
}

size_t printed_latch_margins(const chip_speed *speed, bus_mode mode, const latch_timing *latch,
                             margin_row rows[MARGINS_MAX])
{
    return fill_latch_rows((worksheet){speed, mode, parameter_printed_limit, latch, NULL, rows, 0});
}

void report_margin(report *findings, const char *device, const margin_row *row, uint64_t count,
                   occasion first)
{
    check *const entry = report_check(findings, device, row->symbol, SIDE_BOARD);
    check_count(findings, entry, count, margin_fails(row), first);
    if (!row->checked) {
        check_skip(entry, "%s", row->sum);
        return;
    }
    if (entry->has_figures && entry->margin <= row->margin)
        return;
    entry->has_figures = true;
    entry->ideal = row->ideal;
    entry->limit = row->needs;
    entry->worst = row->gives;
    entry->margin = row->margin;
    memcpy(entry->detail, row->sum, sizeof entry->detail);
    if (row->margin < 0 && strcmp(row->symbol, memory_figure_symbol(MEMORY_ROM, MEMORY_tDF)) == 0)
        append_text(entry->detail, sizeof entry->detail, "; a miss is bus contention");
}
