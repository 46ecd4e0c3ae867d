/* The images that a board loads. */
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "pins/support/units.h"
#include "pins/support/words.h"
#include "sim/board/board_sections.h"

/* What follows the '@': an address, a space, or "SPACE:ADDRESS". */
static bool read_destination(char *text, board_load *load, failure *why)
{
    char *const colon = strchr(text, ':');
    if (colon)
        *colon = '\0';
    char *address = trim(text);
    if (same_word(address, "data") || same_word(address, "program")) {
        load->space = same_word(address, "data") ? SPACE_DATA : SPACE_PROGRAM;
        if (!colon || *trim(colon + 1) == '\0')
            return true;
        address = trim(colon + 1);
    } else if (colon) {
        return FAIL(why, "'%.80s' is not a space; write FILE@ADDR or FILE@data:ADDR", address);
    }
    load->has_address = true;
    return parse_address(address, &load->address, why);
}

/* An '@' may also be part of a folder's name, or of a file that exists. */
static bool split_destination(board_load *load, failure *why)
{
    char *const at = strrchr(load->path, '@');
    if (!at || at == load->path || strchr(at, '/') || access(load->path, F_OK) == 0)
        return true;
    *at = '\0';
    char *end = at;
    while (end > load->path && strchr(BLANKS, end[-1]))
        *--end = '\0';
    return read_destination(at + 1, load, why);
}

bool board_add_load(board *layout, const char *text, board_load load, failure *why)
{
    if (layout->load_count == BOARD_LOAD_MAX)
        return FAIL(why, "a board may load at most %d images", BOARD_LOAD_MAX);
    load.path = load.line > 0 ? path_beside(layout->path, text) : strdup(text);
    if (!load.path)
        return FAIL_NO_MEMORY(why);
    board_load *const added = &layout->loads[layout->load_count++];
    *added = load;
    return split_destination(added, why);
}

void board_read_loads(board *layout, ini_form *form, board_load common)
{
    for (const ini_setting *load = NULL; (load = form_next(form, "load", load));) {
        common.line = load->line;
        if (!board_add_load(layout, load->value, common, form->why))
            form_blame(form, load);
    }
}
