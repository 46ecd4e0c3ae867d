/* The parts of `z8wave check`. */
#ifndef Z8WAVE_SIM_CLI_CHECK_H
#define Z8WAVE_SIM_CLI_CHECK_H

#include "pins/support/output_file.h"
#include "sim/cli/check_input.h"
#include "sim/cli/options.h"
#include "sim/trace/signals.h"
#include "sim/trace/view.h"
#include "timing/checkers/bus/decoder.h"
#include "timing/checkers/bus/survey.h"

#define STROBE_PINS (PIN_MASK(PIN_AS) | PIN_MASK(PIN_DS))

typedef struct {
    serial_format format; /* with no bit time while the rate is unknown */
    time_ps from;         /* when to begin judging it; TIME_NEVER while unknown, and once begun */
} serial_line;

typedef struct {
    signal_set *signals;
    wave_writer *writer;
    timeline *line;
    view_finder finder;
    time_ps violation_ends;
} marked_waveform;

typedef struct {
    const options *given;
    const chip *chip;
    report findings;
    recording input;
    pin_mask seen;

    chip_speed speed;
    const chip_grade *grade;
    clock_source clock_from; /* when --clock is not given */
    resolution_source resolution_from;

    pin_use use;
    serial_line serial[2]; /* transmit, then receive */
    bool seeks_rate;       /* of the serial line */
    bool serial_moved;
    time_ps rate_sought_until;
    uint8_t address_mask;

    port_checkers *ports;
    bus_checker *bus; /* NULL without a strobe, or a clock to judge it by */
    bus_totals totals;
    bool strobes_moved;
    time_ps bus_settled;
    uint32_t held_batches; /* for which that has not moved */
    time_ps begin, end;

    output_file json, log;
    marked_waveform marked;
} inspection;

/* check_plan.c: what to check, from the options and then from the start of the recording. */
bool plan_from_options(inspection *job, failure *why);
capture_settings plan_capture(const inspection *job);
bool plan_from_recording(inspection *job, instant_list start, bus_settings *bus, failure *why);

/* Looks for the serial rate in a stretch that begins just before a line falls. */
void plan_serial_rate(inspection *job, instant_list stretch);

/* check_waveform.c: -o. All but the first do nothing without it. */
bool waveform_open(inspection *job, failure *why);
void waveform_flush(inspection *job, time_ps settled);
bool waveform_finish(inspection *job, failure *why);
void waveform_close(marked_waveform *marked);

/* check_report.c */
void check_conclude(inspection *job);
void check_print_report(const inspection *job, FILE *stream);
bool check_write_json(const inspection *job, FILE *stream);

#endif
