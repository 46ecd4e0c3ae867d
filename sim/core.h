/* What the machine asks of a processor family. */
#ifndef Z8WAVE_SIM_CORE_H
#define Z8WAVE_SIM_CORE_H

#include "sim/chips.h"

struct machine;

/* A Z8 has the first only. */
typedef enum { REGISTERS_MAIN, REGISTERS_SET2, REGISTERS_BANK1 } register_set;

typedef struct {
    const char *name;
    register_set set;
    uint8_t address; /* of the high byte, if it has two */
    uint8_t bytes;
    bool in_group; /* one of the signal group `regs` */
} register_name;

typedef struct {
    /* NULL if there is no memory. A reset follows before the first run. */
    void *(*create)(struct machine *host);
    void (*destroy)(void *core);

    /* RESET is low at the machine's clock: put registers, pins, bus setup and PC in that state. */
    void (*reset)(void *core);

    /* Starts at an instruction boundary, with the circuit run up to it. Takes any interrupt that
     * is due and runs instructions, until the machine's clock reaches its deadline. It makes at
     * least one step, unless it meets a breakpoint. The result must not depend on where the
     * deadlines fall, nor on whether pages are direct. */
    void (*run)(void *core);

    /* With no side effect; false where there is no register. Write-only ones give what they hold.
     */
    bool (*peek)(const void *core, register_set set, uint8_t address, uint8_t *value);

    /* Reports what is left at the end of a run. May be NULL. */
    void (*finish)(void *core);

    const register_name *registers;
    size_t register_count;
    uint8_t reset_periods; /* how long RESET is low at power-on, in crystal periods */
    uint8_t start_clocks;  /* from its rise to the first fetch */
} core_type;

const core_type *z8_core(void);
const core_type *super8_core(void);
const core_type *core_of(const chip *part);

#endif
