#include "sim/board/bus.h"

#include <stdlib.h>
#include <string.h>

#include "sim/board/decoder.h"
#include "sim/board/margin_log.h"
#include "sim/machine.h"
#include "timing/margins.h"

enum { COMING_MAX = 8, DIRECT_MAX = 2 * 2 * PAGE_COUNT, WAIT_STATES_MAX = 50000 };

/* A direct page, and the counts that its uses belong to. */
typedef struct {
    bus_page *page;
    uint64_t *memory_uses, *latch_uses;
    bool on_chip;
} direct_page;

typedef struct bus_decoder {
    machine *host;
    memory_map *map;
    bus_watcher *watchers;
    bus_device *devices;
    bool has_device[PAGE_COUNT];

    /* A result lands after the next instruction has begun, so a change waits here for its clock. */
    bus_view view, coming[COMING_MAX];
    size_t coming_count;
    pin_watcher pins;

    direct_page direct[DIRECT_MAX];
    size_t direct_count;
    margin_log margins;
} bus_decoder;

const char *cycle_name(cycle_kind kind)
{
    static const char *const names[CYCLE_KIND_COUNT] = {
        [CYCLE_OPCODE] = "fetch",
        [CYCLE_OPERAND] = "operand",
        [CYCLE_DISCARDED] = "discard",
        [CYCLE_ABANDONED] = "abandon",
        [CYCLE_VECTOR] = "vector",
        [CYCLE_PROGRAM_READ] = "read-program",
        [CYCLE_PROGRAM_WRITE] = "write-program",
        [CYCLE_DATA_READ] = "read-data",
        [CYCLE_DATA_WRITE] = "write-data",
        [CYCLE_STACK_READ] = "read-stack",
        [CYCLE_STACK_WRITE] = "write-stack",
        [CYCLE_DMA_READ] = "read-dma",
        [CYCLE_DMA_WRITE] = "write-dma",
        [CYCLE_ADDRESS_ONLY] = "internal",
        [CYCLE_ACKNOWLEDGE] = "acknowledge",
        [CYCLE_RESET] = "reset",
    };
    return names[kind];
}

static void forget_pages(bus_decoder *decoder, bool on_chip_too)
{
    size_t kept = 0;
    for (size_t i = 0; i < decoder->direct_count; i++) {
        const direct_page *const direct = &decoder->direct[i];
        if (direct->on_chip && !on_chip_too) {
            decoder->direct[kept++] = *direct;
            continue;
        }
        if (direct->memory_uses)
            *direct->memory_uses += direct->page->uses;
        if (direct->latch_uses)
            *direct->latch_uses += direct->page->uses;
        *direct->page = (bus_page){0};
    }
    decoder->direct_count = kept;
}

static void take_next_view(bus_decoder *decoder)
{
    decoder->view = decoder->coming[0];
    memmove(decoder->coming, decoder->coming + 1, --decoder->coming_count * sizeof(bus_view));
}

static const bus_view *view_at(bus_decoder *decoder, uint64_t clock)
{
    while (decoder->coming_count > 0 && decoder->coming[0].clock <= clock)
        take_next_view(decoder);
    return &decoder->view;
}

void bus_set_up(memory_bus *bus, uint64_t clock, const bus_setup *setup)
{
    bus_decoder *const decoder = bus->decoder;
    const machine *const host = decoder->host;
    if (decoder->coming_count == COMING_MAX)
        take_next_view(decoder);
    decoder->coming[decoder->coming_count++] = (bus_view){clock, *setup, host->wiring.levels};
    forget_pages(decoder, false);
    const pin_mask decoded_pins = PORT_MASK(0) | PIN_MASK(chip_dm_pin(host->chip)) |
                                  (setup->wait_pin ? PIN_MASK(PIN_P34) : 0);
    decoder->pins.pins = setup->port1 ? decoded_pins & ~bus_setup_pins(setup, host->chip) : 0;
}

