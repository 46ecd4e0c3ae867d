#include "timing/parts.h"

#include <stdlib.h>
#include <string.h>

#include "pins/support/words.h"
#include "timing/part_tables.h"

library_part *part_library_add(part_library *library, part_kind kind, part_origin origin)
{
    library_part *const part = calloc(1, sizeof *part);
    if (!part)
        return NULL;
    part->kind = kind;
    part->origin = origin;
    for (size_t i = 0; i < MEMORY_FIGURE_COUNT; i++)
        part->figures[i] = (figure){0, FIGURE_MISSING, part};
    *(library->last ? &library->last->next : &library->first) = part;
    library->last = part;
    return part;
}

static library_part *generic_of(part_library *library, const library_part *member)
{
    for (library_part *part = library->first; part; part = part->next) {
        if (part->origin == ORIGIN_GENERIC && part->grade_ns == member->grade_ns &&
            strcmp(part->stem, member->generic) == 0)
            return part;
    }
    library_part *const part = part_library_add(library, member->kind, ORIGIN_GENERIC);
    if (!part)
        return NULL;
    part->stem = part->generic = member->generic;
    part->grade_ns = member->grade_ns;
    part->type = member->type;
    part->size = member->size;
    append_text(part->name, sizeof part->name, "%s", part->stem);
    if (part->grade_ns > 0)
        append_text(part->name, sizeof part->name, "-%u", part->grade_ns);
    return part;
}

/* A figure that only some makers give is the worst of theirs. */
static void take_the_worse(library_part *generic, const library_part *member)
{
    for (size_t i = 0; i < MEMORY_FIGURE_COUNT; i++) {
        figure *const kept = &generic->figures[i];
        time_ps time = member->figures[i].time;
        /* One maker may beat the speed in the name; the others need not. */
        if (i == MEMORY_tACC || i == MEMORY_tCE)
            time = time_max(time, member->grade_ns * PS_PER_NS);
        const bool less_is_worse =
            member->kind == PART_MEMORY && (i == MEMORY_tOH || i == MEMORY_tBLC);
        if (member->figures[i].standing == FIGURE_KNOWN &&
            (kept->standing != FIGURE_KNOWN ||
             (less_is_worse ? time < kept->time : time > kept->time))) {
            *kept = (figure){time, FIGURE_KNOWN, generic};
            generic->caveats |= member->caveats;
        }
    }
    if (generic->page_size == 0)
        generic->page_size = member->page_size;
    append_text(generic->source, sizeof generic->source, "%s%s", generic->source[0] ? ", " : "",
                member->name);
}

static bool add_generic_parts(part_library *library)
{
    for (library_part *member = library->first; member; member = member->next) {
        if (member->origin != ORIGIN_MAKER || !member->generic)
            continue;
        library_part *const generic = generic_of(library, member);
        if (!generic)
            return false;
        take_the_worse(generic, member);
    }
    return true;
}

part_library *part_library_create(failure *why)
{
    part_library *const library = calloc(1, sizeof *library);
    if (library && add_makers_parts(library) && add_generic_parts(library))
        return library;
    part_library_destroy(library);
    failure_set_no_memory(why);
    return NULL;
}

void part_library_destroy(part_library *library)
{
    if (!library)
        return;
    for (library_part *part = library->first, *next = NULL; part; part = next) {
        next = part->next;
        free(part);
    }
    free(library);
}
