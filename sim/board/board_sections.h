/* What the files that read a board file share. */
#ifndef Z8WAVE_SIM_BOARD_BOARD_SECTIONS_H
#define Z8WAVE_SIM_BOARD_BOARD_SECTIONS_H

#include "pins/support/ini_form.h"
#include "sim/board/board.h"

/* Also settles the chip, its grade and its clock, even if there are no sections. */
bool board_read_sections(board *layout, const board_request *request, const ini_section *sections,
                         failure *why);

/* Each reads one section into a board whose chip is settled, and closes the form. */
bool board_read_latch(board *layout, ini_form *form);
bool board_read_memory(board *layout, ini_form *form);
bool board_read_console(board *layout, ini_form *form);
bool board_read_terminal(board *layout, ini_form *form);
bool board_read_pins(board *layout, ini_form *form);
bool board_read_handshake(board *layout, ini_form *form);

/* Fails at the setting, or the section for NULL, if the chip lacks the feature. */
bool board_require(const board *layout, ini_form *form, const ini_setting *at, chip_feature feature,
                   const char *what);

/* The section's name, or its kind if it has none, provided that no other device has it. */
bool board_name_device(const board *layout, ini_form *form, char name[DEVICE_NAME_SIZE]);

/* Adds each `load` of the section; `common` is what they share. */
void board_read_loads(board *layout, ini_form *form, board_load common);

/* Adds "FILE[@[data:]ADDR]". A line in `load` means that the board file names it. */
bool board_add_load(board *layout, const char *text, board_load load, failure *why);

#endif
