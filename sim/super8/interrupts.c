#include "sim/super8/interrupts.h"

#include "sim/super8/state.h"

/* A set of vectors has a bit for each. */
#define VECTOR(address) (1U << ((address) / 2))

enum {
    VECTOR_COUNTER0 = VECTOR(0x0C),
    VECTOR_COUNTER1 = VECTOR(0x0E),
    VECTOR_ERROR = VECTOR(0x10),
    VECTOR_DETECT = VECTOR(0x12),
    VECTOR_RECEIVE = VECTOR(0x14),
    VECTOR_ZERO_COUNT = VECTOR(0x18),
    VECTOR_TRANSMIT = VECTOR(0x1A),
};

/* The vectors of P20 to P27, then of P30 to P37. */
static const uint8_t pin_vectors[16] = {
    0x16, 0x18, 0x06, 0x08, 0x1C, 0x1C, 0x0C, 0x0C, 0x14, 0x1A, 0x04, 0x0A, 0x1E, 0x1E, 0x0E, 0x0E,
};

static const uint8_t level_of_vector[16] = {3, 3, 3, 3, 0, 0, 2, 5, 6, 6, 6, 6, 1, 1, 4, 7};

enum { GROUP_A = 0x03, GROUP_B = 0x1C, GROUP_C = 0xE0 };

/* By IPR's bits 7, 4 and 1. The first and the last are undefined. */
static const uint8_t group_orders[8][3] = {
    {GROUP_A, GROUP_B, GROUP_C}, {GROUP_B, GROUP_C, GROUP_A}, {GROUP_A, GROUP_B, GROUP_C},
    {GROUP_B, GROUP_A, GROUP_C}, {GROUP_C, GROUP_A, GROUP_B}, {GROUP_C, GROUP_B, GROUP_A},
    {GROUP_A, GROUP_C, GROUP_B}, {GROUP_A, GROUP_B, GROUP_C},
};

/* Within a group: where both sides ask, the upper wins if the bit of IPR is set. */
static const struct {
    uint8_t bit, lower, upper;
} contests[] = {
    {0x01, 0x01, 0x02}, {0x04, 0x04, 0x18}, {0x08, 0x08, 0x10},
    {0x20, 0x20, 0xC0}, {0x40, 0x40, 0x80},
};

static uint32_t pin_requests(const super8 *cpu)
{
    pin_mask pins = cpu->ports.pending & cpu->ports.interrupts.pins;
    if ((cpu->cells[CELL_H0C] & H0C_DMA) && cpu->handshakes[0].use.enabled)
        pins &= ~PIN_MASK(PIN_P24);
    uint32_t vectors = 0;
    for (; pins != 0; pins &= pins - 1)
        vectors |= VECTOR(pin_vectors[lowest_pin(pins) - PIN_P20]);
    return vectors;
}

static uint32_t uart_requests(const super8 *cpu)
{
    const uint8_t enables = cpu->cells[CELL_UIE];
    if (enables == 0)
        return 0;
    const uint8_t status = cpu->cells[CELL_URC];
    const bool received = (status & URC_AVAILABLE) || cpu->uart.receiver.dma_ended;
    const bool empty = (cpu->cells[CELL_UTC] & (UTC_EMPTY | UTC_DMA)) == UTC_EMPTY;
    return ((enables & UIE_ERRORS) && (status & URC_ERRORS) ? VECTOR_ERROR : 0U) |
           ((enables & status & URC_DETECTS) ? VECTOR_DETECT : 0U) |
           ((enables & (UIE_RECEIVE | UIE_DMA)) == UIE_RECEIVE && received ? VECTOR_RECEIVE : 0U) |
           ((enables & UIE_ZERO_COUNT) && super8_baud_zero_count(cpu) ? VECTOR_ZERO_COUNT : 0U) |
           ((enables & UIE_TRANSMIT) && empty ? VECTOR_TRANSMIT : 0U);
}

static uint32_t requesting_vectors(const super8 *cpu)
{
    return pin_requests(cpu) | uart_requests(cpu) |
           (super8_counter_requests(&cpu->counters[0]) ? VECTOR_COUNTER0 : 0U) |
           (super8_counter_requests(&cpu->counters[1]) ? VECTOR_COUNTER1 : 0U);
}

static uint32_t levels_of(uint32_t vectors)
{
    uint32_t levels = 0;
    for (; vectors != 0; vectors &= vectors - 1)
        levels |= 1U << level_of_vector[__builtin_ctz(vectors)];
    return levels;
}

uint8_t super8_requesting_levels(const super8 *cpu)
{
    return (uint8_t)levels_of(requesting_vectors(cpu));
}

/* `levels` is not empty. */
static int highest_level(uint8_t priority, uint32_t levels)
{
    const uint8_t *group =
        group_orders[(priority >> 5 & 4) | (priority >> 3 & 2) | (priority >> 1 & 1)];
    while (!(levels & *group))
        group++;
    levels &= *group;
    for (size_t i = 0; i < COUNT_OF(contests); i++) {
        if ((levels & contests[i].lower) && (levels & contests[i].upper))
            levels &= (priority & contests[i].bit) ? contests[i].upper : contests[i].lower;
    }
    return __builtin_ctz(levels);
}

super8_interrupt super8_interrupt_due(const super8 *cpu)
{
    const uint8_t mode = cpu->cells[CELL_SYM];
    if (!(mode & SYM_ENABLE) || (cpu->cells[CELL_FLAGS] & FLAG_FAST))
        return (super8_interrupt){0};
    uint32_t vectors = requesting_vectors(cpu);
    const uint32_t levels = levels_of(vectors) & cpu->cells[CELL_IMR];
    if (levels == 0)
        return (super8_interrupt){0};

    const int winner = highest_level(cpu->cells[CELL_IPR], levels);
    while (level_of_vector[__builtin_ctz(vectors)] != winner)
        vectors &= vectors - 1;
    return (super8_interrupt){.due = true,
                              .fast = (mode & SYM_FAST) && (mode & SYM_FAST_LEVEL) >> 2 == winner,
                              .vector = (uint8_t)(2 * __builtin_ctz(vectors))};
}

void super8_yield_to_interrupt(super8 *cpu)
{
    if (super8_interrupt_due(cpu).due)
        machine_yield(cpu->host);
}
