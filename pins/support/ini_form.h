/* An INI file held whole, and its sections read as forms: ask for each key, in any order, and
 * closing the form refuses those that nobody asked for. */
#ifndef Z8WAVE_PINS_SUPPORT_INI_FORM_H
#define Z8WAVE_PINS_SUPPORT_INI_FORM_H

#include "pins/support/text_reader.h"
#include "pins/time.h"

enum { INI_SECTION_MAX = 4096, INI_SETTING_MAX = 256, FORM_KEY_MAX = 48 };

typedef struct ini_setting {
    const char *key, *value;
    uint64_t line;
    struct ini_setting *next;
    char text[];
} ini_setting;

typedef struct ini_section {
    const char *path, *kind, *name; /* "memory" and "rom" of [memory rom] */
    uint64_t line;
    ini_setting *settings;
    struct ini_section *next;
    char text[];
} ini_section;

/* The sections borrow the reader's path. Free them whether it succeeds or not. */
bool ini_sections_read(text_reader *reader, ini_section **sections, failure *why);
void ini_sections_free(ini_section *sections);

/* Starts as {section, why}. Only the first failure is kept; after it every key seems absent. */
typedef struct {
    const ini_section *section;
    failure *why;
    bool failed;
    const char *asked[FORM_KEY_MAX];
    size_t asked_count;
} ini_form;

/* A key that may be given once, or NULL. */
const ini_setting *form_setting(ini_form *form, const char *key);

/* A key that may be given again: the first after `previous`, which starts as NULL. */
const ini_setting *form_next(ini_form *form, const char *key, const ini_setting *previous);

/* Each returns false. They blame the setting's line, or the section's for NULL; form_blame takes
 * the cause from form->why. */
bool form_fail(ini_form *form, const ini_setting *at, const char *format, ...) PRINTF_LIKE(3, 4);
bool form_blame(ini_form *form, const ini_setting *at);

/* Each returns the setting, or NULL, with the result left alone, if it is absent or wrong. */
const ini_setting *form_time(ini_form *form, const char *key, time_ps max, time_ps *time);
const ini_setting *form_number(ini_form *form, const char *key, uint32_t min, uint32_t max,
                               uint32_t *number);
const ini_setting *form_address(ini_form *form, const char *key, uint16_t *address);

typedef struct {
    const char *word; /* NULL ends the list */
    int value;        /* a word that repeats the value before it is a synonym */
} form_word;

const ini_setting *form_choice(ini_form *form, const char *key, const form_word *words, int *value);

/* False if anything failed, or a key was never asked for. */
bool form_close(ini_form *form);

#endif
