#include "sim/trace/memory_trace.h"

#include "timing/margins.h"

void memory_trace_init(memory_trace *trace, const canvas *page)
{
    const board *const layout = page->host->layout;
    const signal_set *const signals = page->signals;
    *trace = (memory_trace){.shows_devices =
                                signals->latch_le != NO_SIGNAL || signals->latch_q != NO_SIGNAL};
    if (chip_has(layout->chip, HAS_SOCKET))
        trace->port_access = parameter_limit(&layout->speed, PARAM_TdA_DI, (bus_mode){0});
    draw_level(page, 0, signals->latch_le, LEVEL_LOW);
    draw_level(page, 0, signals->md, LEVEL_FLOAT);
    for (size_t i = 0; i < layout->memory_count; i++) {
        const memory_timing *const part = &layout->memories[i].timing;
        const memory_signals *const ids = &signals->memories[i];
        draw_level(page, 0, ids->ce, part->in_socket ? LEVEL_LOW : LEVEL_HIGH);
        draw_level(page, 0, ids->oe,
                   part->strobe == STROBE_CE && !part->in_socket ? LEVEL_LOW : LEVEL_HIGH);
        draw_level(page, 0, ids->we, LEVEL_HIGH);
        trace->shows_devices |=
            ids->ce != NO_SIGNAL || ids->oe != NO_SIGNAL || ids->we != NO_SIGNAL;
    }
}

static ALWAYS_INLINE void settle(const canvas *page, signal_id signal, time_ps from, time_ps by,
                                 level value)
{
    if (by > from && page->corner == CORNER_WORST)
        draw_level(page, from, signal, LEVEL_UNKNOWN);
    draw_level(page, by, signal, value);
}

/* A strobe through glue. One that is shorter than the glue's delay never has a sure level. */
static ALWAYS_INLINE void pulse(const canvas *page, signal_id signal, time_ps from, time_ps to,
                                time_ps delay, level active)
{
    if (from + delay < to)
        settle(page, signal, from, from + delay, active);
    else
        draw_level(page, from, signal, LEVEL_UNKNOWN);
    settle(page, signal, to, to + delay, (level)(active ^ LEVEL_UNKNOWN));
}

static time_ps ds_fall_of(const placed_cycle *placed)
{
    const cycle_schedule *const edges = placed->edges;
    return placed->start +
           (cycle_is_write(placed->cycle->kind) ? edges->write_ds_fall : edges->read_ds_fall);
}

static time_ps latch_settles(const canvas *page, const placed_cycle *placed)
{
    const latch_timing *const latch = &page->host->layout->latch;
    return placed->start + time_max(placed->edges->address_valid + delay_of(page, latch->tDQ),
                                    placed->edges->as_fall + delay_of(page, latch->gate) +
                                        delay_of(page, latch->tLEQ));
}

static time_ps decoder_settles(const canvas *page, const placed_cycle *placed,
                               const memory_timing *part)
{
    const time_ps address = part->decode_needs_low_address
                                ? placed->latched
                                : placed->start + placed->edges->address_valid;
    return (part->strobe == STROBE_CE ? time_max(address, ds_fall_of(placed)) : address) +
           delay_of(page, part->decode);
}

/* The decoder also follows the addresses of cycles that stay on the chip. */
static uint8_t selected_memory(const canvas *page, const bus_cycle *cycle)
{
    if (cycle->external)
        return cycle->memory;
    const uint8_t driven = cycle->setup.port0_bits;
    const uint8_t high = (uint8_t)((cycle->address >> 8 & driven) |
                                   (port_of(levels_read(page->host->wiring.levels), 0) & ~driven));
    return bus_memories(&page->host->bus)->select[MAP_PROGRAM][high << 8 | (cycle->address & 0xFF)];
}

