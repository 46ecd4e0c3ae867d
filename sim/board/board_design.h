/* A board as the timing analysis sees it. */
#ifndef Z8WAVE_SIM_BOARD_BOARD_DESIGN_H
#define Z8WAVE_SIM_BOARD_BOARD_DESIGN_H

#include "sim/board/board.h"
#include "timing/cures.h"

/* It borrows the board's names. The default board has nothing to judge, and gives no devices. */
void board_design(const board *layout, bus_mode mode, memory_design *design);

cure_choices board_cure_choices(const board *layout);

/* Notes where the chip does not start as the design is judged, and what else margins cannot show.
 */
void note_board_start(const board *layout, const memory_design *design, report *findings);

#endif
