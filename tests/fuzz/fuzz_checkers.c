/* Any pin changes at all, through the surveys and then every checker. The first four bytes are the
 * settings, and each three after them a delay and a change. */
#include <stdlib.h>

#include "tests/fuzz/fuzz.h"
#include "timing/checkers/bus/survey.h"
#include "timing/checkers/port_checkers.h"
#include "timing/checkers/serial_survey.h"

enum { SETTINGS = 4, STEP = 3, INSTANTS_MAX = 4096 };

static size_t read_instants(const uint8_t *data, size_t size, instant *items)
{
    static const pin_mask groups[] = {PIN_MASK(PIN_AS),    PIN_MASK(PIN_DS),  PIN_MASK(PIN_RW),
                                      PIN_MASK(PIN_RESET), PIN_MASK(PIN_P30), PIN_MASK(PIN_P31),
                                      PIN_MASK(PIN_P34),   PIN_MASK(PIN_P36), PIN_MASK(PIN_P37),
                                      PIN_MASK(PIN_XTAL1), PORT_MASK(0),      PORT_MASK(1),
                                      PORT_MASK(2)};
    instant now = {.time = -PS_PER_US};
    size_t count = 0;
    for (; size >= STEP && count < INSTANTS_MAX; data += STEP, size -= STEP) {
        const pin_mask pins = groups[data[1] % 16 % COUNT_OF(groups)];
        const uint8_t kind = data[1] / 16 % 8;
        now.time += (time_ps)(data[0] % 16 + 1) << (data[0] / 16 * 3 - (data[0] >= 240) * 3);
        now.levels =
            levels_replace(now.levels, pins,
                           kind < 2 ? levels_all(pins, kind ? LEVEL_UNKNOWN : LEVEL_FLOAT)
                                    : levels_driving(pins, (pin_mask)data[2] << lowest_pin(pins)));
        items[count++] = now;
    }
    return count;
}

static pin_use choose_use(uint8_t flags, chip_family family, instant_list all)
{
    const bool input = flags & 2;
    pin_use use = {
        .handshakes = {{true, input, family == FAMILY_SUPER8 && (flags & 4), 0, 2, 0xFF,
                        input ? PIN_P31 : PIN_P36, input ? PIN_P36 : PIN_P31}},
        .transmit = {.data_bits = 8, .line = PIN_P37, .assumed = flags & 8},
        .receive = {PS_PER_US, 7, PARITY_ODD, .line = PIN_P30},
        .interrupt_inputs = PIN_MASK(PIN_P34),
    };
    if (survey_serial_rate(&use.transmit, true, all))
        survey_first_frame(&use.transmit, all);
    return use;
}

static void judge(const uint8_t *settings, instant_list all)
{
    const chip_family family = settings[0] & 1 ? FAMILY_SUPER8 : FAMILY_Z8;
    report findings = {.resolution = settings[1] * settings[1]};
    bus_settings pins = {.seen = ALL_PINS & ~((pin_mask)(settings[2] & 15) << PIN_RESET) &
                                 ~PORT_BITS(1, settings[3])};
    const clock_range range = {family, 12, 12, 12000000, 20000000};
    const uint32_t hz = survey_clock(&range, pins.seen, findings.resolution, all).hz;
    const chip_speed speed = {family, 12, hz ? hz : 12000000};
    survey_bus_pins(&pins, family, PIN_P34, all);
    bus_checker *const bus = bus_checker_create(&speed, &pins, &findings);
    port_checkers *const ports = port_checkers_create(&speed, pins.seen, &findings, NULL);
    const pin_use use = choose_use(settings[0], family, all);
    port_checkers_use(ports, all.items[0].time, &use);
    for (const instant *now = all.items; now < all.items + all.count; now++) {
        bus_checker_observe(bus, now->time, now->levels);
        port_checkers_observe(ports, now->time, now->levels);
        if (bus_checker_settled(bus, now->time) > now->time)
            abort();
    }
    bus_checker_finish(bus);
    port_checkers_finish(ports, all.items[all.count - 1].time);
    for (const check *row = findings.checks; row; row = row->next) {
        if (row->violations + row->undecided > row->count || llabs(row->margin) > TIME_MAX)
            abort();
    }
    bus_checker_destroy(bus);
    port_checkers_destroy(ports);
    report_free(&findings);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    instant *const items = size >= SETTINGS + STEP ? malloc(INSTANTS_MAX * sizeof *items) : NULL;
    if (items)
        judge(data, (instant_list){items, read_instants(data + SETTINGS, size - SETTINGS, items)});
    free(items);
    return 0;
}
