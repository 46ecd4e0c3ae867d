/* A board as its file, the options and the defaults describe it. */
#ifndef Z8WAVE_SIM_BOARD_BOARD_H
#define Z8WAVE_SIM_BOARD_BOARD_H

#include "pins/support/paths.h"
#include "pins/support/text_reader.h"
#include "sim/chips.h"
#include "timing/figures.h"

enum { BOARD_MEMORY_MAX = 32, BOARD_LOAD_MAX = 64, BOARD_WIRE_MAX = 64, BOARD_PEER_MAX = 3 };

/* A mask. A memory in the socket has SPACE_PROGRAM and timing.in_socket. */
typedef enum { SPACE_PROGRAM = 1, SPACE_DATA = 2, SPACE_BOTH = 3 } address_space;

typedef struct {
    char name[DEVICE_NAME_SIZE];
    uint64_t line; /* of its section; 0 on the default board */
    uint16_t first, last;
    uint32_t size; /* it repeats in a larger range */
    address_space space;
    bool has_fill; /* else RAM starts as 00 and the others as FF */
    uint8_t fill;
    memory_timing timing;
} board_memory;

/* An image to load, from [cpu], a [memory] or the command line. */
typedef struct {
    char *path;
    uint64_t line; /* in the board file; 0 on the command line */
    bool has_address;
    uint16_t address;
    address_space space; /* program or data */
    bool has_memory;     /* the `load` of memories[memory] */
    uint8_t memory;
} board_load;

/* It hides any memory at its two addresses. */
typedef struct {
    bool present, has_status;
    uint16_t data, status;
    uint8_t rx_ready, tx_ready;
} board_console;

/* The device at the far end of a handshake. */
typedef struct {
    char name[DEVICE_NAME_SIZE];
    uint64_t line;
    uint8_t port;
    bool source;      /* feeds the chip's input; else a sink */
    bool strobe_only; /* `mode = strobe`: it pays no heed to RDY, or does not drive it */
    char *file;       /* may be NULL for a sink */
    figure respond, setup, hold, width; /* FIGURE_KNOWN if given */
    figure period;                      /* the least time from one byte to the next */
    figure start;                       /* when it begins; else once the handshake is enabled */
} board_peer;

typedef struct {
    char *path; /* NULL for the default board */
    const chip *chip;
    const chip_grade *grade;
    bool grade_is_given; /* else it follows the clock */
    chip_speed speed;
    bool has_latch; /* ideal, if something is on the bus and the file has no [latch] */
    latch_timing latch;
    board_memory memories[BOARD_MEMORY_MAX]; /* no two overlap in one space */
    size_t memory_count;
    board_load loads[BOARD_LOAD_MAX];
    size_t load_count;
    board_console console;
    uint32_t baud; /* 0 follows the chip */
    pin_mask pull_up, pull_down;
    struct {
        pin a, b;
    } wires[BOARD_WIRE_MAX];
    size_t wire_count;
    board_peer peers[BOARD_PEER_MAX];
    size_t peer_count;
    struct part_library *parts;
    path_list inputs; /* the board and part files */
} board;

/* What the command line says; zero or NULL where it is silent. */
typedef struct {
    const char *path;
    const char *chip;
    uint32_t clock_hz;
    uint8_t grade;
    bool romless;
    uint32_t baud;
    const char *const *part_files;
    size_t part_file_count;
    const char *const *loads; /* each "FILE[@[data:]ADDR]" */
    size_t load_count;
} board_request;

/* Reads the board file, or makes the default board, and checks it against its chip. */
board *board_create(const board_request *request, failure *why);

/* As board_create, from a file that is already open, or for NULL from none. */
board *board_read(const board_request *request, text_reader *reader, failure *why);
void board_destroy(board *layout);

#endif
