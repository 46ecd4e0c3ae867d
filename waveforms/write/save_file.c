#include "waveforms/write/save_file.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <zlib.h>

#include "pins/support/paths.h"

/* The first line. GTKWave drops it when it saves, and any other edit breaks the sum. */
#define SEAL_FORMAT "[*] z8wave replaces this file unless you change it (%08lx)\n"

enum { SEAL_SIZE = 80, SAVE_FILE_MAX = 1 << 20 };

/* In pixels. The window fits a 1366 by 768 screen. */
enum {
    WINDOW_WIDTH = 1340,
    WINDOW_HEIGHT = 720,
    TREE_WIDTH = 60,
    WINDOW_TRIM = TREE_WIDTH + 30,
    CHARACTER_WIDTH = 8,
};

/* The room for a value beside its name, in characters. */
enum { TEXT_VALUE_ROOM = 18, NUMBER_VALUE_ROOM = 6, NAME_ROOM_MAX = 28 };

/* GTKWave's trace flags. */
enum {
    TRACE_HEX = 0x2,
    TRACE_BINARY = 0x8,
    TRACE_RIGHT_JUSTIFIED = 0x20,
    TRACE_BLANK = 0x200,
    TRACE_GROUP_BEGIN = 0x800000,
    TRACE_GROUP_END = 0x1000000,
};

typedef enum { GREEN_DEFAULT, RED, ORANGE, YELLOW, GREEN, BLUE, INDIGO, VIOLET } trace_colour;

static const trace_colour colour_of_look[] = {
    [LOOK_PLAIN] = GREEN_DEFAULT, [LOOK_STROBE] = YELLOW,  [LOOK_ADDRESS] = GREEN,
    [LOOK_DATA] = ORANGE,         [LOOK_COMMENT] = VIOLET, [LOOK_ALARM] = RED,
};

/* Leaves out what would end the line, and puts `replacement` for each of `special`. */
static void put_text(FILE *out, const char *text, const char *special, char replacement)
{
    for (; *text; text++) {
        const bool is_control = (uint8_t)*text < ' ' || *text == 0x7F;
        fputc(is_control || strchr(special, *text) ? replacement : *text, out);
    }
}

static void put_group_edge(FILE *out, unsigned edge, const char *name)
{
    fprintf(out, "@%x\n-", edge | TRACE_BLANK);
    put_text(out, name, "", ' ');
    fputc('\n', out);
}

/* The label is NULL to show the declared name. */
static void put_trace(FILE *out, const declaration *declared, const char *label)
{
    const signal_info *const info = declared->info;
    const unsigned radix = info->width > 1 ? TRACE_HEX : info->width * TRACE_BINARY;
    fprintf(out, "@%x\n", radix | TRACE_RIGHT_JUSTIFIED);
    if (colour_of_look[info->look] != GREEN_DEFAULT)
        fprintf(out, "[color] %d\n", (int)colour_of_look[info->look]);
    if (label) {
        fputs("+{", out);
        put_text(out, label, "{}", '_');
        fputs("} ", out);
    }
    fprintf(out, TOP_SCOPE ".%s.%s%s\n", declared->scope, declared->name, declared->range);
}

static void put_scopes(FILE *out, const wave_layout *layout)
{
    for (size_t i = 0; i < layout->count; i++) {
        const declaration *const declared = &layout->declarations[i];
        const signal_info *const info = declared->info;
        if (declared->opens_scope)
            put_group_edge(out, TRACE_GROUP_BEGIN, info->group);
        put_trace(out, declared, strcmp(info->name, declared->name) != 0 ? info->name : NULL);
        if (declared->closes_scope)
            put_group_edge(out, TRACE_GROUP_END, info->group);
    }
}

static bool opens_group(const wave_alias *aliases, size_t index)
{
    for (size_t i = 0; i < index; i++) {
        if (strcmp(aliases[i].group, aliases[index].group) == 0)
            return false;
    }
    return true;
}

static void put_aliases(FILE *out, const wave_layout *layout, const wave_view *view)
{
    for (size_t first = 0; first < view->alias_count; first++) {
        if (!opens_group(view->aliases, first))
            continue;
        const char *const group = view->aliases[first].group;
        put_group_edge(out, TRACE_GROUP_BEGIN, group);
        for (size_t i = first; i < view->alias_count; i++) {
            const wave_alias *const alias = &view->aliases[i];
            if (alias->signal < layout->count && strcmp(alias->group, group) == 0)
                put_trace(out, &layout->declarations[layout->place[alias->signal]], alias->label);
        }
        put_group_edge(out, TRACE_GROUP_END, group);
    }
}

