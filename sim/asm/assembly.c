#include "sim/asm/assembly.h"

#include <stdarg.h>
#include <string.h>

#include "sim/asm/listing.h"

void note_error(assembly *as, error_rank rank, const char *format, ...)
{
    if (rank == ERROR_PLAIN && as->now.doubtful)
        rank = ERROR_CONSEQUENT;
    if (rank <= as->now.error)
        return;
    as->now.error = rank;
    char cause[sizeof as->why->text];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(cause, sizeof cause, format, arguments);
    va_end(arguments);

    const expansion *outermost = NULL;
    for (const expansion *each = as->now.expanding; each; each = each->outer)
        outermost = each->macro ? each : outermost;
    if (outermost)
        append_text(cause, sizeof cause, " (in the macro %s, used at %s:%zu)",
                    outermost->macro->name, outermost->call.file->path, outermost->call.line);
    const source_place place = as->now.place;
    failure_set_at(as->why, place.file ? place.file->path : "-D", place.line, "%s", cause);
}

bool expected(assembly *as, const char *what, const char *at)
{
    at = skip_blanks(at);
    if (at_end(at))
        return ERROR(as, "expected %s before the end of the line", what);
    if (word_length(at) > NAME_LENGTH_MAX)
        return ERROR(as, "the name '%.20s...' is too long: the limit is %d characters", at,
                     NAME_LENGTH_MAX);
    char rest[24] = "";
    append_text(rest, sizeof rest, "%.*s", (int)strcspn(at, ";"), at);
    return ERROR(as, "expected %s at '%s'", what, trim(rest));
}

bool expect_mark(assembly *as, const char **at, char mark)
{
    return scan_mark(at, mark) || expected(as, (const char[]){'\'', mark, '\'', '\0'}, *at);
}

bool spend_text(assembly *as, size_t length)
{
    as->now.text_used += length;
    if (as->now.text_used > SOURCE_TEXT_MAX || as->now.lines_used > SOURCE_LINES_MAX)
        return FATAL(as, "the source expands too far: the limits are %d lines and %d MiB",
                     SOURCE_LINES_MAX, SOURCE_TEXT_MAX >> 20);
    return true;
}

bool advance(assembly *as, int64_t count)
{
    if (as->now.address + count > IMAGE_SIZE)
        return ERROR(as, "this runs past FFFF, the end of the 64K address space");
    as->now.address += (uint32_t)count;
    return true;
}

bool emit(assembly *as, uint8_t byte)
{
    const uint32_t address = as->now.address, placed = address + as->setup->offset;
    if (as->now.in_registers)
        return ERROR(as, "code and data belong in SEGMENT CODE; only DS can be used here");
    if (!spend_text(as, 1) || !advance(as, 1))
        return false;
    listing_add_byte(as->list, (uint16_t)address, byte);
    failure cause;
    if (as->now.error < ERROR_PLAIN &&
        !image_put(as->firmware, placed, byte, as->now.top_line, &cause))
        note_error(as, ERROR_PLAIN, "%s; check the ORGs", cause.text);
    return true;
}
