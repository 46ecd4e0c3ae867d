#include "pins/pinout.h"

#include <stdio.h>
#include <string.h>

#include "pins/support/words.h"

#define PORT_PINS(p) p "0", p "1", p "2", p "3", p "4", p "5", p "6", p "7"

static const char *const pin_names[PIN_COUNT] = {
    PORT_PINS("P0"), PORT_PINS("P1"), PORT_PINS("P2"),
    PORT_PINS("P3"), PORT_PINS("P4"), "RESET_n",
    "AS_n",          "DS_n",          "RW",
    "MDS_n",         "SYNC_n",        "SCLK",
    "IACK",          "WDTOUT_n",      "XTAL1",
};

const char *pin_name(pin which)
{
    return pin_names[which];
}

const char *port_name(uint8_t port)
{
    static const char *const names[PORT_COUNT] = {"P0", "P1", "P2", "P3", "P4"};
    return names[port];
}

pin_mask pins_named(const char *name)
{
    char active_low[16];
    if (strlen(name) + sizeof "_n" > sizeof active_low)
        return 0;
    snprintf(active_low, sizeof active_low, "%.13s_n", name + (name[0] == '/'));
    for (pin which = 0; which < PIN_COUNT; which++) {
        if (same_word(name, pin_names[which]) || same_word(active_low, pin_names[which]))
            return PIN_MASK(which);
    }
    for (uint8_t port = 0; port != PORT_COUNT; port++) {
        if (same_word(name, port_name(port)))
            return PORT_MASK(port);
    }
    return 0;
}
