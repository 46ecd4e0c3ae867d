/* The user's own parts, one [part NAME] each. */
#include <inttypes.h>
#include <string.h>

#include "pins/support/words.h"
#include "timing/part_keys.h"

static const form_word kinds[] = {
    {"latch", PART_LATCH},  {"glue", PART_GLUE},   {"gate", PART_GLUE},
    {"decoder", PART_GLUE}, {"buffer", PART_GLUE}, {NULL, 0},
};

/* A glue part's one figure, under its own name or as the board file calls it. */
static const char *const delay_keys[] = {"delay", "gate", "decode", "buffer"};

/* Its `type` says, or else the part that it starts from, or else its keys. */
static part_kind kind_of(const part_library *library, const ini_section *section)
{
    failure ignored;
    ini_form form = {.section = section, .why = &ignored};
    int kind = PART_MEMORY;
    if (form_setting(&form, "type")) {
        form_choice(&form, "type", kinds, &kind);
        return (part_kind)kind;
    }
    const ini_setting *const base = form_setting(&form, "part");
    const library_part *const part = base ? part_named(library, base->value, &ignored) : NULL;
    if (part)
        return part->kind;
    for (latch_figure which = 0; which < LATCH_FIGURE_COUNT; which++) {
        if (form_setting(&form, latch_figure_symbol(which)))
            return PART_LATCH;
    }
    for (size_t i = 0; i < COUNT_OF(delay_keys); i++) {
        if (form_setting(&form, delay_keys[i]))
            return PART_GLUE;
    }
    return PART_MEMORY;
}

static void read_memory(ini_form *form, const part_library *library, library_part *draft)
{
    memory_timing memory = {0};
    const memory_keys given = form_memory(form, library, &memory);
    memcpy(draft->figures, memory.figures, sizeof memory.figures);
    draft->size = given.size;
    draft->page_size = memory.page_size;
    draft->type = memory.type;
    for (memory_figure which = MEMORY_tWP; !given.has_type && which <= MEMORY_tWR; which++) {
        if (memory.figures[which].standing == FIGURE_KNOWN)
            draft->type = MEMORY_RAM;
    }
}

static void read_figures(ini_form *form, const part_library *library, library_part *draft)
{
    if (draft->kind == PART_MEMORY) {
        read_memory(form, library, draft);
        return;
    }
    form_setting(form, "type");
    if (draft->kind == PART_LATCH) {
        latch_timing latch = {0};
        form_latch(form, library, &latch);
        memcpy(draft->figures, latch.figures, sizeof latch.figures);
        return;
    }
    for (size_t i = 0; i < COUNT_OF(delay_keys); i++) {
        if (draft->figures[0].standing != FIGURE_IDEAL && form_setting(form, delay_keys[i]))
            form_fail(form, form_setting(form, delay_keys[i]), "a glue part has one delay only");
        form_delay(form, library, delay_keys[i], &draft->figures[0]);
    }
}

static bool check_name(ini_form *form, const part_library *library)
{
    const char *const name = form->section->name;
    if (name[0] == '\0')
        return form_fail(form, NULL, "a part needs a name, as in [part 2764-25]");
    if (strlen(name) >= DEVICE_NAME_SIZE)
        return form_fail(form, NULL, "a name may be at most %d bytes long", DEVICE_NAME_SIZE - 1);
    for (const library_part *part = library->first; part; part = part->next) {
        if (part->origin == ORIGIN_USER && same_word(part->name, name))
            return form_fail(form, NULL, "the part '%s' is already defined (%s)", name,
                             part->source);
    }
    return true;
}

bool part_library_define(part_library *library, const ini_section *section, failure *why)
{
    ini_form form = {.section = section, .why = why};
    library_part draft = {.kind = kind_of(library, section)};
    if (!check_name(&form, library))
        return false;
    read_figures(&form, library, &draft);
    const ini_setting *const source = form_setting(&form, "source");
    if (!form_close(&form))
        return false;

    library_part *const part = part_library_add(library, draft.kind, ORIGIN_USER);
    if (!part)
        return FAIL_NO_MEMORY(why);
    append_text(part->name, sizeof part->name, "%s", section->name);
    if (source)
        append_text(part->source, sizeof part->source, "%s", source->value);
    else
        append_text(part->source, sizeof part->source, "%s:%" PRIu64, section->path, section->line);
    part->type = draft.type;
    part->size = draft.size;
    part->page_size = draft.page_size;
    for (size_t i = 0; i < MEMORY_FIGURE_COUNT; i++) {
        const figure given = draft.figures[i];
        if (given.standing == FIGURE_KNOWN)
            part->figures[i] = (figure){given.time, FIGURE_KNOWN, given.from ? given.from : part};
    }
    return true;
}

bool part_library_read(part_library *library, text_reader *reader, failure *why)
{
    ini_section *sections = NULL;
    bool ok = ini_sections_read(reader, &sections, why);
    for (const ini_section *section = sections; ok && section; section = section->next) {
        ok = same_word(section->kind, "part")
                 ? part_library_define(library, section, why)
                 : FAIL_AT(why, section->path, section->line,
                           "unknown section [%.80s]; a part file has only [part NAME] sections",
                           section->kind);
    }
    ini_sections_free(sections);
    return ok;
}
