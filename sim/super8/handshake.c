#include "sim/super8/handshake.h"

#include "pins/pinout.h"
#include "sim/super8/state.h"

enum { CHANNEL_COUNT = 2 };

static pin in_pin(const handshake_use *use)
{
    return use->input ? use->dav : use->rdy;
}

static pin out_pin(const handshake_use *use)
{
    return use->input ? use->rdy : use->dav;
}

static bool drives_out(const handshake_use *use)
{
    return use->enabled && !(use->input && use->strobed);
}

static time_ps present(const super8_handshake *channel)
{
    return channel->cpu->host->wiring.now;
}

static time_ps next_rdy_edge(const super8_handshake *channel, bool dav_high)
{
    if (!channel->out_low)
        return channel->owes_edge ? channel->filled_at + channel->to_fall : TIME_NEVER;
    if (channel->full || !dav_high)
        return TIME_NEVER;
    return time_max(channel->in_rose_at, channel->out_moved_at) + channel->to_rise;
}

static time_ps next_dav_edge(const super8_handshake *channel, bool rdy_high)
{
    if (channel->use.strobed && channel->out_low)
        return channel->out_moved_at + channel->width;
    if (channel->out_low)
        return channel->owes_edge ? channel->in_fell_at + channel->to_rise : TIME_NEVER;
    if (!channel->full || !(channel->use.strobed || rdy_high))
        return TIME_NEVER;
    if (channel->use.strobed)
        return time_max(channel->filled_at, channel->out_moved_at) + channel->setup;
    return time_max(channel->filled_at + channel->setup,
                    time_max(channel->in_rose_at, channel->out_moved_at) + channel->to_fall);
}

static void plan(super8_handshake *channel)
{
    const bool in_high = super8_pin_high(channel->cpu, in_pin(&channel->use));
    time_ps due = TIME_NEVER;
    if (drives_out(&channel->use))
        due = (channel->use.input ? next_rdy_edge : next_dav_edge)(channel, in_high);
    circuit_schedule(&channel->cpu->host->wiring, &channel->move, due);
}

static void move_out(void *context)
{
    super8_handshake *const channel = context;
    super8 *const cpu = channel->cpu;
    const pin out = out_pin(&channel->use);
    channel->out_low = !channel->out_low;
    channel->out_moved_at = present(channel);
    channel->owes_edge = false;
    if (channel->use.strobed && channel->out_low)
        channel->full = false;
    super8_port_lend(cpu, out, level_if(!channel->out_low));
    if (!(cpu->ports.outputs & PIN_MASK(out)))
        report_note(cpu->host->findings, port_name(channel->use.port), "not-an-output",
                    occasion_at(present(channel)),
                    "the handshake cannot drive %s until P2CM makes it an output", pin_name(out));
    plan(channel);
}

static void latch_byte(super8_handshake *channel, pin_levels levels)
{
    machine *const host = channel->cpu->host;
    const uint8_t port = channel->use.port;
    const uint8_t byte = port_of(levels_read(levels), port);
    if (!channel->use.strobed && (channel->full || channel->owes_edge || channel->out_low)) {
        machine_byte_lost(host, port, byte, SIDE_DEVICE, "was offered while the port was busy");
        return;
    }
    if (channel->full)
        machine_byte_lost(host, port, channel->latch, SIDE_FIRMWARE,
                          "was replaced by the next strobe before it was read");
    channel->latch = byte;
    channel->full = channel->owes_edge = true;
    channel->filled_at = present(channel);
}

static void in_changed(void *context, pin_levels before, pin_levels after)
{
    super8_handshake *const channel = context;
    const bool high = reads_high(after, in_pin(&channel->use));
    if (high == reads_high(before, in_pin(&channel->use)))
        return;
    if (high) {
        channel->in_rose_at = present(channel);
    } else if (channel->use.input) {
        latch_byte(channel, after);
    } else if (channel->out_low && !channel->owes_edge) {
        channel->in_fell_at = present(channel);
        channel->full = false;
        channel->owes_edge = true;
    }
    plan(channel);
}

void super8_handshakes_create(super8 *cpu)
{
    for (size_t i = 0; i < CHANNEL_COUNT; i++) {
        super8_handshake *const channel = &cpu->handshakes[i];
        *channel = (super8_handshake){.cpu = cpu,
                                      .move = {.fire = move_out, .context = channel},
                                      .watcher = {.changed = in_changed, .context = channel}};
        circuit_watch(&cpu->host->wiring, &channel->watcher);
    }
}

