#include "sim/board/board_design.h"

_Static_assert((int)BOARD_MEMORY_MAX <= (int)DESIGN_MEMORY_MAX, "a design holds every memory");

void board_design(const board *layout, bus_mode mode, memory_design *design)
{
    *design = (memory_design){
        .speed = layout->speed,
        .min_hz = layout->grade->min_hz,
        .max_hz = layout->grade->max_hz,
        .mode = mode,
        .has_latch = layout->path && layout->has_latch,
        .latch = layout->latch,
        .memory_count = layout->path ? layout->memory_count : 0,
    };
    for (size_t i = 0; i < design->memory_count; i++) {
        const board_memory *const memory = &layout->memories[i];
        design->memories[i] = (design_memory){memory->name, memory->space & SPACE_PROGRAM,
                                              memory->space & SPACE_DATA, memory->timing};
    }
}

cure_choices board_cure_choices(const board *layout)
{
    const chip_grade *const grade = layout->grade;
    /* A Super8's grades share one table. */
    const bool would_slip = !layout->grade_is_given && grade > layout->chip->grades &&
                            layout->chip->family == FAMILY_Z8;
    return (cure_choices){
        .library = layout->parts,
        .faster_grade = grade[1].number,
        .faster_grade_max_hz = grade[1].max_hz,
        .slower_grade_max_hz = would_slip ? grade[-1].max_hz : 0,
    };
}

static void note_timing_at_reset(const chip *model, bus_mode mode, report *findings)
{
    const char *text = NULL;
    if (model->family == FAMILY_SUPER8 && (!mode.extended || mode.waits < AUTOMATIC_WAITS_MAX))
        text = "a Super8 is taken to start in slow timing with 3 wait states; these margins apply "
               "once the firmware has written EMT";
    else if (model->family == FAMILY_Z8 && model->rom_size == 0 && !mode.extended)
        text = "it starts in extended timing (--extended); these margins apply once the firmware "
               "has cleared P01M bit 5";
    else if (chip_has(model, HAS_BASIC) && !mode.extended)
        text = "BASIC/Debug runs in extended timing (--extended); these margins apply only to "
               "code that clears P01M bit 5";
    if (text)
        report_note(findings, "cpu", "reset-timing", (occasion){0}, "%s", text);
}

/* WAIT is not heeded until the firmware says so, and that firmware must be fetched first. */
static void note_wait_at_reset(const board *layout, const board_memory *memory, report *findings)
{
    margin_row rows[MARGINS_MAX];
    const size_t count = memory_margins(&layout->speed, (bus_mode){true, AUTOMATIC_WAITS_MAX},
                                        false, &layout->latch, &memory->timing, rows);
    for (size_t i = 0; i < count; i++) {
        if (margin_fails(&rows[i]))
            report_note(findings, memory->name, "wait-at-reset", (occasion){0},
                        "it misses %s until EMT bit 7 turns the WAIT pin on, so the chip cannot "
                        "start from it",
                        rows[i].symbol)
                ->count = 1;
    }
}

static void note_memories(const board *layout, report *findings)
{
    const chip *const model = layout->chip;
    for (size_t i = 0; i < layout->memory_count; i++) {
        const board_memory *const memory = &layout->memories[i];
        if (memory->timing.wait > 0 && (memory->space & SPACE_PROGRAM) && model->rom_size == 0)
            note_wait_at_reset(layout, memory, findings);
        if (memory->last < model->rom_size && memory->space == SPACE_PROGRAM &&
            !memory->timing.in_socket)
            report_note(findings, memory->name, "hidden", (occasion){0},
                        "the chip's own program memory, 0000-%04X, hides all of it",
                        model->rom_size - 1);
    }
    const pin_mask floating = model->family == FAMILY_Z8 ? PORT_MASK(0) : PORT_BITS(0, 0xE0);
    if (model->rom_size == 0 && (floating & ~(layout->pull_up | layout->pull_down)))
        report_note(findings, "P0", "floating-address", (occasion){0},
                    "%s float after reset until the firmware makes them address lines; those that "
                    "a memory uses need pull resistors, such as pull_down = P0 in [pins]",
                    model->family == FAMILY_Z8 ? "A8-A15" : "A13-A15");
}

void note_board_start(const board *layout, const memory_design *design, report *findings)
{
    if (!chip_has(layout->chip, HAS_BUS)) {
        report_note(findings, "cpu", "no-bus", (occasion){0},
                    "it has no bus; its inputs are held to the other Z8s' figures, since its own "
                    "datasheet has none");
    } else if (design->memory_count > 0) {
        note_timing_at_reset(layout->chip, design->mode, findings);
        note_memories(layout, findings);
    } else if (layout->path) {
        report_note(findings, "board", "no-memory", (occasion){0},
                    "it has no [memory] section, so there is no memory to judge");
    }
}
