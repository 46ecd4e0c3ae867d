/* Giving names their meanings, and finding them again. */
#include <string.h>

#include "sim/asm/assembly.h"
#include "sim/asm/builtin_names.h"

/* A label's name, a local one's after it, and the serial number of an expansion. */
typedef struct {
    char text[2 * NAME_LENGTH_MAX + 16];
} full_name;

static full_name qualify(const assembly *as, const char *name, const expansion *owner)
{
    full_name full;
    char *end = full.text;
    if (name[0] == '.' && as->now.scope && !owner)
        end = stpcpy(end, as->now.scope->name);
    end = stpcpy(end, name);
    if (owner)
        snprintf(end, sizeof full.text - (size_t)(end - full.text), "@%u", owner->serial);
    return full;
}

static symbol *intern(assembly *as, name_table *table, const char *name)
{
    symbol *entry = names_intern(table, name);
    if (!entry)
        note_error(as, ERROR_FATAL, "out of memory");
    else if (table->count > NAMES_MAX)
        note_error(as, ERROR_FATAL, "too many names: the limit is %d", NAMES_MAX);
    return entry;
}

static void note_duplicate(assembly *as, const symbol *entry)
{
    const int length = (int)strcspn(entry->name, "@");
    if (entry->place.file)
        note_error(as, ERROR_PLAIN, "'%.*s' is already defined, at %s:%zu", length, entry->name,
                   entry->place.file->path, entry->place.line);
    else
        note_error(as, ERROR_PLAIN, "'%s' is already defined by -D; put a default inside IFNDEF",
                   entry->name);
}

symbol *claim_name(assembly *as, name_table *table, const char *name, symbol_kind kind)
{
    asm_value builtin;
    if (register_named(as->now.part->family, upper_case(name).text, &builtin) &&
        builtin.kind != VALUE_NUMBER) {
        note_error(as, ERROR_PLAIN, "'%s' is a working register, and cannot be defined", name);
        return NULL;
    }
    symbol *entry = intern(as, table, name);
    if (!entry)
        return NULL;
    if (entry->pass == as->pass && (kind != SYMBOL_VARIABLE || entry->kind != SYMBOL_VARIABLE)) {
        note_duplicate(as, entry);
        return NULL;
    }
    as->now.changed |= entry->pass == 0;
    memcpy(entry->name, name, strlen(name));
    entry->kind = kind;
    entry->pass = as->pass;
    entry->place = as->now.place;
    return entry;
}

static bool same_value(asm_value a, asm_value b)
{
    return a.number == b.number && a.kind == b.kind;
}

static symbol *define(assembly *as, const char *full, symbol_kind kind, asm_value value,
                      bool unknown)
{
    symbol *entry = names_find(&as->names, full);
    const bool repeated = entry && entry->pass == as->pass && entry->kind == SYMBOL_CONSTANT &&
                          kind == SYMBOL_CONSTANT && same_value(entry->value, value);
    if (repeated)
        return entry;
    entry = claim_name(as, &as->names, full, kind);
    if (!entry)
        return NULL;
    if (unknown)
        value = (asm_value){0};
    if (kind != SYMBOL_VARIABLE &&
        (!same_value(entry->value, value) || entry->unknown != unknown)) {
        as->now.changed = true;
        as->now.unsettled = entry;
    }
    entry->value = value;
    entry->unknown = unknown;
    return entry;
}

symbol *define_value(assembly *as, const char *name, symbol_kind kind, asm_value value)
{
    return define(as, qualify(as, name, NULL).text, kind, value, as->now.doubtful);
}

symbol *define_label(assembly *as, const char *name)
{
    const asm_value here = {as->now.address, VALUE_NUMBER};
    symbol *label =
        define(as, qualify(as, name, as->now.expanding).text, SYMBOL_LABEL, here, false);
    if (label && name[0] != '.' && !as->now.expanding)
        as->now.scope = label;
    as->now.last_label = label;
    return label;
}

/* What the pass before defined further down still holds, but for a variable. */
static bool is_visible(const assembly *as, const symbol *entry)
{
    return entry && entry->pass != 0 && (entry->pass == as->pass || entry->kind != SYMBOL_VARIABLE);
}

symbol *find_definition(assembly *as, const char *name)
{
    for (const expansion *owner = as->now.expanding;; owner = owner->outer) {
        symbol *entry = names_find(&as->names, qualify(as, name, owner).text);
        if (is_visible(as, entry))
            return entry;
        if (!owner || !spend_text(as, strlen(name) + 1))
            return NULL;
    }
}

static void note_undefined(assembly *as, const char *name)
{
    const chip_family family = as->now.part->family, other = other_family(family);
    asm_value builtin;
    if (register_named(other, upper_case(name).text, &builtin)) {
        note_error(as, ERROR_PLAIN, "'%s' is not defined: it is a %s register, and the %s is a %s",
                   name, family_name(other), as->now.part->name, family_name(family));
        return;
    }
    suggestion guess = {.typed = name};
    for (const symbol *entry = as->names.first; entry; entry = entry->next) {
        if (is_visible(as, entry) && !symbol_is_private(entry))
            suggestion_offer(&guess, entry->name);
    }
    register_suggest(family, &guess);
    const size_t digits = strspn(name, "0123456789ABCDEFabcdef");
    if (digits > 0 && same_word(name + digits, "h"))
        note_error(as, ERROR_PLAIN, "'%s' is not defined; as a number, write 0%s", name, name);
    else if (guess.best)
        note_error(as, ERROR_PLAIN, "'%s' is not defined; did you mean %s?", name, guess.best);
    else
        note_error(as, ERROR_PLAIN, "'%s' is not defined", name);
}

asm_value value_of_name(assembly *as, const char *name)
{
    symbol *entry = find_definition(as, name);
    asm_value value = {0};
    if (!entry && register_named(as->now.part->family, upper_case(name).text, &value))
        return value;
    if (!entry) {
        if (as->now.error < (as->now.doubtful ? ERROR_CONSEQUENT : ERROR_PLAIN))
            note_undefined(as, name);
        as->now.doubtful = true;
        return (asm_value){0};
    }
    /* A label with no colon is judged, further up, by whether anything uses it. */
    as->now.changed |= entry->awaits_use && !entry->used;
    entry->used = true;
    if (entry->unknown) {
        as->now.doubtful = true;
        note_error(as, ERROR_CONSEQUENT, "'%s' has no value: its definition goes round in a circle",
                   name);
    }
    return entry->value;
}
