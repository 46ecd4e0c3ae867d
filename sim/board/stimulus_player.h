/* Plays a stimulus script against the machine. */
#ifndef Z8WAVE_SIM_BOARD_STIMULUS_PLAYER_H
#define Z8WAVE_SIM_BOARD_STIMULUS_PLAYER_H

#include "pins/support/text_reader.h"
#include "sim/board/terminal.h"

typedef struct script_player script_player;

/* `path` names the script in findings, and must outlive the player. */
script_player *player_create(machine *host, terminal *screen, text_reader *reader, const char *path,
                             failure *why);
void player_destroy(script_player *player);

/* As stimulus_busy and stimulus_finish. */
bool player_busy(const script_player *player, time_ps *due);
void player_finish(script_player *player);

#endif
