/* Every opcode from random states, against the model: results, flags, clocks and bus cycles. */
#include <string.h>

#include "sim/super8/state.h"
#include "tests/sim/super8/model.h"
#include "tests/sim/super8/rig.h"
#include "tests/support/unit_test.h"

enum { TRIALS = 200, PROGRAM_WAITS = 1, DATA_WAITS = 2 };

typedef struct {
    super8_rig rig;
    super8 *cpu;
    super8_model model;
    uint64_t seed;
    bus_watcher watcher;
    bus_cycle seen[8];
    size_t seen_count;
} bench;

static void record(void *context, const bus_cycle *cycle)
{
    bench *const b = context;
    assert_true(b->seen_count < COUNT_OF(b->seen));
    b->seen[b->seen_count++] = *cycle;
}

/* Half of them lie where carries, signs and zeros turn. */
static uint8_t random_value(bench *b)
{
    static const uint8_t edges[8] = {0x00, 0x01, 0x7F, 0x80, 0xFF, 0x00, 0xFF, 0x99};
    const uint8_t choice = rig_random(&b->seed);
    return choice < 128 ? edges[choice % 8] : rig_random(&b->seed);
}

static void randomise_model(bench *b, uint8_t opcode)
{
    super8_model *const m = &b->model;
    for (size_t i = 0; i < sizeof m->direct; i++)
        m->direct[i] = random_value(b);
    for (size_t i = 0; i < sizeof m->set2; i++)
        m->set2[i] = random_value(b);
    m->direct[MODEL_FLAGS] = rig_random(&b->seed);
    m->direct[MODEL_RP] = (uint8_t)(rig_random(&b->seed) % 28 * 8);
    m->direct[MODEL_RP + 1] = (uint8_t)(rig_random(&b->seed) % 28 * 8);
    m->direct[MODEL_SYM] = rig_random(&b->seed) & 1;
    m->saved_flags = rig_random(&b->seed) & 0xFD;
    m->external_stack = rig_random(&b->seed) & 1;
    m->pc = (uint16_t)(random_value(b) << 8);
    m->pc |= random_value(b);
    b->rig.memory[m->pc] = opcode;
    for (uint16_t i = 1; i < 4; i++) {
        const uint8_t byte = rig_random(&b->seed);
        b->rig.memory[(uint16_t)(m->pc + i)] = byte % 8 == 0 ? 0xC0 | byte >> 4 : random_value(b);
    }
}

static void copy_model_to_core(bench *b)
{
    const super8_model *const m = &b->model;
    super8 *const cpu = b->cpu;
    memcpy(cpu->cells, m->direct, FIRST_SET1);
    memcpy(cpu->cells + FIRST_SET1, m->set2, sizeof m->set2);
    memcpy(cpu->cells + CELL_SET1 + FIRST_SET1, m->direct + FIRST_SET1, 16);
    memcpy(cpu->cells + CELL_FLAGS, m->direct + MODEL_FLAGS, CELL_IPL - CELL_FLAGS + 1);
    super8_point(cpu, 0, m->direct[MODEL_RP]);
    super8_point(cpu, 1, m->direct[MODEL_RP + 1]);
    cpu->cells[CELL_SYM] = m->direct[MODEL_SYM];
    super8_set_bits(cpu, CELL_EMT, EMT_EXTERNAL_STACK, m->external_stack);
    cpu->saved_flags = m->saved_flags;
    cpu->waiting = false;
    cpu->early_fetch = UINT64_MAX;
    cpu->host->pc = m->pc;
}

static void expect(const bench *b, const char *what, uint32_t where, uint64_t got, uint64_t wanted)
{
    const model_cycle *const cycles = b->model.cycles;
    if (got != wanted)
        fail_msg("opcode %02X %02X: %s %02X is %llX, not %llX", cycles[0].data, cycles[1].data,
                 what, where, (unsigned long long)got, (unsigned long long)wanted);
}

static void compare_registers(const bench *b)
{
    const machine *const host = b->rig.host;
    uint8_t value = 0;
    for (uint32_t at = 0; at < 256; at++) {
        const bool modelled =
            at < FIRST_SYSTEM || (at >= MODEL_FLAGS && at <= MODEL_IP + 1) || at == MODEL_SYM;
        if (modelled && host->type->peek(b->cpu, REGISTERS_MAIN, (uint8_t)at, &value))
            expect(b, "register", at, value, b->model.direct[at]);
        if (host->type->peek(b->cpu, REGISTERS_SET2, (uint8_t)at, &value))
            expect(b, "set 2 register", at, value, b->model.set2[at - FIRST_SET1]);
    }
    expect(b, "PC", 0, host->pc, b->model.pc);
}

