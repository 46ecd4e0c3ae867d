#include "timing/cycle_diagram.h"

#include <stdlib.h>
#include <string.h>

#include "pins/support/units.h"
#include "pins/support/words.h"
#include "timing/diagram.h"
#include "timing/schedule.h"

/* The chip's lanes come first in a bus panel. */
enum { LANE_RW, LANE_HIGH_ADDRESS, LANE_AS, LANE_AD, LANE_DS };

/* One panel in the making. */
typedef struct {
    const memory_design *design;
    bus_mode mode;
    bool write;
    cycle_schedule at;
    diagram_panel *panel;
} sketch;

static time_ps limit_of(const sketch *cycle, chip_parameter parameter)
{
    return parameter_limit(&cycle->design->speed, parameter, cycle->mode);
}

static diagram_lane *add_lane(const sketch *cycle, const char *name, const char *barred,
                              trace_state first)
{
    diagram_lane *const lane = &cycle->panel->lanes[cycle->panel->lane_count++];
    append_text(lane->name, sizeof lane->name, "%s", name);
    lane->barred = barred;
    lane->stretches[lane->count++].state = first;
    return lane;
}

static void then(diagram_lane *lane, time_ps from, trace_state state, const char *label)
{
    lane->stretches[lane->count++] = (trace_stretch){from, state, label};
}

/* Unknown again after `until`; nothing at all if that comes first. */
static void valid_between(diagram_lane *lane, time_ps from, time_ps until, const char *label)
{
    if (from >= until)
        return;
    then(lane, from, TRACE_VALID, label);
    then(lane, until, TRACE_UNKNOWN, NULL);
}

static void add_multiplexed_lane(const sketch *cycle)
{
    const cycle_schedule *const at = &cycle->at;
    diagram_lane *const lane = add_lane(cycle, "AD0–AD7", NULL, TRACE_UNKNOWN);
    then(lane, at->address_valid, TRACE_VALID, "A0–A7");
    if (cycle->write) {
        then(lane, at->address_float, TRACE_UNKNOWN, NULL);
        valid_between(lane, at->write_data_valid, at->write_data_end, "data out");
    } else {
        then(lane, at->address_float, TRACE_FLOAT, NULL);
        then(lane, at->read_data_required, TRACE_VALID, "data");
        then(lane, at->ds_rise, TRACE_FLOAT, NULL);
        then(lane, at->address_end, TRACE_UNKNOWN, NULL);
    }
    then(lane, at->length + at->address_valid, TRACE_VALID, NULL);
}

static void add_chip_lanes(const sketch *cycle)
{
    const cycle_schedule *const at = &cycle->at;
    diagram_lane *lane = add_lane(cycle, "R/", "W", TRACE_UNKNOWN);
    then(lane, at->rw_valid, cycle->write ? TRACE_LOW : TRACE_HIGH, NULL);
    then(lane, at->rw_end, TRACE_UNKNOWN, NULL);

    lane = add_lane(cycle, "A8–A15, ", "DM", TRACE_UNKNOWN);
    valid_between(lane, at->address_valid, at->address_end, "A8–A15");
    then(lane, at->length + at->address_valid, TRACE_VALID, NULL);

    lane = add_lane(cycle, "", "AS", TRACE_HIGH);
    then(lane, at->as_fall, TRACE_LOW, NULL);
    then(lane, at->as_rise, TRACE_HIGH, NULL);
    then(lane, at->length + at->as_fall, TRACE_LOW, NULL);

    add_multiplexed_lane(cycle);

    lane = add_lane(cycle, "", "DS", TRACE_HIGH);
    then(lane, cycle->write ? at->write_ds_fall : at->read_ds_fall, TRACE_LOW, NULL);
    then(lane, at->ds_rise, TRACE_HIGH, NULL);
}

static diagram_dimension *add_dimension(const sketch *cycle, size_t under)
{
    diagram_dimension *const added = &cycle->panel->dimensions[cycle->panel->dimension_count++];
    added->under = under;
    return added;
}

static void add_limit(const sketch *cycle, chip_parameter parameter, size_t under,
                      diagram_edge from, diagram_edge to)
{
    const char *const symbol = parameter_symbol(cycle->design->speed.family, parameter);
    if (!symbol)
        return;
    diagram_dimension *const added = add_dimension(cycle, under);
    append_text(added->label, sizeof added->label, "%s %s %s", symbol,
                parameter_is_maximum(parameter) ? "≤" : "≥",
                format_ns(limit_of(cycle, parameter)).text);
    added->from = from;
    added->to = to;
}

