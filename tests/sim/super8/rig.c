#include "tests/sim/super8/rig.h"

#include "sim/board/memory.h"
#include "tests/support/unit_test.h"

void rig_open(super8_rig *rig)
{
    failure why;
    *rig = (super8_rig){.layout = board_create(&(board_request){.chip = "z8800"}, &why)};
    assert_non_null(rig->layout);
    machine *const host = rig->host = machine_create(rig->layout, &rig->findings, &why);
    assert_non_null(host);
    rig->memory = memory_cell(bus_memories(&host->bus), MAP_PROGRAM, 0);
    machine_run(host, machine_time(host, host->reset.first_start));
}

void rig_close(super8_rig *rig)
{
    machine_destroy(rig->host);
    report_free(&rig->findings);
    board_destroy(rig->layout);
}

uint8_t rig_random(uint64_t *seed)
{
    *seed = *seed * 6364136223846793005U + 1442695040888963407U;
    return (uint8_t)(*seed >> 56);
}
