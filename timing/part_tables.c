#include "timing/part_tables.h"

#include "pins/support/compiler.h"
#include "pins/support/words.h"

enum { KB = 1024, GRADE_MAX = 10, NONE = -1 };

typedef struct {
    const char *code; /* after the dash; "" for the plain part */
    uint16_t ns;
    /* tACC, tCE, tOE, tDF, tOH, and for a RAM tWP, tDW, tDH, tAS, tAW, tCW, tWR */
    int16_t figures[MEMORY_tWR + 1];
} memory_grade;

typedef struct {
    const char *stem, *generic, *source;
    memory_type type;
    uint32_t size;
    memory_grade grades[GRADE_MAX];
    bool atmel_writes;
    part_caveat caveats;
} memory_row;

#define NO_WRITE_FIGURES NONE, NONE, NONE, NONE, NONE, NONE, NONE

// clang-format off
static const memory_row memories[] = {
    {"M2716", "2716", "ST M2716", MEMORY_ROM, 2 * KB, .grades = {
        {"1", 350, {350, 350, 120, 100, 0}},
        {"", 450, {450, 450, 120, 100, 0}}}},
    {"F2732", "2732", "Fairchild F2732", MEMORY_ROM, 4 * KB, .grades = {
        {"", 450, {450, 450, 120, 100, 0}}}},
    {"TMS2732A", "2732A", "TI TMS2732A", MEMORY_ROM, 4 * KB, .grades = {
        {"17", 170, {170, 170, 65, 60, 0}},
        {"20", 200, {200, 200, 70, 60, 0}},
        {"25", 250, {250, 250, 100, 85, 0}},
        {"45", 450, {450, 450, 150, 130, 0}}}},
    {"2764", NULL, "no datasheet at hand", MEMORY_ROM, 8 * KB, .grades = {
        {"", 0, {NONE, NONE, NONE, NONE, NONE}}}},
    {"National 27C64", "27C64", "National 27C64, military", MEMORY_ROM, 8 * KB, .grades = {
        {"200", 200, {200, 200, 60, 55, 0}},
        {"250", 250, {250, 250, 70, 55, 0}},
        {"350", 350, {350, 350, 120, 105, 0}}}},
    {"M27128A", "27128", "ST M27128A", MEMORY_ROM, 16 * KB, .grades = {
        {"2", 200, {200, 200, 75, 55, 0}},
        {"", 250, {250, 250, 100, 60, 0}},
        {"3", 300, {300, 300, 120, 105, 0}},
        {"4", 450, {450, 450, 150, 130, 0}}}},
    {"TMS27C128", "27C128", "TI SMLS128E, front page", MEMORY_ROM, 16 * KB, .grades = {
        {"12", 120, {120, NONE, NONE, NONE, NONE}},
        {"15", 150, {150, NONE, NONE, NONE, NONE}},
        {"20", 200, {200, NONE, NONE, NONE, NONE}},
        {"25", 250, {250, NONE, NONE, NONE, NONE}}}},
    {"AT27C256R", "27C256", "Atmel AT27C256R", MEMORY_ROM, 32 * KB, .grades = {
        {"45", 45, {45, 45, 20, 20, 7}},
        {"55", 55, {55, 55, 25, 20, 7}},
        {"70", 70, {70, 70, 30, 25, 7}},
        {"90", 90, {90, 90, 30, 25, 0}},
        {"12", 120, {120, 120, 35, 30, 0}},
        {"15", 150, {150, 150, 40, 35, 0}}}},
    {"Am27C256", "27C256", "AMD Am27C256", MEMORY_ROM, 32 * KB, .grades = {
        {"55", 55, {55, 55, 35, 25, 0}},
        {"70", 70, {70, 70, 40, 25, 0}},
        {"90", 90, {90, 90, 40, 25, 0}},
        {"120", 120, {120, 120, 50, 30, 0}},
        {"150", 150, {150, 150, 50, 30, 0}},
        {"200", 200, {200, 200, 50, 30, 0}},
        {"255", 250, {250, 250, 50, 30, 0}}}},
    {"TMS27C256", "27C256", "TI SMLS256G", MEMORY_ROM, 32 * KB, .grades = {
        {"10", 100, {100, 100, 55, 45, 0}},
        {"12", 120, {120, 120, 55, 45, 0}},
        {"15", 150, {150, 150, 75, 60, 0}},
        {"17", 170, {170, 170, 75, 60, 0}},
        {"20", 200, {200, 200, 75, 60, 0}},
        {"25", 250, {250, 250, 100, 60, 0}}}},
    {"M27C512", "27C512", "ST M27C512", MEMORY_ROM, 64 * KB, .grades = {
        {"45", 45, {45, 45, 25, 25, 0}},
        {"60", 60, {60, 60, 30, 25, 0}},
        {"70", 70, {70, 70, 35, 30, 0}},
        {"80", 80, {80, 80, 40, 30, 0}},
        {"90", 90, {90, 90, 40, 30, 0}},
        {"10", 100, {100, 100, 40, 30, 0}},
        {"12", 120, {120, 120, 50, 40, 0}},
        {"15", 150, {150, 150, 60, 50, 0}},
        {"20", 200, {150, 150, 60, 50, 0}},
        {"25", 250, {150, 150, 60, 50, 0}}}},

    {"AT28C64B", "28C64", "Atmel AT28C64B", MEMORY_EEPROM, 8 * KB, .atmel_writes = true, .grades = {
        {"15", 150, {150, 150, 70, 50, 0}},
        {"20", 200, {200, 200, 80, 55, 0}},
        {"25", 250, {250, 250, 100, 60, 0}}}},
    {"28C64A", "28C64", "Turbo IC 28C64A", MEMORY_EEPROM, 8 * KB, .grades = {
        {"1", 120, {120, 120, 70, 40, 0}},
        {"2", 150, {150, 150, 90, 60, 0}},
        {"3", 200, {200, 200, 110, 90, 0}},
        {"4", 250, {250, 250, 150, 90, 0}}}},
    {"AT28C256", "28C256", "Atmel AT28C256", MEMORY_EEPROM, 32 * KB, .atmel_writes = true, .grades = {
        {"15", 150, {150, 150, 70, 50, 0}},
        {"20", 200, {200, 200, 80, 55, 0}},
        {"25", 250, {250, 250, 100, 60, 0}},
        {"35", 350, {350, 350, 100, 70, 0}}}},

    {"HM6116", "6116", "Hitachi HM6116", MEMORY_RAM, 2 * KB, .grades = {
        {"2", 120, {120, 120, 80, 40, 10, 70, 35, 5, 20, 105, 70, 5}},
        {"3", 150, {150, 150, 100, 50, 15, 90, 40, 10, 20, 120, 90, 10}},
        {"4", 200, {200, 200, 120, 60, 15, 120, 60, 10, 20, 140, 120, 10}}}},
    {"HT6116", "6116", "Holtek HT6116-70", MEMORY_RAM, 2 * KB, .grades = {
        {"70", 70, {70, 70, 40, 30, 10, 25, 20, 5, 20, 50, 35, 5}}}},
    {"HM6264B", "6264", "Hitachi ADE-203-454B, front page", MEMORY_RAM, 8 * KB, .grades = {
        {"8L", 85, {85, NONE, NONE, NONE, NONE, NO_WRITE_FIGURES}},
        {"10L", 100, {100, NONE, NONE, NONE, NONE, NO_WRITE_FIGURES}}}},
    {"AS6C6264", "6264", "Alliance AS6C6264", MEMORY_RAM, 8 * KB, .caveats = CAVEAT_SECOND_HAND, .grades = {
        {"55", 55, {55, 55, 30, 20, 10, 45, 25, 0, 0, 50, 50, 0}}}},
    {"HM62256B", "62256", "Hitachi HM62256B", MEMORY_RAM, 32 * KB, .grades = {
        {"5", 55, {55, 55, 35, 20, 5, 35, 25, 0, 0, 40, 40, 0}},
        {"7", 70, {70, 70, 40, 25, 5, 50, 30, 0, 0, 60, 60, 0}},
        {"8", 85, {85, 85, 45, 30, 5, 55, 35, 0, 0, 75, 75, 0}}}},
    {"AS6C62256", "62256", "Alliance AS6C62256", MEMORY_RAM, 32 * KB, .caveats = CAVEAT_SECOND_HAND, .grades = {
        {"55", 55, {55, 55, 30, 20, 10, 45, 25, 0, 0, 50, 50, 0}}}},
};

