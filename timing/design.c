#include "timing/design.h"

enum { EMT_WAIT_PIN = 0x80, EMT_SLOW = 0x40, EMT_PROGRAM_SHIFT = 4, EMT_DATA_SHIFT = 2 };

const char *design_device_name(const memory_design *design, size_t device)
{
    return device < design->memory_count ? design->memories[device].name : "latch";
}

size_t design_margins(const memory_design *design, size_t device, margin_row rows[MARGINS_MAX])
{
    if (device == design->memory_count)
        return latch_margins(&design->speed, design->mode, &design->latch, rows);
    return memory_margins(&design->speed, design->mode, true, &design->latch,
                          &design->memories[device].timing, rows);
}

static wait_pulse device_pulse(const memory_design *design, size_t device)
{
    if (device == design->memory_count)
        return (wait_pulse){0};
    return memory_wait_pulse(&design->speed, design->mode, &design->latch,
                             &design->memories[device].timing);
}

bus_mode design_device_mode(const memory_design *design, size_t device)
{
    bus_mode mode = design->mode;
    mode.waits += device_pulse(design, device).states;
    return mode;
}

void design_report(const memory_design *design, report *findings)
{
    for (size_t device = 0; device < design_device_count(design); device++) {
        const char *const name = design_device_name(design, device);
        margin_row rows[MARGINS_MAX];
        const size_t count = design_margins(design, device, rows);
        for (size_t i = 0; i < count; i++)
            report_margin(findings, name, &rows[i], 1, (occasion){0});
        if (device < design->memory_count)
            note_memory_assumptions(findings, name, &design->speed,
                                    design_device_mode(design, device), &design->latch,
                                    &design->memories[device].timing);
    }
    if (design->has_latch)
        note_minimum_delays(findings);
}

static bool device_passes(const memory_design *design, size_t device)
{
    margin_row rows[MARGINS_MAX];
    const size_t count = design_margins(design, device, rows);
    for (size_t i = 0; i < count; i++) {
        if (margin_fails(&rows[i]))
            return false;
    }
    return true;
}

bool design_clock_is_in_grade(const memory_design *design)
{
    return design->speed.clock_hz >= design->min_hz && design->speed.clock_hz <= design->max_hz;
}

bool design_passes(const memory_design *design)
{
    for (size_t device = 0; device < design_device_count(design); device++) {
        if (!device_passes(design, device))
            return false;
    }
    return design_clock_is_in_grade(design);
}

static bool passes_at(memory_design *trial, size_t device, uint32_t hz)
{
    trial->speed.clock_hz = hz;
    return device_passes(trial, device);
}

static wait_pulse pulse_at(memory_design *trial, size_t device, uint32_t hz)
{
    trial->speed.clock_hz = hz;
    return device_pulse(trial, device);
}

static uint32_t slowest_with_same_waits(memory_design *trial, size_t device, uint32_t low,
                                        uint32_t high)
{
    const wait_pulse top = pulse_at(trial, device, high);
    while (low < high) {
        const uint32_t middle = low + (high - low) / 2;
        const wait_pulse pulse = pulse_at(trial, device, middle);
        if (pulse.states == top.states && pulse.late == top.late)
            high = middle;
        else
            low = middle + 1;
    }
    return low;
}

/* Margins shrink as the clock rises, but for a jump wherever a WAIT pulse spans one more clock. So
 * each stretch between jumps is searched by itself, from the top. 0 if no clock passes. */
static uint32_t device_max_clock(memory_design *trial, size_t device, uint32_t floor_hz,
                                 uint32_t high)
{
    while (high >= floor_hz && !passes_at(trial, device, high)) {
        uint32_t low = slowest_with_same_waits(trial, device, floor_hz, high);
        if (!passes_at(trial, device, low))
            high = low - 1;
        while (low < high) {
            const uint32_t middle = high - (high - low) / 2;
            if (passes_at(trial, device, middle))
                low = middle;
            else
                high = middle - 1;
        }
    }
    return high >= floor_hz ? high : 0;
}

uint32_t design_max_clock(const memory_design *design, uint32_t ceiling_hz)
{
    memory_design trial = *design;
    const uint32_t floor_hz = design->min_hz > CLOCK_MIN_HZ ? design->min_hz : CLOCK_MIN_HZ;
    uint32_t hz = ceiling_hz < design->max_hz ? ceiling_hz : design->max_hz;
    for (uint32_t before = 0; hz != before;) {
        before = hz;
        for (size_t device = 0; device < design_device_count(design); device++)
            hz = device_max_clock(&trial, device, floor_hz, hz);
    }
    return hz;
}

/* Some number passes, since one serves both spaces. */
static uint8_t fewest_waits_in(memory_design *trial, bool data_space)
{
    trial->mode.waits = 0;
    for (size_t device = 0; device < trial->memory_count;) {
        const design_memory *const memory = &trial->memories[device];
        if ((data_space ? memory->in_data : memory->in_program) && !device_passes(trial, device)) {
            trial->mode.waits++;
            device = 0;
        } else {
            device++;
        }
    }
    return (uint8_t)trial->mode.waits;
}

bool design_fewest_waits(const memory_design *design, wait_setting *setting)
{
    memory_design trial = *design;
    for (trial.mode.waits = 0; !design_passes(&trial);) {
        if (trial.mode.waits < AUTOMATIC_WAITS_MAX)
            trial.mode.waits++;
        else if (!trial.mode.extended)
            trial.mode = (bus_mode){.extended = true};
        else
            return false;
    }
    setting->mode = trial.mode;
    setting->program_waits = fewest_waits_in(&trial, false);
    setting->data_waits = fewest_waits_in(&trial, true);
    setting->emt = (uint8_t)((trial.mode.extended ? EMT_SLOW : 0) |
                             setting->program_waits << EMT_PROGRAM_SHIFT |
                             setting->data_waits << EMT_DATA_SHIFT);
    for (size_t i = 0; i < design->memory_count; i++)
        setting->emt |= design->memories[i].timing.wait > 0 ? EMT_WAIT_PIN : 0;
    return true;
}
