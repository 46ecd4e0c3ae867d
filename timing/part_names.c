/* Finding a part by the name that is printed on it. */
#include <stdlib.h>
#include <string.h>

#include "pins/support/compiler.h"
#include "pins/support/words.h"
#include "timing/parts.h"

enum { GRADE_LIST_SIZE = 256 };

#define DIGITS "0123456789"

typedef struct {
    char text[DEVICE_NAME_SIZE];
} plain_name;

/* The length of the typeset hyphen, dash or minus sign that the text begins with, or 0. */
static size_t typeset_dash_length(const char *text)
{
    static const char *const dashes[] = {"\u2010", "\u2011", "\u2012",
                                         "\u2013", "\u2014", "\u2212"};
    for (size_t i = 0; i < COUNT_OF(dashes); i++) {
        if (strncmp(text, dashes[i], strlen(dashes[i])) == 0)
            return strlen(dashes[i]);
    }
    return 0;
}

/* In capitals, with no blanks, and with plain dashes. */
static plain_name plain(const char *name)
{
    plain_name result = {""};
    for (size_t length = 0; *name && length + 1 < sizeof result.text; name++) {
        const size_t dash = typeset_dash_length(name);
        if (dash > 0) {
            result.text[length++] = '-';
            name += dash - 1;
        } else if (!strchr(BLANKS, *name)) {
            result.text[length++] =
                (char)(*name >= 'a' && *name <= 'z' ? *name - 'a' + 'A' : *name);
        }
    }
    return result;
}

/* The length of the part's stem, if the name is that with or without package letters and a grade.
 */
static size_t stem_length_in(const char *name, const library_part *part)
{
    if (!part->stem)
        return 0;
    const plain_name stem = plain(part->stem);
    const size_t length = strlen(stem.text);
    if (strncmp(name, stem.text, length) != 0)
        return 0;
    const char next = name[length];
    const bool graded = next == '-' && part->kind == PART_MEMORY;
    return next == '\0' || graded || (next >= 'A' && next <= 'Z') ? length : 0;
}

/* The first part with the longest stem that the name begins with. */
static const library_part *find_stem(const part_library *library, const char *name)
{
    const library_part *best = NULL;
    size_t longest = 0;
    for (const library_part *part = library->first; part; part = part->next) {
        const size_t length = stem_length_in(name, part);
        if (length > longest) {
            best = part;
            longest = length;
        }
    }
    return best;
}

static bool has_stem(const library_part *part, const char *stem)
{
    return part->stem && strcmp(part->stem, stem) == 0;
}

/* The number after the dash; 0 if there is no dash, and -1 if no number follows it. */
static long grade_code(const char *name)
{
    const char *const dash = strchr(name, '-');
    if (!dash)
        return 0;
    const size_t digits = strspn(dash + 1, DIGITS);
    const long code = digits >= 1 && digits <= 4 ? strtol(dash + 1, NULL, 10) : 0;
    return code > 0 ? code : -1;
}

static const library_part *graded(const part_library *library, const char *stem, long ns)
{
    for (const library_part *part = library->first; part; part = part->next) {
        if (has_stem(part, stem) && part->grade_ns == ns)
            return part;
    }
    return NULL;
}

/* A grade is nanoseconds, a maker's code (for a generic part, any maker's), or tens of them. */
static const library_part *find_grade(const part_library *library, const char *stem, long code)
{
    const library_part *found = graded(library, stem, code);
    for (const library_part *part = library->first; part && !found; part = part->next) {
        const bool of_this_stem =
            has_stem(part, stem) || (part->generic && strcmp(part->generic, stem) == 0);
        if (of_this_stem && grade_code(part->name) == code)
            found = graded(library, stem, part->grade_ns);
    }
    return found ? found : graded(library, stem, 10 * code);
}

/* The fastest grade of the first part's stem that is slower than `ns`. */
static const library_part *next_slower(const library_part *first, long ns)
{
    const library_part *best = NULL;
    for (const library_part *part = first; part; part = part->next) {
        if (has_stem(part, first->stem) && part->grade_ns > ns &&
            (!best || part->grade_ns < best->grade_ns))
            best = part;
    }
    return best;
}

