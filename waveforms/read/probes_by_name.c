#include "pins/pinout.h"
#include "waveforms/read/pin_names.h"
#include "waveforms/read/probes.h"

typedef struct {
    probe bit;
    unsigned family;
} candidate;

typedef struct {
    const signal_table *table;
    const capture_settings *settings;
    const probe_set *probes;
    candidate best[PIN_COUNT];
    failure *why;
} pin_search;

typedef bool candidate_visitor(pin_search *search, pin which, const candidate *found);

static bool is_mapped_already(const probe_set *probes, const probe *bit)
{
    for (pin_mask left = probes->mapped; left != 0; left &= left - 1) {
        if (same_bit(&probes->of_pin[lowest_pin(left)], bit))
            return true;
    }
    return false;
}

/* A port's name means the port only on the whole of it, or on bits that are numbered as its own:
 * A[15:0] is a latched address, and a wire called P1 is somebody's first probe. */
static bool holds_pin(const recorded_signal *signal, named_pins named, int32_t bit, uint32_t *place)
{
    *place = 0;
    if (named.count == 1)
        return signal->width == 1;
    const bit_range range = signal->range;
    const bool is_within = (uint32_t)(range.left - named.first_index) < named.count &&
                           (uint32_t)(range.right - named.first_index) < named.count;
    return is_within && (range.given || signal->width == named.count) &&
           signal_bit_place(signal, named.first_index + bit, place);
}

static bool visit_candidates(pin_search *search, candidate_visitor *visit)
{
    const pin_mask sought = search->settings->wanted & ~search->probes->mapped;
    for (size_t i = 0; i < search->table->count; i++) {
        const recorded_signal *const signal = &search->table->signals[i];
        const named_pins named = pins_called(signal->name, search->settings);
        for (uint8_t bit = 0; bit < named.count; bit++) {
            candidate found = {{.signal = signal, .width = signal->width}, named.family};
            const pin which = named.first + bit;
            if ((sought & PIN_MASK(which)) && holds_pin(signal, named, bit, &found.bit.place) &&
                !is_mapped_already(search->probes, &found.bit) && !visit(search, which, &found))
                return false;
        }
    }
    return true;
}

/* The outermost is the one on the board. */
static bool keep_best(pin_search *search, pin which, const candidate *found)
{
    candidate *const best = &search->best[which];
    if (!best->bit.signal || scope_depth(search->table, found->bit.signal->scope) <
                                 scope_depth(search->table, best->bit.signal->scope))
        *best = *found;
    return true;
}

static bool agrees_with_best(pin_search *search, pin which, const candidate *found)
{
    const candidate *const best = &search->best[which];
    const recorded_signal *const ours = best->bit.signal, *const other = found->bit.signal;
    if (!ours || same_bit(&best->bit, &found->bit))
        return true;
    if (best->family == found->family &&
        ((ours->width == 1) != (other->width == 1) ||
         scope_is_inside(search->table, other->scope, ours->scope)))
        return true;
    const bool is_port = ours->width == 8 && other->width == 8;
    const char *const name = is_port ? port_name((uint8_t)(which / 8)) : pin_name(which);
    return FAIL(search->why, "%s could be %s or %s; say which with --map %s=SIGNAL", name,
                signal_full_name(search->table, ours).text,
                signal_full_name(search->table, other).text, name);
}

/* Whether D0 to D7 are all there, with nothing to tell a data bus from unnamed channels. */
static bool has_doubtful_channels(const pin_search *search)
{
    if (!(search->settings->wanted & PORT_MASK(1)) || (search->probes->mapped & PORT_MASK(1)))
        return false;
    for (pin which = 0; which < PIN_COUNT; which++) {
        const recorded_signal *const signal = search->probes->of_pin[which].signal;
        if (signal && (which / 8 == 1 || default_channel_number(signal->name) >= 0))
            return false;
    }
    unsigned numbers = 0;
    for (size_t i = 0; i < search->table->count; i++) {
        const int number = default_channel_number(search->table->signals[i].name);
        if (number >= 0 && number < 8 && search->table->signals[i].width == 1)
            numbers |= 1U << number;
    }
    return numbers == 0xFF;
}

bool probes_find(probe_set *probes, const signal_table *table, const capture_settings *settings,
                 failure *why)
{
    pin_search search = {.table = table, .settings = settings, .probes = probes, .why = why};
    visit_candidates(&search, keep_best);
    if (!visit_candidates(&search, agrees_with_best))
        return false;
    for (pin which = 0; which < PIN_COUNT; which++) {
        if (search.best[which].bit.signal)
            probes->of_pin[which] = search.best[which].bit;
    }
    if (has_doubtful_channels(&search))
        return FAIL(why, "D0 to D7 could be a data bus or unnamed channels; say what they are, as "
                         "in --map AD=D7..D0, --map P2=D7..D0 or --map AS=D0, or ignore them with "
                         "--map AD=none");
    return true;
}