/* Whether it looks at any line that is unknown between two addresses. */
static bool decoder_is_disturbed(const board_memory *memory, const bus_setup *setup)
{
    const bool whole_space = memory->first == 0 && memory->last == UINT16_MAX;
    return memory->timing.decode_needs_low_address || (setup->port0_bits && !whole_space) ||
           (setup->dm && memory->space != SPACE_BOTH);
}

static void draw_device(const canvas *page, const placed_cycle *placed, uint8_t index,
                        bool selected)
{
    const board_memory *const memory = &page->host->layout->memories[index];
    const memory_timing *const part = &memory->timing;
    const memory_signals *const ids = &page->signals->memories[index];
    const bus_cycle *const cycle = placed->cycle;
    const cycle_schedule *const edges = placed->edges;
    const time_ps ds_rise = placed->start + edges->ds_rise;
    const bool write = cycle_is_write(cycle->kind);
    if (part->strobe == STROBE_OE) {
        const time_ps from =
            decoder_is_disturbed(memory, &cycle->setup) ? placed->address_active : TIME_NEVER;
        settle(page, ids->ce, from, decoder_settles(page, placed, part),
               selected ? LEVEL_LOW : LEVEL_HIGH);
        if (cycle->external)
            pulse(page, write ? ids->we : ids->oe, ds_fall_of(placed), ds_rise,
                  delay_of(page, part->gate), LEVEL_LOW);
    } else if (cycle->external && selected) {
        pulse(page, ids->ce, ds_fall_of(placed), ds_rise, delay_of(page, part->decode), LEVEL_LOW);
    }
}

static void draw_devices(const canvas *page, const placed_cycle *placed)
{
    const board *const layout = page->host->layout;
    const signal_set *const signals = page->signals;
    const time_ps as_fall = placed->start + placed->edges->as_fall;
    pulse(page, signals->latch_le, as_fall, placed->start + placed->edges->as_rise,
          delay_of(page, layout->latch.gate), LEVEL_HIGH);
    if (!placed->cycle->setup.port1)
        return;
    if (placed->latched > as_fall)
        draw_level(page, as_fall, signals->latch_q, LEVEL_UNKNOWN);
    draw_number(page, placed->latched, signals->latch_q, placed->cycle->address);
    const uint8_t selected = selected_memory(page, placed->cycle);
    for (uint8_t i = 0; i < layout->memory_count; i++) {
        if (!layout->memories[i].timing.in_socket)
            draw_device(page, placed, i, i == selected);
    }
}

/* When a memory's outputs may turn on, are valid, may turn invalid and are surely off. */
typedef struct {
    time_ps on, valid, invalid, off;
} output_window;

static output_window window_of(const canvas *page, const placed_cycle *placed,
                               const memory_timing *part, time_ps address_valid, time_ps enabled)
{
    const figure *const figures = part->figures;
    const bool by_ce = part->strobe == STROBE_CE && !part->in_socket;
    const time_ps glue = delay_of(page, by_ce ? part->decode : part->gate),
                  buffer = delay_of(page, part->buffer);
    const time_ps on = ds_fall_of(placed), invalid = placed->start + placed->edges->ds_rise;
    time_ps valid = time_max(address_valid + delay_of(page, figures[MEMORY_tACC]),
                             enabled + delay_of(page, figures[MEMORY_tCE]));
    valid = time_max(valid, by_ce ? on : on + glue + delay_of(page, figures[MEMORY_tOE]));
    return (output_window){on, valid + buffer, invalid,
                           invalid + glue + delay_of(page, figures[MEMORY_tDF])};
}

static void draw_read_data(memory_trace *trace, const canvas *page, const placed_cycle *placed,
                           const memory_timing *part)
{
    const output_window window =
        window_of(page, placed, part, placed->latched, decoder_settles(page, placed, part));
    const pin_layer layer =
        (trace->second_layer = !trace->second_layer) ? LAYER_MEMORY_2 : LAYER_MEMORY;
    const pin_mask lines = PORT_MASK(1);
    if (window.valid > window.on)
        draw_pins(page, window.on, layer, lines, levels_all(lines, LEVEL_UNKNOWN));
    if (window.valid < window.invalid)
        draw_pins(page, window.valid, layer, lines, levels_of_port(1, placed->cycle->data));
    if (window.off > window.invalid)
        draw_pins(page, window.invalid, layer, lines, levels_all(lines, LEVEL_UNKNOWN));
    draw_pins(page, window.off, layer, lines, levels_all(lines, LEVEL_FLOAT));
}

