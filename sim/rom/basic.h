/* Our BASIC/Debug for the Z8671, and the typing of a program into it. */
#ifndef Z8WAVE_SIM_ROM_BASIC_H
#define Z8WAVE_SIM_ROM_BASIC_H

#include "sim/board/terminal.h"

/* The assembled ROM, which starts at address 0. */
const uint8_t *basic_rom(size_t *size);

typedef struct basic_session basic_session;

/* Types the program and RUN. When the prompt returns it stops the machine with STOP_PROMPT,
 * unless `stay` is set. */
basic_session *basic_session_open(machine *host, terminal *screen, const char *path, bool stay,
                                  failure *why);
void basic_session_close(basic_session *session);

/* A prompt that never returned is a violation. */
void basic_session_finish(basic_session *session);

#endif