static int signal_pane_width(const wave_layout *layout, const wave_view *view)
{
    size_t name_room = 0, value_room = NUMBER_VALUE_ROOM;
    for (size_t i = 0; i < layout->count; i++) {
        const declaration *const declared = &layout->declarations[i];
        const size_t length = strlen(declared->name) + strlen(declared->range);
        name_room = length > name_room ? length : name_room;
        if (declared->info->width == 0)
            value_room = TEXT_VALUE_ROOM;
    }
    for (size_t i = 0; i < view->alias_count; i++) {
        const size_t length = strlen(view->aliases[i].label);
        name_room = length > name_room ? length : name_room;
    }
    name_room = name_room < NAME_ROOM_MAX ? name_room : NAME_ROOM_MAX;
    return (int)(name_room + value_room + 2) * CHARACTER_WIDTH;
}

static void put_window(FILE *out, const wave_layout *layout, const wave_view *view)
{
    const int pane_width = signal_pane_width(layout, view);
    const int wave_width = WINDOW_WIDTH - WINDOW_TRIM - pane_width;
    /* At zoom z, 200 pixels show 2 to the power of -z ticks. */
    const double span = (double)time_max(view->to - view->from, 1);
    const long long zoom = llround(1000 * fmax(log2(span * 200 / wave_width), 0));
    fprintf(out, "[timestart] %" PRId64 "\n[size] %d %d\n[pos] -1 -1\n", view->from, WINDOW_WIDTH,
            WINDOW_HEIGHT);
    /* The zoom, the primary marker and marker A, which stays when the user clicks elsewhere. */
    const int64_t marker = view->marker == TIME_NEVER ? -1 : view->marker;
    fprintf(out, "*-%lld.%03lld %" PRId64 " %" PRId64 "\n", zoom / 1000, zoom % 1000, marker,
            marker);
    if (marker >= 0)
        fputs("[markername] Afirst violation\n", out);
    fprintf(out, "[treeopen] " TOP_SCOPE ".\n[sst_width] %d\n[signals_width] %d\n", TREE_WIDTH,
            pane_width);
    fputs("[sst_expanded] 0\n", out);
}

/* From these two GTKWave finds the waveform beside the save file, wherever they have moved. */
static void put_file_names(FILE *out, const char *waveform_path)
{
    const char *const slash = strrchr(waveform_path, '/');
    fputs("[dumpfile] \"/", out);
    put_text(out, slash ? slash + 1 : waveform_path, "", '?');
    fputs("\"\n[savefile] \"/" TOP_SCOPE SAVE_FILE_EXTENSION "\"\n", out);
}

static size_t make_seal(char seal[SEAL_SIZE], const void *body, size_t size)
{
    return (size_t)snprintf(seal, SEAL_SIZE, SEAL_FORMAT, crc32(0, body, (uInt)size));
}

bool save_file_write(FILE *stream, const char *waveform_path, const wave_layout *layout,
                     const wave_view *view)
{
    char *body = NULL;
    size_t size = 0;
    FILE *const out = open_memstream(&body, &size);
    if (!out)
        return false;
    put_file_names(out, waveform_path);
    put_window(out, layout, view);
    put_aliases(out, layout, view);
    put_scopes(out, layout);
    const bool whole = !ferror(out);
    const bool closed = fclose(out) == 0 && body;
    if (whole && closed) {
        char seal[SEAL_SIZE];
        fwrite(seal, 1, make_seal(seal, body, size), stream);
        fwrite(body, 1, size, stream);
    }
    free(body);
    return whole && closed;
}

bool save_file_is_users(const char *path)
{
    struct stat status;
    if (stat(path, &status) != 0)
        return false;
    uint8_t *bytes;
    size_t size;
    failure unreadable;
    if (!S_ISREG(status.st_mode))
        return true;
    if (status.st_size == 0)
        return false;
    if (!read_whole_file(path, SAVE_FILE_MAX, &bytes, &size, &unreadable))
        return true;
    char seal[SEAL_SIZE];
    const size_t seal_size = make_seal(seal, "", 0);
    bool sealed = size >= seal_size;
    if (sealed) {
        make_seal(seal, bytes + seal_size, size - seal_size);
        sealed = memcmp(seal, bytes, seal_size) == 0;
    }
    free(bytes);
    return !sealed;
}