static void add_chip_limits(const sketch *cycle)
{
    const cycle_schedule *const at = &cycle->at;
    const diagram_edge as_rise = {at->as_rise, LANE_AS}, ds_rise = {at->ds_rise, LANE_DS};
    const diagram_edge address = {at->address_valid, LANE_AD};
    const diagram_edge floats = {at->address_float, LANE_AD};
    const diagram_edge required = {at->read_data_required, LANE_AD};
    const diagram_edge ds_fall = {cycle->write ? at->write_ds_fall : at->read_ds_fall, LANE_DS};
    add_limit(cycle, PARAM_TdRW_AS, LANE_RW, (diagram_edge){at->rw_valid, LANE_RW}, as_rise);
    add_limit(cycle, PARAM_TdDS_RW, LANE_RW, ds_rise, (diagram_edge){at->rw_end, LANE_RW});
    add_limit(cycle, PARAM_TdDS_A, LANE_HIGH_ADDRESS, ds_rise,
              (diagram_edge){at->address_end, LANE_HIGH_ADDRESS});
    add_limit(cycle, PARAM_TwAS, LANE_AS, (diagram_edge){at->as_fall, LANE_AS}, as_rise);
    add_limit(cycle, PARAM_TdDS_AS, LANE_AS, ds_rise,
              (diagram_edge){at->length + at->as_fall, LANE_AS});
    add_limit(cycle, PARAM_TdA_AS, LANE_AD, address, as_rise);
    add_limit(cycle, PARAM_TdAS_A, LANE_AD, as_rise, floats);
    add_limit(cycle, cycle->write ? PARAM_TwDSW : PARAM_TwDSR, LANE_DS, ds_fall, ds_rise);
    add_limit(cycle, PARAM_TdAS_DS, LANE_DS, as_rise, ds_fall);
    if (cycle->write) {
        add_limit(cycle, PARAM_TdDW_DSW, LANE_AD, (diagram_edge){at->write_data_valid, LANE_AD},
                  ds_fall);
        add_limit(cycle, PARAM_TdDS_DW, LANE_AD, ds_rise,
                  (diagram_edge){at->write_data_end, LANE_AD});
        return;
    }
    add_limit(cycle, PARAM_TdA_DR, LANE_HIGH_ADDRESS,
              (diagram_edge){at->address_valid, LANE_HIGH_ADDRESS}, required);
    add_limit(cycle, PARAM_TdAS_DR, LANE_AS, as_rise, required);
    add_limit(cycle, PARAM_TdDSR_DR, LANE_AD, ds_fall, required);
    add_limit(cycle, PARAM_ThDR_DS, LANE_DS, ds_rise, (diagram_edge){at->ds_rise, LANE_AD});
    add_limit(cycle, PARAM_TdAz_DS, LANE_DS, floats, ds_fall);
}

/* The edge at which a margin's time runs out. A write's setup counts to the earliest DS that the
 * datasheet allows, which comes before the one drawn, so that stays in the part's own lane. */
static diagram_edge closing_edge(const sketch *cycle, const margin_row *row, size_t lane)
{
    const cycle_schedule *const at = &cycle->at;
    const time_ps earliest_ds = at->as_rise + limit_of(cycle, PARAM_TdAS_DS);
    const struct {
        const char *symbols;
        diagram_edge edge;
    } closings[] = {
        {" tSU tW ", {at->as_rise, LANE_AS}},
        {" tH ", {at->address_float, LANE_AD}},
        {" tAS ", {earliest_ds, lane}},
        {" tAW tCW ", {earliest_ds + limit_of(cycle, PARAM_TwDSW), lane}},
        {" tWP tDW tDS ", {at->ds_rise, LANE_DS}},
        {" tDF tDH tWR tAH ", {at->address_end, LANE_AD}},
        {" TdDS(R/W) ", {at->rw_end, LANE_RW}},
        {" TdAS(W) ", {at->as_rise + row->gives, lane}},
        {" ThDS(W) ", {at->ds_rise + row->gives, lane}},
    };
    char word[CHECK_SYMBOL_SIZE] = "";
    append_text(word, sizeof word, " %s ", row->symbol);
    for (size_t i = 0; i < COUNT_OF(closings); i++) {
        if (strstr(closings[i].symbols, word))
            return closings[i].edge;
    }
    return (diagram_edge){at->read_data_required, LANE_AD};
}