static void pins_changed(void *context, pin_levels before, pin_levels after)
{
    (void)before, (void)after;
    machine *const host = context;
    bus_set_up(&host->bus, machine_clock_from(host, host->wiring.now), &host->bus_setup);
}

pin_mask bus_setup_pins(const bus_setup *setup, const chip *part)
{
    if (setup->floated)
        return 0;
    return PORT_BITS(0, setup->port0_bits) | (setup->port1 ? PORT_MASK(1) : 0) |
           (setup->dm ? PIN_MASK(chip_dm_pin(part)) : 0);
}

bool bus_create(memory_bus *bus, machine *host, failure *why)
{
    bus_decoder *const decoder = bus->decoder = calloc(1, sizeof *decoder);
    if (!decoder)
        return FAIL_NO_MEMORY(why);
    decoder->host = host;
    decoder->margins.layout = host->layout;
    decoder->margins.findings = host->findings;
    decoder->pins = (pin_watcher){.changed = pins_changed, .context = host};
    circuit_watch(&host->wiring, &decoder->pins);
    decoder->map = memory_create(host->layout);
    return decoder->map || FAIL_NO_MEMORY(why);
}

void bus_destroy(memory_bus *bus)
{
    if (bus->decoder)
        memory_destroy(bus->decoder->map);
    free(bus->decoder);
}

memory_map *bus_memories(const memory_bus *bus)
{
    return bus->decoder->map;
}

void bus_watch(memory_bus *bus, bus_watcher *watcher)
{
    watcher->next = bus->decoder->watchers;
    bus->decoder->watchers = watcher;
    forget_pages(bus->decoder, true);
}

bool bus_is_watched(const memory_bus *bus)
{
    return bus->decoder->watchers != NULL;
}

void bus_attach(memory_bus *bus, bus_device *device)
{
    device->next = bus->decoder->devices;
    bus->decoder->devices = device;
    bus->decoder->has_device[device->address / PAGE_SIZE] = true;
    forget_pages(bus->decoder, false);
}

void bus_finish(memory_bus *bus)
{
    forget_pages(bus->decoder, true);
    margin_log_report(&bus->decoder->margins);
}

uint8_t bus_peek(const memory_bus *bus, uint16_t address)
{
    const bus_decoder *const decoder = bus->decoder;
    const decoded transfer = decode_transfer(decoder->map, &decoder->view, false, address);
    return transfer.memory == NO_MEMORY
               ? 0xFF
               : *memory_cell(decoder->map, transfer.space, transfer.address);
}

static void tell_watchers(const bus_decoder *decoder, const bus_cycle *cycle)
{
    for (const bus_watcher *watcher = decoder->watchers; watcher; watcher = watcher->next)
        watcher->cycle(watcher->context, cycle);
}

void bus_address_only(memory_bus *bus, uint64_t clock, cycle_kind kind, uint16_t address)
{
    bus_decoder *const decoder = bus->decoder;
    if (!decoder->watchers)
        return;
    const bus_cycle cycle = {.clock = clock,
                             .kind = kind,
                             .address = address,
                             .seen_address = address,
                             .memory = NO_MEMORY,
                             .setup = view_at(decoder, clock)->setup};
    tell_watchers(decoder, &cycle);
}

static bus_device *device_at(const bus_decoder *decoder, const decoded *transfer)
{
    if (!transfer->external || !decoder->has_device[transfer->address / PAGE_SIZE])
        return NULL;
    bus_device *device = decoder->devices;
    while (device && device->address != transfer->address)
        device = device->next;
    return device;
}

/* Whether WAIT is high, and only a memory or the firmware itself can bring it low. */
static bool wait_is_quiet(const bus_decoder *decoder)
{
    const machine *const host = decoder->host;
    return !host->stimulated && host->layout->peer_count == 0 && !host->wiring.wired[PIN_P34] &&
           reads_high(decoder->view.levels, PIN_P34);
}

