#include "sim/super8/baud.h"

#include "sim/super8/state.h"

enum { OUTPUT_PORT, OUTPUT_SYSTEM, OUTPUT_GENERATOR, OUTPUT_BIT_RATE };
enum { GENERATOR_MODE = UMB_GENERATOR | UMB_FROM_CRYSTAL };

static bool counts_crystal(const super8 *cpu)
{
    return (cpu->cells[CELL_UMB] & GENERATOR_MODE) == GENERATOR_MODE;
}

static uint32_t counts_per_zero(const super8 *cpu)
{
    return super8_word(cpu, CELL_UBGH) + 1U;
}

static uint64_t clocks_per_zero(const super8 *cpu)
{
    return (uint64_t)counts_per_zero(cpu) * CLOCKS_PER_TICK;
}

static uint64_t edges_so_far(const super8 *cpu, baud_clock clock)
{
    const super8_baud *const baud = &cpu->baud;
    if (clock == BAUD_SYSTEM)
        return crystal_period_from(&cpu->host->xtal, cpu->host->wiring.now + 1) - 1;
    if (clock != BAUD_GENERATOR || !counts_crystal(cpu))
        return baud->edges[clock];
    const uint64_t now = super8_now(cpu);
    return baud->edges[clock] +
           (now < baud->next_zero ? 0 : (now - baud->next_zero) / clocks_per_zero(cpu) + 1);
}

static time_ps time_of_edge(const super8 *cpu, baud_clock clock, uint64_t edge)
{
    const super8_baud *const baud = &cpu->baud;
    if (edge == NO_EDGE)
        return TIME_NEVER;
    if (clock == BAUD_SYSTEM)
        return crystal_time(&cpu->host->xtal, edge);
    if (edge <= baud->edges[clock])
        return cpu->host->wiring.now;
    if (clock != BAUD_GENERATOR || !counts_crystal(cpu))
        return TIME_NEVER;
    return machine_time(cpu->host,
                        baud->next_zero + (edge - baud->edges[clock] - 1) * clocks_per_zero(cpu));
}

void super8_baud_set_alarm(super8 *cpu, alarm_name name, baud_clock clock, uint64_t edge)
{
    baud_alarm *const alarm = &cpu->baud.alarms[name];
    alarm->clock = clock;
    alarm->edge = edge;
    circuit_schedule(&cpu->host->wiring, &alarm->ring, time_of_edge(cpu, clock, edge));
}

static void reschedule_alarms(super8 *cpu)
{
    for (alarm_name name = 0; name < ALARM_COUNT; name++)
        super8_baud_set_alarm(cpu, name, cpu->baud.alarms[name].clock, cpu->baud.alarms[name].edge);
}

uint64_t super8_baud_next_edge(const super8 *cpu, baud_clock clock, uint32_t step,
                               uint32_t remainder)
{
    const uint64_t next = edges_so_far(cpu, clock) + 1;
    return next + (remainder + step - next % step) % step;
}

baud_clock super8_transmit_clock(const super8 *cpu)
{
    return (cpu->cells[CELL_UMB] & UMB_TRANSMIT_GENERATOR) ? BAUD_GENERATOR : BAUD_P21;
}

baud_clock super8_receive_clock(const super8 *cpu)
{
    return (cpu->cells[CELL_UMB] & UMB_RECEIVE_GENERATOR) ? BAUD_GENERATOR : BAUD_P20;
}

uint32_t super8_baud_divisor(const super8 *cpu)
{
    static const uint8_t divisors[4] = {1, 16, 32, 64};
    return divisors[cpu->cells[CELL_UMA] >> 6];
}

time_ps super8_baud_bit_time(const super8 *cpu, baud_clock clock)
{
    if (clock != BAUD_GENERATOR || !counts_crystal(cpu))
        return 0;
    return machine_time(cpu->host, 2 * clocks_per_zero(cpu) * super8_baud_divisor(cpu));
}

/* The bit rate falls where the transmitter begins a bit. */
static void show_clock_output(void *context)
{
    super8 *const cpu = context;
    const uint8_t choice = cpu->cells[CELL_UMB] >> 6;
    if (choice == OUTPUT_PORT) {
        super8_port_lend(cpu, PIN_P21, LEVEL_FLOAT);
        super8_baud_set_alarm(cpu, ALARM_OUTPUT, BAUD_GENERATOR, NO_EDGE);
        return;
    }
    const baud_clock clock = choice == OUTPUT_SYSTEM      ? BAUD_SYSTEM
                             : choice == OUTPUT_GENERATOR ? BAUD_GENERATOR
                                                          : super8_transmit_clock(cpu);
    const uint32_t half = choice == OUTPUT_BIT_RATE ? super8_baud_divisor(cpu) : 1;
    const uint64_t next = super8_baud_next_edge(cpu, clock, half, 1);
    super8_port_lend(cpu, PIN_P21, level_if((next - 1) / half % 2 == 0));
    super8_baud_set_alarm(cpu, ALARM_OUTPUT, clock, next);
}

