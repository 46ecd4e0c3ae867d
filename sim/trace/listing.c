#include "sim/trace/listing.h"

#include "pins/support/words.h"
#include "timing/checkers/transfer_log.h"

static void list_instruction(cycle_listing *listing, const bus_cycle *fetch, time_ps time)
{
    log_time(listing->log, time);
    if (fetch->kind == CYCLE_ABANDONED) {
        fprintf(listing->log, "%04X:               interrupt\n", fetch->address);
        return;
    }
    const instruction_text *const known = instruction_fetched_by(&listing->instructions, fetch);
    const char *const label = labels_at(listing->instructions.labels, fetch->address);
    char bytes[3 * INSTRUCTION_MAX_BYTES + 1] = "";
    for (uint8_t i = 0; i < known->length; i++)
        append_text(bytes, sizeof bytes, "%02X ", known->bytes[i]);
    fprintf(listing->log, "%04X: %-14s%s%s%s\n", fetch->address, bytes, label ? label : "",
            label ? ": " : "", known->text);
}

static void list_cycle(void *context, const bus_cycle *cycle)
{
    cycle_listing *const listing = context;
    const machine *const host = listing->instructions.host;
    const time_ps start = machine_time(host, cycle->clock);
    if (start < listing->begin || start >= host->end || cycle->kind >= CYCLE_ADDRESS_ONLY)
        return;
    if (cycle->kind == CYCLE_OPCODE || cycle->kind == CYCLE_ABANDONED)
        list_instruction(listing, cycle, start);
    const cycle_schedule edges = schedule_cycle(&host->layout->speed, listing->corner, cycle->mode);
    if (start + edges.ds_rise > host->end)
        return;
    if (!cycle->external) {
        log_time(listing->log, start + edges.as_fall);
        fprintf(listing->log, "%-6s %04X %02X  %s\n", cycle->on_chip ? "rom" : "none",
                cycle->address, cycle->data, cycle_name(cycle->kind));
        return;
    }
    const logged_transfer transfer = {
        .time = start + edges.as_fall,
        .direction = cycle_is_write(cycle->kind) ? TRANSFER_WRITE : TRANSFER_READ,
        .address = cycle->seen_address,
        .data = cycle->data,
    };
    log_transfer(listing->log, &transfer, cycle_name(cycle->kind));
}

void listing_begin(cycle_listing *listing, machine *host, const label_table *labels, FILE *log,
                   timing_corner corner, time_ps begin)
{
    listing->log = log;
    listing->corner = corner;
    listing->begin = begin;
    listing->cycles = (bus_watcher){.cycle = list_cycle, .context = listing};
    listing->instructions.host = host;
    listing->instructions.labels = labels;
    bus_watch(&host->bus, &listing->cycles);
}