/* The states that WAIT adds to a cycle of `clocks`: by the selected memory, then by whatever else
 * holds the pin low one crystal period before DS would rise. */
static uint16_t wait_states(bus_decoder *decoder, const bus_cycle *cycle, uint32_t clocks,
                            occasion when)
{
    machine *const host = decoder->host;
    const board *const layout = host->layout;
    uint16_t states = 0;
    if (cycle->memory != NO_MEMORY && layout->memories[cycle->memory].timing.wait > 0)
        states = memory_wait_pulse(&layout->speed, cycle->mode, &layout->latch,
                                   &layout->memories[cycle->memory].timing)
                     .states;
    if (wait_is_quiet(decoder))
        return states;
    const uint64_t sample = cycle->clock + clocks - 1;
    for (; states != WAIT_STATES_MAX; states++) {
        machine_sync(host, sample + states);
        if (reads_high(host->wiring.levels, PIN_P34) || host->wiring.now >= host->end)
            return states;
    }
    check_breach(host->findings, report_check(host->findings, "cpu", "wait-stuck", SIDE_BOARD),
                 when, "WAIT (P34) stayed low for %u clocks; the run goes on as if it had risen",
                 states);
    return states;
}

static void write_memory(bus_decoder *decoder, const decoded *transfer, uint8_t byte, occasion when)
{
    memory_chip *const memory = &decoder->map->chips[transfer->memory];
    const board_memory *const description = memory->description;
    const uint32_t offset = memory_offset(description, transfer->address);
    report *const findings = decoder->host->findings;
    if (!transfer->external || description->timing.type == MEMORY_ROM) {
        report_rom_write(findings, memory, when);
    } else if (description->timing.type == MEMORY_RAM) {
        memory->bytes[offset] = byte;
    } else if (eeprom_write(&memory->programming, description, offset, byte, findings, when)) {
        memory->bytes[offset] = byte;
        forget_pages(decoder, false);
    }
}

static uint8_t read_memory(bus_decoder *decoder, const decoded *transfer, cycle_kind kind,
                           occasion when)
{
    memory_chip *const memory = &decoder->map->chips[transfer->memory];
    if (LIKELY(!eeprom_busy(&memory->programming, when.time)))
        return memory->bytes[memory_offset(memory->description, transfer->address)];
    report *const findings = decoder->host->findings;
    if (kind == CYCLE_OPCODE || kind == CYCLE_OPERAND || kind == CYCLE_VECTOR)
        check_breach(
            findings,
            report_check(findings, memory->description->name, "fetch-while-busy", SIDE_FIRMWARE),
            when, "a fetch during the write cycle gives polling bits, not code");
    return eeprom_poll(&memory->programming);
}

static void move_data(bus_decoder *decoder, const decoded *transfer, bus_device *device,
                      bus_cycle *cycle, occasion when)
{
    const bool write = cycle_is_write(cycle->kind);
    if (device) {
        machine_sync(decoder->host, cycle->clock);
        machine_yield(decoder->host);
        if (write)
            device->write(device->context, cycle->data);
        else
            cycle->data = device->read(device->context);
    } else if (transfer->memory == NO_MEMORY) {
        if (transfer->external || transfer->space == MAP_ON_CHIP)
            report_empty_space(decoder->host->findings, transfer, cycle->kind, when);
        if (!write)
            cycle->data =
                transfer->external ? port_of(levels_read(decoder->host->wiring.pulls), 1) : 0xFF;
    } else if (write) {
        write_memory(decoder, transfer, cycle->data, when);
    } else {
        cycle->data = read_memory(decoder, transfer, cycle->kind, when);
    }
}

