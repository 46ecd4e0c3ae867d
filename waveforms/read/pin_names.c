#include "waveforms/read/pin_names.h"

#include <string.h>

#include "pins/support/words.h"

enum { BARE_NAME_SIZE = 24 };

/* Pins that differ between the families, for the settings to decide. */
enum { CHIPS_DM = PIN_COUNT, CHIPS_TXD, CHIPS_DAV, CHIPS_RDY, CHIPS_WAIT };

typedef enum {
    PLAIN,
    ACTIVE_LOW,  /* may be marked so */
    MARKED_ONLY, /* unmarked, it is usually an active-high signal of a Verilog model */
    PORT,
} name_kind;

static const struct {
    const char *name;
    name_kind kind;
    uint8_t first;
    uint8_t first_index;
} usual_names[] = {
    {"as", ACTIVE_LOW, PIN_AS, 0},
    {"ds", ACTIVE_LOW, PIN_DS, 0},
    {"rw", ACTIVE_LOW, PIN_RW, 0},
    {"rnw", PLAIN, PIN_RW, 0},
    {"reset", ACTIVE_LOW, PIN_RESET, 0},
    {"rst", MARKED_ONLY, PIN_RESET, 0},
    {"res", MARKED_ONLY, PIN_RESET, 0},
    {"mds", ACTIVE_LOW, PIN_MDS, 0},
    {"sync", ACTIVE_LOW, PIN_SYNC, 0},
    {"sclk", PLAIN, PIN_SCLK, 0},
    {"iack", PLAIN, PIN_IACK, 0},
    {"wdtout", ACTIVE_LOW, PIN_WDTOUT, 0},
    {"xtal1", PLAIN, PIN_XTAL1, 0},
    {"xtal", PLAIN, PIN_XTAL1, 0},
    {"dm", ACTIVE_LOW, CHIPS_DM, 0},
    {"wait", ACTIVE_LOW, CHIPS_WAIT, 0},
    {"dav", ACTIVE_LOW, CHIPS_DAV, 0},
    {"rdy", PLAIN, CHIPS_RDY, 0},
    {"rxd", PLAIN, PIN_P30, 0},
    {"rx", PLAIN, PIN_P30, 0},
    {"sin", PLAIN, PIN_P30, 0},
    {"txd", PLAIN, CHIPS_TXD, 0},
    {"tx", PLAIN, CHIPS_TXD, 0},
    {"sout", PLAIN, CHIPS_TXD, 0},
    {"p0", PORT, 0, 0},
    {"p1", PORT, 8, 0},
    {"p2", PORT, 16, 0},
    {"p3", PORT, 24, 0},
    {"p4", PORT, 32, 0},
    {"ad", PORT, 8, 0},
    {"a", PORT, 0, 8},
};

/* In lower case and without punctuation. `marked` says that some of that meant "active low". */
static bool make_bare(char bare[BARE_NAME_SIZE], const char *name, bool *marked)
{
    size_t length = 0;
    *marked = false;
    for (const char *at = name; *at; at++) {
        const char c = (char)(*at >= 'A' && *at <= 'Z' ? *at - 'A' + 'a' : *at);
        if ((c >= 'a' && c <= 'z') || (c >= '0' && c <= '9')) {
            if (length == BARE_NAME_SIZE - 1)
                return false;
            bare[length++] = c;
        } else if (strchr("/~!#*'", c)) {
            *marked |= c != '/' || length == 0 || at[1] == '\0';
        } else if (!strchr("_.- {}", c)) {
            return false;
        }
    }
    bare[length] = '\0';
    if (strncmp(bare, "port", 4) == 0)
        memmove(bare + 1, bare + 4, length - 3);
    return true;
}

static bool is_marked_by_letters(const char *bare, const char *stem)
{
    static const char *const suffixes[] = {"n", "b", "l", "bar"};
    if (bare[0] == 'n' && strcmp(bare + 1, stem) == 0)
        return true;
    const size_t length = strlen(stem);
    for (size_t i = 0; i < COUNT_OF(suffixes) && strncmp(bare, stem, length) == 0; i++) {
        if (strcmp(bare + length, suffixes[i]) == 0)
            return true;
    }
    return false;
}

/* One or two digits, and nothing else; else -1. */
static int small_number(const char *text)
{
    const size_t digits = strspn(text, "0123456789");
    if (digits == 0 || digits > 2 || text[digits] != '\0')
        return -1;
    return digits == 1 ? text[0] - '0' : (text[0] - '0') * 10 + text[1] - '0';
}

static named_pins port_pins(const char *bare, unsigned row)
{
    const size_t length = strlen(usual_names[row].name);
    const named_pins port = {usual_names[row].first, 8, usual_names[row].first_index, 2 * row};
    if (strncmp(bare, usual_names[row].name, length) != 0)
        return (named_pins){0};
    if (bare[length] == '\0')
        return port;
    const int bit = small_number(bare + length) - port.first_index;
    if (bit < 0 || bit >= port.count)
        return (named_pins){0};
    return (named_pins){port.first + (pin)bit, 1, 0, port.family};
}

static named_pins single_pin(unsigned row, bool marked, const capture_settings *settings)
{
    const pin chips[] = {settings->dm_pin, settings->txd_pin ? settings->txd_pin : PIN_P37,
                         settings->dav_pin, settings->rdy_pin, settings->wait_pin};
    const uint8_t listed = usual_names[row].first;
    const pin which = listed < PIN_COUNT ? listed : chips[listed - PIN_COUNT];
    return (named_pins){which, which != 0 && which < PIN_COUNT, 0, 2 * row + marked};
}

named_pins pins_called(const char *name, const capture_settings *settings)
{
    char bare[BARE_NAME_SIZE];
    bool marked;
    if (!make_bare(bare, name, &marked))
        return (named_pins){0};
    for (unsigned row = 0; row < COUNT_OF(usual_names); row++) {
        const name_kind kind = usual_names[row].kind;
        if (kind == PORT) {
            const named_pins port = port_pins(bare, row);
            if (port.count > 0 && !marked)
                return port;
        } else if (strcmp(bare, usual_names[row].name) == 0) {
            if (kind != (marked ? PLAIN : MARKED_ONLY))
                return single_pin(row, marked, settings);
        } else if (kind != PLAIN && is_marked_by_letters(bare, usual_names[row].name)) {
            return single_pin(row, true, settings);
        }
    }
    return (named_pins){0};
}

int default_channel_number(const char *name)
{
    return name[0] == 'D' || name[0] == 'd' ? small_number(name + 1) : -1;
}
