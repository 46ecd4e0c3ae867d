/* Usage: libfst_alone IN.fst OUT.fst
 * Loads a waveform's changes into memory, and prints how many seconds libfst takes to write them
 * with our writer's settings. */
#include <fstapi.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "waveforms/libfst/settings.h"
#include "waveforms/writer.h"

typedef struct {
    uint64_t time;
    uint32_t text_at;
    uint16_t handle, length;
} stored_change;

typedef struct {
    uint32_t widths[SIGNAL_MAX + 1]; /* by handle; 0 for a string */
    fstHandle last_handle;
    FILE *change_stream, *text_stream;
    char *changes, *text;
    size_t changes_size, text_size;
    uint32_t text_length;
} recording;

static void store_text(void *context, uint64_t time, fstHandle handle, const unsigned char *value,
                       uint32_t length)
{
    recording *all = context;
    stored_change change = {time, all->text_length, (uint16_t)handle, (uint16_t)length};
    fwrite_unlocked(&change, sizeof change, 1, all->change_stream);
    fwrite_unlocked(value, 1, length, all->text_stream);
    all->text_length += length;
}

static void store_bits(void *context, uint64_t time, fstHandle handle, const unsigned char *value)
{
    store_text(context, time, handle, value, ((recording *)context)->widths[handle]);
}

static bool load(const char *path, recording *all)
{
    void *reader = fstReaderOpen(path);
    if (reader == NULL)
        return false;
    all->last_handle = fstReaderGetMaxHandle(reader);
    for (const struct fstHier *entry; (entry = fstReaderIterateHier(reader)) != NULL;) {
        if (entry->htyp == FST_HT_VAR && entry->u.var.typ != FST_VT_GEN_STRING)
            all->widths[entry->u.var.handle] = entry->u.var.length;
    }
    all->change_stream = open_memstream(&all->changes, &all->changes_size);
    all->text_stream = open_memstream(&all->text, &all->text_size);
    fstReaderSetFacProcessMaskAll(reader);
    fstReaderIterBlocks2(reader, store_bits, store_text, all, NULL);
    fstReaderClose(reader);
    return fclose(all->change_stream) == 0 && fclose(all->text_stream) == 0;
}

static void emit_changes(void *writer, const recording *all)
{
    const stored_change *changes = (const stored_change *)all->changes;
    size_t section_start = 0;
    for (size_t i = 0; i < all->changes_size / sizeof *changes; i++) {
        if (i == 0 || changes[i].time != changes[i - 1].time) {
            if (i - section_start >= FST_SECTION_CHANGES) {
                fstWriterFlushContext(writer);
                section_start = i;
            }
            fstWriterEmitTimeChange(writer, changes[i].time);
        }
        const char *value = all->text + changes[i].text_at;
        if (all->widths[changes[i].handle] != 0)
            fstWriterEmitValueChange(writer, changes[i].handle, value);
        else
            fstWriterEmitVariableLengthValueChange(writer, changes[i].handle, value,
                                                   changes[i].length);
    }
}

static bool save(const char *path, const recording *all)
{
    void *writer = fstWriterCreate(path, 1);
    if (writer == NULL)
        return false;
    fstWriterSetPackType(writer, FST_PACK_TYPE);
    for (fstHandle handle = 1; handle <= all->last_handle; handle++) {
        uint32_t width = all->widths[handle];
        fstWriterCreateVar(writer, width ? FST_VT_VCD_WIRE : FST_VT_GEN_STRING, FST_VD_IMPLICIT,
                           width, "signal", 0);
    }
    emit_changes(writer, all);
    fstWriterClose(writer);
    return true;
}

static double seconds_now(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec * 1e-9;
}

int main(int argc, char **argv)
{
    recording all = {0};
    bool done = argc == 3 && load(argv[1], &all);
    double start = seconds_now();
    done = done && save(argv[2], &all);
    if (done)
        printf("%.6f\n", seconds_now() - start);
    else
        fputs("libfst_alone IN.fst OUT.fst: cannot read the one or write the other\n", stderr);
    free(all.changes);
    free(all.text);
    return done ? EXIT_SUCCESS : EXIT_FAILURE;
}
