#include "sim/board/stimulus.h"

#include <ctype.h>
#include <stdlib.h>

#include "sim/board/stimulus_player.h"
#include "sim/board/stimulus_replay.h"

/* One of the two. */
struct stimulus {
    script_player *player;
    replay *recording;
};

/* A VCD under any other name gives itself away by its first keyword. */
static bool is_recording(const text_reader *reader, const char *path)
{
    size_t size = 0, first = 0;
    const uint8_t *const bytes = text_reader_peek(reader, &size);
    while (first < size && isspace(bytes[first]))
        first++;
    return (first < size && bytes[first] == '$') || path_has_extension(path, ".vcd") ||
           path_has_extension(path, ".fst") || path_has_extension(path, ".csv");
}

stimulus *stimulus_open(machine *host, terminal *screen, const char *path, const char *const *maps,
                        size_t map_count, failure *why)
{
    stimulus *const source = calloc(1, sizeof *source);
    if (!source) {
        failure_set_no_memory(why);
        return NULL;
    }
    host->stimulated = true;
    text_reader *const reader = text_reader_open(path, why);
    if (reader && (map_count > 0 || is_recording(reader, path))) {
        const capture_settings settings = {.path = path, .maps = maps, .map_count = map_count};
        source->recording = replay_create(host, reader, settings, why);
    } else if (reader) {
        source->player = player_create(host, screen, reader, path, why);
        text_reader_close(reader);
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

bool stimulus_finish(stimulus *source, failure *why)
{
    if (source->recording)
        return replay_finish(source->recording, why);
    player_finish(source->player);
    return true;
}
