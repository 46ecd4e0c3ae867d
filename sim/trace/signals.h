/* The signals that a board can show, and those that the user chose. */
#ifndef Z8WAVE_SIM_TRACE_SIGNALS_H
#define Z8WAVE_SIM_TRACE_SIGNALS_H

#include "sim/board/board.h"
#include "sim/core.h"
#include "timing/checkers/port_checkers.h"

typedef enum {
    GROUP_CLOCK,
    GROUP_BUS,
    GROUP_PORTS,
    GROUP_BITS,
    GROUP_DECODE,
    GROUP_BOARD,
    GROUP_REGS,
    GROUP_COUNT
} signal_group;

const char *signal_group_name(signal_group group);

typedef struct {
    signal_id ce, oe, we;
} memory_signals;

typedef struct {
    signal_id id;
    register_name source;
} register_signal;

enum { REGISTER_SIGNAL_MAX = 512 };

/* An id is NO_SIGNAL where the signal was not chosen. */
typedef struct {
    signal_info infos[SIGNAL_MAX];
    uint8_t groups[SIGNAL_MAX]; /* a bit for each signal_group that it is in */
    size_t count;
    pin_mask pins; /* that any of them shows */

    signal_id addr, data, pc, cycle, insn, violation, ma, md, latch_le, latch_q;
    port_signals ports;
    memory_signals memories[BOARD_MEMORY_MAX];
    register_signal registers[REGISTER_SIGNAL_MAX];
    size_t register_count;
} signal_set;

/* Each list is what one --signals gave; with none, the default set. For the caller to free. */
signal_set *signals_choose(const board *layout, const char *const *lists, size_t list_count,
                           failure *why);

/* The signal that shows just these pins, or NO_SIGNAL. */
signal_id signal_showing(const signal_set *signals, pin_mask pins);

#endif
