#include "timing/checkers/bus/decoder.h"

#define AS PIN_MASK(PIN_AS)
#define DS PIN_MASK(PIN_DS)

enum { RESET_PULSES = 3, CHANGES_KEPT_FOR_HOLD = 12 };

void cycle_decoder_init(cycle_decoder *decoder, pin_mask seen, pin_mask address_pins,
                        bus_listener listener)
{
    *decoder = (cycle_decoder){.seen = seen, .listener = listener, .address_pins = address_pins};
    decoder->port0_changed = decoder->port1_changed = decoder->rw_changed = UNSEEN;
    decoder->as_fell = decoder->wait_fell = decoder->early_ds_fall = decoder->overlap = UNSEEN;
}

static void tell(const cycle_decoder *decoder, bus_oddity what, time_ps time)
{
    if (decoder->listener.oddity)
        decoder->listener.oddity(decoder->listener.context, what, time);
}

static void close_cycle(cycle_decoder *decoder)
{
    if (decoder->open && !cycle_decoder_is_strobing(decoder))
        decoder->listener.cycle(decoder->listener.context, &decoder->cycle);
    decoder->open = false;
}

/* What the pins do as a reset begins says nothing about the last cycle's hold times. */
static void lose_step(cycle_decoder *decoder)
{
    close_cycle(decoder);
    decoder->as_fell = decoder->early_ds_fall = decoder->overlap = UNSEEN;
}

static port1_state port1_at(time_ps time, pin_levels levels)
{
    return (port1_state){time, port_of(levels.high, 1), port_of(levels.low, 1)};
}

static void open_cycle(cycle_decoder *decoder, time_ps as_rise)
{
    bus_record *const cycle = &decoder->cycle;
    cycle->next_as_fall = decoder->as_fell;
    cycle->next_as_rise = as_rise;
    close_cycle(decoder);
    decoder->open = true;
    cycle->as_fall = decoder->as_fell;
    cycle->as_rise = as_rise;
    cycle->ds_fall = cycle->ds_rise = cycle->next_as_fall = cycle->next_as_rise = UNSEEN;
    cycle->latched = cycle->strobed = decoder->levels;
    cycle->port0_settled = decoder->port0_changed;
    cycle->rw_settled = decoder->rw_changed;
    cycle->port0_left = cycle->rw_left = cycle->wait_rise = cycle->wait_fall_again = UNSEEN;
    const bool waiting = !reads_high(decoder->levels, PIN_WAIT) && decoder->as_fell != UNSEEN &&
                         decoder->wait_fell >= decoder->as_fell;
    cycle->wait_fall = waiting ? decoder->wait_fell : UNSEEN;
    cycle->port1[0] = port1_at(decoder->port1_changed, decoder->levels);
    cycle->port1_count = 1;
    decoder->as_fell = UNSEEN;
}

/* When a noisy bus fills the list, the latest change replaces the one before it. */
static void note_port1(cycle_decoder *decoder, time_ps time)
{
    bus_record *const cycle = &decoder->cycle;
    const bool after_ds = record_is_transfer(cycle);
    if (cycle->port1_count < PORT1_CHANGES_MAX - (after_ds ? 0 : CHANGES_KEPT_FOR_HOLD))
        cycle->port1_count++;
    cycle->port1[cycle->port1_count - 1] = port1_at(time, decoder->levels);
}

static void note_wait(cycle_decoder *decoder, time_ps time, bool high)
{
    bus_record *const cycle = &decoder->cycle;
    if (!high)
        decoder->wait_fell = time;
    if (!decoder->open)
        return;
    if (high && cycle->wait_fall != UNSEEN && cycle->wait_rise == UNSEEN)
        cycle->wait_rise = time;
    else if (!high && cycle->wait_fall == UNSEEN && !record_is_transfer(cycle))
        cycle->wait_fall = time;
    else if (!high && cycle->wait_fall != UNSEEN && cycle->wait_fall_again == UNSEEN)
        cycle->wait_fall_again = time;
}

static void note_lines(cycle_decoder *decoder, time_ps time, pin_mask changed)
{
    bus_record *const cycle = &decoder->cycle;
    const bool strobed = decoder->open && cycle->ds_fall != UNSEEN;
    if (changed & PORT_MASK(1)) {
        decoder->port1_changed = time;
        if (decoder->open)
            note_port1(decoder, time);
    }
    if (changed & decoder->address_pins) {
        decoder->port0_changed = time;
        if (strobed && cycle->port0_left == UNSEEN &&
            (changed & decoder->address_pins & levels_defined(cycle->strobed)))
            cycle->port0_left = time;
    }
    if (changed & PIN_MASK(PIN_RW)) {
        decoder->rw_changed = time;
        if (strobed && cycle->rw_left == UNSEEN)
            cycle->rw_left = time;
    }
}