/* The AT28C64B and AT28C256 are written alike. */
enum { ATMEL_PAGE_SIZE = 64 };
static const struct {
    memory_figure which;
    int32_t ns;
} atmel_writes[] = {
    {MEMORY_tAS, 0}, {MEMORY_tAH, 50}, {MEMORY_tWP, 100}, {MEMORY_tDW, 50}, {MEMORY_tDH, 0},
    {MEMORY_tBLC, 150000}, {MEMORY_tWC, 10000000},
};

typedef struct {
    const char *stem, *generic, *source;
    int16_t figures[LATCH_FIGURE_COUNT];
    uint8_t caveats;
} logic_row;

#define ROUGH (CAVEAT_SECOND_HAND | CAVEAT_25_C)

/* tDQ, tLEQ, tSU, tH, tW */
static const logic_row latches[] = {
    {"DM74LS373", "74LS373", "Fairchild DM74LS373, 45 pF", {18, 30, 5, 20, 15}, CAVEAT_25_C},
    {"DM74LS373-150pF", NULL, "Fairchild DM74LS373, 150 pF", {27, 38, 5, 20, 15}, CAVEAT_25_C},
    {"SN74HC373", "74HC373", "TI SCLS140G, -55 to 125 °C", {45, 53, 15, 13, 24}, CAVEAT_NONE},
    {"CD74HC373", "74HC373", "TI SCLS452C", {38, 35, NONE, NONE, NONE}, ROUGH},
    {"CD74HCT373", "74HCT373", "TI CD74HCT373", {32, 35, NONE, NONE, NONE}, ROUGH},
    {"Philips 74HC573", "74HC573", "Philips 74HC573, -40 to 85 °C", {38, 38, 13, 5, 20}, CAVEAT_NONE},
    {"Philips 74HCT573", "74HCT573", "Philips 74HCT573, -40 to 85 °C", {44, 44, 16, 11, 20}, CAVEAT_NONE},
    {"SN74HCT573", "74HCT573", "TI SCLS176G, -40 to 85 °C", {NONE, NONE, 13, 5, 25}, CAVEAT_NONE},
    {"CD74HCT573", "74HCT573", "TI SCLS455E, -40 to 85 °C", {NONE, NONE, 16, 13, 20}, CAVEAT_NONE},
    {"SN74F373", "74F373", "TI SN74F373: typical figures only", {NONE, NONE, NONE, NONE, NONE}, CAVEAT_NONE},
};

