/* What `check` is to judge, and at what clock and resolution. */
#include <ctype.h>

#include "pins/pinout.h"
#include "pins/support/units.h"
#include "pins/support/words.h"
#include "sim/cli/check.h"
#include "sim/cli/verdict.h"
#include "timing/checkers/serial_survey.h"

enum { DESKEW_MAX = 15 };

static bool parse_handshake_flag(const inspection *job, const char *flag, handshake_use *use,
                                 failure *why)
{
    static const char deskew_key[] = "deskew=";
    const bool is_deskew = strncasecmp(flag, deskew_key, strlen(deskew_key)) == 0;
    if (!is_deskew && !same_word(flag, "strobed"))
        return FAIL(why, "'%s' is neither strobed nor deskew=N", flag);
    if (job->chip->family != FAMILY_SUPER8)
        return FAIL(why, "only a Super8 has '%s'; a Z8 takes a plain strobe without it", flag);
    uint64_t count = use->deskew;
    if (is_deskew && !parse_number(flag + strlen(deskew_key), DESKEW_MAX, &count, why))
        return false;
    use->deskew = (uint8_t)count;
    use->strobed |= !is_deskew;
    return true;
}

static bool parse_handshake(const inspection *job, const char *typed, handshake_use *use,
                            failure *why)
{
    char copy[64] = "", *rest = copy;
    append_text(copy, sizeof copy, "%s", typed);
    const char *const port = trim(strsep(&rest, ":"));
    const char *const way = rest ? trim(strsep(&rest, ":")) : "";
    *use = (handshake_use){.enabled = true, .input = same_word(way, "in"), .data_bits = 0xFF};
    while (use->port < PORT_COUNT && !same_word(port, port_name(use->port)))
        use->port++;
    if (use->port == PORT_COUNT || !(use->input || same_word(way, "out")))
        return FAIL(why,
                    "write a port and its direction as the chip sees it, as in P2:in or P2:out");
    if (!chip_handshake_pins(job->chip, use->port, use->input, &use->dav, &use->rdy))
        return FAIL(why, "the %s has no handshake on %s, only on %s", job->chip->name, port,
                    job->chip->family == FAMILY_Z8 ? "P0, P1 and P2" : "P0, P1 and P4");
    while (rest) {
        if (!parse_handshake_flag(job, trim(strsep(&rest, ":")), use, why))
            return false;
    }
    return true;
}

static pin_mask control_pins(const handshake_use *use)
{
    return use->enabled ? PIN_MASK(use->dav) | PIN_MASK(use->rdy) : 0;
}

static bool plan_handshakes(inspection *job, failure *why)
{
    const argument_list *const typed = &job->given->handshakes;
    pin_mask taken = 0;
    for (size_t i = 0; i < typed->count; i++) {
        handshake_use use;
        if (!chip_require(job->chip, HAS_HANDSHAKE, "handshake", why) ||
            !parse_handshake(job, typed->items[i], &use, why))
            return FAIL(why, "--handshake %s: %s", typed->items[i], why->text);
        if (taken & control_pins(&use))
            return FAIL(why, "--handshake %s: an earlier one already uses %s", typed->items[i],
                        pin_name(use.dav));
        taken |= control_pins(&use);
        job->use.handshakes[i] = use;
    }
    return true;
}

static bool parse_frame(const char *text, serial_format *format, failure *why)
{
    static const char letters[] = {[PARITY_NONE] = 'N', [PARITY_ODD] = 'O', [PARITY_EVEN] = 'E'};
    const size_t length = strlen(text);
    const char *const letter =
        length > 2 ? memchr(letters, toupper((unsigned char)text[1]), sizeof letters) : NULL;
    const bool wakes = length == 4 && toupper((unsigned char)text[2]) == 'W';
    if (!letter || length != 3U + wakes || !strchr("5678", text[0]) ||
        !strchr("12", text[length - 1]))
        return FAIL(why,
                    "--frame: '%s' is not 5 to 8 data bits, parity N, O or E, and 1 or 2 stop "
                    "bits, as in 8N1 or 7O2 (8NW1 with a wake-up bit)",
                    text);
    format->data_bits = (uint8_t)(text[0] - '0');
    format->parity = (serial_parity)(letter - letters);
    format->wake_up_bit = wakes;
    format->stop_bits = (uint8_t)(text[length - 1] - '0');
    return true;
}

