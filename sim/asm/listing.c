#include "sim/asm/listing.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "pins/support/words.h"

void listing_end_line(listing *list)
{
    if (!list)
        return;
    if (list->text && list->text[0])
        fprintf(list->stream, "%5zu%c %4s  %-11s   %s\n", list->place.line,
                list->expanded ? '+' : ' ', list->address, list->code, list->text);
    else if (list->text)
        fprintf(list->stream, "%5zu\n", list->place.line);
    else if (list->byte_count > 0)
        fprintf(list->stream, "%11s  %s\n", list->address, list->code);
    *list = (listing){.stream = list->stream, .place = list->place};
}

void listing_begin_line(listing *list, source_place place, bool expanded, const char *text)
{
    if (!list)
        return;
    listing_end_line(list);
    if (place.file != list->place.file)
        fprintf(list->stream, "%s:\n", place.file->path);
    list->place = place;
    list->expanded = expanded;
    list->text = text;
}

void listing_set_address(listing *list, uint16_t address)
{
    if (list && list->byte_count == 0)
        snprintf(list->address, sizeof list->address, "%04X", address);
}

static void append_value(char *text, size_t size, asm_value value)
{
    if (value.kind == VALUE_NUMBER)
        append_text(text, size, "%s%04" PRIX64, value.number < 0 ? "-" : "",
                    value.number < 0 ? -(uint64_t)value.number : (uint64_t)value.number);
    else
        append_text(text, size, "%s%" PRId64, value.kind == VALUE_WORKING ? "r" : "rr",
                    value.number);
}

void listing_set_value(listing *list, asm_value value)
{
    if (!list)
        return;
    append_text(list->code, sizeof list->code, "= ");
    append_value(list->code, sizeof list->code, value);
}

void listing_add_byte(listing *list, uint16_t address, uint8_t byte)
{
    if (!list)
        return;
    if (list->byte_count == LISTING_ROW_BYTES)
        listing_end_line(list);
    listing_set_address(list, address);
    append_text(list->code, sizeof list->code, list->byte_count++ ? " %02X" : "%02X", byte);
}

static int compare_names(const void *a, const void *b)
{
    return strcasecmp((*(const symbol *const *)a)->name, (*(const symbol *const *)b)->name);
}

bool listing_write_names(listing *list, const name_table *names)
{
    if (!list || names->count == 0)
        return true;
    const symbol **sorted = malloc(names->count * sizeof(const symbol *));
    if (!sorted)
        return false;
    size_t count = 0;
    for (const symbol *entry = names->first; entry; entry = entry->next) {
        if (entry->pass != 0 && entry->kind != SYMBOL_FUNCTION && !symbol_is_private(entry))
            sorted[count++] = entry;
    }
    qsort(sorted, count, sizeof(const symbol *), compare_names);
    fputs("\nNames:\n", list->stream);
    for (size_t i = 0; i < count; i++) {
        char value[sizeof list->code] = "";
        append_value(value, sizeof value, sorted[i]->value);
        fprintf(list->stream, "%11s  %s\n", value, sorted[i]->name);
    }
    free(sorted);
    return true;
}
