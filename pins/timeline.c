#include "pins/timeline.h"

#include <stdlib.h>

typedef enum { ENTRY_BITS = LAYER_COUNT, ENTRY_TEXT } entry_kind;

typedef struct {
    time_ps time;
    pin_mask pins;
    pin_levels levels; /* or the bits; or, in `high`, which text */
    uint16_t kind;     /* a pin_layer or an entry_kind */
    signal_id signal;
} entry;

typedef union {
    char text[SIGNAL_TEXT_SIZE];
    size_t next_free;
} text_slot;

typedef struct {
    uint16_t all; /* a one for each of its bits; 0 for text */
    uint8_t first_pin;
    bool touched;
    uint16_t high, low, shown_high, shown_low;
    signal_id next_on_port; /* the next vector that starts on the same port */
    pin_mask pins;
    char text[SIGNAL_TEXT_SIZE], shown_text[SIGNAL_TEXT_SIZE];
} signal_state;

struct timeline {
    entry *entries; /* in order of time */
    size_t count, capacity;
    time_ps flushed, begin, end;
    bool begun, failed;
    change_stream *stream;

    pin_levels layers[LAYER_COUNT];
    pin_levels shown;
    pin_mask wire_pins, vector_pins;
    signal_id wires[PIN_COUNT], vectors[PIN_COUNT / 8 + 1];

    text_slot *texts;
    size_t text_capacity, free_text;

    signal_id touched[SIGNAL_MAX];
    size_t touched_count, signal_count;
    signal_state signals[];
};

static void index_pins(timeline *line, signal_id id, pin_mask pins)
{
    signal_state *const state = &line->signals[id];
    state->pins = pins;
    state->first_pin = (uint8_t)lowest_pin(pins);
    if (state->all == 1) {
        line->wires[state->first_pin] = id;
        line->wire_pins |= pins;
    } else {
        state->next_on_port = line->vectors[state->first_pin / 8];
        line->vectors[state->first_pin / 8] = id;
        line->vector_pins |= pins;
    }
}

timeline *timeline_create(const signal_info *signals, size_t count, change_stream *stream)
{
    timeline *const line = calloc(1, sizeof *line + count * sizeof line->signals[0]);
    if (!line)
        return NULL;
    line->flushed = INT64_MIN;
    line->begin = line->end = TIME_NEVER;
    line->stream = stream;
    line->signal_count = count;
    for (size_t port = 0; port < COUNT_OF(line->vectors); port++)
        line->vectors[port] = NO_SIGNAL;
    for (size_t id = 0; id < count; id++) {
        signal_state *const state = &line->signals[id];
        state->high = state->low = state->all = (uint16_t)((1U << signals[id].width) - 1);
        if (signals[id].pins)
            index_pins(line, (signal_id)id, signals[id].pins);
    }
    return line;
}

void timeline_destroy(timeline *line)
{
    if (!line)
        return;
    free(line->entries);
    free(line->texts);
    free(line);
}

void timeline_begin_at(timeline *line, time_ps begin)
{
    line->begin = begin;
}

void timeline_end_at(timeline *line, time_ps end)
{
    line->end = end;
}

bool timeline_failed(const timeline *line)
{
    return line->failed;
}

/* Doubles an array; NULL leaves it as it was. */
static NEVER_INLINE void *grown(timeline *line, void *items, size_t *capacity, size_t item_size)
{
    const size_t larger = *capacity ? 2 * *capacity : 256;
    void *const moved = realloc(items, larger * item_size);
    if (moved)
        *capacity = larger;
    line->failed |= !moved;
    return moved;
}

/* Entries come nearly in order, so the place of a new one is found from the end. */
static ALWAYS_INLINE void add(timeline *line, entry next)
{
    if (UNLIKELY(line->count == line->capacity)) {
        entry *const entries = grown(line, line->entries, &line->capacity, sizeof *entries);
        if (!entries)
            return;
        line->entries = entries;
    }
    next.time = time_max(next.time, line->flushed);
    entry *place = line->entries + line->count++;
    for (; place > line->entries && place[-1].time > next.time; place--)
        place[0] = place[-1];
    *place = next;
}

void timeline_pins(timeline *line, time_ps time, pin_layer layer, pin_mask pins, pin_levels levels)
{
    add(line, (entry){.time = time, .kind = (uint16_t)layer, .pins = pins, .levels = levels});
}

void timeline_bits(timeline *line, time_ps time, signal_id signal, uint16_t high, uint16_t low)
{
    if (signal != NO_SIGNAL)
        add(line,
            (entry){.time = time, .kind = ENTRY_BITS, .signal = signal, .levels = {high, low}});
}

