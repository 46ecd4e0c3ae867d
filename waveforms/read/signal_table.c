#include "waveforms/read/signal_table.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "pins/support/words.h"

static bool read_index(char **at, int32_t *index)
{
    char *const start = *at;
    const long number = strtol(start, at, 10);
    const bool found = *at != start && labs(number / 2) < RECORDED_WIDTH_MAX;
    *index = (int32_t)number;
    *at += strspn(*at, BLANKS);
    return found;
}

bit_range bit_range_cut(char *name)
{
    char *const open = strrchr(name, '[');
    if (!open || open == name)
        return (bit_range){0};
    bit_range range = {.given = true};
    char *at = open + 1;
    if (!read_index(&at, &range.left))
        return (bit_range){0};
    range.right = range.left;
    const size_t separator = *at == ':' ? 1 : strncmp(at, "..", 2) == 0 ? 2 : 0;
    at += separator;
    if ((separator > 0 && !read_index(&at, &range.right)) || strcmp(at, "]") != 0)
        return (bit_range){0};
    char *end = open;
    while (end > name && end[-1] == ' ')
        end--;
    *end = '\0';
    return range;
}

uint32_t bit_range_width(bit_range range)
{
    return (uint32_t)abs(range.left - range.right) + 1;
}

/* Makes room for one more item, and a copy of its name. */
static char *admit(void **items, size_t count, size_t *capacity, size_t item_size, const char *name,
                   failure *why)
{
    if (count == RECORDED_SIGNAL_MAX) {
        failure_set(why, "more than the limit of %d signals or scopes", RECORDED_SIGNAL_MAX);
        return NULL;
    }
    if (strlen(name) > RECORDED_NAME_MAX) {
        failure_set(why, "a name is longer than the limit of %d bytes", RECORDED_NAME_MAX);
        return NULL;
    }
    if (count == *capacity) {
        void *const grown = realloc(*items, (2 * count + 16) * item_size);
        if (grown) {
            *items = grown;
            *capacity = 2 * count + 16;
        }
    }
    /* A backslash only marks one of Verilog's escaped names. */
    char *const copy = count < *capacity ? strdup(name + (name[0] == '\\')) : NULL;
    if (!copy)
        failure_set_no_memory(why);
    return copy;
}

bool signal_table_enter(signal_table *table, const char *scope, failure *why)
{
    const uint32_t depth = scope_depth(table, table->open_scope) + 1;
    if (depth > SCOPE_DEPTH_MAX)
        return FAIL(why, "scopes are nested deeper than the limit of %d", SCOPE_DEPTH_MAX);
    void *items = table->scopes;
    char *const name = admit(&items, table->scope_count, &table->scope_capacity,
                             sizeof *table->scopes, scope, why);
    table->scopes = items;
    if (!name)
        return false;
    table->scopes[table->scope_count++] = (recorded_scope){name, table->open_scope, depth};
    table->open_scope = (uint32_t)table->scope_count;
    return true;
}

void signal_table_leave(signal_table *table)
{
    if (table->open_scope != 0)
        table->open_scope = table->scopes[table->open_scope - 1].parent;
}

bool signal_table_add(signal_table *table, const char *name, uint32_t channel, uint32_t width,
                      failure *why)
{
    if (width > RECORDED_WIDTH_MAX)
        return FAIL(why, "%s is wider than the limit of %d bits", name, RECORDED_WIDTH_MAX);
    void *items = table->signals;
    char *const copy =
        admit(&items, table->count, &table->capacity, sizeof *table->signals, name, why);
    table->signals = items;
    if (!copy)
        return false;
    bit_range range = bit_range_cut(copy);
    if (range.given && table->widths_are_guesses)
        width = bit_range_width(range);
    if (range.given && bit_range_width(range) != width) {
        /* It picks a word of an array, and so is part of the name. */
        const char *const whole = name + (name[0] == '\\');
        memcpy(copy, whole, strlen(whole) + 1);
        range.given = false;
    }
    if (!range.given)
        range = (bit_range){false, (int32_t)width - 1, 0};
    table->signals[table->count++] =
        (recorded_signal){copy, table->open_scope, channel, width, range};
    return true;
}

