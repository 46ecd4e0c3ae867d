/* Port 0, DM and WAIT may each be plain I/O, which moves with no regard for the strobes. */
#include "timing/checkers/bus/survey.h"

#include "timing/checkers/bus/decoder.h"

/* A pin that has also moved between transfers is I/O only if it often moves within them. */
enum { OFTEN = 3, BETWEEN_PER_WITHIN = 4 };

typedef struct {
    uint32_t between, within;
} move_count;

static bool is_plain_io(move_count moves)
{
    return moves.within > 0 &&
           (moves.between == 0 ||
            (moves.within >= OFTEN && moves.between < BETWEEN_PER_WITHIN * moves.within));
}

static void ignore_cycle(void *context, const bus_record *cycle)
{
    (void)context;
    (void)cycle;
}

typedef struct {
    move_count port0[8], dm;
    uint32_t wait_in_cycle, wait_elsewhere;
} pin_moves;

static void tally(move_count *moves, bool moved, bool strobing)
{
    moves->within += moved && strobing;
    moves->between += moved && !strobing;
}

static pin_moves count_moves(pin_mask seen, chip_family family, pin dm_pin, instant_list start)
{
    pin_moves moves = {0};
    cycle_decoder decoder;
    cycle_decoder_init(&decoder, seen, 0, (bus_listener){.cycle = ignore_cycle});
    pin_levels known = {0}; /* the last 0 or 1 of each pin */
    for (const instant *now = start.items; now < start.items + start.count; now++) {
        const bool was_strobing = cycle_decoder_is_strobing(&decoder);
        cycle_decoder_step(&decoder, now->time, now->levels);
        const pin_mask defined = levels_defined(now->levels) & seen;
        const pin_mask moved = levels_changed(known, now->levels) & defined & levels_defined(known);
        known = levels_replace(known, defined, now->levels);
        if (!moved || !decoder.open)
            continue;
        const bool strobing = was_strobing && cycle_decoder_is_strobing(&decoder);
        for (pin bit = 0; bit < 8; bit++)
            tally(&moves.port0[bit], moved & port0_group(family, bit), strobing);
        tally(&moves.dm, moved & PIN_MASK(dm_pin), strobing);
        if (moved & now->levels.low & PIN_MASK(PIN_WAIT)) {
            const bool in_cycle = !record_is_transfer(&decoder.cycle) || decoder.as_fell != UNSEEN;
            ++*(in_cycle ? &moves.wait_in_cycle : &moves.wait_elsewhere);
        }
    }
    return moves;
}

void survey_bus_pins(bus_settings *settings, chip_family family, pin dm_pin, instant_list start)
{
    const pin_moves moves = count_moves(settings->seen, family, dm_pin, start);
    settings->address_pins = settings->proven_address_pins = 0;
    for (pin bit = 0; bit < 8; bit++) {
        if (is_plain_io(moves.port0[bit]))
            continue;
        settings->address_pins |= PIN_MASK(bit);
        if (moves.port0[bit].between > 0)
            settings->proven_address_pins |= PIN_MASK(bit);
    }
    settings->dm = moves.dm.between > 1 && !is_plain_io(moves.dm) ? PIN_MASK(dm_pin) : 0;
    settings->heeds_wait = family == FAMILY_SUPER8 && (settings->seen & PIN_MASK(PIN_WAIT)) &&
                           8 * moves.wait_elsewhere <= moves.wait_in_cycle;
}