/* The slower edge, at the heavier load, and for a 138 from the slower of select and enable. */
static const logic_row glue[] = {
    {"DM74LS00", "74LS00", "Fairchild DM74LS00, 50 pF", {15}, CAVEAT_25_C},
    {"SN74LS04", "74LS04", "TI SN74LS04, 15 pF", {15}, CAVEAT_25_C},
    {"DM74LS32", "74LS32", "Fairchild DM74LS32, 50 pF", {15}, CAVEAT_25_C},
    {"DM74LS138", "74LS138", "Fairchild DM74LS138, 50 pF", {40}, CAVEAT_25_C},
    {"Motorola 74LS138", "74LS138", "Motorola 74LS138, 15 pF", {41}, CAVEAT_25_C},
    {"Philips 74HC00", "74HC00", "Philips 74HC00, -40 to 85 °C", {23}, CAVEAT_NONE},
    {"Philips 74HC04", "74HC04", "Philips 74HC04, -40 to 85 °C", {21}, CAVEAT_NONE},
    {"Philips 74HC32", "74HC32", "Philips 74HC32, -40 to 85 °C", {23}, CAVEAT_NONE},
    {"Philips 74HC138", "74HC138", "Philips 74HC138, -40 to 85 °C", {38}, CAVEAT_NONE},
    {"Philips 74HCT00", "74HCT00", "Philips 74HCT00, -40 to 85 °C", {24}, CAVEAT_NONE},
    {"Philips 74HCT04", "74HCT04", "Philips 74HCT04, -40 to 85 °C", {24}, CAVEAT_NONE},
    {"Philips 74HCT32", "74HCT32", "Philips 74HCT32, -40 to 85 °C", {30}, CAVEAT_NONE},
    {"Philips 74HCT138", "74HCT138", "Philips 74HCT138, -40 to 85 °C", {50}, CAVEAT_NONE},
};
// clang-format on

static void set_figure(library_part *part, size_t which, int32_t ns)
{
    if (ns != NONE)
        part->figures[which] = (figure){ns * PS_PER_NS, FIGURE_KNOWN, part};
}

static void name_part(library_part *part, const char *stem, const char *code, const char *source)
{
    part->stem = stem;
    append_text(part->name, sizeof part->name, "%s%s%s", stem, code[0] ? "-" : "", code);
    append_text(part->source, sizeof part->source, "%s", source);
}

static bool add_memory(part_library *library, const memory_row *row, const memory_grade *grade)
{
    library_part *const part = part_library_add(library, PART_MEMORY, ORIGIN_MAKER);
    if (!part)
        return false;
    name_part(part, row->stem, grade->code, row->source);
    part->generic = row->generic;
    part->grade_ns = grade->ns;
    part->caveats = (uint8_t)row->caveats;
    part->type = row->type;
    part->size = row->size;
    for (size_t i = 0; i <= (row->type == MEMORY_RAM ? MEMORY_tWR : MEMORY_tOH); i++)
        set_figure(part, i, grade->figures[i]);
    if (row->atmel_writes) {
        part->page_size = ATMEL_PAGE_SIZE;
        for (size_t i = 0; i < COUNT_OF(atmel_writes); i++)
            set_figure(part, atmel_writes[i].which, atmel_writes[i].ns);
    }
    return true;
}

static bool add_logic(part_library *library, part_kind kind, const logic_row *rows, size_t count)
{
    for (const logic_row *row = rows; row < rows + count; row++) {
        library_part *const part = part_library_add(library, kind, ORIGIN_MAKER);
        if (!part)
            return false;
        name_part(part, row->stem, "", row->source);
        part->generic = row->generic;
        part->caveats = row->caveats;
        for (size_t i = 0; i < (kind == PART_LATCH ? LATCH_FIGURE_COUNT : 1); i++)
            set_figure(part, i, row->figures[i]);
    }
    return true;
}

bool add_makers_parts(part_library *library)
{
    for (const memory_row *row = memories; row < memories + COUNT_OF(memories); row++) {
        for (size_t i = 0; i < GRADE_MAX && row->grades[i].code; i++) {
            if (!add_memory(library, row, &row->grades[i]))
                return false;
        }
    }
    return add_logic(library, PART_LATCH, latches, COUNT_OF(latches)) &&
           add_logic(library, PART_GLUE, glue, COUNT_OF(glue));
}
