#include "sim/asm/names.h"

#include <stdlib.h>
#include <string.h>

#include "pins/support/words.h"

enum { FIRST_BUCKET_COUNT = 256, CASE_BIT = 0x20 };

/* FNV-1a. */
static symbol **bucket_of(const name_table *names, const char *name)
{
    uint32_t hash = 2166136261U;
    for (; *name; name++)
        hash = (hash ^ ((uint8_t)*name | CASE_BIT)) * 16777619U;
    return &names->buckets[(hash ^ hash >> 16) & (names->bucket_count - 1)];
}

static void link_in_bucket(name_table *names, symbol *entry)
{
    symbol **bucket = bucket_of(names, entry->name);
    entry->next_in_bucket = *bucket;
    *bucket = entry;
}

static bool grow(name_table *names)
{
    const size_t count = names->bucket_count ? 2 * names->bucket_count : FIRST_BUCKET_COUNT;
    symbol **buckets = calloc(count, sizeof(symbol *));
    if (!buckets)
        return false;
    free(names->buckets);
    names->buckets = buckets;
    names->bucket_count = count;
    for (symbol *entry = names->first; entry; entry = entry->next)
        link_in_bucket(names, entry);
    return true;
}

symbol *names_find(const name_table *names, const char *name)
{
    symbol *entry = names->count ? *bucket_of(names, name) : NULL;
    while (entry && !same_word(entry->name, name))
        entry = entry->next_in_bucket;
    return entry;
}

symbol *names_intern(name_table *names, const char *name)
{
    symbol *entry = names_find(names, name);
    if (entry)
        return entry;
    if (names->count == names->bucket_count && !grow(names))
        return NULL;
    const size_t size = strlen(name) + 1;
    entry = calloc(1, sizeof *entry + size);
    if (!entry)
        return NULL;
    memcpy(entry->name, name, size);
    link_in_bucket(names, entry);
    *(names->last ? &names->last->next : &names->first) = entry;
    names->last = entry;
    names->count++;
    return entry;
}

void names_free(name_table *names)
{
    for (symbol *entry = names->first, *next; entry; entry = next) {
        next = entry->next;
        free(entry->parameters);
        free(entry->formula);
        free(entry);
    }
    free(names->buckets);
    *names = (name_table){0};
}
