#include "sim/board/peer.h"

#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "pins/pinout.h"

enum {
    RESPOND_CLOCKS = 2, /* keeps DAV and RDY high for as long as an interrupt input needs */
    START_CLOCKS = 100, /* time for the firmware to enable its interrupts after the handshake */
    STROBE_PERIOD_CLOCKS = 400, /* time for an unhurried interrupt handler */
};

typedef enum {
    PEER_OFF,
    SOURCE_AWAITS_READY,
    SOURCE_RESPONDS,
    SOURCE_SETS_UP,
    SOURCE_AWAITS_BUSY,
    SINK_AWAITS_DATA,
    SINK_RESPONDS,
    SINK_AWAITS_RELEASE,
    SINK_RECOVERS,
} peer_phase;

struct peer {
    machine *host;
    const board_peer *description;
    time_ps respond, setup, hold, width, period, start;
    pin own_pin, chip_pin; /* DAV and RDY for a source, the reverse for a sink */
    FILE *file;            /* a sink's is the caller's */
    int next_byte;         /* of a source, or EOF */
    uint64_t bytes;

    peer_phase phase;
    bool strobes;
    pin_mask data_pins;
    time_ps fell_at; /* its own pin, for the last byte */
    bool was_enabled;
    occasion faced_wrong_way;

    pin_driver driver;
    pin_watcher pin_watch;
    use_watcher use_watch;
    event step, strobe_end, hold_end;
};

static bool is_given(figure value)
{
    return value.standing == FIGURE_KNOWN;
}

static time_ps given_or(figure value, time_ps otherwise)
{
    return is_given(value) ? value.time : otherwise;
}

static time_ps now(const peer *device)
{
    return device->host->wiring.now;
}

static void drive_own_pin(peer *device, level value)
{
    const pin_mask mask = PIN_MASK(device->own_pin);
    circuit_drive(&device->host->wiring, &device->driver, mask, levels_all(mask, value));
}

static void drive_data(peer *device, pin_levels levels)
{
    circuit_drive(&device->host->wiring, &device->driver, PORT_MASK(device->description->port),
                  levels_replace((pin_levels){0}, device->data_pins, levels));
}

static void step_at(peer *device, peer_phase phase, time_ps time)
{
    device->phase = phase;
    circuit_schedule(&device->host->wiring, &device->step, time);
}

static bool chip_pin_is_high(const peer *device)
{
    return reads_high(device->host->wiring.levels, device->chip_pin);
}

static bool read_next_byte(peer *device, failure *why)
{
    device->next_byte = getc_unlocked(device->file);
    return device->next_byte != EOF || !ferror(device->file) ||
           FAIL_AT(why, device->host->layout->path, device->description->line, "cannot read %s: %s",
                   device->description->file, strerror(errno));
}

/* Puts the next byte out once the chip is ready, and the last one's strobe and hold are over. */
static void source_offer(peer *device)
{
    device->phase = SOURCE_AWAITS_READY;
    if (device->next_byte == EOF || device->strobe_end.scheduled ||
        !(device->strobes || chip_pin_is_high(device)))
        return;
    time_ps time = now(device) + device->respond;
    if (device->bytes > 0)
        time = time_max(time,
                        device->fell_at + time_max(device->hold, device->period - device->setup));
    step_at(device, SOURCE_RESPONDS, time_max(time, device->start));
}

static void source_strobe(peer *device)
{
    circuit *const wiring = &device->host->wiring;
    drive_own_pin(device, LEVEL_LOW);
    device->fell_at = now(device);
    device->bytes++;
    device->phase = device->strobes ? SOURCE_AWAITS_READY : SOURCE_AWAITS_BUSY;
    if (device->strobes || is_given(device->description->width))
        circuit_schedule(wiring, &device->strobe_end, now(device) + device->width);
    if (is_given(device->description->hold))
        circuit_schedule(wiring, &device->hold_end, now(device) + device->hold);

    failure why;
    if (!read_next_byte(device, &why))
        machine_fail(device->host, &why);
}

static void source_sees_busy(peer *device)
{
    device->phase = SOURCE_AWAITS_READY;
    if (!is_given(device->description->width))
        circuit_schedule(&device->host->wiring, &device->strobe_end,
                         time_max(now(device) + device->respond, device->fell_at + device->width));
}

static void end_strobe(void *context)
{
    peer *const device = context;
    drive_own_pin(device, LEVEL_HIGH);
    if (device->phase == SOURCE_AWAITS_READY)
        source_offer(device);
}

