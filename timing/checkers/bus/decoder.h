/* Cuts the pin changes of the external bus into machine cycles. It judges nothing, and needs no
 * clock. A cycle runs from one rise of AS to the next, or without AS from one fall of DS. */
#ifndef Z8WAVE_TIMING_CHECKERS_BUS_DECODER_H
#define Z8WAVE_TIMING_CHECKERS_BUS_DECODER_H

#include "pins/levels.h"
#include "timing/checkers/gauge.h"

#define PIN_WAIT PIN_P34

enum { PORT1_CHANGES_MAX = 48 };

typedef struct {
    time_ps time;
    uint8_t high, low; /* as in pin_levels */
} port1_state;

/* Any time may be UNSEEN. A cycle with a transfer has both edges of DS. */
typedef struct {
    time_ps as_fall, as_rise, ds_fall, ds_rise, next_as_fall, next_as_rise;
    pin_levels latched;                /* as the cycle began */
    pin_levels strobed;                /* as DS fell */
    time_ps port0_settled, rw_settled; /* the last change up to the fall of DS, else the start */
    time_ps port0_left, rw_left;       /* the first change after the fall of DS */
    time_ps wait_fall, wait_rise, wait_fall_again;
    uint8_t port1_count;
    port1_state port1[PORT1_CHANGES_MAX]; /* the first is what the cycle began with */
} bus_record;

static inline bool record_is_transfer(const bus_record *cycle)
{
    return cycle->ds_rise != UNSEEN;
}

static inline time_ps record_start(const bus_record *cycle)
{
    if (cycle->as_fall != UNSEEN)
        return cycle->as_fall;
    return cycle->as_rise != UNSEEN ? cycle->as_rise : cycle->ds_fall;
}

typedef enum {
    ODDITY_SECOND_DS,        /* DS fell again with no AS between */
    ODDITY_AS_WITHIN_DS,     /* a whole pulse of AS while DS was low */
    ODDITY_RESET,            /* several of those, and RESET is not recorded */
    ODDITY_STROBE_UNDEFINED, /* x on AS or DS */
} bus_oddity;

typedef struct {
    void (*cycle)(void *context, const bus_record *cycle);
    void (*oddity)(void *context, bus_oddity what, time_ps time); /* may be NULL */
    void *context;
} bus_listener;

typedef struct {
    pin_mask seen;
    bus_listener listener;
    pin_mask address_pins; /* those of port 0; may be changed at any time */

    bool started;
    bool open; /* `cycle` is under way */
    pin_levels levels;
    time_ps port0_changed, port1_changed, rw_changed, as_fell, wait_fell;
    time_ps early_ds_fall; /* while AS was still low */
    time_ps overlap;       /* the first rise of AS within this pulse of DS */
    uint32_t overlaps;
    bus_record cycle;
} cycle_decoder;

void cycle_decoder_init(cycle_decoder *decoder, pin_mask seen, pin_mask address_pins,
                        bus_listener listener);

/* One call for each instant. */
void cycle_decoder_step(cycle_decoder *decoder, time_ps time, pin_levels levels);

/* Hands on the last cycle, unless DS is still low. */
void cycle_decoder_finish(cycle_decoder *decoder);

/* Whether a transfer is under way, with DS low. */
static inline bool cycle_decoder_is_strobing(const cycle_decoder *decoder)
{
    return decoder->open && decoder->cycle.ds_fall != UNSEEN && decoder->cycle.ds_rise == UNSEEN;
}

#endif
