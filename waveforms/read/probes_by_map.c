#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "pins/pinout.h"
#include "pins/support/words.h"
#include "waveforms/read/pin_names.h"
#include "waveforms/read/probes.h"

enum { NUMBER_COLUMN_WIDTH = 64 };

/* The bits of a map's right-hand side, most significant first. */
typedef struct {
    const signal_table *table;
    size_t needed, count;
    bool is_single, inverted;
    probe bits[8];
    failure *why;
} bit_list;

static int32_t step_of(bit_range range)
{
    return range.left > range.right ? -1 : 1;
}

static void append_bit(bit_list *list, probe bit)
{
    bit.inverted = list->inverted;
    if (list->count < list->needed)
        list->bits[list->count] = bit;
    list->count++;
}

/* The numbers of all the bits under a path, highest first: a vector may be declared in pieces. */
static bit_range bits_under(const signal_table *table, const char *path, bool ignore_case)
{
    bit_range all = {0};
    for (size_t i = 0; i < table->count; i++) {
        const recorded_signal *const signal = &table->signals[i];
        if (signal->width == 0 || !signal_has_path(table, signal, path, ignore_case))
            continue;
        const bit_range range = signal->range;
        const int32_t high = step_of(range) < 0 ? range.left : range.right;
        const int32_t low = range.left + range.right - high;
        all.left = all.given && all.left > high ? all.left : high;
        all.right = all.given && all.right < low ? all.right : low;
        all.given = true;
    }
    return all;
}

/* A width other than 0 is what a CSV's column is to be taken for, if its title gives none. */
static bool probe_of(const signal_table *table, const recorded_signal *signal, int32_t index,
                     uint32_t width, probe *bit)
{
    *bit = (probe){.signal = signal, .place = (uint32_t)index, .width = signal->width};
    if (width == 0 || !table->widths_are_guesses || signal->range.given)
        return signal_bit_place(signal, index, &bit->place);
    bit->width = width;
    return bit->place < width;
}

static bool append_indexed(bit_list *list, const char *path, int32_t index, uint32_t width)
{
    const signal_table *const table = list->table;
    const bool ignore_case = !bits_under(table, path, false).given;
    probe best = {0}, bit;
    for (int pass = 0; pass < 2; pass++) {
        for (size_t i = 0; i < table->count; i++) {
            const recorded_signal *const signal = &table->signals[i];
            if (!signal_has_path(table, signal, path, ignore_case) ||
                !probe_of(table, signal, index, width, &bit))
                continue;
            if (!best.signal ||
                scope_depth(table, signal->scope) < scope_depth(table, best.signal->scope))
                best = bit;
            else if (pass == 1 && !same_bit(&best, &bit) &&
                     !scope_is_inside(table, signal->scope, best.signal->scope))
                return FAIL(list->why, "%s could be %s or %s; give its scope", path,
                            signal_full_name(table, best.signal).text,
                            signal_full_name(table, signal).text);
        }
    }
    if (!best.signal)
        return FAIL(list->why, "%s has no bit %d", path, index);
    append_bit(list, best);
    return true;
}

static bool append_range(bit_list *list, const char *path, bit_range range, uint32_t width)
{
    if (list->count + bit_range_width(range) > list->needed) {
        list->count += bit_range_width(range);
        return true;
    }
    for (int32_t index = range.left; index != range.right + step_of(range);
         index += step_of(range)) {
        if (!append_indexed(list, path, index, width))
            return false;
    }
    return true;
}

static bool exists(const bit_list *list, const char *path)
{
    return bits_under(list->table, path, true).given;
}

static bool append_whole(bit_list *list, const char *path)
{
    bit_range all = bits_under(list->table, path, false);
    if (!all.given)
        all = bits_under(list->table, path, true);
    if (!all.given)
        return FAIL(list->why, "there is no logic signal '%s'", path);
    const bool is_whole_column = list->is_single && list->table->widths_are_guesses;
    if (!is_whole_column || all.left != 0 || all.right != 0)
        return append_range(list, path, all, 0);
    return append_range(list, path, (bit_range){true, (int32_t)list->needed - 1, 0},
                        (uint32_t)list->needed);
}

