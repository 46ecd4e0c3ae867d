#include "tests/fuzz/firmware.h"

#include <stdlib.h>

#include "sim/board/memory.h"
#include "sim/live_checks.h"

enum { RUN_CLOCKS = 4000 };

typedef struct {
    uint64_t clock, findings;
    uint16_t pc;
    uint8_t registers[256];
} outcome;

static void require(bool condition)
{
    if (!condition)
        abort();
}

static change_batch *check_order(void *context, change_batch *full)
{
    time_ps *const latest = context;
    for (size_t i = 0; i < full->count; i++) {
        require(full->changes[i].time >= *latest);
        *latest = full->changes[i].time;
    }
    full->count = full->text_used = 0;
    return full;
}

static const chip *pick_chip(chip_family family, uint8_t choice)
{
    size_t index = choice % chip_count();
    while (chip_at(index)->family != family)
        index = (index + 1) % chip_count();
    return chip_at(index);
}

/* Outputs are looped back to inputs, so that the firmware stimulates itself. */
static machine *start_machine(const board *layout, report *findings, const uint8_t *data,
                              size_t size)
{
    failure why;
    machine *const host = machine_create(layout, findings, &why);
    require(host);
    for (pin input = PIN_P30; (data[0] & 0x80) && input <= PIN_P33; input++)
        circuit_wire(&host->wiring, input, (pin)(PIN_P37 + PIN_P30 - input));
    const memory_map *const map = bus_memories(&host->bus);
    for (size_t at = 0; at < size && at <= UINT16_MAX; at++)
        *memory_cell(map, memory_space(map, false, (uint16_t)at), (uint16_t)at) = data[at];
    return host;
}

static outcome outcome_of(const machine *host)
{
    outcome end = {.clock = host->clock, .pc = host->pc};
    for (size_t address = 0; address < sizeof end.registers; address++)
        host->type->peek(host->core, REGISTERS_MAIN, (uint8_t)address, &end.registers[address]);
    for (const check *row = host->findings->checks; row; row = row->next)
        end.findings += row->count + (row->violations << 32);
    return end;
}

static outcome run(const board *layout, const signal_set *signals, const uint8_t *data, size_t size)
{
    report findings = {0};
    time_ps latest = 0;
    change_stream stream = {calloc(1, sizeof(change_batch)), check_order, &latest};
    machine *const host = start_machine(layout, &findings, data, size);
    const timing_corner corner = (data[0] & 0x40) ? CORNER_NOMINAL : CORNER_WORST;
    tracer *const trace = signals ? tracer_create(host, signals, corner, NULL, &stream) : NULL;
    live_checks *const checks = live_checks_create(host, trace, false);
    require(stream.batch && checks);

    const time_ps begin = machine_time(host, host->reset.first_start - 1);
    host->end = begin + machine_time(host, RUN_CLOCKS);
    machine_run(host, begin);
    if (trace)
        tracer_begin(trace, begin);
    while (trace && machine_time(host, host->clock) < host->end) {
        machine_run(host, machine_time(host, host->clock + TRACER_SLICE_CLOCKS));
        tracer_flush(trace, live_checks_advance(checks));
    }
    machine_run(host, host->end);
    live_checks_finish(checks);
    machine_finish(host);
    wave_view view;
    failure why;
    require(!trace || tracer_finish(trace, host->end, &view, &why));
    const outcome end = outcome_of(host);

    free(check_order(&latest, stream.batch));
    live_checks_destroy(checks);
    tracer_destroy(trace);
    machine_destroy(host);
    report_free(&findings);
    return end;
}

void fuzz_firmware(chip_family family, const uint8_t *data, size_t size)
{
    if (size == 0)
        return;
    failure why;
    board *const layout =
        board_create(&(board_request){.chip = pick_chip(family, data[0] & 0x0F)->name}, &why);
    require(layout);
    signal_set *const signals = signals_choose(layout, (const char *[]){"+regs"}, 1, &why);
    require(signals);
    const outcome untraced = run(layout, NULL, data, size),
                  traced = run(layout, signals, data, size);
    require(traced.clock == untraced.clock && traced.pc == untraced.pc &&
            traced.findings == untraced.findings &&
            memcmp(traced.registers, untraced.registers, sizeof traced.registers) == 0);
    free(signals);
    board_destroy(layout);
}