static void end_hold(void *context)
{
    drive_data(context, (pin_levels){0});
}

static void sink_take(peer *device)
{
    device->bytes++;
    if (device->file)
        putc_unlocked(port_of(levels_read(device->host->wiring.levels), device->description->port),
                      device->file);
}

static void sink_follow(peer *device)
{
    const bool available = !chip_pin_is_high(device);
    if (device->strobes) {
        if (available && now(device) >= device->start)
            sink_take(device);
    } else if (device->phase == SINK_AWAITS_DATA && available) {
        step_at(device, SINK_RESPONDS, now(device) + device->respond);
    } else if (device->phase == SINK_AWAITS_RELEASE && !available) {
        /* The next byte is taken `respond` after RDY rises, at the earliest. */
        const time_ps busy = time_max(device->width, device->period - device->respond);
        step_at(device, SINK_RECOVERS,
                time_max(now(device) + device->respond, device->fell_at + busy));
    }
}

static void take_step(void *context)
{
    peer *const device = context;
    switch (device->phase) {
    case SOURCE_RESPONDS:
        circuit_cancel(&device->host->wiring, &device->hold_end);
        drive_data(device, levels_of_port(device->description->port, (uint8_t)device->next_byte));
        step_at(device, SOURCE_SETS_UP, now(device) + device->setup);
        break;
    case SOURCE_SETS_UP:
        source_strobe(device);
        break;
    case SINK_RESPONDS:
        sink_take(device);
        drive_own_pin(device, LEVEL_LOW);
        device->fell_at = now(device);
        device->phase = SINK_AWAITS_RELEASE;
        sink_follow(device);
        break;
    case SINK_RECOVERS:
        drive_own_pin(device, LEVEL_HIGH);
        device->phase = SINK_AWAITS_DATA;
        sink_follow(device);
        break;
    default:
        break;
    }
}

static void chip_pin_changed(void *context, pin_levels before, pin_levels after)
{
    peer *const device = context;
    const bool high = reads_high(after, device->chip_pin);
    if (device->phase == PEER_OFF || high == reads_high(before, device->chip_pin))
        return;
    if (!device->description->source)
        sink_follow(device);
    else if (device->phase == SOURCE_AWAITS_BUSY && !high)
        source_sees_busy(device);
    else if (device->phase == SOURCE_AWAITS_READY && high)
        source_offer(device);
}

static void switch_on(peer *device)
{
    const board_peer *const description = device->description;
    const time_ps strobe_period = machine_time(device->host, STROBE_PERIOD_CLOCKS);
    device->period = given_or(description->period, device->strobes ? strobe_period : 0);
    device->start =
        given_or(description->start,
                 description->source ? now(device) + machine_time(device->host, START_CLOCKS) : 0);

    if (description->source && device->strobes && device->next_byte != EOF)
        step_at(device, SOURCE_RESPONDS, device->start);
    else if (description->source)
        source_offer(device);
    else if (device->strobes)
        device->phase = SINK_AWAITS_DATA;
    else
        step_at(device, SINK_RECOVERS, device->start);
}

static void switch_off(peer *device)
{
    const board_peer *const description = device->description;
    circuit *const wiring = &device->host->wiring;
    device->phase = PEER_OFF;
    circuit_cancel(wiring, &device->step);
    circuit_cancel(wiring, &device->strobe_end);
    drive_data(device, (pin_levels){0});
    if (description->source)
        drive_own_pin(device, LEVEL_HIGH);
    else if (!description->strobe_only)
        drive_own_pin(device,
                      now(device) < given_or(description->start, 0) ? LEVEL_LOW : LEVEL_HIGH);
}

static const handshake_use *enabled_handshake(const peer *device)
{
    for (size_t i = 0; i < HANDSHAKE_MAX; i++) {
        const handshake_use *const use = &device->host->use.handshakes[i];
        if (use->enabled && use->port == device->description->port)
            return use;
    }
    return NULL;
}

/* Port 0 can still shake hands while its low bits carry address. */
static bool check_port_is_free(const peer *device, failure *why)
{
    const board_peer *const description = device->description;
    return !(device->host->use.bus & PORT_BITS(description->port, 0x80)) ||
           FAIL_AT(why, device->host->layout->path, description->line,
                   "[handshake %s] is on %s, which the firmware uses as the bus; move the device "
                   "to another port",
                   description->name, port_name(description->port));
}

