#include "sim/super8/counters.h"

#include "sim/super8/state.h"

enum {
    CT_CONTINUOUS = 0x80,
    CT_UP = 0x40,
    CT_LOAD = 0x20,
    CT_TRIGGER = 0x10,
    CT_CAPTURE = 0x08,
    CT_INTERRUPT = 0x04,
    CT_ENDED = 0x02,
    CT_ENABLE = 0x01,
    CT_STORED = CT_CONTINUOUS | CT_UP | CT_INTERRUPT | CT_ENABLE,
};

enum { MODE_RETRIGGER = 0x08, MODE_PROGRAMMED = 0x04, MODE_CAPTURE = 0x03, ROLE_CASCADE = 0xF };
enum { CAPTURE_NONE, CAPTURE_RISING, BI_VALUE, CAPTURE_BOTH };

/* P26 or P36, and P27 or P37. */
enum { LINE_IN = 1, LINE_IO = 2 };

typedef struct {
    uint8_t gate, trigger, clock, output;
} pin_roles;

static const pin_roles roles_by_mode[16] = {
    [0x1] = {.trigger = LINE_IN},
    [0x2] = {.gate = LINE_IO},
    [0x3] = {.gate = LINE_IO, .trigger = LINE_IN},
    [0x4] = {.clock = LINE_IN},
    [0x5] = {.trigger = LINE_IO, .clock = LINE_IN},
    [0x6] = {.gate = LINE_IO, .clock = LINE_IN},
    [0x7] = {.gate = LINE_IO, .trigger = LINE_IO, .clock = LINE_IN},
    [0x8] = {.output = LINE_IO},
    [0x9] = {.output = LINE_IO, .trigger = LINE_IN},
    [0xA] = {.output = LINE_IO, .gate = LINE_IN},
    [0xB] = {.output = LINE_IO, .gate = LINE_IN, .trigger = LINE_IN},
    [0xC] = {.output = LINE_IO, .clock = LINE_IN},
};

static uint8_t control_of(const super8_counter *counter)
{
    return counter->cpu->cells[CELL_C0CT + counter->index];
}

static uint8_t mode_of(const super8_counter *counter)
{
    return counter->cpu->cells[CELL_C0M + counter->index];
}

static pin_roles roles_of(const super8_counter *counter)
{
    return roles_by_mode[mode_of(counter) >> 4];
}

static pin first_pin(const super8_counter *counter)
{
    return counter->index == 0 ? PIN_P26 : PIN_P36;
}

static uint8_t lines_in(const super8_counter *counter, pin_levels levels)
{
    return levels_read(levels) >> first_pin(counter) & (LINE_IN | LINE_IO);
}

static bool cascaded(const super8 *cpu)
{
    return cpu->cells[CELL_C0M] >> 4 == ROLE_CASCADE;
}

static bool is_low_half(const super8_counter *counter)
{
    return counter->index == 0 && cascaded(counter->cpu);
}

static uint64_t modulus(const super8_counter *counter)
{
    return UINT64_C(1) << (cascaded(counter->cpu) ? 32 : 16);
}

/* `first` is counter 0's register of that kind. */
static uint32_t value_in(const super8_counter *counter, cell first)
{
    const uint32_t own = super8_word(counter->cpu, first + 2U * counter->index);
    return cascaded(counter->cpu) ? own << 16 | super8_word(counter->cpu, first) : own;
}

static void capture(const super8_counter *counter)
{
    if (cascaded(counter->cpu)) {
        super8_set_word(counter->cpu, CELL_C0CH, counter->count);
        super8_set_word(counter->cpu, CELL_C1CH, counter->count >> 16);
    } else {
        super8_set_word(counter->cpu, CELL_C0CH + 2U * counter->index, counter->count);
    }
}

static bool is_running(const super8_counter *counter)
{
    return (control_of(counter) & CT_ENABLE) && !is_low_half(counter) && !counter->finished &&
           (counter->triggered || !roles_of(counter).trigger);
}

static bool is_counting(const super8_counter *counter)
{
    return is_running(counter) && !(counter->lines & roles_of(counter).gate);
}

static bool counts_up(const super8_counter *counter)
{
    return (mode_of(counter) & MODE_PROGRAMMED) ? control_of(counter) & CT_UP
                                                : counter->lines & LINE_IO;
}

static uint64_t counts_to_zero(const super8_counter *counter, uint32_t count)
{
    return counts_up(counter) || count == 0 ? modulus(counter) - count : count;
}

static uint32_t reload_value(const super8_counter *counter, bool second)
{
    const bool alternates = (mode_of(counter) & MODE_CAPTURE) == BI_VALUE;
    return value_in(counter, alternates && second ? CELL_C0CH : CELL_C0TCH);
}

static void load(super8_counter *counter, bool second)
{
    counter->count = reload_value(counter, second);
    counter->second_value = second;
    counter->finished = false;
}

static void trigger(super8_counter *counter)
{
    if ((control_of(counter) & CT_ENABLE) &&
        (!is_running(counter) || (mode_of(counter) & MODE_RETRIGGER))) {
        load(counter, false);
        counter->triggered = true;
    }
}