void timeline_text(timeline *line, time_ps time, signal_id signal, const char *text)
{
    if (signal == NO_SIGNAL)
        return;
    if (line->free_text == line->text_capacity) {
        text_slot *const texts = grown(line, line->texts, &line->text_capacity, sizeof *texts);
        if (!texts)
            return;
        line->texts = texts;
        for (size_t i = line->free_text; i < line->text_capacity; i++)
            texts[i].next_free = i + 1;
    }
    const size_t slot = line->free_text;
    line->free_text = line->texts[slot].next_free;
    const size_t length = strnlen(text, SIGNAL_TEXT_SIZE - 1);
    memcpy(line->texts[slot].text, text, length);
    line->texts[slot].text[length] = '\0';
    add(line, (entry){.time = time, .kind = ENTRY_TEXT, .signal = signal, .levels = {slot, 0}});
}

static ALWAYS_INLINE void apply(timeline *line, const entry *next)
{
    if (LIKELY(next->kind < LAYER_COUNT)) {
        line->layers[next->kind] =
            levels_replace(line->layers[next->kind], next->pins, next->levels);
        return;
    }
    signal_state *const state = &line->signals[next->signal];
    if (!state->touched)
        line->touched[line->touched_count++] = next->signal;
    state->touched = true;
    if (next->kind == ENTRY_BITS) {
        state->high = (uint16_t)next->levels.high & state->all;
        state->low = (uint16_t)next->levels.low & state->all;
        return;
    }
    memcpy(state->text, line->texts[next->levels.high].text, SIGNAL_TEXT_SIZE);
    line->texts[next->levels.high].next_free = line->free_text;
    line->free_text = next->levels.high;
}

static ALWAYS_INLINE pin_levels resolved(const pin_levels layers[LAYER_COUNT])
{
    const pin_mask owned = layers[LAYER_BUS_OWNED].high;
    pin_levels driven = {layers[LAYER_BUS].high & owned, layers[LAYER_BUS].low & owned};
    driven = levels_resolve(driven, layers[LAYER_NETS]);
    driven = levels_resolve(driven, levels_resolve(layers[LAYER_MEMORY], layers[LAYER_MEMORY_2]));
    return levels_pulled(driven, layers[LAYER_PULLS]);
}

static ALWAYS_INLINE void show_pin_signal(timeline *line, time_ps time, signal_id id)
{
    const signal_state *const state = &line->signals[id];
    stream_bits(line->stream, time, id,
                (uint16_t)(line->shown.high >> state->first_pin) & state->all,
                (uint16_t)(line->shown.low >> state->first_pin) & state->all);
}

static void show_signal(timeline *line, time_ps time, signal_id id)
{
    signal_state *const state = &line->signals[id];
    if (state->pins) {
        show_pin_signal(line, time, id);
    } else if (state->all) {
        stream_bits(line->stream, time, id, state->shown_high = state->high,
                    state->shown_low = state->low);
    } else {
        memcpy(state->shown_text, state->text, SIGNAL_TEXT_SIZE);
        stream_text(line->stream, time, id, state->text, strlen(state->text));
    }
}

static ALWAYS_INLINE void show_changes(timeline *line, time_ps time)
{
    const pin_levels levels = resolved(line->layers);
    const pin_mask changed = levels_changed(line->shown, levels);
    line->shown = levels;
    for (pin_mask left = changed & line->wire_pins; left; left &= left - 1)
        show_pin_signal(line, time, line->wires[lowest_pin(left)]);
    for (pin_mask left = changed & line->vector_pins; left;) {
        const uint8_t port = (uint8_t)(lowest_pin(left) / 8);
        for (signal_id id = line->vectors[port]; id != NO_SIGNAL;
             id = line->signals[id].next_on_port) {
            if (line->signals[id].pins & changed)
                show_pin_signal(line, time, id);
        }
        left &= ~PORT_MASK(port);
    }
    for (size_t i = 0; i < line->touched_count; i++) {
        signal_state *const state = &line->signals[line->touched[i]];
        state->touched = false;
        if (state->all ? state->high != state->shown_high || state->low != state->shown_low
                       : strcmp(state->text, state->shown_text) != 0)
            show_signal(line, time, line->touched[i]);
    }
    line->touched_count = 0;
}

static void show_everything(timeline *line)
{
    line->shown = resolved(line->layers);
    for (size_t id = 0; id < line->signal_count; id++)
        show_signal(line, line->begin, (signal_id)id);
    line->begun = true;
}

void timeline_flush(timeline *line, time_ps time)
{
    if (time <= line->flushed)
        return;
    line->flushed = time;
    size_t done = 0;
    const entry *const entries = line->entries;
    const size_t count = line->count;
    if (!line->begun) {
        while (done < count && entries[done].time < time && entries[done].time <= line->begin)
            apply(line, &entries[done++]);
        if (line->begin < time)
            show_everything(line);
    }
    while (done < count && entries[done].time < time) {
        const time_ps instant = entries[done].time;
        do
            apply(line, &entries[done++]);
        while (done < count && entries[done].time == instant);
        if (LIKELY(instant <= line->end))
            show_changes(line, instant);
    }
    line->count -= done;
    if (done > 0)
        memmove(line->entries, entries + done, line->count * sizeof *entries);
}