static void use_changed(void *context)
{
    peer *const device = context;
    const board_peer *const description = device->description;
    failure why;
    if (!check_port_is_free(device, &why))
        machine_fail(device->host, &why);

    const handshake_use *const use = enabled_handshake(device);
    const bool enabled = use && use->input == description->source;
    if (use && !enabled && !device->faced_wrong_way.has_time) {
        device->faced_wrong_way = occasion_at(now(device));
        device->faced_wrong_way.has_pc = true;
        device->faced_wrong_way.pc = device->host->instruction_pc;
    }
    device->was_enabled |= enabled;
    device->strobes = description->strobe_only || (enabled && use->strobed);
    device->data_pins = enabled ? PORT_BITS(description->port, use->data_bits)
                                : PORT_MASK(description->port) &
                                      ~(device->host->use.outputs | device->host->use.bus);

    const bool runs_free = description->strobe_only && is_given(description->start) && !use;
    if (!enabled && !runs_free)
        switch_off(device);
    else if (device->phase == PEER_OFF)
        switch_on(device);
}

/* Twice the chip's minimum. */
static time_ps ample(const machine *host, chip_parameter parameter)
{
    return 2 * parameter_limit(&host->layout->speed, parameter, (bus_mode){0});
}

static void choose_times(peer *device)
{
    const board_peer *const description = device->description;
    const machine *const host = device->host;
    device->respond = given_or(description->respond, machine_time(host, RESPOND_CLOCKS));
    device->setup = given_or(description->setup, 50 * PS_PER_NS);
    device->hold = given_or(description->hold, ample(host, PARAM_ThDI_DAV));
    device->width =
        given_or(description->width, description->source ? ample(host, PARAM_TwDAV) : 0);
}

static bool prepare(peer *device, failure *why)
{
    const board_peer *const description = device->description;
    const char *const path = device->host->layout->path;
    pin dav = PIN_COUNT, rdy = PIN_COUNT;
    if (!chip_handshake_pins(device->host->chip, description->port, description->source, &dav,
                             &rdy))
        return FAIL_AT(why, path, description->line, "the %s has no handshake on %s",
                       device->host->chip->name, port_name(description->port));
    device->own_pin = description->source ? dav : rdy;
    device->chip_pin = description->source ? rdy : dav;
    choose_times(device);
    if (!description->source)
        return true;
    device->file = fopen(description->file, "rb");
    if (!device->file)
        return FAIL_AT(why, path, description->line, "cannot open %s: %s", description->file,
                       strerror(errno));
    return read_next_byte(device, why);
}

peer *peer_create(machine *host, const board_peer *description, FILE *taken, failure *why)
{
    peer *const device = malloc(sizeof *device);
    if (!device) {
        failure_set_no_memory(why);
        return NULL;
    }
    *device = (peer){
        .host = host,
        .description = description,
        .file = description->source ? NULL : taken,
        .next_byte = EOF,
        .pin_watch = {.changed = chip_pin_changed, .context = device},
        .use_watch = {.changed = use_changed, .context = device},
        .step = {.fire = take_step, .context = device},
        .strobe_end = {.fire = end_strobe, .context = device},
        .hold_end = {.fire = end_hold, .context = device},
    };
    if (!prepare(device, why) || !check_port_is_free(device, why)) {
        peer_destroy(device);
        return NULL;
    }
    device->pin_watch.pins = PIN_MASK(device->chip_pin);
    circuit_add_driver(&host->wiring, &device->driver);
    circuit_watch(&host->wiring, &device->pin_watch);
    machine_watch_use(host, &device->use_watch);
    switch_off(device);
    use_changed(device);
    return device;
}

void peer_destroy(peer *device)
{
    if (device && device->description->source && device->file)
        fclose(device->file);
    free(device);
}

void peer_finish(peer *device)
{
    const board_peer *const description = device->description;
    report *const findings = device->host->findings;
    const char *const port = port_name(description->port);
    if (!device->was_enabled && device->faced_wrong_way.has_time)
        check_breach(findings, report_check(findings, description->name, "direction", SIDE_BOARD),
                     device->faced_wrong_way,
                     "it is a %s (line %" PRIu64 "), but the firmware made %s an %s",
                     description->source ? "source" : "sink", description->line, port,
                     description->source ? "output" : "input");
    else if (!device->was_enabled)
        report_note(findings, description->name, "never-enabled", occasion_at(now(device)),
                    "the firmware never enabled the handshake on %s", port);
    else if (device->next_byte != EOF)
        report_note(findings, description->name, "not-sent", occasion_at(now(device)),
                    "the run ended after %" PRIu64 " byte%s of %s, with more to send",
                    device->bytes, device->bytes == 1 ? "" : "s", description->file);
}