bool super8_baud_zero_count(const super8 *cpu)
{
    return edges_so_far(cpu, BAUD_GENERATOR) > cpu->baud.zeros_cleared;
}

/* The alarm only has to make the core look at its interrupts. */
static void await_zero_count(void *context)
{
    super8 *const cpu = context;
    const bool awaited = (cpu->cells[CELL_UIE] & UIE_ZERO_COUNT) && !super8_baud_zero_count(cpu);
    super8_baud_set_alarm(cpu, ALARM_ZERO, BAUD_GENERATOR,
                          awaited ? cpu->baud.zeros_cleared + 1 : NO_EDGE);
}

void super8_baud_clear_zero_count(super8 *cpu)
{
    cpu->baud.zeros_cleared = edges_so_far(cpu, BAUD_GENERATOR);
    await_zero_count(cpu);
}

/* Counts an edge if the pin's level is no longer what its count says; true if it rose. */
static bool follow_pin(super8 *cpu, baud_clock clock)
{
    const pin which = clock == BAUD_P20 ? PIN_P20 : PIN_P21;
    const bool high = super8_pin_high(cpu, which);
    const bool moved =
        (cpu->baud.watcher.pins & PIN_MASK(which)) && high == (cpu->baud.edges[clock] % 2 == 1);
    cpu->baud.edges[clock] += moved;
    return moved && high;
}

static void clock_pins_changed(void *context, pin_levels before, pin_levels after)
{
    (void)before;
    (void)after;
    super8 *const cpu = context;
    super8_baud *const baud = &cpu->baud;
    follow_pin(cpu, BAUD_P21);
    if (follow_pin(cpu, BAUD_P20) && (cpu->cells[CELL_UMB] & GENERATOR_MODE) == UMB_GENERATOR &&
        --baud->counts_left == 0) {
        baud->edges[BAUD_GENERATOR]++;
        baud->counts_left = counts_per_zero(cpu);
    }
    reschedule_alarms(cpu);
}

/* The bit rate cannot be made from the pin that shows it. */
static void configure(super8 *cpu)
{
    const bool heeds_p21 =
        super8_transmit_clock(cpu) == BAUD_P21 && cpu->cells[CELL_UMB] >> 6 != OUTPUT_BIT_RATE;
    cpu->baud.watcher.pins = PIN_MASK(PIN_P20) | (heeds_p21 ? PIN_MASK(PIN_P21) : 0);
    follow_pin(cpu, BAUD_P21);
    reschedule_alarms(cpu);
    show_clock_output(cpu);
    await_zero_count(cpu);
}

void super8_baud_write(super8 *cpu, cell at, uint8_t value)
{
    super8_baud *const baud = &cpu->baud;
    const uint64_t zeros = edges_so_far(cpu, BAUD_GENERATOR);
    baud->next_zero += (zeros - baud->edges[BAUD_GENERATOR]) * clocks_per_zero(cpu);
    baud->edges[BAUD_GENERATOR] = zeros;

    if (at == CELL_UMB && ((value ^ cpu->cells[at]) & GENERATOR_MODE)) {
        baud->counts_left = counts_per_zero(cpu);
        baud->next_zero = (super8_now(cpu) / CLOCKS_PER_TICK + baud->counts_left) * CLOCKS_PER_TICK;
    }
    cpu->cells[at] = value;
    configure(cpu);
}

void super8_baud_create(super8 *cpu)
{
    super8_baud *const baud = &cpu->baud;
    baud->alarms[ALARM_OUTPUT].ring = (event){.fire = show_clock_output, .context = cpu};
    baud->alarms[ALARM_ZERO].ring = (event){.fire = await_zero_count, .context = cpu};
    baud->watcher = (pin_watcher){.changed = clock_pins_changed, .context = cpu};
    circuit_watch(&cpu->host->wiring, &baud->watcher);
}

void super8_baud_reset(super8 *cpu)
{
    cpu->baud.edges[BAUD_GENERATOR] = cpu->baud.zeros_cleared = 0;
    for (alarm_name name = 0; name < ALARM_COUNT; name++)
        cpu->baud.alarms[name].edge = NO_EDGE;
    configure(cpu);
}
