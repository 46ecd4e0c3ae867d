#include "sim/board/console.h"

static void count_poll(console *device)
{
    if (device->receiver.polls++ == 0) {
        device->first_polled(device->context);
        machine_yield(device->host);
    }
}

/* With no status register, firmware can only tell that nothing has come by reading 0. */
static uint8_t read_data(void *context)
{
    console *const device = context;
    const uint8_t byte = device->held;
    if (!device->host->layout->console.has_status) {
        device->held = 0;
        count_poll(device);
    }
    device->receiver.unread = false;
    return byte;
}

static void write_data(void *context, uint8_t byte)
{
    console *const device = context;
    device->written(device->context, byte);
    machine_yield(device->host);
}

static uint8_t read_status(void *context)
{
    console *const device = context;
    const board_console *const layout = &device->host->layout->console;
    count_poll(device);
    return layout->tx_ready | (device->receiver.unread ? layout->rx_ready : 0);
}

/* Firmware for a real UART chip writes its mode and commands here. */
static void ignore_command(void *context, uint8_t byte)
{
    (void)context;
    (void)byte;
}

void console_attach(console *device, machine *host)
{
    const board_console *const layout = &host->layout->console;
    device->host = host;
    device->data = (bus_device){
        .address = layout->data, .read = read_data, .write = write_data, .context = device};
    device->status = (bus_device){
        .address = layout->status, .read = read_status, .write = ignore_command, .context = device};
    if (layout->present)
        bus_attach(&host->bus, &device->data);
    if (layout->present && layout->has_status)
        bus_attach(&host->bus, &device->status);
}

void console_offer(console *device, uint8_t byte)
{
    device->held = byte;
    device->receiver.unread = true;
}
