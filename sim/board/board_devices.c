/* [console], [terminal], [pins] and [handshake NAME]. */
#include <inttypes.h>
#include <string.h>

#include "pins/pinout.h"
#include "pins/support/words.h"
#include "sim/board/board_sections.h"

enum { BAUD_MAX = 10000000, PIN_WORD_SIZE = 32 };

/* The status bits of an 8251. */
enum { USUAL_RX_READY = 0x02, USUAL_TX_READY = 0x01 };

#define PIN_SEPARATORS BLANKS ","

bool board_read_console(board *layout, ini_form *form)
{
    board_console *const console = &layout->console;
    uint32_t rx_ready = USUAL_RX_READY, tx_ready = USUAL_TX_READY;
    board_require(layout, form, NULL, HAS_BUS, "bus for a console");
    console->present = form_address(form, "data", &console->data) != NULL;
    const ini_setting *const status = form_address(form, "status", &console->status);
    form_number(form, "rx_ready", 0, UINT8_MAX, &rx_ready);
    form_number(form, "tx_ready", 0, UINT8_MAX, &tx_ready);
    console->has_status = status != NULL;
    console->rx_ready = (uint8_t)rx_ready;
    console->tx_ready = (uint8_t)tx_ready;
    layout->has_latch = true;
    if (!form_close(form))
        return false;
    if (!console->present)
        return form_fail(form, NULL, "the console needs an address, such as data = FF00");
    return !status || console->status != console->data ||
           form_fail(form, status, "the console's data is at %04X too; give status its own address",
                     console->data);
}

bool board_read_terminal(board *layout, ini_form *form)
{
    const ini_setting *const baud = form_number(form, "baud", 1, BAUD_MAX, &layout->baud);
    if (baud)
        board_require(layout, form, baud, HAS_UART, "UART");
    return form_close(form);
}

/* The pins of the word at *text, which moves past it; 0 at the end, or on failure. */
static pin_mask next_pins(const board *layout, ini_form *form, const ini_setting *setting,
                          const char **text)
{
    *text += strspn(*text, PIN_SEPARATORS);
    const size_t length = strcspn(*text, PIN_SEPARATORS);
    if (length == 0 || form->failed)
        return 0;
    char word[PIN_WORD_SIZE] = "";
    append_text(word, sizeof word, "%.*s", (int)length, *text);
    *text += length;
    const pin_mask pins = pins_named(word);
    if (pins == 0)
        form_fail(form, setting,
                  "unknown pin '%s'; write a pin like P31 or RESET, or a port like P2", word);
    else if (pins == PIN_MASK(PIN_XTAL1))
        form_fail(form, setting, "XTAL1 belongs to the crystal; set 'clock' in [cpu]");
    else if (!chip_require_pins(layout->chip, pins, word, form->why))
        form_blame(form, setting);
    return form->failed ? 0 : pins;
}

static void read_pulls(board *layout, ini_form *form, const char *key, pin_mask *pulled)
{
    for (const ini_setting *setting = NULL; (setting = form_next(form, key, setting));) {
        const char *text = setting->value;
        for (pin_mask pins = 0; (pins = next_pins(layout, form, setting, &text));)
            *pulled |= pins;
        const pin_mask both = layout->pull_up & layout->pull_down;
        if (both)
            form_fail(form, setting, "%s is pulled both up and down; keep one of them",
                      pin_name(lowest_pin(both)));
    }
}

/* Two ports are joined bit to bit. */
static bool join(board *layout, ini_form *form, const ini_setting *setting, pin_mask a, pin_mask b)
{
    if (a == b)
        return form_fail(form, setting, "the wire joins %s to itself", pin_name(lowest_pin(a)));
    if (__builtin_popcountll(a) != __builtin_popcountll(b))
        return form_fail(form, setting, "a wire joins pins, or whole ports, but not one of each");
    for (; a; a &= a - 1, b &= b - 1) {
        if (layout->wire_count == BOARD_WIRE_MAX)
            return form_fail(form, setting, "a board may have at most %d wires", BOARD_WIRE_MAX);
        layout->wires[layout->wire_count].a = lowest_pin(a);
        layout->wires[layout->wire_count++].b = lowest_pin(b);
    }
    return true;
}

