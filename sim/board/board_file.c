/* The sections of a board file, and [cpu], which the options override. */
#include <inttypes.h>
#include <string.h>

#include "pins/pinout.h"
#include "pins/support/units.h"
#include "pins/support/words.h"
#include "sim/board/board_sections.h"
#include "timing/part_keys.h"

#define DEFAULT_CHIP "z8611"

typedef struct {
    const char *kind;
    bool named; /* else there may be only one */
    bool (*read)(board *layout, ini_form *form);
} section_kind;

/* Those with no reader come first, since the others depend on them. */
static const section_kind section_kinds[] = {
    {"cpu", false, NULL},
    {"part", true, NULL},
    {"latch", false, board_read_latch},
    {"memory", true, board_read_memory},
    {"console", false, board_read_console},
    {"terminal", false, board_read_terminal},
    {"pins", false, board_read_pins},
    {"handshake", true, board_read_handshake},
};

bool board_require(const board *layout, ini_form *form, const ini_setting *at, chip_feature feature,
                   const char *what)
{
    return !form->failed &&
           (chip_require(layout->chip, feature, what, form->why) || form_blame(form, at));
}

static uint64_t line_of_device(const board *layout, const char *name)
{
    for (size_t i = 0; i < layout->memory_count; i++) {
        if (same_word(name, layout->memories[i].name))
            return layout->memories[i].line;
    }
    for (size_t i = 0; i < layout->peer_count; i++) {
        if (same_word(name, layout->peers[i].name))
            return layout->peers[i].line;
    }
    return 0;
}

bool board_name_device(const board *layout, ini_form *form, char name[DEVICE_NAME_SIZE])
{
    const char *const given = form->section->name[0] ? form->section->name : form->section->kind;
    if (strlen(given) >= DEVICE_NAME_SIZE)
        return form_fail(form, NULL, "a name may be at most %d bytes long", DEVICE_NAME_SIZE - 1);
    bool reserved = same_word(given, "cpu") || same_word(given, "latch");
    for (int port = 0; port < PORT_COUNT; port++)
        reserved |= same_word(given, port_name((uint8_t)port));
    if (reserved)
        return form_fail(form, NULL, "reports use the name '%s' already; choose another", given);
    const uint64_t line = line_of_device(layout, given);
    if (line > 0)
        return form_fail(form, NULL, "line %" PRIu64 " has the name '%s' already; choose another",
                         line, given);
    memcpy(name, given, strlen(given) + 1);
    return true;
}

static const section_kind *kind_of(const ini_section *section)
{
    for (size_t i = 0; i < COUNT_OF(section_kinds); i++) {
        if (same_word(section->kind, section_kinds[i].kind))
            return &section_kinds[i];
    }
    return NULL;
}

static bool refuse_section(ini_form *form)
{
    suggestion guess = {.typed = form->section->kind};
    char kinds[128] = "";
    for (size_t i = 0; i < COUNT_OF(section_kinds); i++) {
        suggestion_offer(&guess, section_kinds[i].kind);
        append_text(kinds, sizeof kinds, "%s[%s%s]", i > 0 ? ", " : "", section_kinds[i].kind,
                    section_kinds[i].named ? " NAME" : "");
    }
    if (guess.best)
        return form_fail(form, NULL, "unknown section [%.80s]; did you mean [%s]?", guess.typed,
                         guess.best);
    return form_fail(form, NULL, "unknown section [%.80s]; a board file has %s", guess.typed,
                     kinds);
}

static bool check_headings(const ini_section *sections, failure *why)
{
    uint64_t first_line[COUNT_OF(section_kinds)] = {0};
    for (const ini_section *section = sections; section; section = section->next) {
        ini_form form = {.section = section, .why = why};
        const section_kind *const kind = kind_of(section);
        if (!kind)
            return refuse_section(&form);
        if (kind->named)
            continue;
        if (section->name[0])
            return form_fail(&form, NULL, "[%s] takes no name; remove '%.80s'", kind->kind,
                             section->name);
        uint64_t *const first = &first_line[kind - section_kinds];
        if (*first > 0)
            return form_fail(&form, NULL, "[%s] is already on line %" PRIu64 "; merge the two",
                             kind->kind, *first);
        *first = section->line;
    }
    return true;
}

/* A fault in an option has no line. */
static bool blame_setting(ini_form *form, bool from_option, const ini_setting *setting)
{
    return !from_option && setting && form_blame(form, setting);
}

static bool settle_chip(board *layout, const board_request *request, ini_form *form)
{
    static const form_word answers[] = {{"yes", true},  {"true", true}, {"on", true},
                                        {"1", true},    {"no", false},  {"false", false},
                                        {"off", false}, {"0", false},   {NULL, 0}};
    int romless = false;
    const ini_setting *const name = form_setting(form, "chip");
    const ini_setting *const strap = form_choice(form, "romless", answers, &romless);
    if (form->failed)
        return false;
    layout->chip = chip_named(name ? name->value : DEFAULT_CHIP, form->why);
    if (!layout->chip)
        return form_blame(form, name);
    if (request->chip && !(layout->chip = chip_named(request->chip, form->why)))
        return false;
    if ((!romless && !request->romless) || layout->chip->rom_size == 0)
        return true;
    if (!chip_require(layout->chip, HAS_ROMLESS_PIN, "ROMless pin", form->why))
        return blame_setting(form, request->romless, strap);
    layout->chip = chip_named(layout->chip->romless_twin, form->why);
    return layout->chip != NULL;
}

static bool read_cpu(board *layout, const board_request *request, const ini_section *section,
                     failure *why)
{
    ini_form form = {.section = section, .why = why};
    if (!settle_chip(layout, request, &form))
        return false;
    uint32_t grade = 0, hz = layout->chip->default_hz;
    const ini_setting *const graded = form_number(&form, "grade", 1, UINT8_MAX, &grade);
    const ini_setting *const clock = form_setting(&form, "clock");
    if (clock && !parse_frequency(clock->value, &hz, why))
        form_blame(&form, clock);
    board_read_loads(layout, &form, (board_load){.space = SPACE_PROGRAM});
    if (!form_close(&form))
        return false;

    hz = request->clock_hz ? request->clock_hz : hz;
    grade = request->grade ? request->grade : grade;
    layout->grade = chip_grade_for(layout->chip, (uint8_t)grade, hz, why);
    if (!layout->grade)
        return blame_setting(&form, request->grade != 0, graded);
    layout->grade_is_given = grade != 0;
    layout->speed = (chip_speed){layout->chip->family, layout->grade->number, hz};
    return true;
}

bool board_read_sections(board *layout, const board_request *request, const ini_section *sections,
                         failure *why)
{
    if (!check_headings(sections, why))
        return false;
    const ini_section no_cpu = {0}, *cpu = &no_cpu;
    for (const ini_section *section = sections; section; section = section->next) {
        if (same_word(section->kind, "cpu"))
            cpu = section;
        if (same_word(section->kind, "part") && !part_library_define(layout->parts, section, why))
            return false;
    }
    if (!read_cpu(layout, request, cpu, why))
        return false;
    for (const ini_section *section = sections; section; section = section->next) {
        ini_form form = {.section = section, .why = why};
        const section_kind *const kind = kind_of(section);
        if (kind && kind->read && !kind->read(layout, &form))
            return false;
    }
    return true;
}