static bool asks_for_serial(const options *given)
{
    return given->baud != 0 || given->frame != NULL;
}

static bool plan_serial(inspection *job, failure *why)
{
    const options *const given = job->given;
    serial_format format = {.data_bits = 8, .stop_bits = 1, .assumed = true};
    if ((asks_for_serial(given) && !chip_require(job->chip, HAS_UART, "UART", why)) ||
        (given->frame && !parse_frame(given->frame, &format, why)))
        return false;
    if (given->baud)
        format.bit_time = (PS_PER_S + given->baud / 2) / given->baud;
    job->serial[0] = job->serial[1] = (serial_line){format, TIME_NEVER};
    job->serial[0].format.line = job->chip->family == FAMILY_Z8 ? PIN_P37 : PIN_P31;
    job->serial[1].format.line = PIN_P30;
    job->seeks_rate = !given->baud;
    return true;
}

static bool plan_address_mask(inspection *job, failure *why)
{
    uint16_t mask = 0;
    const char *const typed = job->given->address_mask;
    if (typed && (!parse_address(typed, &mask, why) || mask > UINT8_MAX))
        return FAIL(why, "--address-mask: '%s' is not a hexadecimal byte, such as 0F for A8-A11",
                    typed);
    job->address_mask = (uint8_t)mask;
    return true;
}

bool plan_from_options(inspection *job, failure *why)
{
    const options *const given = job->given;
    if (given->view && !given->output)
        return FAIL(why, "--view needs a waveform to open; add -o FILE.fst");
    job->chip = chip_named(given->chip ? given->chip : "z8611", why);
    return job->chip && chip_grade_for(job->chip, given->grade, given->clock_hz, why) &&
           plan_handshakes(job, why) && plan_serial(job, why) &&
           chip_require(job->chip, HAS_BUS, "bus, handshake or UART to check", why) &&
           plan_address_mask(job, why);
}

static pin_mask serial_pins(const inspection *job)
{
    return PIN_MASK(job->serial[0].format.line) | PIN_MASK(job->serial[1].format.line);
}

static pin_mask handshake_pins(const inspection *job)
{
    pin_mask pins = 0;
    for (size_t i = 0; i < job->given->handshakes.count; i++)
        pins |= control_pins(&job->use.handshakes[i]) | PORT_MASK(job->use.handshakes[i].port);
    return pins;
}

capture_settings plan_capture(const inspection *job)
{
    const options *const given = job->given;
    const bool waits = chip_has(job->chip, HAS_WAIT);
    const pin_mask bus = STROBE_PINS | PIN_MASK(PIN_RW) | PIN_MASK(PIN_RESET) | PORT_MASK(0) |
                         PORT_MASK(1) | PIN_MASK(chip_dm_pin(job->chip)) |
                         (waits ? PIN_MASK(PIN_WAIT) : 0);
    const pin_mask shown = given->output ? job->chip->pins & (PIN_MASK(PIN_RESET) - 1) : 0;
    const handshake_use *const only = given->handshakes.count == 1 ? job->use.handshakes : NULL;
    return (capture_settings){
        .path = given->operands.items[0],
        .maps = given->maps.items,
        .map_count = given->maps.count,
        .wanted = bus | serial_pins(job) | handshake_pins(job) | shown |
                  (given->clock_hz ? 0 : PIN_MASK(PIN_XTAL1)),
        .dm_pin = chip_dm_pin(job->chip),
        .txd_pin = job->serial[0].format.line,
        .wait_pin = waits ? PIN_WAIT : 0,
        .dav_pin = only ? only->dav : 0,
        .rdy_pin = only ? only->rdy : 0,
    };
}

static bool lacks(const inspection *job, const char *what, pin example, failure *why)
{
    return FAIL_AT(why, job->given->operands.items[0], 0,
                   "no signal for %s; name one with --map %s=SIGNAL. The file has: %s", what,
                   pin_name(example), capture_signal_list(job->input.file));
}