/* Under the last lane. */
static void add_margin(const sketch *cycle, const margin_row *row, diagram_edge closes)
{
    diagram_dimension *const added = add_dimension(cycle, cycle->panel->lane_count - 1);
    if (row->checked)
        append_text(added->label, sizeof added->label, "%s %s, %s %s", row->symbol,
                    row->ideal ? "ideal" : format_ns(row->needs).text,
                    row->margin < 0 ? "misses by" : "margin", format_ns(llabs(row->margin)).text);
    else
        append_text(added->label, sizeof added->label, "%s not checked", row->symbol);
    added->has_margin = true;
    added->closes = closes;
    added->from.time = closes.time - row->gives;
    added->to.time = closes.time - row->margin;
}

static void add_margins(const sketch *cycle, const margin_row *rows, size_t count)
{
    for (const margin_row *row = rows; row < rows + count; row++) {
        if (row->use & (cycle->write ? ON_WRITES : ON_READS))
            add_margin(cycle, row, closing_edge(cycle, row, cycle->panel->lane_count - 1));
    }
}

/* When A0-A7 come out of the latch; TIME_NEVER if that is not known. */
static time_ps latched_at(const sketch *cycle)
{
    const latch_timing *const latch = &cycle->design->latch;
    if (latch->tDQ.standing == FIGURE_MISSING || latch->tLEQ.standing == FIGURE_MISSING ||
        latch->gate.standing == FIGURE_MISSING)
        return TIME_NEVER;
    return time_max(cycle->at.address_valid + latch->tDQ.time,
                    cycle->at.as_fall + latch->gate.time + latch->tLEQ.time);
}

static void add_latch(const sketch *cycle)
{
    margin_row rows[MARGINS_MAX];
    const size_t count = design_margins(cycle->design, cycle->design->memory_count, rows);
    valid_between(add_lane(cycle, "latch", NULL, TRACE_UNKNOWN), latched_at(cycle),
                  cycle->at.length + cycle->at.as_fall, "A0–A7");
    add_margins(cycle, rows, count);
}

/* Its outputs: valid once every access time has passed, and driven until tDF has. */
static void add_read_lane(const sketch *cycle, const char *name, const margin_row *rows,
                          size_t count)
{
    time_ps valid = cycle->at.read_ds_fall, floats = TIME_NEVER;
    for (const margin_row *row = rows; row < rows + count; row++) {
        const time_ps closes = closing_edge(cycle, row, 0).time;
        if (row->use == ON_READS && closes == cycle->at.read_data_required)
            valid = time_max(valid, row->checked ? closes - row->margin : TIME_NEVER);
        else if (row->use == ON_READS && row->checked)
            floats = closes - row->margin;
    }
    diagram_lane *const lane = add_lane(cycle, name, NULL, TRACE_FLOAT);
    then(lane, cycle->at.read_ds_fall, TRACE_UNKNOWN, NULL);
    valid_between(lane, valid, cycle->at.ds_rise, "data");
    if (floats != TIME_NEVER)
        then(lane, floats, TRACE_FLOAT, NULL);
}

/* The strobe that writes it, which the glue may delay by anything up to its maximum. */
static void add_write_lane(const sketch *cycle, const design_memory *memory)
{
    const bool by_ce = memory->timing.strobe == STROBE_CE;
    const time_ps delay = by_ce ? memory->timing.decode.time : memory->timing.gate.time;
    diagram_lane *const lane = add_lane(cycle, memory->name, by_ce ? "CE" : "WE", TRACE_HIGH);
    append_text(lane->name, sizeof lane->name, " ");
    then(lane, cycle->at.write_ds_fall, TRACE_UNKNOWN, NULL);
    then(lane, time_min(cycle->at.write_ds_fall + delay, cycle->at.ds_rise), TRACE_LOW, NULL);
    then(lane, cycle->at.ds_rise, TRACE_UNKNOWN, NULL);
    then(lane, cycle->at.ds_rise + delay, TRACE_HIGH, NULL);
}

/* A memory that holds WAIT has cycles of its own length. */
static bool takes_part(const memory_design *design, size_t device, uint16_t waits, bool write)
{
    const memory_timing *const memory = &design->memories[device].timing;
    return !memory->in_socket && design_device_mode(design, device).waits == waits &&
           (!write || memory->type != MEMORY_ROM);
}

/* Wide enough for every dimension, unless one is far longer than the cycle. */
static void frame_panel(const sketch *cycle, time_ps start, time_ps end)
{
    diagram_panel *const panel = cycle->panel;
    const time_ps border = time_max(1, (end - start) / 50);
    panel->start = start - border;
    panel->end = end;
    for (size_t i = 0; i < panel->dimension_count; i++)
        panel->end = time_max(panel->end, panel->dimensions[i].to.time + border);
    panel->end = time_min(panel->end, 2 * end - start);
}

