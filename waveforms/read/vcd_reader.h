/* What the two halves of the VCD reader share: the file as a series of words. */
#ifndef Z8WAVE_WAVEFORMS_READ_VCD_READER_H
#define Z8WAVE_WAVEFORMS_READ_VCD_READER_H

#include "waveforms/read/format.h"
#include "waveforms/read/vcd_codes.h"

typedef struct {
    recording_state *file;
    char *rest; /* of the line */
    vcd_codes codes;
    tick_length tick;
    int64_t origin; /* in ticks: $timezero */
} vcd_reader;

/* NUL-terminated, and good until a later word comes from another line. */
typedef struct {
    char *text;
    size_t length;
} vcd_word;

static inline bool vcd_word_on_line(vcd_reader *vcd, vcd_word *word)
{
    char *start = vcd->rest;
    for (; (uint8_t)*start <= ' '; start++) {
        if (*start == '\0')
            return false;
    }
    char *end = start + 1;
    while ((uint8_t)*end > ' ')
        end++;
    vcd->rest = end + (*end != '\0');
    *end = '\0';
    *word = (vcd_word){start, (size_t)(end - start)};
    return true;
}

static inline read_result vcd_next_word(vcd_reader *vcd, vcd_word *word, failure *why)
{
    while (!vcd_word_on_line(vcd, word)) {
        const read_result result = text_reader_next(vcd->file->text, &vcd->file->line, why);
        if (result != READ_OK)
            return result;
        vcd->rest = vcd->file->line.text;
    }
    return READ_OK;
}

/* The words up to $end, a space apart, cut to fit. */
read_result vcd_read_section(vcd_reader *vcd, char *text, size_t size, failure *why);

bool vcd_read_header(vcd_reader *vcd, failure *why);

#endif