bool board_read_pins(board *layout, ini_form *form)
{
    read_pulls(layout, form, "pull_up", &layout->pull_up);
    read_pulls(layout, form, "pull_down", &layout->pull_down);
    for (const ini_setting *wire = NULL; (wire = form_next(form, "wire", wire));) {
        const char *text = wire->value;
        const pin_mask first = next_pins(layout, form, wire, &text);
        pin_mask other = next_pins(layout, form, wire, &text);
        if (!other)
            form_fail(form, wire, "a wire needs two pins, as in wire = P36 P31");
        while (other && join(layout, form, wire, first, other))
            other = next_pins(layout, form, wire, &text);
    }
    return form_close(form);
}

static void read_peer_times(ini_form *form, board_peer *peer)
{
    const struct {
        const char *key;
        figure *value;
    } times[] = {
        {"respond", &peer->respond}, {"setup", &peer->setup},   {"hold", &peer->hold},
        {"width", &peer->width},     {"period", &peer->period}, {"start", &peer->start},
    };
    for (size_t i = 0; i < COUNT_OF(times); i++) {
        if (form_time(form, times[i].key, TIME_MAX, &times[i].value->time))
            times[i].value->standing = FIGURE_KNOWN;
    }
}

/* A key that would change nothing must not seem to have been simulated. */
static bool has_only_keys_in_use(ini_form *form, const board_peer *peer)
{
    static const char *const data_keys[] = {"setup", "hold"};
    for (size_t i = 0; i < COUNT_OF(data_keys) && !peer->source; i++) {
        const ini_setting *const at = form_setting(form, data_keys[i]);
        if (at)
            return form_fail(form, at,
                             "only a source has %s, as it drives the data; the sink '%s' takes "
                             "respond, width, period and start",
                             data_keys[i], peer->name);
    }
    return true;
}

static bool place_peer(const board *layout, ini_form *form, const board_peer *peer)
{
    const ini_setting *const at = form_setting(form, "port");
    const char *const port = port_name(peer->port);
    pin dav = 0, rdy = 0, other_dav = 0;
    if (!chip_require_pins(layout->chip, PORT_MASK(peer->port), port, form->why))
        return form_blame(form, at);
    if (!chip_handshake_pins(layout->chip, peer->port, true, &dav, &rdy))
        return form_fail(form, at, "the %s has no handshake on %s; use P0, P1 or %s",
                         layout->chip->name, port, layout->chip->family == FAMILY_Z8 ? "P2" : "P4");
    for (const board_peer *other = layout->peers; other < peer; other++) {
        chip_handshake_pins(layout->chip, other->port, true, &other_dav, &rdy);
        if (other_dav == dav)
            return form_fail(form, at, "'%s' (line %" PRIu64 ") already has the handshake of %s",
                             other->name, other->line, port);
    }
    return true;
}

bool board_read_handshake(board *layout, ini_form *form)
{
    static const form_word ports[] = {{"P0", 0}, {"0", 0}, {"P1", 1}, {"1", 1}, {"P2", 2}, {"2", 2},
                                      {"P3", 3}, {"3", 3}, {"P4", 4}, {"4", 4}, {NULL, 0}};
    static const form_word roles[] = {{"sink", false}, {"source", true}, {NULL, 0}};
    static const form_word modes[] = {{"interlocked", false},
                                      {"strobe", true},
                                      {"strobed", true},
                                      {"strobe-only", true},
                                      {NULL, 0}};
    if (layout->peer_count == BOARD_PEER_MAX)
        return form_fail(form, NULL, "a board may have at most %d handshakes", BOARD_PEER_MAX);
    board_peer *const peer = &layout->peers[layout->peer_count];
    board_require(layout, form, NULL, HAS_HANDSHAKE, "handshake");
    board_name_device(layout, form, peer->name);
    int port = -1, source = -1, strobe_only = false;
    form_choice(form, "port", ports, &port);
    form_choice(form, "role", roles, &source);
    form_choice(form, "mode", modes, &strobe_only);
    const ini_setting *const file = form_setting(form, "file");
    read_peer_times(form, peer);
    if (!form_close(form))
        return false;
    if (port < 0)
        return form_fail(form, NULL, "'%s' needs a port, such as port = P2", peer->name);
    if (source < 0)
        return form_fail(form, NULL, "'%s' needs role = source or role = sink", peer->name);
    if (source && !file)
        return form_fail(form, NULL, "the source '%s' needs a file of bytes to feed", peer->name);
    peer->line = form->section->line;
    peer->port = (uint8_t)port;
    peer->source = source;
    peer->strobe_only = strobe_only;
    if (!has_only_keys_in_use(form, peer) || !place_peer(layout, form, peer))
        return false;
    layout->peer_count++;
    peer->file = file ? path_beside(layout->path, file->value) : NULL;
    return !file || peer->file || FAIL_NO_MEMORY(form->why);
}
