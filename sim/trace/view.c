#include "sim/trace/view.h"

#include "pins/pinout.h"
#include "pins/support/words.h"

enum { SHOWN_CLOCKS = 21, SHOWN_BITS = 40 };

void view_sees(view_finder *finder, sight what, time_ps time)
{
    static const uint32_t shown[SIGHT_COUNT] = {
        [SIGHT_HANDSHAKE] = 12, [SIGHT_SERIAL] = 1, [SIGHT_TRANSFER] = 1, [SIGHT_PORT] = 8};
    if (time < finder->begin || finder->sights[what].events == shown[what])
        return;
    if (finder->sights[what].events++ == 0)
        finder->sights[what].first = time;
    finder->sights[what].until = time;
}

void view_sees_pins(view_finder *finder, const machine *host, pin_mask changed)
{
    const pin_use *const use = &host->use;
    const time_ps now = host->wiring.now;
    const pin_mask fell = changed & ~levels_read(host->wiring.levels);
    for (const handshake_use *port = use->handshakes; port < use->handshakes + HANDSHAKE_MAX;
         port++) {
        if (!port->enabled)
            continue;
        finder->handshakes[port->port] = *port;
        const pin_mask edges = finder->sights[SIGHT_HANDSHAKE].events ? changed : fell;
        if (edges & (PIN_MASK(port->dav) | PIN_MASK(port->rdy)))
            view_sees(finder, SIGHT_HANDSHAKE, now);
    }
    if (use->transmit.bit_time && finder->sights[SIGHT_SERIAL].events == 0 &&
        (fell & (PIN_MASK(use->transmit.line) | PIN_MASK(use->receive.line)))) {
        view_sees(finder, SIGHT_SERIAL, now);
        finder->sights[SIGHT_SERIAL].until += SHOWN_BITS * use->transmit.bit_time;
    }
    if (host->reset.started && (changed & (PIN_MASK(PIN_RESET) - 1)))
        view_sees(finder, SIGHT_PORT, now);
}

static void add_alias(view_finder *finder, const char *group, const char *role, const char *pins,
                      signal_id signal)
{
    if (signal == NO_SIGNAL)
        return;
    wave_alias *const alias = &finder->aliases[finder->alias_count++];
    *alias = (wave_alias){.signal = signal};
    append_text(alias->group, sizeof alias->group, "%s", group);
    append_text(alias->label, sizeof alias->label, pins ? "%s (%s)" : "%s", role, pins);
}

static void name_pin(view_finder *finder, const signal_set *signals, const char *group,
                     const char *role, pin which)
{
    add_alias(finder, group, role, pin_name(which), signal_showing(signals, PIN_MASK(which)));
}

static void name_handshake(view_finder *finder, const signal_set *signals, const handshake_use *use)
{
    char group[SIGNAL_NAME_SIZE] = "";
    append_text(group, sizeof group, "%s handshake", port_name(use->port));
    name_pin(finder, signals, group, "DAV", use->dav);
    name_pin(finder, signals, group, "RDY", use->rdy);
    add_alias(finder, group, "data", port_name(use->port),
              signal_showing(signals, PORT_MASK(use->port)));
    add_alias(finder, group, "state", NULL, signals->ports.handshake_state[use->port]);
    add_alias(finder, group, "byte", NULL, signals->ports.handshake_byte[use->port]);
}

void view_name_traffic(view_finder *finder, const signal_set *signals, const pin_use *use)
{
    for (size_t port = 0; port < PORT_COUNT; port++) {
        if (finder->handshakes[port].enabled)
            name_handshake(finder, signals, &finder->handshakes[port]);
    }
    if (finder->sights[SIGHT_SERIAL].events == 0)
        return;
    name_pin(finder, signals, "serial", "RxD", use->receive.line);
    add_alias(finder, "serial", "received", NULL, signals->ports.rx_char);
    name_pin(finder, signals, "serial", "TxD", use->transmit.line);
    add_alias(finder, "serial", "sent", NULL, signals->ports.tx_char);
}

wave_view view_choose(view_finder *finder, const canvas *page, time_ps violation, time_ps end)
{
    const machine *const host = page->host;
    time_ps centre = time_max(finder->begin, machine_time(host, host->reset.first_start));
    time_ps span = machine_time(host, SHOWN_CLOCKS);
    sight what = 0;
    while (what < SIGHT_COUNT && finder->sights[what].events == 0)
        what++;
    if (violation >= finder->begin && violation <= end) {
        centre = violation;
    } else {
        violation = TIME_NEVER;
        if (what < SIGHT_COUNT) {
            centre = finder->sights[what].first;
            span = time_max(span, (finder->sights[what].until - centre) / 4 * 5);
        }
    }
    view_name_traffic(finder, page->signals, &host->use);
    const time_ps lead = violation == TIME_NEVER ? span / 6 : span / 2;
    const time_ps from = time_max(finder->begin, time_min(centre - lead, end - span));
    return (wave_view){.from = from,
                       .to = time_min(from + span, end),
                       .marker = violation,
                       .aliases = finder->aliases,
                       .alias_count = finder->alias_count};
}
