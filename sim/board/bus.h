/* The machine cycles that a core issues, and the memories that answer them. A memory sees only
 * what the pins carry.
 *
 * The first transfer to a page takes the careful path. If the page turns out to be plain memory
 * and nobody is watching, it becomes direct: later transfers are only counted. */
#ifndef Z8WAVE_SIM_BOARD_BUS_H
#define Z8WAVE_SIM_BOARD_BUS_H

#include "pins/support/compiler.h"
#include "sim/board/board.h"

typedef enum {
    CYCLE_OPCODE,
    CYCLE_OPERAND,
    CYCLE_DISCARDED, /* a fetch that is thrown away */
    CYCLE_ABANDONED, /* the opcode fetch that an interrupt takes the place of */
    CYCLE_VECTOR,
    CYCLE_PROGRAM_READ,
    CYCLE_PROGRAM_WRITE,
    CYCLE_DATA_READ, /* from here to CYCLE_DMA_WRITE, DM is low */
    CYCLE_DATA_WRITE,
    CYCLE_STACK_READ,
    CYCLE_STACK_WRITE,
    CYCLE_DMA_READ,
    CYCLE_DMA_WRITE,
    CYCLE_ADDRESS_ONLY, /* from here on, no transfer */
    CYCLE_ACKNOWLEDGE,
    CYCLE_RESET, /* one clock long */
    CYCLE_KIND_COUNT
} cycle_kind;

enum { CYCLE_CLOCKS = 3, PAGE_SIZE = 256, PAGE_COUNT = 256, NO_MEMORY = 0xFF };

static inline bool cycle_is_data(cycle_kind kind)
{
    return kind >= CYCLE_DATA_READ && kind <= CYCLE_DMA_WRITE;
}

static inline bool cycle_is_write(cycle_kind kind)
{
    return kind == CYCLE_PROGRAM_WRITE || kind == CYCLE_DATA_WRITE || kind == CYCLE_STACK_WRITE ||
           kind == CYCLE_DMA_WRITE;
}

const char *cycle_name(cycle_kind kind);

/* How the firmware has set the bus up. */
typedef struct {
    bool port1;         /* port 1 is AD0-AD7 */
    uint8_t port0_bits; /* those that carry A8-A15 */
    bool dm;            /* DM is on its pin */
    bool floated;
    bool extended;
    uint8_t waits[2]; /* automatic, for program and for data space */
    bool wait_pin;    /* WAIT is heeded */
} bus_setup;

/* One machine cycle, for those who watch. */
typedef struct {
    uint64_t clock;
    cycle_kind kind;
    uint16_t address;      /* as the core meant it */
    uint16_t seen_address; /* as the pins carried it */
    uint8_t data;
    bool external;  /* DS was pulsed */
    bool on_chip;   /* answered by the ROM, or through the memory port */
    uint8_t memory; /* which of the board's was selected, or NO_MEMORY */
    bool answered;  /* by that memory, or by a bus_device */
    bus_mode mode;  /* with every clock that held DS low counted as a wait */
    bus_setup setup;
} bus_cycle;

typedef struct bus_watcher {
    void (*cycle)(void *context, const bus_cycle *cycle);
    void *context;
    struct bus_watcher *next;
} bus_watcher;

/* Something other than memory at one address, in both spaces. The circuit has been run up to the
 * cycle when it is called. */
typedef struct bus_device {
    uint16_t address;
    uint8_t (*read)(void *context);
    void (*write)(void *context, uint8_t byte);
    void *context;
    struct bus_device *next;
} bus_device;

typedef struct {
    uint8_t *bytes;   /* NULL unless the page is direct */
    uint64_t uses;    /* whoever reads `bytes` adds the transfers made */
    uint32_t stretch; /* the clocks that each takes beyond CYCLE_CLOCKS */
} bus_page;

typedef struct {
    bus_page pages[2][2][PAGE_COUNT]; /* by data space, then by write */
    struct bus_decoder *decoder;
} memory_bus;

typedef struct {
    uint8_t data;
    uint32_t stretch;
} bus_result;

/* The careful path. `held` is clocks for which the core itself keeps DS low beyond the usual; they
 * are the core's to count, and no part of the result's stretch. */
bus_result bus_transfer(memory_bus *bus, uint64_t clock, cycle_kind kind, uint16_t address,
                        uint8_t data, uint8_t held);

/* A transfer that starts at `clock`. `data` matters to writes only. */
static ALWAYS_INLINE bus_result bus_access(memory_bus *bus, uint64_t clock, cycle_kind kind,
                                           uint16_t address, uint8_t data)
{
    bus_page *const page =
        &bus->pages[cycle_is_data(kind)][cycle_is_write(kind)][address / PAGE_SIZE];
    if (UNLIKELY(!page->bytes))
        return bus_transfer(bus, clock, kind, address, data, 0);
    page->uses++;
    if (cycle_is_write(kind))
        page->bytes[address % PAGE_SIZE] = data;
    else
        data = page->bytes[address % PAGE_SIZE];
    return (bus_result){data, page->stretch};
}

/* The page for a fetch. While one is direct nobody is watching, so cycles with no transfer can be
 * left out. */
static inline bus_page *bus_fetch_page(memory_bus *bus, uint16_t address)
{
    return &bus->pages[0][0][address / PAGE_SIZE];
}

/* A cycle with AS and no transfer. It takes CYCLE_CLOCKS. */
void bus_address_only(memory_bus *bus, uint64_t clock, cycle_kind kind, uint16_t address);

/* Applies to the cycles that start at `clock` or later. A core calls machine_set_bus. */
void bus_set_up(memory_bus *bus, uint64_t clock, const bus_setup *setup);

/* The pins that carry address, data or DM under this setup. */
pin_mask bus_setup_pins(const bus_setup *setup, const chip *part);

void bus_watch(memory_bus *bus, bus_watcher *watcher);
bool bus_is_watched(const memory_bus *bus);
void bus_attach(memory_bus *bus, bus_device *device);

/* What a fetch would give, with no cycle and no side effect. */
uint8_t bus_peek(const memory_bus *bus, uint16_t address);

struct machine;
bool bus_create(memory_bus *bus, struct machine *host, failure *why);
void bus_destroy(memory_bus *bus);

/* The board's memories, with what they hold. */
struct memory_map *bus_memories(const memory_bus *bus);

/* Puts the margins that were exercised into the report. */
void bus_finish(memory_bus *bus);

#endif