static bool require_pins(const inspection *job, failure *why)
{
    char what[64] = "";
    for (size_t i = 0; i < job->given->handshakes.count; i++) {
        const handshake_use *const use = &job->use.handshakes[i];
        if (job->seen & PIN_MASK(use->dav))
            continue;
        append_text(what, sizeof what, "%s, the DAV of %s", pin_name(use->dav),
                    port_name(use->port));
        return lacks(job, what, use->dav, why);
    }
    if (job->seen & serial_pins(job))
        return true;
    const pin transmit = job->serial[0].format.line;
    append_text(what, sizeof what, "the serial line, %s or P30", pin_name(transmit));
    if (asks_for_serial(job->given))
        return lacks(job, what, transmit, why);
    return (job->seen & STROBE_PINS) || job->given->handshakes.count > 0 ||
           lacks(job, "AS, DS or the serial line, and no --handshake", PIN_AS, why);
}

static bool plan_clock(inspection *job, instant_list start, failure *why)
{
    const chip *const part = job->chip;
    uint32_t hz = job->given->clock_hz;
    if (hz == 0) {
        const chip_grade *const slow = chip_grade_for(part, job->given->grade, CLOCK_MIN_HZ, why);
        const chip_grade *const fast = chip_grade_for(part, job->given->grade, CLOCK_MAX_HZ, why);
        const clock_range range = {part->family, slow->number, fast->number, slow->max_hz,
                                   chip_grade_for(part, 0, CLOCK_MAX_HZ, why)->max_hz};
        const clock_estimate found =
            survey_clock(&range, job->seen, job->findings.resolution, start);
        if (found.out_of_memory)
            return FAIL_NO_MEMORY(why);
        job->clock_from = found.source;
        hz = found.hz;
    }
    const uint32_t assumed_hz = hz ? hz : part->default_hz;
    job->grade = chip_grade_for(part, job->given->grade, assumed_hz, why);
    job->speed = (chip_speed){part->family, job->grade->number, assumed_hz};
    if (hz)
        judge_clock(&job->findings, job->grade, hz);
    return true;
}

static void plan_bus(const inspection *job, instant_list start, bus_settings *bus)
{
    *bus = (bus_settings){.seen = job->seen & ~handshake_pins(job)};
    survey_bus_pins(bus, job->chip->family, chip_dm_pin(job->chip), start);
    if (job->given->address_mask) {
        bus->address_pins = PORT_BITS(0, job->address_mask);
        bus->proven_address_pins = PORT_MASK(0);
    }
    bus->address_pins &= ~handshake_pins(job);
}

/* `stretch` may begin in mid-frame only if it is the start of the recording. */
static void start_serial_lines(inspection *job, instant_list stretch)
{
    for (serial_line *way = job->serial; way < job->serial + COUNT_OF(job->serial); way++) {
        if (!(job->seen & PIN_MASK(way->format.line)))
            continue;
        way->from = survey_first_frame(&way->format, stretch);
        if (way->from != stretch.items[0].time)
            check_skip(report_check(&job->findings, "serial", "first-frame", SIDE_NONE),
                       "%s seems to begin in the midst of a character, so it was read from %s on",
                       pin_name(way->format.line), format_time(way->from).text);
    }
}

/* The chip's rate is that of its transmitter. Failing that, the sender probably means a usual one.
 */
void plan_serial_rate(inspection *job, instant_list stretch)
{
    const bool any_length = !job->given->frame && job->chip->family == FAMILY_SUPER8;
    job->rate_sought_until = stretch.items[stretch.count - 1].time;
    for (size_t i = 0; i < COUNT_OF(job->serial) && job->seeks_rate; i++) {
        serial_format format = job->serial[i].format;
        if (!survey_serial_rate(&format, any_length, stretch))
            continue;
        for (serial_line *way = job->serial; way < job->serial + COUNT_OF(job->serial); way++) {
            way->format.bit_time =
                i == 0 ? format.bit_time : nearest_usual_bit_time(format.bit_time);
            way->format.wake_up_bit = format.wake_up_bit;
        }
        job->seeks_rate = false;
        start_serial_lines(job, stretch);
    }
}

bool plan_from_recording(inspection *job, instant_list start, bus_settings *bus, failure *why)
{
    job->seen = capture_pins(job->input.file) & job->chip->pins;
    job->begin = start.items[0].time;
    job->rate_sought_until = job->begin;
    job->findings.resolution = job->given->resolution != TIME_NEVER
                                   ? job->given->resolution
                                   : capture_resolution(job->input.file, &job->resolution_from);
    if (!require_pins(job, why) || !plan_clock(job, start, why))
        return false;
    plan_bus(job, start, bus);
    if (!job->seeks_rate)
        start_serial_lines(job, start);
    return true;
}