/* The port's lowest bit that is not given to the bus decides the direction. */
static handshake_use wanted_use(const super8 *cpu, uint32_t index)
{
    const uint8_t control = cpu->cells[CELL_H0C + index];
    const uint8_t port = index == 1 ? 0 : (control & H0C_PORT1) ? 1 : 4;
    const pin_mask available = PORT_MASK(port) & ~cpu->ports.bus;
    if (!(control & HC_ENABLE) || !available)
        return (handshake_use){0};
    const bool input = !(cpu->ports.outputs & PIN_MASK(lowest_pin(available)));
    handshake_use use = {
        .enabled = true,
        .input = input,
        .strobed = !(control & HC_INTERLOCKED),
        .deskew = control >> 4,
        .port = port,
        .data_bits = port_of(available & (input ? ~cpu->ports.outputs : cpu->ports.outputs), port),
    };
    chip_handshake_pins(cpu->host->chip, port, input, &use.dav, &use.rdy);
    return use;
}

static void look_up_delays(super8_handshake *channel)
{
    const chip_speed *const speed = &channel->cpu->host->layout->speed;
    const bool input = channel->use.input;
    const bus_mode plain = {0};
    const bus_mode deskewed = {.waits = channel->use.deskew};
    channel->to_fall = parameter_limit(speed, input ? PARAM_TdDAVIf_RDY : PARAM_TdRDYr_DAV, plain);
    channel->to_rise = parameter_limit(speed, input ? PARAM_TdDAVIr_RDY : PARAM_TdRDY_DAV, plain);
    channel->setup = parameter_limit(speed, PARAM_TdDO_DAV, deskewed);
    channel->width = parameter_limit(speed, PARAM_TwDAVO, deskewed);
}

static void configure(super8_handshake *channel, const handshake_use *use)
{
    const handshake_use old = channel->use;
    channel->use = *use;
    if (use->enabled)
        look_up_delays(channel);
    if (use->enabled == old.enabled && use->input == old.input && use->strobed == old.strobed &&
        use->port == old.port)
        return;
    channel->full = channel->owes_edge = channel->out_low = false;
    channel->in_rose_at = channel->out_moved_at = 0;
    channel->watcher.pins =
        use->enabled && (use->input || !use->strobed) ? PIN_MASK(in_pin(use)) : 0;
    circuit_cancel(&channel->cpu->host->wiring, &channel->move);
    if (drives_out(&old))
        super8_port_lend(channel->cpu, out_pin(&old), LEVEL_FLOAT);
    if (drives_out(use))
        super8_port_lend(channel->cpu, out_pin(use), LEVEL_HIGH);
}

void super8_handshakes_configure(super8 *cpu)
{
    pin_use use = cpu->host->use;
    for (uint32_t index = 0; index < CHANNEL_COUNT; index++) {
        use.handshakes[index] = wanted_use(cpu, index);
        configure(&cpu->handshakes[index], &use.handshakes[index]);
    }
    machine_set_use(cpu->host, &use);
}

static size_t channel_for(uint8_t port)
{
    return port == 0 ? 1 : 0;
}

static bool serves(const super8_handshake *channel, uint8_t port, bool input)
{
    return channel->use.enabled && channel->use.port == port && channel->use.input == input;
}

uint8_t super8_handshake_peek(const super8 *cpu, uint8_t port, uint8_t pins)
{
    const super8_handshake *const channel = &cpu->handshakes[channel_for(port)];
    const uint8_t latched = serves(channel, port, true) ? channel->use.data_bits : 0;
    return (uint8_t)((channel->latch & latched) | (pins & ~latched));
}

void super8_handshake_read(super8 *cpu, uint8_t port)
{
    super8_handshake *const channel = &cpu->handshakes[channel_for(port)];
    if (!serves(channel, port, true) || !channel->full)
        return;
    channel->full = false;
    plan(channel);
    machine_yield(cpu->host);
}

void super8_handshake_write(super8 *cpu, uint8_t port)
{
    super8_handshake *const channel = &cpu->handshakes[channel_for(port)];
    if (!serves(channel, port, false))
        return;
    if (channel->full)
        machine_byte_lost(cpu->host, port, cpu->cells[CELL_P0 + port], SIDE_FIRMWARE,
                          "was overwritten before it was taken");
    channel->full = true;
    channel->filled_at = present(channel);
    plan(channel);
}
