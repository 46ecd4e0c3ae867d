#include "timing/figures.h"

const char *memory_figure_symbol(memory_type type, memory_figure which)
{
    static const char *const symbols[MEMORY_FIGURE_COUNT] = {
        "tACC", "tCE", "tOE", "tDF", "tOH", "tWP",  "tDW", "tDH",
        "tAS",  "tAW", "tCW", "tWR", "tAH", "tBLC", "tWC",
    };
    return type == MEMORY_EEPROM && which == MEMORY_tDW ? "tDS" : symbols[which];
}

const char *latch_figure_symbol(latch_figure which)
{
    static const char *const symbols[LATCH_FIGURE_COUNT] = {"tDQ", "tLEQ", "tSU", "tH", "tW"};
    return symbols[which];
}
