#include "sim/super8/dma.h"

#include "sim/super8/state.h"

enum { REGISTER_CLOCKS = 6, MEMORY_CLOCKS = 10, TRANSFER_AT = MEMORY_CLOCKS - CYCLE_CLOCKS };
enum { CELL_ADDRESS_HIGH = CELL_SET1 + 0xC0, CELL_ADDRESS_LOW };

dma_client super8_dma_request(const super8 *cpu)
{
    const uint8_t *const cells = cpu->cells;
    if ((cells[CELL_UIE] & UIE_DMA) && (cells[CELL_URC] & URC_AVAILABLE))
        return DMA_RECEIVE;
    if ((cells[CELL_UTC] & UTC_DMA) && (cells[CELL_UTC] & UTC_EMPTY))
        return DMA_TRANSMIT;
    if ((cells[CELL_H0C] & H0C_DMA) && super8_handshake_ready(&cpu->handshakes[0]))
        return DMA_HANDSHAKE;
    return DMA_NONE;
}

/* Turning DMA off lets the client's own interrupt through. The last byte may leave that with no
 * cause, so it is given one. */
static void end_run(super8 *cpu, dma_client client)
{
    if (client == DMA_RECEIVE) {
        super8_uart_write(cpu, CELL_UIE, cpu->cells[CELL_UIE] & (uint8_t)~UIE_DMA);
        cpu->uart.receiver.dma_ended = true;
    } else if (client == DMA_TRANSMIT) {
        super8_set_bits(cpu, CELL_UTC, UTC_DMA, false);
    } else {
        super8_set_bits(cpu, CELL_H0C, H0C_DMA, false);
        cpu->ports.pending |= cpu->ports.interrupts.pins & PIN_MASK(PIN_P24);
    }
}

/* With `inward`, stores `byte`; else gives the byte that it loads. */
static uint8_t access_store(super8 *cpu, bool inward, uint8_t byte)
{
    machine *const host = cpu->host;
    if (!(cpu->cells[CELL_EMT] & EMT_EXTERNAL_DMA)) {
        uint8_t *const place = &cpu->cells[cpu->cells[CELL_ADDRESS_LOW]++];
        host->clock += REGISTER_CLOCKS;
        return inward ? *place = byte : *place;
    }
    const uint16_t address = super8_word(cpu, CELL_ADDRESS_HIGH);
    const bus_result result = bus_access(&host->bus, host->clock + TRANSFER_AT,
                                         inward ? CYCLE_DMA_WRITE : CYCLE_DMA_READ, address, byte);
    super8_set_word(cpu, CELL_ADDRESS_HIGH, address + 1U);
    host->clock += MEMORY_CLOCKS + result.stretch;
    return result.data;
}

void super8_dma_transfer(super8 *cpu, dma_client client)
{
    machine *const host = cpu->host;
    const handshake_use *const use = &cpu->handshakes[0].use;
    const bool by_port = client == DMA_HANDSHAKE;
    const bool inward = by_port ? use->input : client == DMA_RECEIVE;

    uint8_t byte = 0;
    if (inward) {
        machine_sync(host, host->clock + CYCLE_CLOCKS);
        byte = by_port ? super8_port_read(cpu, use->port) : super8_uart_read(cpu, CELL_UIO);
    }
    byte = access_store(cpu, inward, byte);
    machine_sync(host, host->clock);
    if (!inward && by_port)
        super8_port_write(cpu, use->port, byte);
    else if (!inward)
        super8_uart_write(cpu, CELL_UIO, byte);

    const uint16_t count = super8_word(cpu, CELL_DCH);
    super8_set_word(cpu, CELL_DCH, count - 1U);
    if (count == 0)
        end_run(cpu, client);
    machine_yield(host);
}
