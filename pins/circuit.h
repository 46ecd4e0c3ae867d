/* Nets, their drivers and the event queue: everything on the board but the edges of bus cycles,
 * which are only drawn when someone looks.
 *
 * All events due at one instant fire in the order they were scheduled; then the nets settle and
 * watchers hear of the result. Events, drivers and watchers belong to the caller, and must stay
 * where they are while the circuit runs. */
#ifndef Z8WAVE_PINS_CIRCUIT_H
#define Z8WAVE_PINS_CIRCUIT_H

#include "pins/levels.h"
#include "pins/time.h"

typedef struct event {
    void (*fire)(void *context);
    void *context;
    bool scheduled;
    time_ps due;
    struct event *next;
} event;

typedef struct pin_driver {
    pin_levels levels;
    struct pin_driver *next;
} pin_driver;

/* Told when one of `pins` changes, which it may alter at any time. It may drive and schedule. */
typedef struct pin_watcher {
    pin_mask pins;
    void (*changed)(void *context, pin_levels before, pin_levels after);
    void *context;
    struct pin_watcher *next;
} pin_watcher;

/* Starts as {0}. */
typedef struct {
    time_ps now;
    pin_levels levels; /* as last settled */
    pin_levels driven; /* the same without the resistors */
    pin_levels pulls;  /* the resistors, as the wires spread them */
    bool unsettled;
    event *queue;
    pin_driver *drivers;
    pin_driver *resistors;
    pin_watcher *watchers;
    pin_watcher *probe;        /* also told when only `driven` or `pulls` change */
    pin_mask wired[PIN_COUNT]; /* each pin's direct neighbours, by wire and by closed switch */
    pin_mask closed[PIN_COUNT];
    pin_mask nets[PIN_COUNT / 2]; /* the groups of joined pins */
    uint8_t net_count;
} circuit;

void circuit_add_driver(circuit *wiring, pin_driver *driver);
void circuit_add_resistors(circuit *wiring, pin_driver *resistors);
void circuit_watch(circuit *wiring, pin_watcher *watcher);
void circuit_wire(circuit *wiring, pin a, pin b);
void circuit_switch(circuit *wiring, pin a, pin b, bool closed);

/* Changes what a driver, or a set of resistors, does to `pins`, from now on. */
static inline void circuit_drive(circuit *wiring, pin_driver *driver, pin_mask pins,
                                 pin_levels levels)
{
    const pin_levels next = levels_replace(driver->levels, pins, levels);
    wiring->unsettled |= levels_changed(driver->levels, next) != 0;
    driver->levels = next;
}

/* Moves the event if it is already scheduled. A time in the past means now; TIME_NEVER cancels. */
void circuit_schedule(circuit *wiring, event *what, time_ps due);
void circuit_cancel(circuit *wiring, event *what);

/* When there is next something to do. */
static inline time_ps circuit_next_due(const circuit *wiring)
{
    if (wiring->unsettled)
        return wiring->now;
    return wiring->queue ? wiring->queue->due : TIME_NEVER;
}

/* Does all that is due up to and at `time`, and makes that the present if it is later. */
void circuit_run_until(circuit *wiring, time_ps time);

#endif
