/* What the parts of the `run` command share. */
#ifndef Z8WAVE_SIM_CLI_RUN_H
#define Z8WAVE_SIM_CLI_RUN_H

#include "pins/support/output_file.h"
#include "sim/board/peer.h"
#include "sim/board/stimulus.h"
#include "sim/cli/live_terminal.h"
#include "sim/cli/options.h"
#include "sim/cli/progress.h"
#include "sim/live_checks.h"
#include "sim/rom/basic.h"
#include "sim/trace/listing.h"

/* --until-pc or --from-pc. */
typedef struct {
    const char *typed; /* NULL if not given */
    uint16_t address;
    bool awaited;
} breakpoint;

typedef struct {
    bool data;
    uint16_t first, last;
    output_file file;
} memory_dump;

typedef struct {
    output_file json, log, serial, taken[BOARD_PEER_MAX];
    memory_dump *dumps;
    size_t dump_count;
    wave_writer *waveform;
} run_files;

typedef struct {
    const options *given;
    const char *basic_program;
    board *layout;
    report findings;
    label_table *labels;
    path_list inputs;
    run_files files;

    machine *host;
    terminal *screen;
    terminal_listener printer;
    FILE *printed; /* takes what the firmware prints; may be NULL */
    stimulus *script;
    peer *peers[BOARD_PEER_MAX];
    basic_session *session;
    live_terminal *live;
    signal_set *signals;
    tracer *trace;
    live_checks *checks;
    cycle_listing listing;
    progress meter;

    breakpoint until, from;
    time_ps last_printed;
    bool mid_line; /* what the firmware printed has no line end yet */
    bool begun;    /* the waveform and the log */
    time_ps begin; /* from which --for counts */
    time_ps end;   /* when the run ended */
} simulation;

/* run_files.c */
bool run_files_open(simulation *run, failure *why);

/* Whether it is no use going on, since an output takes no more. */
bool run_files_broken(const simulation *run);

/* Finishes every file, and only then replaces any. */
bool run_files_commit(simulation *run, failure *why);
void run_files_close(run_files *files);

/* run_loop.c: until something stops the machine. */
void run_to_end(simulation *run);

/* run_report.c */
void run_print_report(const simulation *run, FILE *stream);
bool run_write_json(const simulation *run, FILE *stream);

#endif
