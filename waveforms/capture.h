/* A recording (VCD, FST or CSV) read as a stream of pin levels. */
#ifndef Z8WAVE_WAVEFORMS_CAPTURE_H
#define Z8WAVE_WAVEFORMS_CAPTURE_H

#include "pins/levels.h"
#include "pins/support/text_reader.h"
#include "pins/time.h"

typedef struct {
    const char *path;        /* "-" is standard input */
    const char *const *maps; /* each "NAME=SIGNAL[,SIGNAL...]", most significant first */
    size_t map_count;
    pin_mask wanted; /* the pins to look for by their usual names */
    pin dm_pin;      /* what DM stands for on this chip */
    /* What these names stand for, or 0 for nothing; TXD is then P37. */
    pin txd_pin, wait_pin, dav_pin, rdy_pin;
} capture_settings;

typedef struct capture capture;

/* Reads the header and finds the pins. A doubtful name, or a mapped signal that is missing, fails
 * with the signals that the file has. */
capture *capture_open(const capture_settings *settings, failure *why);

/* The same from a reader, which it takes over even if it fails, in place of the path. */
capture *capture_open_reader(text_reader *text, const capture_settings *settings, failure *why);
void capture_close(capture *recording);

pin_mask capture_pins(const capture *recording);

/* The file's signals as "a, b, c and 4 more", for a message about a missing pin. */
const char *capture_signal_list(const capture *recording);

/* The next instant at which a found pin changes, with the levels from then on; the first call
 * gives the opening levels. Time may be negative. Pins that were not found float. */
read_result capture_next(capture *recording, time_ps *time, pin_levels *levels, failure *why);

/* The line of the change last returned; 0 in an FST. */
uint64_t capture_line(const capture *recording);

typedef enum {
    RESOLUTION_EXACT,    /* one of our own waveforms, at full precision */
    RESOLUTION_STATED,   /* the file gives its sample period */
    RESOLUTION_INFERRED, /* from the timestamps read so far, so final only at the end */
} resolution_source;

time_ps capture_resolution(const capture *recording, resolution_source *source);

/* After READ_END: the last timestamp, and a warning if the file was cut short, else NULL. */
time_ps capture_end(const capture *recording);
const char *capture_warning(const capture *recording);

#endif
