/* The names that a source defines or uses: a hash table that ignores letter case. */
#ifndef Z8WAVE_SIM_ASM_NAMES_H
#define Z8WAVE_SIM_ASM_NAMES_H

#include <string.h>

#include "sim/asm/instruction.h"
#include "sim/asm/source_files.h"

typedef enum {
    SYMBOL_CONSTANT,
    SYMBOL_LABEL,
    SYMBOL_STORAGE, /* a label on reserved space, which may well be registers */
    SYMBOL_VARIABLE,
    SYMBOL_FUNCTION,
    SYMBOL_MACRO,
} symbol_kind;

typedef struct symbol {
    struct symbol *next; /* in the order that they were met */
    struct symbol *next_in_bucket;
    symbol_kind kind;
    uint32_t pass; /* the last that defined it, or 0 */
    source_place place;
    asm_value value;
    bool unknown; /* its value rests on a name that has none yet */
    bool used, awaits_use;
    char *parameters; /* of a function or a macro, with commas between them */
    size_t parameter_count;
    char *formula;   /* a function's */
    size_t body_end; /* a macro's lines follow its `place`, up to this index */
    char name[];
} symbol;

/* A label inside a macro or a REPT, whose name ends in @ and the number of the expansion. */
static inline bool symbol_is_private(const symbol *entry)
{
    return strchr(entry->name, '@') != NULL;
}

/* Starts as {0}. */
typedef struct {
    symbol **buckets;
    size_t bucket_count, count;
    symbol *first, *last;
} name_table;

symbol *names_find(const name_table *names, const char *name);

/* Finds it or adds it, undefined. NULL if there is no memory. */
symbol *names_intern(name_table *names, const char *name);
void names_free(name_table *names);

#endif
