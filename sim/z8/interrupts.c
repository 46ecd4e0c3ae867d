/* Requests, from their hidden latches to IRQ, and the priority among them. */
#include "sim/z8/z8.h"

static const pin request_pins[] = {
    [IRQ_P32] = PIN_P32, [IRQ_P33] = PIN_P33, [IRQ_P31] = PIN_P31, [IRQ_P30_RECEIVE] = PIN_P30};

static pin_mask requesting_pins(const z8 *cpu)
{
    return PORT_BITS(3, (cpu->registers[Z8_P3M] & P3M_SERIAL) ? 0x0E : 0x0F);
}

void z8_request(z8 *cpu, z8_irq irq, uint64_t ready)
{
    z8_interrupts *const unit = &cpu->interrupts;
    const uint8_t bit = (uint8_t)(1U << irq);
    if (!unit->unlocked || (unit->latched & bit))
        return;
    unit->latched |= bit;
    unit->ready[irq] = ready;
}

static void pins_changed(void *context, pin_levels before, pin_levels after)
{
    z8 *const cpu = context;
    const pin_mask fell = levels_read(before) & ~levels_read(after) & requesting_pins(cpu);
    if (!fell || !cpu->interrupts.unlocked)
        return;
    const uint64_t ready =
        machine_clock_from(cpu->host, cpu->host->wiring.now) + Z8_SYNCHRONISER_CLOCKS;
    for (z8_irq irq = 0; irq < COUNT_OF(request_pins); irq++) {
        if (fell & PIN_MASK(request_pins[irq]))
            z8_request(cpu, irq, ready);
    }
}

void z8_take_in_requests(z8 *cpu, uint64_t boundary)
{
    z8_interrupts *const unit = &cpu->interrupts;
    for (uint32_t left = unit->latched; left; left &= left - 1) {
        const int irq = __builtin_ctz(left);
        if (unit->ready[irq] <= boundary) {
            cpu->registers[Z8_IRQ] |= (uint8_t)(1U << irq);
            unit->latched &= (uint8_t) ~(1U << irq);
        } else if (unit->ready[irq] < cpu->host->deadline) {
            cpu->host->deadline = unit->ready[irq];
        }
    }
}

void z8_enable_interrupts(z8 *cpu, uint64_t clock)
{
    if (!cpu->interrupts.unlocked) {
        machine_sync(cpu->host, clock);
        cpu->interrupts.unlocked = true;
        z8_publish_use(cpu);
    }
    cpu->registers[Z8_IMR] |= IMR_ENABLE;
    z8_yield_if_requested(cpu);
}

static z8_irq highest_priority(uint8_t pending, uint8_t ipr)
{
    enum { A, B, C };
    /* The reserved orders 000 and 111 act as their neighbours. */
    static const uint8_t orders[8][3] = {{C, A, B}, {C, A, B}, {A, B, C}, {A, C, B},
                                         {B, C, A}, {C, B, A}, {B, A, C}, {B, A, C}};
    static const struct {
        z8_irq members[2];
        uint8_t reversed_by;
    } groups[] = {
        [A] = {{IRQ_T1, IRQ_P30_RECEIVE}, 0x20},
        [B] = {{IRQ_P31, IRQ_P32}, 0x04},
        [C] = {{IRQ_P33, IRQ_T0_SEND}, 0x02},
    };
    const uint8_t *const order = orders[(ipr >> 2 & 6) | (ipr & 1)];
    for (size_t rank = 0; rank < IRQ_COUNT; rank++) {
        const uint8_t group = order[rank / 2];
        const z8_irq irq =
            groups[group].members[(rank % 2) ^ ((ipr & groups[group].reversed_by) != 0)];
        if (pending >> irq & 1)
            return irq;
    }
    return IRQ_COUNT;
}

z8_irq z8_acknowledge(z8 *cpu)
{
    uint8_t *const registers = cpu->registers;
    z8_take_in_requests(cpu, cpu->host->clock);
    const uint8_t pending = registers[Z8_IRQ] & registers[Z8_IMR] & IRQ_BITS;
    if (!pending || !(registers[Z8_IMR] & IMR_ENABLE))
        return IRQ_COUNT;
    const z8_irq irq = highest_priority(pending, registers[Z8_IPR]);
    registers[Z8_IRQ] &= (uint8_t) ~(1U << irq);
    registers[Z8_IMR] &= (uint8_t)~IMR_ENABLE;
    return irq;
}

/* Firmware that polls IRQ may be waiting for any of the pins. */
pin_mask z8_interrupt_inputs(const z8 *cpu)
{
    pin_mask pins = 0;
    if (!cpu->interrupts.unlocked)
        return 0;
    if (cpu->interrupts.polled)
        pins = z8_tin_heeded(cpu) ? ~PIN_MASK(PIN_P31) : ALL_PINS;
    for (z8_irq irq = 0; irq < COUNT_OF(request_pins); irq++) {
        if (cpu->registers[Z8_IMR] >> irq & 1)
            pins |= PIN_MASK(request_pins[irq]);
    }
    return pins & requesting_pins(cpu);
}

void z8_interrupts_init(z8 *cpu)
{
    cpu->interrupts.pins =
        (pin_watcher){.pins = PORT_BITS(3, 0x0F), .changed = pins_changed, .context = cpu};
    circuit_watch(&cpu->host->wiring, &cpu->interrupts.pins);
}
