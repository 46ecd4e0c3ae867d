#include "sim/trace/instruction_text.h"

const instruction_text *instruction_fetched_by(instruction_texts *texts, const bus_cycle *fetch)
{
    const memory_bus *const bus = &texts->host->bus;
    const uint16_t address = fetch->address;
    instruction_text *const known = &texts->remembered[address % REMEMBERED_INSTRUCTIONS];
    bool same = known->length > 0 && known->address == address && known->bytes[0] == fetch->data;
    const bool in_rom = address + known->length <= texts->host->chip->rom_size;
    for (uint8_t i = 1; same && !in_rom && i < known->length; i++)
        same = known->bytes[i] == bus_peek(bus, (uint16_t)(address + i));
    if (same)
        return known;

    known->address = address;
    known->bytes[0] = fetch->data;
    for (size_t i = 1; i < INSTRUCTION_MAX_BYTES; i++)
        known->bytes[i] = bus_peek(bus, (uint16_t)(address + i));
    known->length =
        disassemble(texts->host->chip, known->bytes, address, texts->labels, known->text);
    return known;
}
