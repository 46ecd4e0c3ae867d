/* One port's DAV/RDY handshake. handshake.c follows the pins; handshake_input.c and
 * handshake_output.c hold the rules of each direction. */
#ifndef Z8WAVE_TIMING_CHECKERS_HANDSHAKE_H
#define Z8WAVE_TIMING_CHECKERS_HANDSHAKE_H

#include "timing/checkers/gauge.h"
#include "timing/checkers/port_checkers.h"

typedef enum {
    HS_SETUP,             /* data to the fall of DAV */
    HS_HOLD_FROM_DAV,     /* input */
    HS_HOLD_FROM_RDY,     /* input */
    HS_WIDTH,             /* of DAV */
    HS_DAV_FALL_RDY_FALL, /* and so on, round the four edges */
    HS_RDY_FALL_DAV_RISE,
    HS_DAV_RISE_RDY_RISE,
    HS_RDY_RISE_DAV_FALL,
    HS_GAUGE_COUNT
} handshake_gauge;

typedef enum {
    RULE_DAV_WHILE_BUSY,
    RULE_DAV_OUT_OF_TURN,
    RULE_RDY_OUT_OF_TURN,
    RULE_DATA_CHANGED,
    RULE_DATA_UNDEFINED,
    RULE_LINE_UNDEFINED,
    RULE_HANGING,
    RULE_COUNT
} handshake_rule;

typedef struct handshake_checker handshake_checker;

/* When a handler runs, `levels` and the edge times are still those from before its edge. */
typedef struct {
    const gauge_label *labels; /* by handshake_gauge; `expected` is NULL for one that is unused */
    void (*dav_fell)(handshake_checker *);
    void (*dav_rose)(handshake_checker *);
    void (*rdy_fell)(handshake_checker *);
    void (*rdy_rose)(handshake_checker *);
    void (*data_changed)(handshake_checker *);
    void (*finish)(handshake_checker *);
} handshake_direction;

extern const handshake_direction handshake_input, handshake_output;

struct handshake_checker {
    report *findings;
    const port_signals *signals;
    chip_speed speed;
    pin_mask seen;
    pin_mask push_pull; /* as pin_use.outputs */

    handshake_use use;
    const handshake_direction *direction;
    const char *device;
    bool has_rdy;
    pin_mask data_pins, pins;
    gauge gauges[HS_GAUGE_COUNT];
    check *rules[RULE_COUNT];
    port_traffic *traffic;
    note *wait_note, *open_drain_note;

    occasion now;
    pin_levels levels;
    bool dav_high, rdy_high;
    bool edges_coincide; /* DAV and RDY both move now, so a recording cannot order them */
    time_ps started, dav_fell, dav_rose, rdy_fell, rdy_rose, data_changed;
    time_ps longest_wait; /* of those that ended, for either side's next edge */
    const char *state;

    bool in_step;      /* the order of the edges so far is known, and was right */
    bool unanswered;   /* DAV has fallen, and RDY is yet to */
    bool holding;      /* the data has not changed since DAV fell */
    bool rdy_early;    /* RDY has made a move that is not yet its turn */
    bool data_late;    /* input: the data was undefined when DAV fell, and still is */
    occasion strobe;   /* that fall */
    time_ps data_left; /* input: when the data changed ahead of RDY's fall */
    time_ps due;       /* when late data is given up as undefined, or TIME_NEVER */
};

void handshake_init(handshake_checker *checker, const chip_speed *speed, pin_mask seen,
                    report *findings, const port_signals *signals);

/* A handshake that this enables finds the lines at `levels`. */
void handshake_use_from(handshake_checker *checker, occasion now, const handshake_use *use,
                        pin_levels levels);
void handshake_step(handshake_checker *checker, occasion now, pin_levels levels);
void handshake_finish(handshake_checker *checker, occasion end);

/* Judges what falls due before `time`. */
void handshake_advance(handshake_checker *checker, time_ps time);

/* For the two directions. */

void handshake_breach(handshake_checker *checker, handshake_rule rule, fault_side side,
                      const char *text);

/* The rule holds; if it is about the order of two edges in one sample, that is undecided. */
void handshake_in_turn(handshake_checker *checker, handshake_rule rule);

static inline void handshake_holds(handshake_checker *checker, handshake_rule rule)
{
    check_holds(checker->findings, checker->rules[rule], checker->now);
}

static inline void handshake_since(const handshake_checker *checker, handshake_gauge which,
                                   time_ps edge)
{
    gauge_since(&checker->gauges[which], edge, checker->now);
}

static inline pin_mask handshake_undefined_data(const handshake_checker *checker)
{
    return checker->data_pins & ~levels_defined(checker->levels);
}

/* Measures from the last change of the data to the fall of DAV, which is now. */
void handshake_setup(const handshake_checker *checker);

/* Measures the chip's delay from `edge`, where a longer one only means waiting for the firmware. */
void handshake_delay_or_wait(handshake_checker *checker, handshake_gauge which, time_ps edge,
                             const char *waited_for);

void handshake_show_byte(const handshake_checker *checker);
void handshake_count_byte(handshake_checker *checker);

/* At the end: whether the lines have been still for too long to be in the midst of a transfer. */
bool handshake_is_stuck(const handshake_checker *checker);

/* At the end, when the device owes an edge: a violation if stuck, else still in flight. */
void handshake_left_open(handshake_checker *checker, const char *what);

#endif
