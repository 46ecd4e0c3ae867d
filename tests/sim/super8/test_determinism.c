/* Random firmware that keeps every peripheral busy, on pins that move at random, must end alike
 * whether it runs in one piece on direct pages or in small pieces on a watched bus. */
#include <string.h>

#include "tests/sim/super8/rig.h"
#include "tests/support/unit_test.h"

enum { SEEDS = 120, CODE_START = 0x20, CODE_END = 0x300 };
#define RUN_TIME (1500 * PS_PER_US)
#define NOISY_PINS (PORT_MASK(2) | PORT_MASK(3) | PORT_MASK(4))

typedef struct {
    super8_rig rig;
    uint64_t seed;
    pin_driver resistors;
    event noise;
    pin_watcher pins;
    bus_watcher bus;
    uint64_t pin_history;
    uint64_t cycles[CYCLE_KIND_COUNT];
    uint64_t bus_free_at;
} trial;

static void make_noise(void *context)
{
    trial *const t = context;
    circuit *const wiring = &t->rig.host->wiring;
    const pin_mask which = PIN_MASK(PIN_P20 + rig_random(&t->seed) % 24);
    const level value = rig_random(&t->seed) < 128 ? LEVEL_LOW : LEVEL_HIGH;
    circuit_drive(wiring, &t->resistors, which, levels_all(which, value));
    circuit_schedule(wiring, &t->noise, wiring->now + 1 + rig_random(&t->seed) * 7001);
}

static void note_pins(void *context, pin_levels before, pin_levels after)
{
    (void)before;
    trial *const t = context;
    t->pin_history = (t->pin_history * 31 + (uint64_t)t->rig.host->wiring.now) * 31 + after.high;
    t->pin_history = t->pin_history * 31 + after.low;
}

static void note_cycle(void *context, const bus_cycle *cycle)
{
    trial *const t = context;
    assert_true(cycle->clock >= t->bus_free_at);
    t->bus_free_at =
        cycle->clock + (cycle->external ? bus_mode_clocks(FAMILY_SUPER8, cycle->mode) : 3);
    t->cycles[cycle->kind]++;
}

/* Mostly writes to control registers, with small values so that counts run out. */
static size_t write_instruction(uint64_t *seed, uint8_t *code)
{
    static const uint8_t short_ones[] = {0x4F, 0x4F, 0x5F, 0x9F, 0xFF, 0x0E, 0x4F, 0x8F};
    const uint8_t choice = rig_random(seed);
    const uint8_t control = (uint8_t)(0xD0 + rig_random(seed) % 48);
    const uint8_t value = rig_random(seed);
    if (choice < 64) {
        code[0] = value == 0 ? 0x3F : short_ones[choice % 8];
        return 1;
    }
    const bool reads = choice < 100 || control == 0xD5 || control == 0xDA || control == 0xDB;
    code[0] = reads ? 0x04 : 0xE6;
    code[1] = control;
    code[2] = reads || choice % 2 ? value % 4 : value;
    if (!reads && control == 0xDE)
        code[2] &= 0x1D;
    if (!reads && control == 0xF0)
        code[2] |= 0x03;
    return 3;
}

static void write_firmware(uint64_t seed, uint8_t *memory)
{
    for (size_t vector = 0; vector < CODE_START; vector += 2) {
        memory[vector] = CODE_START >> 8;
        memory[vector + 1] = CODE_START + 1;
    }
    size_t at = CODE_START;
    memory[at++] = 0xFF;
    while (at < CODE_END)
        at += write_instruction(&seed, memory + at);
    memcpy(memory + at, (uint8_t[]){0x8D, 0x00, CODE_START}, 3);
}

static void run_trial(trial *t, uint64_t seed, bool in_pieces)
{
    *t = (trial){.seed = seed,
                 .noise = {.fire = make_noise, .context = t},
                 .pins = {.pins = NOISY_PINS, .changed = note_pins, .context = t},
                 .bus = {.cycle = note_cycle, .context = t}};
    rig_open(&t->rig);
    machine *const host = t->rig.host;
    write_firmware(seed, t->rig.memory);
    host->end = RUN_TIME;
    circuit_add_resistors(&host->wiring, &t->resistors);
    circuit_watch(&host->wiring, &t->pins);
    t->rig.host->stimulated = true;
    make_noise(t);
    if (in_pieces) {
        bus_watch(&host->bus, &t->bus);
        for (time_ps time = 0; time < RUN_TIME; time += rig_random(&seed) * 9001)
            machine_run(host, time);
    }
    machine_run(host, RUN_TIME);
    machine_finish(host);
}

static void assert_same_machine(const machine *a, const machine *b)
{
    assert_int_equal(a->clock, b->clock);
    assert_int_equal(a->pc, b->pc);
    for (uint32_t i = 0; i < 3 * 256; i++) {
        uint8_t in_a = 0, in_b = 0;
        a->type->peek(a->core, (register_set)(i / 256), (uint8_t)i, &in_a);
        b->type->peek(b->core, (register_set)(i / 256), (uint8_t)i, &in_b);
        assert_int_equal(in_a, in_b);
    }
    for (const check *row = a->findings->checks; row; row = row->next) {
        const check *const twin = report_check(b->findings, row->device, row->symbol, row->side);
        assert_int_equal(row->count, twin->count);
        assert_int_equal(row->violations, twin->violations);
    }
}

static void watching_and_stepping_change_nothing(void **state)
{
    (void)state;
    uint64_t interrupts = 0, dma_writes = 0;
    for (uint64_t seed = 1; seed <= SEEDS; seed++) {
        trial whole, pieces;
        run_trial(&whole, seed, false);
        run_trial(&pieces, seed, true);
        assert_same_machine(whole.rig.host, pieces.rig.host);
        assert_memory_equal(whole.rig.memory, pieces.rig.memory, 0x10000);
        assert_int_equal(whole.pin_history, pieces.pin_history);
        interrupts += pieces.cycles[CYCLE_ABANDONED];
        dma_writes += pieces.cycles[CYCLE_DMA_WRITE];
        rig_close(&whole.rig);
        rig_close(&pieces.rig);
    }
    assert_true(interrupts > SEEDS && dma_writes > 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(watching_and_stepping_change_nothing)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
