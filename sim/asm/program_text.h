/* A whole image as source that assembles back to the same bytes. */
#ifndef Z8WAVE_SIM_ASM_PROGRAM_TEXT_H
#define Z8WAVE_SIM_ASM_PROGRAM_TEXT_H

#include "sim/image/image.h"

/* Fails only for lack of memory. */
bool disassemble_image(const image *firmware, const chip *part, FILE *stream, failure *why);

#endif
