#include "sim/image/symbols.h"

#include <stdlib.h>
#include <string.h>

#include "pins/support/words.h"

typedef struct label {
    struct label *next;
    uint16_t address;
    char name[];
} label;

struct label_table {
    label *first, *last;
    const char *shown[UINT16_MAX + 1];
};

label_table *labels_create(void)
{
    return calloc(1, sizeof(label_table));
}

void labels_destroy(label_table *labels)
{
    for (label *entry = labels ? labels->first : NULL, *next; entry; entry = next) {
        next = entry->next;
        free(entry);
    }
    free(labels);
}

bool labels_add(label_table *labels, const char *name, uint16_t address)
{
    const size_t size = strlen(name) + 1;
    label *entry = malloc(sizeof *entry + size);
    if (!entry)
        return false;
    entry->next = NULL;
    entry->address = address;
    memcpy(entry->name, name, size);
    *(labels->last ? &labels->last->next : &labels->first) = entry;
    labels->last = entry;
    if (!labels->shown[address])
        labels->shown[address] = entry->name;
    return true;
}

bool labels_merge(label_table *labels, const label_table *more)
{
    for (const label *entry = more ? more->first : NULL; entry; entry = entry->next) {
        if (!labels_add(labels, entry->name, entry->address))
            return false;
    }
    return true;
}

bool labels_find(const label_table *labels, const char *name, uint16_t *address)
{
    for (const label *entry = labels ? labels->first : NULL; entry; entry = entry->next) {
        if (same_word(entry->name, name)) {
            *address = entry->address;
            return true;
        }
    }
    return false;
}

const char *labels_at(const label_table *labels, uint16_t address)
{
    return labels ? labels->shown[address] : NULL;
}
