#include "pins/timeline.h"

#include <stdlib.h>

typedef enum { ENTRY_BITS = LAYER_COUNT, ENTRY_TEXT } entry_kind;
enum { KIND_BITS = 8 };

typedef struct {
    time_ps time;
    uint64_t head;     /* a pin_layer or an entry_kind, under the pins or the signal */
    pin_levels levels; /* or the bits; or, in `high`, which text */
} entry;

typedef struct {
    size_t length;
    char text[SIGNAL_TEXT_SIZE];
} signal_text;

typedef union {
    signal_text value;
    size_t next_free;
} text_slot;

typedef struct {
    uint16_t all; /* a one for each of its bits; 0 for text */
    bool shows_pins, touched;
    pin_levels bits, shown_bits;
    signal_text text, shown_text;
} signal_state;

struct timeline {
    entry *entries; /* in order of time */
    size_t count, capacity;
    time_ps flushed, begin, end;
    bool begun, failed;
    change_stream *stream;

    pin_levels layers[LAYER_COUNT];
    pin_levels besides_bus, shown;
    pin_mask wire_pins, port_pins;
    signal_id wires[PIN_COUNT], ports[PORT_COUNT];
    /* Wires that show a pin which an earlier one shows already. */
    struct {
        signal_id signal;
        pin wire;
    } twins[SIGNAL_MAX];
    size_t twin_count;

    text_slot *texts;
    size_t text_capacity, free_text;

    signal_id touched[SIGNAL_MAX];
    size_t touched_count, signal_count;
    signal_state signals[];
};

