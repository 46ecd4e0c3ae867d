#include "sim/cli/check_input.h"

#include <stdlib.h>
#include <string.h>

/* Room for those that a peek puts back. */
enum { RECENT_MAX = 2 };

bool recording_open(recording *input, const capture_settings *settings, failure *why)
{
    input->ahead = malloc((LOOKAHEAD_INSTANTS + RECENT_MAX) * sizeof *input->ahead);
    if (!input->ahead)
        return FAIL_NO_MEMORY(why);
    input->file = capture_open(settings, why);
    return input->file != NULL;
}

void recording_close(recording *input)
{
    if (input->file)
        capture_close(input->file);
    free(input->ahead);
}

bool recording_peek(recording *input, instant_list recent, instant_list *stretch, failure *why)
{
    const size_t waiting = input->count - input->next;
    memmove(input->ahead + recent.count, input->ahead + input->next, waiting * sizeof(instant));
    for (size_t i = 0; i < recent.count; i++)
        input->ahead[i] = recent.items[i];
    input->next = recent.count;
    input->count = recent.count + waiting;
    while (!input->ended && input->count < LOOKAHEAD_INSTANTS) {
        instant *const slot = &input->ahead[input->count];
        const read_result result = capture_next(input->file, &slot->time, &slot->levels, why);
        if (result == READ_FAILED)
            return false;
        input->ended = result == READ_END;
        input->count += result == READ_OK;
    }
    /* A line that is idle after its last edge still ends its frame. */
    *stretch = (instant_list){input->ahead, input->count};
    if (input->ended && input->count > 0 && input->count < LOOKAHEAD_INSTANTS) {
        const instant last = input->ahead[input->count - 1];
        input->ahead[stretch->count++] =
            (instant){time_max(last.time, capture_end(input->file)), last.levels};
    }
    return true;
}