static const library_part *memory_of_grade(const part_library *library, const library_part *first,
                                           const char *name, failure *why)
{
    const long code = grade_code(plain(name).text);
    const library_part *const found = find_grade(library, first->stem, code);
    if (found || first->grade_ns == 0)
        return found ? found : first;

    char grades[GRADE_LIST_SIZE] = "";
    size_t count = 0;
    for (const library_part *part = next_slower(first, 0); part;
         part = next_slower(first, part->grade_ns))
        append_text(grades, sizeof grades, "%s%s", count++ ? ", " : "", part->name);
    if (code == 0 && count == 1 && first->origin == ORIGIN_MAKER)
        return first;
    if (code == 0)
        failure_set(why, "'%.80s' needs its speed grade: %s", name, grades);
    else
        failure_set(why, "unknown part '%.80s': the library has %s; or give its figures as keys",
                    name, grades);
    return NULL;
}

/* The built-in memory with the nearest number: in the grade that was typed, or else with none,
 * since a grade that is merely spelt alike may be several times faster. */
static const char *nearest_memory(const part_library *library, const char *name)
{
    /* Another maker's prefix hides the number that it shares with ours. */
    plain_name number = plain(name + strcspn(name, DIGITS));
    const long code = grade_code(number.text);
    const library_part *const exact = find_stem(library, number.text);
    number.text[strcspn(number.text, "-")] = '\0';
    suggestion guess = {.typed = number.text};
    for (const library_part *part = library->first; part; part = part->next) {
        if (part->kind == PART_MEMORY && part->stem)
            suggestion_offer(&guess, part->stem);
    }
    const char *const stem = exact && exact->kind == PART_MEMORY ? exact->stem : guess.best;
    const library_part *const twin = stem ? find_grade(library, stem, code) : NULL;
    return twin ? twin->name : stem;
}

static void suggest_part(const part_library *library, const char *name, const part_kind *kind,
                         failure *why)
{
    suggestion guess = {.typed = name}, by_number = {.typed = name + strcspn(name, DIGITS)};
    for (const library_part *part = library->first; part; part = part->next) {
        if ((kind && part->kind != *kind) || (part->kind == PART_MEMORY && part->stem))
            continue;
        suggestion_offer(&guess, part->name);
        suggestion_offer(&by_number, part->name);
    }
    const char *best = guess.best ? guess.best : by_number.best;
    if (!best && (!kind || *kind == PART_MEMORY))
        best = nearest_memory(library, name);
    const char *const way_out =
        kind && *kind == PART_GLUE ? "give the whole delay as a time" : "add it with --parts";
    if (best)
        failure_set(why, "unknown part '%.80s'; did you mean %s? See 'z8wave list parts', or %s",
                    name, best, way_out);
    else
        failure_set(why, "unknown part '%.80s'; see 'z8wave list parts', or %s", name, way_out);
}

static const library_part *find_part(const part_library *library, const char *name,
                                     const part_kind *kind, failure *why)
{
    const plain_name typed = plain(name);
    const library_part *found = NULL;
    /* The last, so that a user's part hides a built-in one. */
    for (const library_part *part = library->first; part; part = part->next) {
        if (strcmp(plain(part->name).text, typed.text) == 0)
            found = part;
    }
    if (found)
        return found;

    found = find_stem(library, typed.text);
    if (found)
        return found->kind == PART_MEMORY ? memory_of_grade(library, found, name, why) : found;

    /* Logic is made by many, under one number. */
    found = find_stem(library, typed.text + strcspn(typed.text, DIGITS));
    if (found && found->kind != PART_MEMORY)
        return found;
    suggest_part(library, name, kind, why);
    return NULL;
}

const library_part *part_named(const part_library *library, const char *name, failure *why)
{
    return find_part(library, name, NULL, why);
}

const library_part *part_of_kind(const part_library *library, const char *name, part_kind kind,
                                 failure *why)
{
    static const char *const kinds[] = {"a memory", "a latch", "glue"};
    const library_part *const part = find_part(library, name, &kind, why);
    if (!part || part->kind == kind)
        return part;
    failure_set(why, "%s is %s, not %s", part->name, kinds[part->kind], kinds[kind]);
    return NULL;
}
