/* The state of a Z8, and what its units ask of each other. A unit is called with the circuit run
 * up to the clock that it is given. */
#ifndef Z8WAVE_SIM_Z8_Z8_H
#define Z8WAVE_SIM_Z8_Z8_H

#include "sim/machine.h"
#include "sim/z8/timer.h"

typedef enum {
    Z8_P0,
    Z8_P1,
    Z8_P2,
    Z8_P3,
    Z8_FIRST_RAM,
    Z8_RAM_END = 0x80,
    Z8_SIO = 0xF0,
    Z8_TMR,
    Z8_T1,
    Z8_PRE1,
    Z8_T0,
    Z8_PRE0,
    Z8_P2M,
    Z8_P3M,
    Z8_P01M,
    Z8_IPR,
    Z8_IRQ,
    Z8_IMR,
    Z8_FLAGS,
    Z8_RP,
    Z8_SPH,
    Z8_SPL,
} z8_register;

enum {
    P01M_INTERNAL_STACK = 0x04,
    P01M_EXTENDED = 0x20,
    P3M_P2_PUSH_PULL = 0x01,
    P3M_P0_HANDSHAKE = 0x04,
    P3M_P33_P34 = 0x18, /* both bits: port 1 handshake; either alone: DM */
    P3M_P2_HANDSHAKE = 0x20,
    P3M_SERIAL = 0x40,
    P3M_PARITY = 0x80,
    IMR_ENABLE = 0x80,
    IRQ_HOT_START = 0x80,
    IRQ_BITS = 0x3F,
};

typedef enum { IRQ_P32, IRQ_P33, IRQ_P31, IRQ_P30_RECEIVE, IRQ_T0_SEND, IRQ_T1, IRQ_COUNT } z8_irq;

/* Port 3's inputs pass two flip-flops on their way to the interrupts, TIN and the receiver. */
enum { Z8_SYNCHRONISER_CLOCKS = 2 };

typedef struct z8 z8;

typedef struct {
    bool unlocked;             /* by the first EI */
    bool polled;               /* the firmware has read IRQ since then */
    uint8_t latched;           /* requests on their way to IRQ */
    uint64_t ready[IRQ_COUNT]; /* the first instruction boundary that sees each */
    pin_watcher pins;
} z8_interrupts;

typedef struct {
    uint64_t clock;
    bool fell, high;
} tin_sample;

typedef struct {
    z8_timer t0, t1;
    event t0_end, t1_end, tin_arrival, clock_out;
    bool tout;
    uint64_t half_clock; /* TOUT's next edge, while it is the clock */
    bool tin;            /* as synchronised */
    bool triggered;
    tin_sample tin_samples[Z8_SYNCHRONISER_CLOCKS + 2];
    uint8_t tin_count;
    pin_watcher tin_pin;
} z8_timers;

/* Both halves keep time in T0's ends of count, sixteen to a bit. */
typedef struct {
    bool sending, line;
    uint16_t frame; /* the bits still to send, over a 1 that marks their end */
    uint64_t send_at;
    event send;

    bool receiving, unread;
    uint8_t samples, shifter;
    uint64_t sample_at;
    event sample;
    pin_watcher start_bit;
} z8_uart;

typedef struct {
    z8 *cpu;
    handshake_use use;
    bool line; /* the control output: RDY of an input port, DAV of an output */
    bool full; /* input: latched and not yet read. Output: written and not yet offered */
    uint8_t latch;
    time_ps earliest; /* when the control output may next rise (input) or fall (output) */
    time_ps delays[PARAM_TdRDY_DAV - PARAM_TsDI_DAV + 1]; /* the handshake table */
    event fall, rise;
    pin_watcher control;
} z8_handshake;

typedef struct {
    bool running, hot;
    time_ps refreshed;
    event timeout, pulse_end;
} z8_watchdog;

struct z8 {
    uint8_t registers[256]; /* a port's is its output register; SIO's is the receive buffer */
    machine *host;
    bool just_reset;
    pin_mask outputs; /* of ports 0 to 2 */
    pin_driver input_pull_ups;
    z8_interrupts interrupts;
    z8_timers timers;
    z8_uart uart;
    z8_handshake handshakes[HANDSHAKE_MAX];
    z8_watchdog watchdog;
};

/* execute.c */
void z8_run(z8 *cpu);

/* registers.c: all but RAM, at the clock when the operand is read or the result lands. */
uint8_t z8_read_control(z8 *cpu, uint8_t address, uint64_t clock);
void z8_write_control(z8 *cpu, uint8_t address, uint8_t value, uint64_t clock);
bool z8_peek(const z8 *cpu, uint8_t address, uint8_t *value);

/* ports.c */
void z8_ports_configure(z8 *cpu); /* after a write to a mode register */
void z8_ports_drive(z8 *cpu);
void z8_port3_drive(z8 *cpu);
void z8_publish_use(z8 *cpu);
uint8_t z8_port_pins(const z8 *cpu, uint8_t port);

/* interrupts.c */
void z8_interrupts_init(z8 *cpu);
void z8_request(z8 *cpu, z8_irq irq, uint64_t ready);
void z8_take_in_requests(z8 *cpu, uint64_t boundary);
void z8_enable_interrupts(z8 *cpu, uint64_t clock);
pin_mask z8_interrupt_inputs(const z8 *cpu);

static inline void z8_yield_if_requested(z8 *cpu)
{
    if (cpu->registers[Z8_IRQ] & cpu->registers[Z8_IMR] & IRQ_BITS)
        machine_yield(cpu->host);
}

/* At a boundary: acknowledges the winning request, or gives IRQ_COUNT. */
z8_irq z8_acknowledge(z8 *cpu);

/* timers.c */
void z8_timers_init(z8 *cpu);
void z8_timers_reset(z8 *cpu);
void z8_timers_catch_up(z8 *cpu, uint64_t clock); /* before a write to one of their registers */
void z8_timers_written(z8 *cpu, uint64_t clock);  /* and after it */
bool z8_tout_enabled(const z8 *cpu);
bool z8_tin_heeded(const z8 *cpu);

/* uart.c */
void z8_uart_init(z8 *cpu);
void z8_uart_send(z8 *cpu, uint8_t byte);
void z8_uart_schedule(z8 *cpu); /* after anything that moves T0's ends of count */
void z8_uart_describe(const z8 *cpu, pin_use *use);

/* handshake.c */
void z8_handshake_init(z8 *cpu, z8_handshake *unit);
void z8_handshake_configure(z8_handshake *unit, const handshake_use *use);
uint8_t z8_handshake_read(z8_handshake *unit, uint8_t pins);
void z8_handshake_write(z8_handshake *unit, uint8_t replaced);

/* watchdog.c */
void z8_watchdog_init(z8 *cpu);
void z8_watchdog_start(z8 *cpu);
void z8_watchdog_refresh(z8 *cpu, uint64_t clock);
void z8_watchdog_stop(z8 *cpu);

#endif
