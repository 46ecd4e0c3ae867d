#include "sim/board/stimulus.h"

#include <stdlib.h>

#include "sim/board/stimulus_player.h"
#include "sim/board/stimulus_replay.h"

/* One of the two. */
struct stimulus {
    script_player *player;
    replay *recording;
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
        source->recording = replay_create(host, path, maps, map_count, why);
    } else {
        text_reader *const reader = text_reader_open(path, why);
        if (reader) {
            source->player = player_create(host, screen, reader, path, why);
            text_reader_close(reader);
        }
    }
    if (source->player || source->recording)
        return source;
    free(source);
    return NULL;
}

void stimulus_close(stimulus *source)
{
    if (!source)
        return;
    player_destroy(source->player);
    replay_destroy(source->recording);
    free(source);
}

bool stimulus_busy(const stimulus *source, time_ps *due)
{
    return source->player ? player_busy(source->player, due) : replay_busy(source->recording, due);
}

void stimulus_finish(stimulus *source)
{
    if (source->player)
        player_finish(source->player);
    else
        replay_finish(source->recording);
}
