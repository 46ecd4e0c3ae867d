/* The signals that a recording declares. */
#ifndef Z8WAVE_WAVEFORMS_READ_SIGNAL_TABLE_H
#define Z8WAVE_WAVEFORMS_READ_SIGNAL_TABLE_H

#include <stddef.h>

#include "pins/support/failure.h"

enum {
    RECORDED_SIGNAL_MAX = 1 << 20,
    RECORDED_WIDTH_MAX = 1 << 20,
    RECORDED_NAME_MAX = 1024,
    SCOPE_DEPTH_MAX = 256,
};

/* The numbers of a vector's first and last bit, as written: [7:0], [0:7] or [3]. */
typedef struct {
    bool given;
    int32_t left, right;
} bit_range;

typedef struct {
    char *name;
    uint32_t parent, depth;
} recorded_scope;

typedef struct {
    char *name;       /* without its range */
    uint32_t scope;   /* 0 for none */
    uint32_t channel; /* where its values come from; two names may share one */
    uint32_t width;   /* 0 for what is not bits: text and real numbers */
    bit_range range;
} recorded_signal;

/* Starts as {0}. */
typedef struct {
    recorded_signal *signals;
    size_t count, capacity;
    recorded_scope *scopes; /* scope n is scopes[n - 1] */
    size_t scope_count, scope_capacity;
    uint32_t open_scope;
    bool widths_are_guesses; /* as in a CSV, where any column may hold a number */
} signal_table;

typedef struct {
    char text[200];
} signal_label;

/* Cuts a closing "[7:0]" or "[3]", and the blanks before it, off the name. */
bit_range bit_range_cut(char *name);
uint32_t bit_range_width(bit_range range);

/* These two give the cause of a failure, and the caller adds the place. */
bool signal_table_enter(signal_table *table, const char *scope, failure *why);
bool signal_table_add(signal_table *table, const char *name, uint32_t channel, uint32_t width,
                      failure *why);
void signal_table_leave(signal_table *table);
void signal_table_free(signal_table *table);

uint32_t scope_depth(const signal_table *table, uint32_t scope);
bool scope_is_inside(const signal_table *table, uint32_t inner, uint32_t outer);

/* Where bit number `index` is, counted from the last written; false if the signal lacks it. */
bool signal_bit_place(const recorded_signal *signal, int32_t index, uint32_t *place);

/* Whether `path` is the signal's name, after any number of its scopes: "as_n", "tb.cpu.as_n". */
bool signal_has_path(const signal_table *table, const recorded_signal *signal, const char *path,
                     bool ignore_case);

/* With all its scopes and its range. */
signal_label signal_full_name(const signal_table *table, const recorded_signal *signal);

/* "a, b[7:0], c and 4 more" */
void signal_table_list(const signal_table *table, char *list, size_t size);

#endif