void signal_table_free(signal_table *table)
{
    for (size_t i = 0; i < table->count; i++)
        free(table->signals[i].name);
    for (size_t i = 0; i < table->scope_count; i++)
        free(table->scopes[i].name);
    free(table->signals);
    free(table->scopes);
    *table = (signal_table){0};
}

uint32_t scope_depth(const signal_table *table, uint32_t scope)
{
    return scope == 0 ? 0 : table->scopes[scope - 1].depth;
}

/* By name, since a file may open one scope many times. */
static bool same_scope(const signal_table *table, uint32_t a, uint32_t b)
{
    for (; a != b; a = table->scopes[a - 1].parent, b = table->scopes[b - 1].parent) {
        if (a == 0 || b == 0 || strcmp(table->scopes[a - 1].name, table->scopes[b - 1].name) != 0)
            return false;
    }
    return true;
}

bool scope_is_inside(const signal_table *table, uint32_t inner, uint32_t outer)
{
    const uint32_t depth = scope_depth(table, outer);
    if (scope_depth(table, inner) <= depth)
        return false;
    while (scope_depth(table, inner) > depth)
        inner = table->scopes[inner - 1].parent;
    return same_scope(table, inner, outer);
}

bool signal_bit_place(const recorded_signal *signal, int32_t index, uint32_t *place)
{
    const bit_range range = signal->range;
    const int32_t from_right =
        range.left >= range.right ? index - range.right : range.right - index;
    *place = (uint32_t)from_right;
    return from_right >= 0 && *place < signal->width;
}

bool signal_has_path(const signal_table *table, const recorded_signal *signal, const char *path,
                     bool ignore_case)
{
    size_t left = strlen(path);
    const char *part = signal->name;
    for (uint32_t scope = signal->scope;; scope = table->scopes[scope - 1].parent) {
        const size_t length = strlen(part);
        if (length > left ||
            (ignore_case ? strncasecmp : strncmp)(path + left - length, part, length) != 0)
            return false;
        left -= length;
        if (left == 0)
            return true;
        if (path[--left] != '.' || scope == 0)
            return false;
        part = table->scopes[scope - 1].name;
    }
}

static void append_scopes(signal_label *label, const signal_table *table, uint32_t scope)
{
    if (scope == 0)
        return;
    append_scopes(label, table, table->scopes[scope - 1].parent);
    append_text(label->text, sizeof label->text, "%s.", table->scopes[scope - 1].name);
}

static void append_name(signal_label *label, const recorded_signal *signal)
{
    const bit_range range = signal->range;
    append_text(label->text, sizeof label->text, "%s", signal->name);
    if (signal->width > 1)
        append_text(label->text, sizeof label->text, "[%d:%d]", range.left, range.right);
    else if (range.given)
        append_text(label->text, sizeof label->text, "[%d]", range.left);
}

signal_label signal_full_name(const signal_table *table, const recorded_signal *signal)
{
    signal_label label = {""};
    append_scopes(&label, table, signal->scope);
    append_name(&label, signal);
    return label;
}

static bool is_listed(const char *list, const char *name)
{
    const size_t length = strlen(name);
    for (const char *at = list; length > 0 && (at = strstr(at, name)); at++) {
        if ((at == list || at[-1] == ' ') && (at[length] == ',' || at[length] == '\0'))
            return true;
    }
    return length == 0;
}

void signal_table_list(const signal_table *table, char *list, size_t size)
{
    list[0] = '\0';
    for (size_t i = 0; i < table->count; i++) {
        signal_label label = {""};
        append_name(&label, &table->signals[i]);
        if (is_listed(list, label.text))
            continue;
        if (strlen(list) + strlen(label.text) + sizeof ",  and 1048576 more" > size) {
            append_text(list, size, " and %zu more", table->count - i);
            return;
        }
        append_text(list, size, "%s%s", list[0] ? ", " : "", label.text);
    }
    if (list[0] == '\0')
        append_text(list, size, "no signals");
}
