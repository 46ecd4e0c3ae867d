#include "waveforms/write/rounding.h"

#include <stdlib.h>

typedef struct {
    uint16_t high, low, length;
    char text[SIGNAL_TEXT_SIZE];
} held_value;

typedef struct {
    bool is_text, waiting, was_sent;
    held_value latest, sent;
} held_signal;

struct rounding {
    time_ps timescale;
    int64_t origin, tick;
    time_ps next_tick_at;
    uint64_t merged;
    batch_consumer *consume;
    void *context;
    change_stream stream;
    size_t waiting_count;
    signal_id waiting[SIGNAL_MAX];
    held_signal signals[SIGNAL_MAX];
    change_batch batch;
};

int64_t ticks_in(time_ps time, time_ps timescale)
{
    const time_ps shifted = time + timescale / 2;
    return shifted / timescale - (shifted % timescale < 0);
}

static change_batch *pass_on(void *context, change_batch *full)
{
    const rounding *const stage = context;
    if (full->count > 0)
        stage->consume(stage->context, full);
    full->count = full->text_used = 0;
    return full;
}

rounding *rounding_create(const wave_layout *layout, int64_t origin, batch_consumer *consume,
                          void *context)
{
    rounding *const stage = calloc(1, sizeof *stage);
    if (!stage)
        return NULL;
    stage->timescale = layout->timescale;
    stage->origin = origin;
    stage->next_tick_at = INT64_MIN;
    stage->consume = consume;
    stage->context = context;
    stage->stream = (change_stream){&stage->batch, pass_on, stage};
    for (size_t i = 0; i < layout->count; i++)
        stage->signals[layout->declarations[i].id].is_text = !layout->declarations[i].info->width;
    return stage;
}

static bool same_value(const held_value *a, const held_value *b)
{
    return a->high == b->high && a->low == b->low && a->length == b->length &&
           (a->length == 0 || memcmp(a->text, b->text, a->length) == 0);
}

static void end_tick(rounding *stage)
{
    for (size_t i = 0; i < stage->waiting_count; i++) {
        const signal_id id = stage->waiting[i];
        held_signal *const held = &stage->signals[id];
        held->waiting = false;
        if (held->was_sent && same_value(&held->latest, &held->sent)) {
            stage->merged++;
            continue;
        }
        held->sent = held->latest;
        held->was_sent = true;
        if (held->is_text)
            stream_text(&stage->stream, stage->tick, id, held->sent.text, held->sent.length);
        else
            stream_bits(&stage->stream, stage->tick, id, held->sent.high, held->sent.low);
    }
    stage->waiting_count = 0;
}

static void hold(rounding *stage, const change_batch *batch, const signal_change *change)
{
    held_signal *const held = &stage->signals[change->signal];
    if (held->waiting)
        stage->merged++;
    else
        stage->waiting[stage->waiting_count++] = change->signal;
    held->waiting = true;
    if (held->is_text) {
        held->latest.length = change->text_length;
        memcpy(held->latest.text, batch->text + change->text_at, change->text_length);
    } else {
        held->latest.high = change->high;
        held->latest.low = change->low;
    }
}

void rounding_take(rounding *stage, const change_batch *batch)
{
    for (size_t i = 0; i < batch->count; i++) {
        const signal_change *const change = &batch->changes[i];
        if (change->time >= stage->next_tick_at) {
            end_tick(stage);
            const int64_t tick = ticks_in(change->time, stage->timescale);
            stage->tick = tick - stage->origin;
            stage->next_tick_at = (tick + 1) * stage->timescale - stage->timescale / 2;
        }
        hold(stage, batch, change);
    }
}

uint64_t rounding_finish(rounding *stage)
{
    end_tick(stage);
    pass_on(stage, &stage->batch);
    return stage->merged;
}