static bool may_be_direct(const bus_decoder *decoder, const decoded *transfer,
                          const bus_cycle *cycle, time_ps time)
{
    if (decoder->watchers || !transfer->whole_page || transfer->memory == NO_MEMORY ||
        transfer->mistake != MISTAKE_NONE)
        return false;
    if (!transfer->external)
        return !cycle_is_write(cycle->kind);
    if (decoder->coming_count > 0 || (cycle->setup.wait_pin && !wait_is_quiet(decoder)) ||
        decoder->has_device[transfer->address / PAGE_SIZE])
        return false;
    const memory_chip *const memory = &decoder->map->chips[transfer->memory];
    return cycle_is_write(cycle->kind) ? memory->description->timing.type == MEMORY_RAM
                                       : !eeprom_busy(&memory->programming, time);
}

/* Counts the transfer against the margins of its memory and of the latch. */
static direct_page count_margins(bus_decoder *decoder, const bus_cycle *cycle, occasion when)
{
    const bool write = cycle_is_write(cycle->kind),
               wait_pin = cycle->external && cycle->setup.wait_pin;
    direct_page counts = {.on_chip = cycle->on_chip};
    if (cycle->memory != NO_MEMORY && (cycle->external || !write))
        counts.memory_uses =
            margin_log_use(&decoder->margins, cycle->memory, write, cycle->mode, wait_pin, when);
    if (cycle->external)
        counts.latch_uses =
            margin_log_use(&decoder->margins, LOGGED_LATCH, write, cycle->mode, wait_pin, when);
    return counts;
}

bus_result bus_transfer(memory_bus *bus, uint64_t clock, cycle_kind kind, uint16_t address,
                        uint8_t data, uint8_t held)
{
    bus_decoder *const decoder = bus->decoder;
    machine *const host = decoder->host;
    const bus_view *const view = view_at(decoder, clock);
    const bool in_data = cycle_is_data(kind);
    const decoded transfer = decode_transfer(decoder->map, view, in_data, address);
    bus_device *const device = device_at(decoder, &transfer);
    const occasion when = {.has_time = true,
                           .time = machine_time(host, clock),
                           .has_pc = true,
                           .pc = host->instruction_pc,
                           .has_address = true,
                           .address = address};
    bus_cycle cycle = {
        .clock = clock,
        .kind = kind,
        .address = address,
        .seen_address = transfer.address,
        .data = data,
        .external = transfer.external,
        .on_chip = transfer.space == MAP_ON_CHIP,
        .memory = device || transfer.memory == ON_CHIP_ROM ? NO_MEMORY : transfer.memory,
        .answered = device || transfer.memory != NO_MEMORY,
        .setup = view->setup,
    };
    /* Code may end at the ROM's last byte: a fetch that is thrown away asks nothing of the bus. */
    if (UNLIKELY(transfer.mistake != MISTAKE_NONE) &&
        (transfer.external || kind != CYCLE_DISCARDED))
        report_mistake(host->findings, decoder->map, view, &transfer, kind, when);

    uint32_t stretch = 0;
    if (transfer.external) {
        cycle.mode = (bus_mode){view->setup.extended, view->setup.waits[in_data]};
        stretch = bus_mode_clocks(host->chip->family, cycle.mode) - CYCLE_CLOCKS;
    }
    direct_page direct = count_margins(decoder, &cycle, when);
    if (UNLIKELY(transfer.external && cycle.setup.wait_pin)) {
        const uint16_t states = wait_states(decoder, &cycle, CYCLE_CLOCKS + stretch + held, when);
        cycle.mode.waits = (uint16_t)(cycle.mode.waits + states);
        stretch += states;
    }
    cycle.mode.waits = (uint16_t)(cycle.mode.waits + held);
    move_data(decoder, &transfer, device, &cycle, when);
    tell_watchers(decoder, &cycle);

    direct.page = &bus->pages[in_data][cycle_is_write(kind)][address / PAGE_SIZE];
    if (!direct.page->bytes && may_be_direct(decoder, &transfer, &cycle, when.time)) {
        direct.page->bytes = memory_cell(decoder->map, transfer.space, transfer.address & 0xFF00);
        direct.page->stretch = stretch;
        decoder->direct[decoder->direct_count++] = direct;
    }
    return (bus_result){cycle.data, stretch};
}
