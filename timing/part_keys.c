#include "timing/part_keys.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "pins/support/units.h"
#include "pins/support/words.h"

enum { MEMORY_SIZE_MAX = 1 << 24, EEPROM_PAGE_MAX = 256, USUAL_EEPROM_PAGE = 64 };

void form_figure(ini_form *form, const char *key, figure *value)
{
    time_ps time = 0;
    if (form_time(form, key, FIGURE_MAX, &time))
        *value = (figure){time, FIGURE_KNOWN, NULL};
}

static const library_part *form_part(ini_form *form, const part_library *library,
                                     const ini_setting *setting, part_kind kind)
{
    if (!setting)
        return NULL;
    const library_part *const part = part_of_kind(library, setting->value, kind, form->why);
    if (!part)
        form_blame(form, setting);
    return part;
}

/* A part number may begin with a digit too, but it has more after its letters. */
static bool looks_like_time(const char *text)
{
    const size_t number = strspn(text, "+-.,0123456789");
    return number > 0 && !strpbrk(text + number, "0123456789");
}

void form_delay(ini_form *form, const part_library *library, const char *key, figure *value)
{
    const ini_setting *const setting = form_setting(form, key);
    if (!setting)
        return;
    failure ignored;
    time_ps time = 0;
    if (parse_time(setting->value, &time, &ignored) ||
        (looks_like_time(setting->value) && !part_named(library, setting->value, &ignored))) {
        form_figure(form, key, value);
        return;
    }
    const library_part *const part = form_part(form, library, setting, PART_GLUE);
    if (part)
        *value = part->figures[0];
}

/* Bytes, or kilobytes as in "8K". */
static void form_size(ini_form *form, uint32_t *size)
{
    const ini_setting *const setting = form_setting(form, "size");
    if (!setting)
        return;
    const char *const unit = setting->value + strcspn(setting->value, "kK");
    const bool kilobytes = same_word(unit, "K") || same_word(unit, "KB") || same_word(unit, "KiB");
    char digits[32] = "";
    append_text(digits, sizeof digits, "%.*s", (int)(unit - setting->value), setting->value);
    uint64_t count = 0;
    if (!parse_number(kilobytes ? digits : setting->value, MEMORY_SIZE_MAX, &count, form->why) ||
        count == 0 || (kilobytes && count * 1024 > MEMORY_SIZE_MAX))
        form_fail(form, setting, "size: '%.80s' is not a size; write bytes, like 8192 or 8K",
                  setting->value);
    *size = (uint32_t)(kilobytes ? count * 1024 : count);
}

static void form_eeprom_keys(ini_form *form, memory_timing *memory)
{
    if (form_setting(form, "tDS") && form_setting(form, "tDW"))
        form_fail(form, form_setting(form, "tDS"), "tDS is another name for tDW; keep one of them");
    form_figure(form, "tDS", &memory->figures[MEMORY_tDW]);

    uint32_t page = memory->page_size;
    const ini_setting *const given = form_number(form, "page", 1, EEPROM_PAGE_MAX, &page);
    if (given && (page & (page - 1)) != 0)
        form_fail(form, given, "page: %" PRIu32 " bytes is not a power of two", page);
    if (page == 0)
        page = memory->figures[MEMORY_tBLC].standing == FIGURE_KNOWN ? USUAL_EEPROM_PAGE : 1;
    memory->page_size = (uint16_t)page;
}

static void refuse_eeprom_keys(ini_form *form)
{
    static const char *const keys[] = {"page", "tBLC", "tWC"};
    for (size_t i = 0; i < COUNT_OF(keys); i++) {
        const ini_setting *const setting = form_setting(form, keys[i]);
        if (setting)
            form_fail(form, setting, "'%s' is for an EEPROM; remove it, or set type = eeprom",
                      keys[i]);
    }
}

memory_keys form_memory(ini_form *form, const part_library *library, memory_timing *memory)
{
    static const form_word types[] = {
        {"rom", MEMORY_ROM},  {"eprom", MEMORY_ROM},     {"ram", MEMORY_RAM},
        {"sram", MEMORY_RAM}, {"eeprom", MEMORY_EEPROM}, {NULL, 0},
    };
    memory_keys given = {0};
    int type = MEMORY_ROM;
    const library_part *const part =
        form_part(form, library, form_setting(form, "part"), PART_MEMORY);
    if (part) {
        memcpy(memory->part, part->name, sizeof memory->part);
        memcpy(memory->figures, part->figures, sizeof memory->figures);
        memory->page_size = part->page_size;
        type = (int)part->type;
        given.size = part->size;
    }
    given.has_type = form_choice(form, "type", types, &type) || part;
    memory->type = (memory_type)type;
    form_size(form, &given.size);
    for (memory_figure which = 0; which < MEMORY_FIGURE_COUNT; which++)
        form_figure(form, memory_figure_symbol(MEMORY_RAM, which), &memory->figures[which]);
    form_eeprom_keys(form, memory);
    if (memory->type != MEMORY_EEPROM)
        refuse_eeprom_keys(form);
    return given;
}

void form_latch(ini_form *form, const part_library *library, latch_timing *latch)
{
    const library_part *const part =
        form_part(form, library, form_setting(form, "part"), PART_LATCH);
    if (part) {
        memcpy(latch->part, part->name, sizeof latch->part);
        memcpy(latch->figures, part->figures, sizeof latch->figures);
    }
    for (latch_figure which = 0; which < LATCH_FIGURE_COUNT; which++)
        form_figure(form, latch_figure_symbol(which), &latch->figures[which]);
}
