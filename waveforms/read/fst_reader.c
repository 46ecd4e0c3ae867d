#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "pins/support/words.h"
#include "waveforms/libfst/blocks.h"
#include "waveforms/read/decimal.h"
#include "waveforms/read/fst_jobs.h"

typedef struct {
    recording_state *file;
    FILE *seekable;
    fst_source source;
    child_process child;
    tick_length tick;
    int64_t origin;
    bool started, ended;
} fst_reader;

static bool damaged(const fst_reader *fst, failure *why)
{
    return FAIL_AT(why, fst->file->path, 0, "the FST is damaged or cut short; write it again");
}

/* libfst seeks, so what comes through a pipe is copied to a temporary file. */
static FILE *open_seekable(const recording_state *file)
{
    struct stat status;
    const char *const path = text_reader_path(file->text);
    if (strcmp(path, "-") != 0 && stat(path, &status) == 0 && S_ISREG(status.st_mode))
        return fopen(path, "rbe");
    FILE *const copy = tmpfile();
    if (!copy)
        return NULL;
    char block[BUFSIZ];
    for (size_t size; !ferror(copy) && (size = text_reader_raw(file->text, block, sizeof block));)
        fwrite(block, 1, size, copy);
    if (fflush(copy) == 0 && !ferror(copy))
        return copy;
    fclose(copy);
    return NULL;
}

/* A signal handler may interrupt the wait for the child. */
static bool receive(const fst_reader *fst, void *record, size_t size)
{
    for (size_t got = 0;; clearerr(fst->child.output)) {
        got += fread((char *)record + got, 1, size - got, fst->child.output);
        if (got == size || !ferror(fst->child.output) || errno != EINTR)
            return got == size;
    }
}

static bool take_last_entry(fst_reader *fst, const fst_entry *entry, const char *version)
{
    const decimal second = {.digits = 1, .exponent = SECOND_EXPONENT + 3};
    int64_t femtoseconds;
    if (!decimal_scaled(second, entry->timescale_exponent, &femtoseconds) || femtoseconds == 0)
        return false;
    fst->tick = tick_length_of(femtoseconds);
    fst->origin = entry->timezero;
    fst->file->coarsest_unit = fst->tick.whole;
    append_text(fst->file->version, sizeof fst->file->version, "%s", version);
    return true;
}

static bool read_entries(fst_reader *fst, failure *why)
{
    signal_table *const table = &fst->file->signals;
    for (bool taken = true; taken;) {
        fst_entry entry;
        char name[2 * RECORDED_NAME_MAX];
        if (!receive(fst, &entry, sizeof entry) || entry.name_length >= sizeof name ||
            entry.channel >= RECORDED_SIGNAL_MAX || !receive(fst, name, entry.name_length))
            return damaged(fst, why);
        name[entry.name_length] = '\0';
        if (entry.kind == ENTRY_LAST)
            return take_last_entry(fst, &entry, name) || damaged(fst, why);
        if (entry.kind == ENTRY_UPSCOPE)
            signal_table_leave(table);
        else if (entry.kind == ENTRY_SCOPE)
            taken = signal_table_enter(table, name, why);
        else
            taken = signal_table_add(table, name, entry.channel, entry.width, why);
    }
    return FAIL_AT(why, fst->file->path, 0, "%s", why->text);
}

static bool fst_open(void **state, recording_state *file, failure *why)
{
    fst_reader *const fst = *state = calloc(1, sizeof *fst);
    if (!fst)
        return FAIL_NO_MEMORY(why);
    fst->file = file;
    fst->seekable = open_seekable(file);
    if (!fst->seekable)
        return FAIL_AT(why, file->path, 0, "cannot read: %s", strerror(errno));
    fst->source = (fst_source){fileno(fst->seekable), file};
    if (!fst_is_whole(fst->source.descriptor))
        return damaged(fst, why);
    const bool read =
        child_start(&fst->child, fst_send_entries, &fst->source, why) && read_entries(fst, why);
    child_stop(&fst->child);
    return read;
}

static read_result fst_advance(void *state, timestamp *next, failure *why)
{
    fst_reader *const fst = state;
    if (fst->ended)
        return READ_END;
    if (!fst->started && !child_start(&fst->child, fst_send_steps, &fst->source, why))
        return READ_FAILED;
    fst_step step;
    int64_t tick;
    if (!receive(fst, &step, sizeof step) ||
        __builtin_add_overflow(step.tick, fst->origin, &tick) ||
        !stamp_at_tick(fst->tick, tick, next)) {
        (void)damaged(fst, why);
        return READ_FAILED;
    }
    fst->file->levels = step.levels;
    fst->file->has_values = fst->started;
    fst->started = true;
    fst->ended = step.is_last;
    return READ_OK;
}

static void fst_close(void *state)
{
    fst_reader *const fst = state;
    if (!fst)
        return;
    child_stop(&fst->child);
    if (fst->seekable)
        fclose(fst->seekable);
    free(fst);
}

const capture_format fst_capture = {fst_open, fst_advance, fst_close};