static void compare_cycles(const bench *b, uint64_t start)
{
    static const char letters[CYCLE_KIND_COUNT] = {
        [CYCLE_OPCODE] = 'F',      [CYCLE_OPERAND] = 'F',      [CYCLE_DISCARDED] = 'n',
        [CYCLE_VECTOR] = 'V',      [CYCLE_PROGRAM_READ] = 'C', [CYCLE_PROGRAM_WRITE] = 'c',
        [CYCLE_DATA_READ] = 'E',   [CYCLE_DATA_WRITE] = 'e',   [CYCLE_STACK_READ] = 'S',
        [CYCLE_STACK_WRITE] = 's',
    };
    const bool watched = bus_is_watched(&b->rig.host->bus);
    expect(b, "cycle count", 0, b->seen_count, watched ? b->model.cycle_count : 0);
    for (uint32_t i = 0; i < b->model.cycle_count; i++) {
        const model_cycle *const wanted = &b->model.cycles[i];
        if (strchr("ces", wanted->kind))
            expect(b, "byte written by cycle", i, b->rig.memory[wanted->address], wanted->data);
        if (watched) {
            expect(b, "kind of cycle", i, (uint8_t)letters[b->seen[i].kind], (uint8_t)wanted->kind);
            expect(b, "address of cycle", i, b->seen[i].address, wanted->address);
            expect(b, "start of cycle", i, b->seen[i].clock, start + wanted->start);
        }
        start += strchr("EeSs", wanted->kind) ? DATA_WAITS : PROGRAM_WAITS;
    }
    expect(b, "clock", 0, b->rig.host->clock, start + b->model.clocks);
}

/* The model does not see its own writes, which matter only to an ENTER that overwrites its word. */
static bool reads_own_write(const super8_model *m)
{
    for (uint8_t i = 0; i < m->cycle_count; i++) {
        for (uint8_t later = i + 1; m->cycles[i].kind == 's' && later < m->cycle_count; later++) {
            if (m->cycles[later].address == m->cycles[i].address)
                return true;
        }
    }
    return false;
}

static void try_opcode(bench *b, uint8_t opcode)
{
    machine *const host = b->rig.host;
    const check *const undefined =
        report_check(&b->rig.findings, "cpu", "undefined-opcode", SIDE_FIRMWARE);
    for (uint32_t tried = 0; tried < TRIALS;) {
        randomise_model(b, opcode);
        copy_model_to_core(b);
        model_step(&b->model);
        if (b->model.touched_peripheral || reads_own_write(&b->model))
            continue;
        const uint64_t start = host->clock, reported = undefined->violations;
        b->seen_count = 0;
        machine_run(host, machine_time(host, start + 1));
        compare_registers(b);
        compare_cycles(b, start);
        expect(b, "undefined", 0, undefined->violations - reported, b->model.undefined);
        tried++;
    }
}

static void try_every_opcode(bool watched)
{
    bench b = {.seed = watched, .watcher = {.cycle = record, .context = &b}};
    rig_open(&b.rig);
    b.cpu = b.rig.host->core;
    b.model.memory = b.rig.memory;
    for (size_t i = 0; i < 0x10000; i++)
        b.rig.memory[i] = rig_random(&b.seed);
    super8_control_write(b.cpu, CELL_P0M, 0xFF, 0);
    super8_control_write(b.cpu, CELL_EMT, PROGRAM_WAITS << 4 | DATA_WAITS << 2, 0);
    if (watched)
        bus_watch(&b.rig.host->bus, &b.watcher);
    for (uint32_t opcode = 0; opcode < 256; opcode++)
        try_opcode(&b, (uint8_t)opcode);
    rig_close(&b.rig);
}

static void every_opcode_agrees_on_a_watched_bus(void **state)
{
    (void)state;
    try_every_opcode(true);
}

static void every_opcode_agrees_on_direct_pages(void **state)
{
    (void)state;
    try_every_opcode(false);
}

static uint8_t decimal(int value)
{
    return (uint8_t)(value / 10 * 16 + value % 10);
}

static void decimal_adjust_adds_and_subtracts_every_pair(void **state)
{
    (void)state;
    super8_rig rig;
    rig_open(&rig);
    super8 *const cpu = rig.host->core;
    for (int i = 0; i < 2 * 100 * 100; i++) {
        const int a = i % 100, b = i / 100 % 100, exact = i < 100 * 100 ? a + b : a - b;
        /* ADD or SUB 10h, #b, then DA 10h */
        const uint8_t code[] = {i < 100 * 100 ? 0x06 : 0x26, 0x10, decimal(b), 0x40, 0x10};
        memcpy(rig.memory + 0x20, code, sizeof code);
        cpu->cells[0x10] = decimal(a);
        for (rig.host->pc = 0x20; rig.host->pc < 0x20 + sizeof code;)
            machine_run(rig.host, machine_time(rig.host, rig.host->clock + 1));
        assert_int_equal(cpu->cells[0x10], decimal((exact + 100) % 100));
        assert_int_equal(cpu->cells[CELL_FLAGS] >> 7, exact < 0 || exact > 99);
    }
    rig_close(&rig);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_opcode_agrees_on_a_watched_bus),
        cmocka_unit_test(every_opcode_agrees_on_direct_pages),
        cmocka_unit_test(decimal_adjust_adds_and_subtracts_every_pair),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