/* Takes the number off the end of "D7". */
static bool cut_number(char *name, int32_t *number)
{
    char *digits = name + strlen(name);
    while (digits > name && digits[-1] >= '0' && digits[-1] <= '9')
        digits--;
    if (*digits == '\0' || strlen(digits) > 4)
        return false;
    *number = (int32_t)strtol(digits, NULL, 10);
    *digits = '\0';
    return true;
}

/* "D7..D0" */
static bool append_series(bit_list *list, char *first, char *last)
{
    bit_range range;
    if (!cut_number(first, &range.left) || !cut_number(last, &range.right) ||
        (*last && !same_word(first, last)))
        return FAIL(list->why, "write a series of signals as D7..D0");
    list->is_single = false;
    for (int32_t index = range.left; index != range.right + step_of(range);
         index += step_of(range)) {
        char name[RECORDED_NAME_MAX + 16];
        snprintf(name, sizeof name, "%s%d", first, index);
        if (!append_whole(list, name))
            return false;
    }
    return true;
}

/* A signal's own name wins over any meaning that its punctuation might have. */
static bool append_item(bit_list *list, char *item)
{
    list->inverted = item[0] == '!' && !exists(list, item);
    item += list->inverted;
    if (exists(list, item))
        return append_whole(list, item);
    const bit_range range = bit_range_cut(item);
    if (range.given && exists(list, item))
        return append_range(list, item, range, NUMBER_COLUMN_WIDTH);
    char *const dots = strstr(item, "..");
    if (!dots)
        return append_whole(list, item);
    *dots = '\0';
    return append_series(list, trim(item), trim(dots + 2));
}

/* The pins of a map's left-hand side, as numbers from `pins->first_index`. */
static bool read_pins(char *name, const capture_settings *settings, named_pins *pins,
                      bit_range *range, failure *why)
{
    *range = bit_range_cut(name);
    *pins = pins_called(name, settings);
    if (pins->count == 0)
        return FAIL(why, "'%s' is not a pin; try AS, DS, RW, DM, AD, A8, P2 or P31", name);
    const int32_t first = pins->first_index, last = first + pins->count - 1;
    if (!range->given)
        *range = (bit_range){true, last, first};
    if (range->left < first || range->left > last || range->right < first || range->right > last)
        return FAIL(why, "%s has bits %d to %d", name, first, last);
    return true;
}

static bool read_bits(bit_list *list, char *items)
{
    if (same_word(items, "none") && !exists(list, items))
        return true;
    list->is_single = !strchr(items, ',');
    for (char *item; (item = strsep(&items, ","));) {
        if (!append_item(list, unquote(trim(item))))
            return false;
    }
    if (list->count != list->needed)
        return FAIL(list->why, "%zu bit%s for %zu pin%s; name part of either, as in P0[3:0]",
                    list->count, list->count == 1 ? "" : "s", list->needed,
                    list->needed == 1 ? "" : "s");
    return true;
}

static bool apply_map(probe_set *probes, const signal_table *table,
                      const capture_settings *settings, char *map, failure *why)
{
    char *const equals = strchr(map, '=');
    if (!equals)
        return FAIL(why, "write it as NAME=SIGNAL, such as AS=D0");
    *equals = '\0';
    named_pins pins;
    bit_range range;
    if (!read_pins(trim(map), settings, &pins, &range, why))
        return false;
    bit_list list = {.table = table, .needed = bit_range_width(range), .why = why};
    if (!read_bits(&list, trim(equals + 1)))
        return false;
    for (size_t i = 0; i < list.needed; i++) {
        const int32_t index = range.left + (int32_t)i * step_of(range);
        const pin which = pins.first + (pin)(index - pins.first_index);
        if (probes->mapped & PIN_MASK(which))
            return FAIL(why, "%s is mapped twice", pin_name(which));
        probes->mapped |= PIN_MASK(which);
        probes->of_pin[which] = list.bits[i];
    }
    return true;
}

bool probes_map(probe_set *probes, const signal_table *table, const capture_settings *settings,
                const char *map, failure *why)
{
    char *const copy = strdup(map);
    if (!copy)
        return FAIL_NO_MEMORY(why);
    const bool mapped = apply_map(probes, table, settings, copy, why);
    free(copy);
    if (mapped)
        return true;
    const failure cause = *why;
    return FAIL(why, "--map %.100s: %s", map, cause.text);
}