static void count_by(super8_counter *counter, uint64_t counts)
{
    if (!is_counting(counter))
        return;
    while (counts >= counts_to_zero(counter, counter->count)) {
        counts -= counts_to_zero(counter, counter->count);
        counter->ended = true;
        counter->output = !counter->output;
        if (!(control_of(counter) & CT_CONTINUOUS)) {
            counter->count = 0;
            counter->finished = true;
            counter->triggered = false;
            return;
        }
        load(counter, !counter->second_value);
        /* Two more zeros leave everything as it is now. */
        counts %= counts_to_zero(counter, reload_value(counter, false)) +
                  counts_to_zero(counter, reload_value(counter, true));
    }
    const uint64_t moved = counts_up(counter) ? counter->count + counts : counter->count - counts;
    counter->count = (uint32_t)(moved & (modulus(counter) - 1));
}

static void catch_up(super8_counter *counter)
{
    const uint64_t tick = super8_now(counter->cpu) / CLOCKS_PER_TICK;
    if (!roles_of(counter).clock)
        count_by(counter, tick - counter->tick);
    counter->tick = tick;
}

/* Shows the output and schedules the next zero, for a counter that has caught up. */
static void look_ahead(super8_counter *counter)
{
    machine *const host = counter->cpu->host;
    const pin_roles roles = roles_of(counter);
    const bool visible = roles.output || ((control_of(counter) & CT_INTERRUPT) && !counter->ended);
    time_ps due = TIME_NEVER;
    if (visible && !roles.clock && is_counting(counter)) {
        const uint64_t tick = counter->tick + counts_to_zero(counter, counter->count);
        due = machine_time(host, tick * CLOCKS_PER_TICK);
    }
    circuit_schedule(&host->wiring, &counter->zero, due);
    super8_port_lend(counter->cpu, first_pin(counter) + 1,
                     roles.output ? level_if(counter->output) : LEVEL_FLOAT);
}

static void reach_zero(void *context)
{
    catch_up(context);
    look_ahead(context);
}

static void lines_changed(void *context, pin_levels before, pin_levels after)
{
    super8_counter *const counter = context;
    const pin_roles roles = roles_of(counter);
    const uint8_t captures = mode_of(counter) & MODE_CAPTURE;
    catch_up(counter);
    counter->lines = lines_in(counter, after);
    const uint8_t changed = lines_in(counter, before) ^ counter->lines;
    const uint8_t rose = changed & counter->lines;

    if (rose & roles.clock)
        count_by(counter, 1);
    if ((captures == CAPTURE_RISING && (rose & LINE_IO)) ||
        (captures == CAPTURE_BOTH && (changed & LINE_IO)))
        capture(counter);
    if (rose & roles.trigger)
        trigger(counter);
    look_ahead(counter);
}

static void configure(super8_counter *counter)
{
    const pin_roles roles = roles_of(counter);
    const uint8_t captures = mode_of(counter) & MODE_CAPTURE;
    pin_mask heeded = roles.gate | roles.trigger | roles.clock;
    if (!(mode_of(counter) & MODE_PROGRAMMED) || captures == CAPTURE_RISING ||
        captures == CAPTURE_BOTH)
        heeded |= LINE_IO;
    counter->watcher.pins = is_low_half(counter) ? 0 : heeded << first_pin(counter);
    counter->lines = lines_in(counter, counter->cpu->host->wiring.levels);
    look_ahead(counter);
}

void super8_counters_create(super8 *cpu)
{
    for (uint8_t index = 0; index < 2; index++) {
        super8_counter *const counter = &cpu->counters[index];
        *counter = (super8_counter){.cpu = cpu,
                                    .index = index,
                                    .zero = {.fire = reach_zero, .context = counter},
                                    .watcher = {.changed = lines_changed, .context = counter}};
        circuit_watch(&cpu->host->wiring, &counter->watcher);
    }
}

void super8_counters_reset(super8 *cpu)
{
    for (uint8_t index = 0; index < 2; index++) {
        super8_counter *const counter = &cpu->counters[index];
        counter->count = 0;
        counter->triggered = counter->finished = counter->second_value = false;
        counter->ended = counter->output = false;
        configure(counter);
    }
}

uint8_t super8_counters_peek(const super8 *cpu, cell at)
{
    if (at != CELL_C0CT && at != CELL_C1CT)
        return cpu->cells[at];
    super8_counter copy = cpu->counters[at - CELL_C0CT];
    catch_up(&copy);
    return cpu->cells[at] | (copy.ended ? CT_ENDED : 0);
}

static void write_control(super8_counter *counter, uint8_t value)
{
    if ((value ^ control_of(counter)) & CT_ENABLE)
        counter->triggered = counter->finished = false;
    counter->cpu->cells[CELL_C0CT + counter->index] = value & CT_STORED;
    if (value & CT_ENDED)
        counter->ended = false;
    if (is_low_half(counter))
        return;
    if (value & CT_CAPTURE)
        capture(counter);
    if (value & CT_LOAD)
        load(counter, false);
    if (value & CT_TRIGGER)
        trigger(counter);
}

void super8_counters_write(super8 *cpu, cell at, uint8_t value)
{
    super8_counter *const low = &cpu->counters[0];
    super8_counter *const high = &cpu->counters[1];
    const bool was_cascaded = cascaded(cpu);
    catch_up(low);
    catch_up(high);
    if (at == CELL_C0CT || at == CELL_C1CT)
        write_control(&cpu->counters[at - CELL_C0CT], value);
    else
        cpu->cells[at] = value;

    if (cascaded(cpu) && !was_cascaded) {
        high->count = high->count << 16 | low->count;
    } else if (was_cascaded && !cascaded(cpu)) {
        low->count = high->count & UINT16_MAX;
        high->count >>= 16;
    }
    configure(low);
    configure(high);
}

bool super8_counter_requests(const super8_counter *counter)
{
    return counter->ended && (control_of(counter) & CT_INTERRUPT);
}
