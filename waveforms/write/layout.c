#include "waveforms/write/layout.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#include "waveforms/provenance.h"

static bool is_name_character(char c)
{
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || (c >= '0' && c <= '9');
}

/* One underscore stands for each other character, however many bytes it has. */
static void make_identifier(char identifier[SIGNAL_NAME_SIZE], const char *text)
{
    size_t length = 0;
    for (; *text && length < SIGNAL_NAME_SIZE - 1; text++) {
        if (is_name_character(*text))
            identifier[length++] = *text;
        else if (((uint8_t)*text & 0xC0) != 0x80)
            identifier[length++] = '_';
    }
    if (length == 0)
        identifier[length++] = '_';
    identifier[length] = '\0';
}

static bool is_taken(const wave_layout *layout, const char *name)
{
    for (size_t i = 0; i < layout->count; i++) {
        if (strcmp(layout->declarations[i].name, name) == 0)
            return true;
    }
    return false;
}

static void declare(wave_layout *layout, const signal_info *signals, size_t id)
{
    const signal_info *const info = &signals[id];
    declaration *const next = &layout->declarations[layout->count];
    *next = (declaration){.info = info, .id = (signal_id)id};
    make_identifier(next->scope, info->group);

    char stem[SIGNAL_NAME_SIZE];
    make_identifier(stem, info->name);
    snprintf(next->name, sizeof next->name, "%s", stem);
    for (uint16_t twin = 2; is_taken(layout, next->name); twin++)
        snprintf(next->name, sizeof next->name, "%s_%u", stem, twin);

    if (info->width > 1)
        snprintf(next->range, sizeof next->range, "[%d:0]", info->width - 1);
    layout->place[id] = (uint16_t)layout->count++;
}

/* Scopes come in the order in which their groups first appear. */
static void declare_by_scope(wave_layout *layout, const signal_info *signals, size_t count)
{
    bool declared[SIGNAL_MAX] = {0};
    for (size_t first = 0; first < count; first++) {
        if (declared[first])
            continue;
        for (size_t id = first; id < count; id++) {
            if (strcmp(signals[id].group, signals[first].group) == 0) {
                declare(layout, signals, id);
                declared[id] = true;
            }
        }
        layout->declarations[layout->place[first]].opens_scope = true;
        layout->declarations[layout->count - 1].closes_scope = true;
    }
}

static void describe(wave_layout *layout, const wave_settings *settings)
{
    const time_ps within = settings->resolution + (layout->timescale > 1 ? layout->timescale : 0);
    if (within == 0)
        snprintf(layout->version, sizeof layout->version, PROVENANCE_EXACT);
    else
        snprintf(layout->version, sizeof layout->version, PROVENANCE_WITHIN "%" PRId64 " ps",
                 within);

    const time_t now = time(NULL);
    struct tm parts;
    if (gmtime_r(&now, &parts))
        strftime(layout->date, sizeof layout->date, "%Y-%m-%d %H:%M:%S UTC", &parts);
}

wave_layout *wave_layout_create(const wave_settings *settings)
{
    wave_layout *const layout =
        calloc(1, sizeof *layout + settings->signal_count * sizeof layout->declarations[0]);
    if (!layout)
        return NULL;
    layout->timescale = time_max(settings->timescale, 1);
    describe(layout, settings);
    declare_by_scope(layout, settings->signals, settings->signal_count);
    return layout;
}

int wave_layout_exponent(const wave_layout *layout)
{
    int exponent = 0;
    for (time_ps rest = layout->timescale; rest >= 10; rest /= 10)
        exponent++;
    return exponent;
}
