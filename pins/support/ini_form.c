#include "pins/support/ini_form.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "pins/support/ini_reader.h"
#include "pins/support/units.h"
#include "pins/support/words.h"

enum { WORD_LIST_SIZE = 320 };

typedef struct {
    const char *path;
    ini_section **next_section;
    ini_setting **next_setting;
    size_t sections, settings;
} collector;

/* Returns where the second begins. */
static const char *copy_both(char *text, const char *first, const char *second)
{
    char *const rest = stpcpy(text, first) + 1;
    memcpy(rest, second, strlen(second) + 1);
    return rest;
}

static bool collect_section(collector *file, const ini_entry *entry, failure *why)
{
    if (++file->sections > INI_SECTION_MAX)
        return FAIL(why, "a file may have at most %d sections", INI_SECTION_MAX);
    ini_section *const section =
        calloc(1, sizeof *section + strlen(entry->section) + strlen(entry->name) + 2);
    if (!section)
        return FAIL_NO_MEMORY(why);
    section->path = file->path;
    section->kind = section->text;
    section->name = copy_both(section->text, entry->section, entry->name);
    section->line = entry->line;
    *file->next_section = section;
    file->next_section = &section->next;
    file->next_setting = &section->settings;
    file->settings = 0;
    return true;
}

static bool collect(void *context, const ini_entry *entry, failure *why)
{
    collector *const file = context;
    if (!entry->key)
        return collect_section(file, entry, why);
    if (++file->settings > INI_SETTING_MAX)
        return FAIL(why, "a section may have at most %d keys", INI_SETTING_MAX);
    ini_setting *const setting =
        calloc(1, sizeof *setting + strlen(entry->key) + strlen(entry->value) + 2);
    if (!setting)
        return FAIL_NO_MEMORY(why);
    setting->key = setting->text;
    setting->value = copy_both(setting->text, entry->key, entry->value);
    setting->line = entry->line;
    *file->next_setting = setting;
    file->next_setting = &setting->next;
    return true;
}

bool ini_sections_read(text_reader *reader, ini_section **sections, failure *why)
{
    *sections = NULL;
    collector file = {.path = text_reader_path(reader), .next_section = sections};
    return ini_read(reader, collect, &file, why);
}

void ini_sections_free(ini_section *sections)
{
    for (ini_section *next = NULL; sections; sections = next) {
        next = sections->next;
        for (ini_setting *setting = sections->settings, *after = NULL; setting; setting = after) {
            after = setting->next;
            free(setting);
        }
        free(sections);
    }
}

bool form_blame(ini_form *form, const ini_setting *at)
{
    form->failed = true;
    return FAIL_AT(form->why, form->section->path, at ? at->line : form->section->line, "%s",
                   form->why->text);
}

bool form_fail(ini_form *form, const ini_setting *at, const char *format, ...)
{
    if (form->failed)
        return false;
    va_list arguments;
    va_start(arguments, format);
    failure cause;
    vsnprintf(cause.text, sizeof cause.text, format, arguments);
    va_end(arguments);
    *form->why = cause;
    return form_blame(form, at);
}

static bool was_asked(const ini_form *form, const char *key)
{
    for (size_t i = 0; i < form->asked_count; i++) {
        if (same_word(form->asked[i], key))
            return true;
    }
    return false;
}

const ini_setting *form_next(ini_form *form, const char *key, const ini_setting *previous)
{
    if (!was_asked(form, key) && form->asked_count < FORM_KEY_MAX)
        form->asked[form->asked_count++] = key;
    const ini_setting *setting = previous ? previous->next : form->section->settings;
    while (setting && !same_word(setting->key, key))
        setting = setting->next;
    if (setting && setting->value[0] == '\0')
        form_fail(form, setting, "'%s' has no value; give one, or remove the line", key);
    return form->failed ? NULL : setting;
}

const ini_setting *form_setting(ini_form *form, const char *key)
{
    const ini_setting *const first = form_next(form, key, NULL);
    const ini_setting *const again = first ? form_next(form, key, first) : NULL;
    if (again)
        form_fail(form, again, "'%s' was already given on line %" PRIu64 "; keep one of them", key,
                  first->line);
    return form->failed ? NULL : first;
}

static const ini_setting *refuse_value(ini_form *form, const char *key, const ini_setting *setting)
{
    form_fail(form, setting, "%s: %s", key, form->why->text);
    return NULL;
}

const ini_setting *form_time(ini_form *form, const char *key, time_ps max, time_ps *time)
{
    const ini_setting *const setting = form_setting(form, key);
    time_ps value = 0;
    if (!setting)
        return NULL;
    if (!parse_time(setting->value, &value, form->why))
        return refuse_value(form, key, setting);
    if (value > max) {
        failure_set(form->why, "'%s' is too long; the limit is %s", setting->value,
                    format_time(max).text);
        return refuse_value(form, key, setting);
    }
    *time = value;
    return setting;
}

const ini_setting *form_number(ini_form *form, const char *key, uint32_t min, uint32_t max,
                               uint32_t *number)
{
    const ini_setting *const setting = form_setting(form, key);
    uint64_t value = 0;
    if (!setting)
        return NULL;
    if (!parse_number(setting->value, max, &value, form->why))
        return refuse_value(form, key, setting);
    if (value < min) {
        failure_set(form->why, "'%s' is too small; the least is %" PRIu32, setting->value, min);
        return refuse_value(form, key, setting);
    }
    *number = (uint32_t)value;
    return setting;
}

const ini_setting *form_address(ini_form *form, const char *key, uint16_t *address)
{
    const ini_setting *const setting = form_setting(form, key);
    if (setting && !parse_address(setting->value, address, form->why))
        return refuse_value(form, key, setting);
    return setting;
}

const ini_setting *form_choice(ini_form *form, const char *key, const form_word *words, int *value)
{
    const ini_setting *const setting = form_setting(form, key);
    if (!setting)
        return NULL;
    char choices[WORD_LIST_SIZE] = "";
    for (size_t i = 0; words[i].word; i++) {
        if (same_word(setting->value, words[i].word)) {
            *value = words[i].value;
            return setting;
        }
        if (i == 0 || words[i].value != words[i - 1].value)
            append_text(choices, sizeof choices, "%s%s", i > 0 ? ", " : "", words[i].word);
    }
    failure_set(form->why, "'%.80s' is none of %s", setting->value, choices);
    return refuse_value(form, key, setting);
}

bool form_close(ini_form *form)
{
    const ini_setting *stray = form->section->settings;
    while (stray && was_asked(form, stray->key))
        stray = stray->next;
    if (!stray)
        return !form->failed;

    suggestion guess = {.typed = stray->key};
    char keys[WORD_LIST_SIZE] = "";
    for (size_t i = 0; i < form->asked_count; i++) {
        suggestion_offer(&guess, form->asked[i]);
        append_text(keys, sizeof keys, "%s%s", i > 0 ? ", " : "", form->asked[i]);
    }
    if (guess.best)
        return form_fail(form, stray, "unknown key '%.80s' in [%s]; did you mean %s?", stray->key,
                         form->section->kind, guess.best);
    return form_fail(form, stray, "unknown key '%.80s' in [%s]; its keys are %s", stray->key,
                     form->section->kind, keys);
}