static void begin_transfer(cycle_decoder *decoder, time_ps ds_fall)
{
    bus_record *const cycle = &decoder->cycle;
    cycle->ds_fall = ds_fall;
    cycle->strobed = decoder->levels;
    cycle->port0_settled = decoder->port0_changed;
    cycle->rw_settled = decoder->rw_changed;
}

static void ds_fell(cycle_decoder *decoder, time_ps time)
{
    decoder->overlaps = 0;
    if (!(decoder->seen & AS))
        open_cycle(decoder, UNSEEN);
    if (!reads_high(decoder->levels, PIN_AS))
        decoder->early_ds_fall = decoder->as_fell != UNSEEN ? time : UNSEEN;
    else if (decoder->open && decoder->cycle.ds_fall == UNSEEN)
        begin_transfer(decoder, time);
    else if (decoder->open)
        decoder->overlap = time; /* judged when DS rises, as this may be the start of a reset */
}

static void ds_rose(cycle_decoder *decoder, time_ps time)
{
    if (cycle_decoder_is_strobing(decoder))
        decoder->cycle.ds_rise = time;
    else if (decoder->early_ds_fall != UNSEEN)
        tell(decoder, ODDITY_SECOND_DS, decoder->early_ds_fall);
    else if (decoder->overlap != UNSEEN && decoder->overlaps == 0)
        tell(decoder, ODDITY_SECOND_DS, decoder->overlap);
    else if (decoder->overlap != UNSEEN)
        tell(decoder,
             decoder->overlaps >= RESET_PULSES && !(decoder->seen & PIN_MASK(PIN_RESET))
                 ? ODDITY_RESET
                 : ODDITY_AS_WITHIN_DS,
             decoder->overlap);
    decoder->early_ds_fall = decoder->overlap = UNSEEN;
}

static void as_rose(cycle_decoder *decoder, time_ps time, bool ds_was_low)
{
    if (!ds_was_low || decoder->early_ds_fall != UNSEEN) {
        open_cycle(decoder, time);
        if (ds_was_low)
            begin_transfer(decoder, decoder->early_ds_fall);
        decoder->early_ds_fall = UNSEEN;
        return;
    }
    if (decoder->open && decoder->overlap == UNSEEN)
        decoder->overlap = time;
    decoder->overlaps++;
    decoder->as_fell = UNSEEN;
    close_cycle(decoder);
}

/* Changes at one instant are taken in the order of a correct cycle. */
void cycle_decoder_step(cycle_decoder *decoder, time_ps time, pin_levels levels)
{
    levels = levels_replace((pin_levels){0}, decoder->seen, levels);
    const pin_levels before = decoder->started ? decoder->levels : levels;
    const pin_mask changed = levels_changed(before, levels);
    const pin_mask moved = levels_read(before) ^ levels_read(levels);
    const pin_mask rose = moved & levels_read(levels), fell = moved & ~rose;
    const pin_mask undefined =
        ((levels.high & levels.low) | (before.high & before.low)) & (AS | DS);
    decoder->started = true;
    decoder->levels = levels;
    if (UNLIKELY(undefined || !reads_high(levels, PIN_RESET))) {
        if (decoder->open && reads_high(levels, PIN_RESET))
            tell(decoder, ODDITY_STROBE_UNDEFINED, time);
        lose_step(decoder);
        decoder->port0_changed = decoder->port1_changed = decoder->rw_changed = UNSEEN;
        return;
    }
    if (rose & DS)
        ds_rose(decoder, time);
    note_lines(decoder, time, changed);
    if (fell & AS)
        decoder->as_fell = time;
    if (moved & PIN_MASK(PIN_WAIT))
        note_wait(decoder, time, (rose & PIN_MASK(PIN_WAIT)) != 0);
    if (rose & AS)
        as_rose(decoder, time, !reads_high(levels, PIN_DS) && !(fell & DS));
    if (fell & DS)
        ds_fell(decoder, time);
}

void cycle_decoder_finish(cycle_decoder *decoder)
{
    decoder->cycle.next_as_fall = decoder->as_fell;
    if (decoder->overlap != UNSEEN && decoder->overlaps > 0)
        ds_rose(decoder, UNSEEN);
    close_cycle(decoder);
}
