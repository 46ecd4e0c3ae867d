/* A chip on its board, running. The core counts clocks and the circuit keeps time; the core runs
 * ahead, and brings the circuit up to date whenever the two could affect each other. */
#ifndef Z8WAVE_SIM_MACHINE_H
#define Z8WAVE_SIM_MACHINE_H

#include "pins/circuit.h"
#include "sim/board/bus.h"
#include "sim/core.h"
#include "sim/reset.h"
#include "timing/checkers/pin_use.h"
#include "timing/report.h"

typedef enum {
    STOP_NONE,
    STOP_TIME,
    STOP_BREAKPOINT,
    STOP_SCRIPT,
    STOP_VIOLATION,
    STOP_PROMPT, /* a BASIC program has ended */
    STOP_IDLE,   /* all that was awaited is done */
    STOP_OUTPUT, /* a pipe's reader left, or a write failed */
    STOP_USER,   /* left the terminal */
    STOP_SIGNAL,
    STOP_FAILED, /* `why` says */
} stop_reason;

/* What a person at the terminal would sense of the firmware. The core keeps it up to date. */
typedef struct {
    bool unread;           /* a character has arrived that the firmware has not taken */
    bool interrupt_driven; /* the receive interrupt, or receive DMA, is enabled */
    uint64_t polls;        /* reads of the register that says a character has come */
} receiver_state;

/* Told, at the circuit's present time, that the machine's `use` has changed. */
typedef struct use_watcher {
    void (*changed)(void *context);
    void *context;
    struct use_watcher *next;
} use_watcher;

typedef struct machine {
    uint64_t clock;    /* internal clocks since power-on, at an instruction boundary */
    uint64_t deadline; /* the core returns at the first boundary at or after this clock */
    uint16_t pc;
    uint16_t instruction_pc; /* of the instruction last begun, which findings name */
    stop_reason stop;
    time_ps stop_time; /* the circuit's, when `stop` was set */

    const board *layout;
    const chip *chip;
    report *findings;
    crystal xtal;
    time_ps end;     /* no instruction starts after this; the one in progress is completed */
    bool stimulated; /* a script or a recording may drive any input */
    circuit wiring;
    pin_driver chip_pins; /* the core drives ports here, and leaves bus pins floating */
    pin_use use;
    use_watcher *use_watchers;
    receiver_state receiver;
    failure why;

    const core_type *type;
    void *core;
    reset_logic reset;
    pin_driver resistors;
    bus_setup bus_setup;
    void (*bus_changed)(void *context); /* told of a new bus_setup, if set */
    void *bus_context;
    memory_bus bus;
    bool breakpoints[0x10000]; /* the core stops before an instruction at one of these */
} machine;

machine *machine_create(const board *layout, report *findings, failure *why);
void machine_destroy(machine *host);

/* Runs to the first instruction boundary at or after `time`, or until something sets `stop`. */
void machine_run(machine *host, time_ps time);

/* Completes the report. */
void machine_finish(machine *host);

/* Takes effect when the instruction in progress is complete. The first reason is kept. */
void machine_stop(machine *host, stop_reason reason);

/* Ends the run with exit status 2. */
void machine_fail(machine *host, const failure *why);

void machine_watch_use(machine *host, use_watcher *watcher);

/* The rest is for cores. */

static inline time_ps machine_time(const machine *host, uint64_t clock)
{
    return crystal_time(&host->xtal, clock * host->chip->clock_divider);
}

/* The first clock that begins at or after `time`. */
uint64_t machine_clock_from(const machine *host, time_ps time);

/* Makes the core return at the next boundary, to look at interrupts and the queue again. Needed
 * after an instruction schedules an event, drives a pin or changes what may interrupt. */
static inline void machine_yield(machine *host)
{
    host->deadline = 0;
}

/* Runs the circuit up to `clock`, before the core reads or changes anything in it. It yields if
 * anything happened. A clock in the circuit's past changes nothing. */
void machine_sync(machine *host, uint64_t clock);

/* Each does nothing if nothing has changed, and takes effect at the circuit's present time. */
void machine_set_use(machine *host, const pin_use *use);
void machine_set_bus(machine *host, const bus_setup *setup);

void machine_undefined_opcode(machine *host, uint64_t clock, uint16_t address, uint8_t opcode);

/* What only the chip knows. A lost character is the rule "overrun" of the device "serial", a lost
 * byte the rule "data-lost" of its port; `how` completes the finding. */
void machine_character_lost(machine *host, uint8_t lost);
void machine_byte_lost(machine *host, uint8_t port, uint8_t lost, fault_side side, const char *how);

#endif
