#include "sim/board/stimulus.h"

#include <stdlib.h>

#include "sim/board/stimulus_player.h"

struct stimulus {
    script_player *player;
};

static bool is_named_as_recording(const char *path)
{
    return path_has_extension(path, ".vcd") || path_has_extension(path, ".fst") ||
           path_has_extension(path, ".csv");
}

/* Only a recording has signals to map, so that tells what comes through a pipe. */
stimulus *stimulus_open(machine *host, terminal *screen, const char *path, const char *const *maps,
                        size_t map_count, failure *why)
{
    stimulus *const source = calloc(1, sizeof *source);
    if (!source) {
        (void)FAIL_NO_MEMORY(why);
        return NULL;
    }
    if (is_named_as_recording(path) || map_count > 0) {
        (void)maps;
        failure_set_at(why, path, 0, "only a script can be a stimulus");
    } else {
        text_reader *const reader = text_reader_open(path, why);
        if (reader) {
            source->player = player_create(host, screen, reader, path, why);
            text_reader_close(reader);
        }
    }
    if (source->player)
        return source;
    free(source);
    return NULL;
}

void stimulus_close(stimulus *source)
{
    if (!source)
        return;
    player_destroy(source->player);
    free(source);
}

bool stimulus_busy(const stimulus *source, time_ps *due)
{
    return player_busy(source->player, due);
}

void stimulus_finish(stimulus *source)
{
    player_finish(source->player);
}