static void index_pins(timeline *line, signal_id id, pin_mask pins)
{
    line->signals[id].shows_pins = true;
    if (line->signals[id].all == 1 && (line->wire_pins & pins)) {
        line->twins[line->twin_count].signal = id;
        line->twins[line->twin_count++].wire = lowest_pin(pins);
    } else if (line->signals[id].all == 1) {
        line->wires[lowest_pin(pins)] = id;
        line->wire_pins |= pins;
    } else {
        line->ports[lowest_pin(pins) / 8] = id;
        line->port_pins |= pins;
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
    for (size_t id = 0; id < count; id++) {
        signal_state *const state = &line->signals[id];
        state->all = (uint16_t)((1U << signals[id].width) - 1);
        state->bits = levels_all(state->all, LEVEL_UNKNOWN);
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
static ALWAYS_INLINE void add(timeline *line, time_ps time, uint32_t kind, uint64_t target,
                              pin_levels levels)
{
    if (UNLIKELY(line->count == line->capacity)) {
        entry *const entries = grown(line, line->entries, &line->capacity, sizeof *entries);
        if (!entries)
            return;
        line->entries = entries;
    }
    time = time_max(time, line->flushed);
    entry *place = line->entries + line->count++;
    for (; place > line->entries && place[-1].time > time; place--)
        place[0] = place[-1];
    place->time = time;
    place->head = kind | target << KIND_BITS;
    place->levels = levels;
}

void timeline_pins(timeline *line, time_ps time, pin_layer layer, pin_mask pins, pin_levels levels)
{
    add(line, time, layer, pins, levels);
}

void timeline_bits(timeline *line, time_ps time, signal_id signal, uint16_t high, uint16_t low)
{
    if (signal != NO_SIGNAL)
        add(line, time, ENTRY_BITS, signal, (pin_levels){high, low});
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
    signal_text *const value = &line->texts[slot].value;
    value->length = strnlen(text, SIGNAL_TEXT_SIZE - 1);
    memcpy(value->text, text, value->length);
    add(line, time, ENTRY_TEXT, signal, (pin_levels){slot, 0});
}

static ALWAYS_INLINE void apply_value(timeline *line, const entry *next)
{
    const signal_id id = (signal_id)(next->head >> KIND_BITS);
    signal_state *const state = &line->signals[id];
    if (!state->touched)
        line->touched[line->touched_count++] = id;
    state->touched = true;
    if ((uint8_t)next->head == ENTRY_BITS) {
        state->bits = (pin_levels){next->levels.high & state->all, next->levels.low & state->all};
        return;
    }
    state->text = line->texts[next->levels.high].value;
    line->texts[next->levels.high].next_free = line->free_text;
    line->free_text = next->levels.high;
}

/* Most entries are the bus's, so what the other layers come to is kept ready. */
static ALWAYS_INLINE void apply(timeline *line, const entry *next)
{
    pin_levels *const layers = line->layers;
    const uint8_t layer = (uint8_t)next->head;
    if (layer >= LAYER_COUNT) {
        apply_value(line, next);
        return;
    }
    layers[layer] = levels_replace(layers[layer], next->head >> KIND_BITS, next->levels);
    if (layer != LAYER_BUS)
        line->besides_bus = levels_resolve(
            layers[LAYER_NETS], levels_resolve(layers[LAYER_MEMORY], layers[LAYER_MEMORY_2]));
}

static ALWAYS_INLINE pin_levels resolved(const timeline *line)
{
    const pin_mask owned = line->layers[LAYER_BUS_OWNED].high;
    const pin_levels bus = {line->layers[LAYER_BUS].high & owned,
                            line->layers[LAYER_BUS].low & owned};
    return levels_pulled(levels_resolve(bus, line->besides_bus), line->layers[LAYER_PULLS]);
}

static bool same_text(const signal_text *a, const signal_text *b)
{
    return a->length == b->length && memcmp(a->text, b->text, a->length) == 0;
}

static ALWAYS_INLINE void show_signal(timeline *line, time_ps time, signal_id id)
{
    signal_state *const state = &line->signals[id];
    if (state->all) {
        state->shown_bits = state->bits;
        stream_bits(line->stream, time, id, (uint16_t)state->bits.high, (uint16_t)state->bits.low);
    } else {
        state->shown_text = state->text;
        stream_text(line->stream, time, id, state->text.text, state->text.length);
    }
}

static void show_values(timeline *line, time_ps time)
{
    for (size_t i = 0; i < line->touched_count; i++) {
        signal_state *const state = &line->signals[line->touched[i]];
        state->touched = false;
        if (state->all ? levels_changed(state->bits, state->shown_bits) != 0
                       : !same_text(&state->text, &state->shown_text))
            show_signal(line, time, line->touched[i]);
    }
    line->touched_count = 0;
}

static ALWAYS_INLINE signal_change wire_change(time_ps time, signal_id id, pin wire,
                                               pin_levels levels)
{
    return (signal_change){
        .time = time, .signal = id, .high = levels.high >> wire & 1, .low = levels.low >> wire & 1};
}

/* Writes straight into the batch, having made room for every pin and port. */
static ALWAYS_INLINE void show_pins(const timeline *line, time_ps time, pin_levels levels,
                                    pin_mask changed)
{
    change_batch *const batch =
        stream_room(line->stream, PIN_COUNT + PORT_COUNT + line->twin_count);
    signal_change *next = batch->changes + batch->count;
    for (pin_mask left = changed & line->wire_pins; left; left &= left - 1) {
        const pin wire = lowest_pin(left);
        *next++ = wire_change(time, line->wires[wire], wire, levels);
    }
    for (size_t i = 0; i < line->twin_count; i++) {
        if (changed & PIN_MASK(line->twins[i].wire))
            *next++ = wire_change(time, line->twins[i].signal, line->twins[i].wire, levels);
    }
    for (pin_mask left = changed & line->port_pins; left;) {
        const uint8_t port = (uint8_t)(lowest_pin(left) / 8);
        *next++ = (signal_change){.time = time,
                                  .signal = line->ports[port],
                                  .high = port_of(levels.high, port),
                                  .low = port_of(levels.low, port)};
        left &= ~PORT_MASK(port);
    }
    batch->count = (size_t)(next - batch->changes);
}

static void show_everything(timeline *line)
{
    line->shown = resolved(line);
    show_pins(line, line->begin, line->shown, ALL_PINS);
    for (size_t id = 0; id < line->signal_count; id++) {
        if (!line->signals[id].shows_pins)
            show_signal(line, line->begin, (signal_id)id);
    }
    line->begun = true;
}

void timeline_flush(timeline *line, time_ps time)
{
    if (time <= line->flushed)
        return;
    line->flushed = time;
    const entry *next = line->entries, *last = line->count ? next + line->count : next;
    while (last != next && last[-1].time >= time)
        last--;
    if (!line->begun) {
        while (next != last && next->time <= line->begin)
            apply(line, next++);
        if (line->begin < time)
            show_everything(line);
    }
    pin_levels shown = line->shown;
    while (next != last) {
        const time_ps instant = next->time;
        do
            apply(line, next++);
        while (next != last && next->time == instant);
        if (UNLIKELY(instant > line->end))
            continue;
        const pin_levels levels = resolved(line);
        if (levels_changed(shown, levels))
            show_pins(line, instant, levels, levels_changed(shown, levels));
        shown = levels;
        if (line->touched_count > 0)
            show_values(line, instant);
    }
    line->shown = shown;
    if (last != line->entries) {
        line->count -= (size_t)(last - line->entries);
        memmove(line->entries, last, line->count * sizeof *last);
    }
}