static sketch begin_sketch(const memory_design *design, bus_mode mode, bool write,
                           diagram_panel *panel)
{
    return (sketch){design, mode, write, schedule_cycle(&design->speed, CORNER_WORST, mode), panel};
}

static void draw_bus_cycle(const memory_design *design, bus_mode mode, bool write,
                           diagram_panel *panel)
{
    const sketch cycle = begin_sketch(design, mode, write, panel);
    append_text(panel->title, sizeof panel->title, "%s cycle", write ? "Write" : "Read");
    if (mode.waits > 0)
        append_text(panel->title, sizeof panel->title, ", %u wait state%s", mode.waits,
                    mode.waits == 1 ? "" : "s");
    add_chip_lanes(&cycle);
    add_chip_limits(&cycle);
    if (design->has_latch)
        add_latch(&cycle);
    for (size_t device = 0; device < design->memory_count; device++) {
        if (!takes_part(design, device, mode.waits, write))
            continue;
        margin_row rows[MARGINS_MAX];
        const size_t count = design_margins(design, device, rows);
        if (write)
            add_write_lane(&cycle, &design->memories[device]);
        else
            add_read_lane(&cycle, design->memories[device].name, rows, count);
        add_margins(&cycle, rows, count);
    }
    panel->zero = cycle.at.as_rise;
    frame_panel(&cycle, -cycle.at.as_rise, cycle.at.length + cycle.at.as_rise);
}

static void draw_socket_cycle(const memory_design *design, size_t device, diagram_panel *panel)
{
    const sketch cycle = begin_sketch(design, (bus_mode){0}, false, panel);
    const time_ps length = cycle.at.length;
    const diagram_edge required = {limit_of(&cycle, PARAM_TdA_DI), 1};
    append_text(panel->title, sizeof panel->title, "Socket read cycle");
    valid_between(add_lane(&cycle, "address", NULL, TRACE_UNKNOWN), 0, length, "address");
    valid_between(add_lane(&cycle, "data", NULL, TRACE_UNKNOWN), required.time, length, "data in");
    add_limit(&cycle, PARAM_TdA_DI, 0, (diagram_edge){0, 0}, required);

    margin_row rows[MARGINS_MAX];
    const size_t count = design_margins(design, device, rows);
    diagram_lane *const lane = add_lane(&cycle, design->memories[device].name, NULL, TRACE_UNKNOWN);
    time_ps valid = 0, ends = length;
    for (const margin_row *row = rows; row < rows + count; row++) {
        const bool is_hold = row->use == ON_BOTH;
        add_margin(&cycle, row, is_hold ? (diagram_edge){length + row->gives, 2} : required);
        if (is_hold)
            ends += row->gives;
        else
            valid = time_max(valid, row->checked ? required.time - row->margin : TIME_NEVER);
    }
    valid_between(lane, valid, ends, "data");
    frame_panel(&cycle, -length / 6, length + length / 6);
}

static bool first_with_its_waits(const memory_design *design, size_t device)
{
    const uint16_t waits = design_device_mode(design, device).waits;
    size_t first = 0;
    while (!takes_part(design, first, waits, false))
        first++;
    return first == device;
}

bool draw_cycles(const memory_design *design, const char *title, FILE *stream)
{
    static const char *const footnotes[] = {
        "Times in ns, from the rise of AS. Edges are drawn at the datasheet's limits; a hatched "
        "level is not guaranteed.",
        "Under a part: the arrow is the time that it needs, and the bar runs from there to the "
        "limit that the chip and the glue guarantee.",
    };
    diagram_panel *const panels = calloc(2 * design_device_count(design) + 2, sizeof *panels);
    if (!panels)
        return false;
    size_t count = 0;
    for (size_t device = 0; device < design->memory_count; device++) {
        if (design->memories[device].timing.in_socket || !first_with_its_waits(design, device))
            continue;
        draw_bus_cycle(design, design_device_mode(design, device), false, &panels[count++]);
        draw_bus_cycle(design, design_device_mode(design, device), true, &panels[count++]);
    }
    if (count == 0) {
        draw_bus_cycle(design, design->mode, false, &panels[count++]);
        draw_bus_cycle(design, design->mode, true, &panels[count++]);
    }
    for (size_t device = 0; device < design->memory_count; device++) {
        if (design->memories[device].timing.in_socket)
            draw_socket_cycle(design, device, &panels[count++]);
    }
    const bool written = diagram_write(stream, title, panels, count, footnotes,
                                       design_device_count(design) > 0 ? COUNT_OF(footnotes) : 1);
    free(panels);
    return written;
}
