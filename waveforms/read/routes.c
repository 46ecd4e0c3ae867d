#include "waveforms/read/routes.h"

#include <stdlib.h>

static route *route_for(route_table *routes, const recorded_signal *signal)
{
    for (size_t i = 0; i < routes->count; i++) {
        if (routes->routes[i].signal->channel == signal->channel)
            return &routes->routes[i];
    }
    route *const added = &routes->routes[routes->count++];
    added->signal = signal;
    routes->of_channel[signal->channel] = added;
    return added;
}

bool routes_build(route_table *routes, const signal_table *table, const probe_set *probes)
{
    for (size_t i = 0; i < table->count; i++) {
        if (table->signals[i].channel >= routes->channel_count)
            routes->channel_count = (size_t)table->signals[i].channel + 1;
    }
    routes->of_channel = calloc(routes->channel_count + 1, sizeof(const route *));
    if (!routes->of_channel)
        return false;
    for (pin which = 0; which < PIN_COUNT; which++) {
        const probe *const bit = &probes->of_pin[which];
        if (!bit->signal)
            continue;
        route *const to = route_for(routes, bit->signal);
        to->taps[to->tap_count++] = (tap){bit->place, (uint8_t)which};
        to->width = bit->width > to->width ? bit->width : to->width;
        to->pins |= PIN_MASK(which);
        to->inverted |= bit->inverted ? PIN_MASK(which) : 0;
        routes->pins |= PIN_MASK(which);
    }
    return true;
}

void routes_free(route_table *routes)
{
    free((void *)routes->of_channel);
}
