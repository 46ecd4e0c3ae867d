#include "pins/circuit.h"

#include <stddef.h>

void circuit_add_driver(circuit *wiring, pin_driver *driver)
{
    driver->next = wiring->drivers;
    wiring->drivers = driver;
    wiring->unsettled = true;
}

void circuit_add_resistors(circuit *wiring, pin_driver *resistors)
{
    resistors->next = wiring->resistors;
    wiring->resistors = resistors;
    wiring->unsettled = true;
}

void circuit_watch(circuit *wiring, pin_watcher *watcher)
{
    pin_watcher **link = &wiring->watchers;
    while (*link)
        link = &(*link)->next;
    watcher->next = NULL;
    *link = watcher;
}

static pin_mask net_around(const circuit *wiring, pin start)
{
    pin_mask net = 0;
    for (pin_mask reached = PIN_MASK(start); reached != net;) {
        const pin next = lowest_pin(reached & ~net);
        net |= PIN_MASK(next);
        reached |= wiring->wired[next] | wiring->closed[next];
    }
    return net;
}

static void find_nets(circuit *wiring)
{
    wiring->net_count = 0;
    for (pin_mask left = ALL_PINS; left != 0;) {
        const pin_mask net = net_around(wiring, lowest_pin(left));
        if (net & (net - 1))
            wiring->nets[wiring->net_count++] = net;
        left &= ~net;
    }
    wiring->unsettled = true;
}

void circuit_wire(circuit *wiring, pin a, pin b)
{
    wiring->wired[a] |= PIN_MASK(b);
    wiring->wired[b] |= PIN_MASK(a);
    find_nets(wiring);
}

void circuit_switch(circuit *wiring, pin a, pin b, bool closed)
{
    wiring->closed[a] = (wiring->closed[a] & ~PIN_MASK(b)) | (closed ? PIN_MASK(b) : 0);
    wiring->closed[b] = (wiring->closed[b] & ~PIN_MASK(a)) | (closed ? PIN_MASK(a) : 0);
    find_nets(wiring);
}

void circuit_cancel(circuit *wiring, event *what)
{
    if (!what->scheduled)
        return;
    event **link = &wiring->queue;
    while (*link != what)
        link = &(*link)->next;
    *link = what->next;
    what->scheduled = false;
}

/* A board has a handful of events, so a sorted list beats a heap. */
void circuit_schedule(circuit *wiring, event *what, time_ps due)
{
    circuit_cancel(wiring, what);
    if (due == TIME_NEVER)
        return;
    what->due = time_max(due, wiring->now);
    event **link = &wiring->queue;
    while (*link && (*link)->due <= what->due)
        link = &(*link)->next;
    what->next = *link;
    what->scheduled = true;
    *link = what;
}

static pin_levels resolve(const circuit *wiring, const pin_driver *driver)
{
    pin_levels levels = {0};
    for (; driver; driver = driver->next)
        levels = levels_resolve(levels, driver->levels);
    for (uint8_t i = 0; i < wiring->net_count; i++) {
        const pin_mask net = wiring->nets[i];
        levels.high |= (levels.high & net) ? net : 0;
        levels.low |= (levels.low & net) ? net : 0;
    }
    return levels;
}

static void settle(circuit *wiring)
{
    const pin_levels before = wiring->levels;
    wiring->unsettled = false;
    wiring->driven = resolve(wiring, wiring->drivers);
    wiring->pulls = resolve(wiring, wiring->resistors);
    const pin_levels after = wiring->levels = levels_pulled(wiring->driven, wiring->pulls);

    if (wiring->probe)
        wiring->probe->changed(wiring->probe->context, before, after);
    const pin_mask changed = levels_changed(before, after);
    for (pin_watcher *watcher = wiring->watchers; watcher; watcher = watcher->next) {
        if (watcher->pins & changed)
            watcher->changed(watcher->context, before, after);
    }
}

/* Does all that is due at the next instant. */
static void step(circuit *wiring)
{
    wiring->now = circuit_next_due(wiring);
    while (wiring->queue && wiring->queue->due <= wiring->now) {
        event *const due = wiring->queue;
        wiring->queue = due->next;
        due->scheduled = false;
        due->fire(due->context);
    }
    if (wiring->unsettled)
        settle(wiring);
}

void circuit_run_until(circuit *wiring, time_ps time)
{
    time = time_max(time, wiring->now);
    while (circuit_next_due(wiring) <= time)
        step(wiring);
    wiring->now = time;
}
