/* Puts the board's images into its memories, and takes a range out again. */
#ifndef Z8WAVE_SIM_BOARD_LOADER_H
#define Z8WAVE_SIM_BOARD_LOADER_H

#include "sim/board/memory.h"
#include "sim/image/image.h"

/* Adds the labels of any source to `labels`, and every file read to `inputs`. Says whether any
 * byte went into the chip's own ROM or socket. */
bool load_images(memory_map *map, label_table *labels, path_list *inputs, bool *filled_rom,
                 failure *why);

/* What the range holds, FF where nothing answers. NULL if there is no memory. */
image *memory_image(const memory_map *map, bool data, uint16_t first, uint16_t last);

#endif