/* The socket has CE tied low and OE on MDS. */
static void draw_memory_port(const memory_trace *trace, const canvas *page,
                             const placed_cycle *placed, const memory_timing *part)
{
    const signal_set *const signals = page->signals;
    const bus_cycle *const cycle = placed->cycle;
    const bool worst = page->corner == CORNER_WORST;
    const time_ps sampled = placed->start + placed->edges->ds_rise;
    const time_ps address_valid =
        worst ? time_max(sampled - trace->port_access, placed->address_active) : placed->start;
    const output_window window = window_of(page, placed, part, address_valid, 0);
    if (worst)
        draw_level(page, placed->address_active, signals->ma, LEVEL_UNKNOWN);
    draw_number(page, address_valid, signals->ma, cycle->address);
    draw_pins(page, window.on, LAYER_BUS, PIN_MASK(PIN_MDS),
              levels_all(PIN_MASK(PIN_MDS), LEVEL_LOW));
    draw_pins(page, sampled, LAYER_BUS, PIN_MASK(PIN_MDS),
              levels_all(PIN_MASK(PIN_MDS), LEVEL_HIGH));
    if (cycle->memory != NO_MEMORY)
        pulse(page, signals->memories[cycle->memory].oe, window.on, sampled, 0, LEVEL_LOW);
    if (!cycle->answered)
        return;
    draw_level(page, window.on, signals->md, LEVEL_UNKNOWN);
    if (window.valid < window.invalid)
        draw_number(page, window.valid, signals->md, cycle->data);
    settle(page, signals->md, window.invalid,
           time_min(window.off, window.on + placed->edges->length), LEVEL_FLOAT);
}

static void draw_wait(const canvas *page, const placed_cycle *placed, const memory_timing *part)
{
    const board *const layout = page->host->layout;
    const bus_cycle *const cycle = placed->cycle;
    const bus_mode automatic = {cycle->setup.extended,
                                cycle->setup.waits[cycle_is_data(cycle->kind)]};
    const wait_pulse wait = memory_wait_pulse(&layout->speed, automatic, &layout->latch, part);
    const time_ps as_rise = placed->start + placed->edges->as_rise;
    const pin_mask line = PIN_MASK(PIN_P34);
    draw_pins(page, as_rise + wait.falls, LAYER_MEMORY, line, levels_all(line, LEVEL_LOW));
    draw_pins(page, as_rise + wait.rises, LAYER_MEMORY, line, levels_all(line, LEVEL_HIGH));
}

void memory_trace_cycle(memory_trace *trace, const canvas *page, placed_cycle *placed)
{
    static const memory_timing ideal = {0};
    const bus_cycle *const cycle = placed->cycle;
    const board *const layout = page->host->layout;
    const memory_timing *const part =
        cycle->memory == NO_MEMORY ? &ideal : &layout->memories[cycle->memory].timing;
    const bool read = !cycle_is_write(cycle->kind);
    if (cycle->on_chip && read && trace->port_access != 0)
        draw_memory_port(trace, page, placed, part);
    if (cycle->kind == CYCLE_RESET || cycle->setup.floated ||
        !(cycle->external || trace->shows_devices))
        return;
    placed->latched = latch_settles(page, placed);
    if (trace->shows_devices)
        draw_devices(page, placed);
    if (cycle->external && read && cycle->answered)
        draw_read_data(trace, page, placed, part);
    if (cycle->external && part->wait > 0)
        draw_wait(page, placed, part);
}
