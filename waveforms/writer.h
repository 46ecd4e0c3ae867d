/* Writes a stream of changes as VCD or FST, on a thread of its own, with a GTKWave save file
 * beside it. Neither file replaces an earlier one until it is whole. */
#ifndef Z8WAVE_WAVEFORMS_WRITER_H
#define Z8WAVE_WAVEFORMS_WRITER_H

#include "pins/changes.h"
#include "pins/support/failure.h"

typedef struct {
    const char *path;           /* ends in .vcd or .fst */
    const signal_info *signals; /* must outlive the writer */
    size_t signal_count;
    time_ps timescale;  /* a power of ten; times are rounded to the nearest */
    time_ps resolution; /* how well the edges are known, which the file records; 0 is exact */
} wave_settings;

/* A second showing of a signal in the save file, as "DAV (P31)" under "P2 handshake". */
typedef struct {
    char group[SIGNAL_NAME_SIZE];
    char label[SIGNAL_NAME_SIZE];
    signal_id signal;
} wave_alias;

/* What the save file shows when it opens. */
typedef struct {
    time_ps from, to;
    time_ps marker; /* the first violation, or TIME_NEVER */
    const wave_alias *aliases;
    size_t alias_count;
} wave_view;

typedef struct wave_writer wave_writer;

wave_writer *wave_writer_open(const wave_settings *settings, failure *why);
change_stream *wave_writer_stream(wave_writer *writer);

/* These two may be asked at any time. A writer that has failed drops what it is sent. */
bool wave_writer_failed(const wave_writer *writer);
uint64_t wave_writer_size(const wave_writer *writer);

/* Writes the rest and a closing timestamp, and verifies the result, but replaces nothing yet. The
 * stream is gone after this. */
bool wave_writer_finish(wave_writer *writer, time_ps end, const wave_view *view, failure *why);

/* After finish: how many changes a coarse timescale merged away. */
uint64_t wave_writer_merged(const wave_writer *writer);

/* After finish: whether the save file is one that the user has changed, and so stays as it is. */
bool wave_writer_kept_save_file(const wave_writer *writer);

/* Renames both files into place. A save file that the user has rearranged is kept. */
bool wave_writer_commit(wave_writer *writer, failure *why);

/* Removes whatever was not committed. Accepts NULL. */
void wave_writer_close(wave_writer *writer);

/* Starts GTKWave on a waveform and its save file, with no shell, and does not wait for it. */
bool wave_open_viewer(const char *path, failure *why);

#endif
