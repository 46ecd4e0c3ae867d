#include <errno.h>
#include <fcntl.h>
#include <fstapi.h>
#include <stdlib.h>
#include <sys/stat.h>

#include "waveforms/libfst/blocks.h"
#include "waveforms/libfst/guard.h"
#include "waveforms/libfst/settings.h"
#include "waveforms/write/format.h"

typedef struct {
    fstHandle handle;
    uint8_t width;
} variable;

typedef struct {
    void *library;
    int file;
    int64_t now;
    size_t unpacked; /* changes in the open section */
    variable variables[SIGNAL_MAX];
} fst_writer;

static bool is_lack_of_room(int error)
{
    return error == ENOSPC || error == EFBIG || error == EDQUOT;
}

/* Since errno was cleared. That is all that an installed libfst, without our guards, leaves. */
static int library_error(void)
{
    const int noted = libfst_take_error();
    return noted == 0 && is_lack_of_room(errno) ? errno : noted;
}

static void declare(fst_writer *fst, const declaration *declared)
{
    const uint8_t width = declared->info->width;
    char name[sizeof declared->name + sizeof declared->range];
    snprintf(name, sizeof name, "%s%s%s", declared->name, declared->range[0] ? " " : "",
             declared->range);
    if (declared->opens_scope)
        fstWriterSetScope(fst->library, FST_ST_VCD_MODULE, declared->scope, NULL);
    const fstHandle handle = fstWriterCreateVar(
        fst->library, width ? FST_VT_VCD_WIRE : FST_VT_GEN_STRING, FST_VD_IMPLICIT, width, name, 0);
    fst->variables[declared->id] = (variable){handle, width};
    if (declared->closes_scope)
        fstWriterSetUpscope(fst->library);
}

/* libfst makes the file anew, so our descriptor is moved onto the new one, which gets the old
 * one's permissions. Its ".hier" file needs no name once it is open, and so cannot be left. */
static int adopt_file(int file, const char *path)
{
    char *hierarchy;
    if (asprintf(&hierarchy, "%s.hier", path) < 0)
        return ENOMEM;
    unlink(hierarchy);
    free(hierarchy);

    struct stat before;
    const int made = open(path, O_RDWR | O_CLOEXEC);
    if (made < 0)
        return errno;
    if (fstat(file, &before) == 0)
        fchmod(made, before.st_mode & ALLPERMS);
    const int error = dup2(made, file) < 0 ? errno : 0;
    close(made);
    return error;
}

static int fst_create(void **state, const wave_layout *layout, output_file *file)
{
    fst_writer *const fst = *state = calloc(1, sizeof *fst);
    if (!fst)
        return ENOMEM;
    fst->file = fileno(file->stream);
    fst->now = -1;
    /* An installed libfst crashes if even its declarations do not fit. */
    const int lack = posix_fallocate(fst->file, 0, (off_t)(layout->count * sizeof(declaration)));
    if (is_lack_of_room(lack))
        return lack;
    errno = 0;
    fst->library = fstWriterCreate(file->temporary, 1);
    if (!fst->library)
        return errno ? errno : EIO;
    const int error = adopt_file(fst->file, file->temporary);

    fstWriterSetPackType(fst->library, FST_PACK_TYPE);
    fstWriterSetDate(fst->library, layout->date);
    fstWriterSetVersion(fst->library, layout->version);
    fstWriterSetTimescale(fst->library, wave_layout_exponent(layout) - 12);
    fstWriterSetScope(fst->library, FST_ST_VCD_MODULE, TOP_SCOPE, NULL);
    for (size_t i = 0; i < layout->count; i++)
        declare(fst, &layout->declarations[i]);
    fstWriterSetUpscope(fst->library);
    return error ? error : libfst_take_error();
}

static int fst_begin(void *state, int64_t origin)
{
    const fst_writer *const fst = state;
    fstWriterSetTimezero(fst->library, origin);
    return libfst_take_error();
}

/* libfst packs at the next timestamp, and loses that one if no change follows it. */
static void advance(fst_writer *fst, int64_t tick)
{
    if (UNLIKELY(fst->unpacked >= FST_SECTION_CHANGES)) {
        fstWriterFlushContext(fst->library);
        fst->unpacked = 0;
    }
    fstWriterEmitTimeChange(fst->library, (uint64_t)tick);
    fst->now = tick;
}

static int fst_write(void *state, const change_batch *batch)
{
    fst_writer *const fst = state;
    const signal_change *const end = batch->changes + batch->count;
    errno = 0;
    for (const signal_change *change = batch->changes; change < end; change++) {
        if (change->time > fst->now)
            advance(fst, change->time);
        const variable var = fst->variables[change->signal];
        if (var.width == 0) {
            fstWriterEmitVariableLengthValueChange(
                fst->library, var.handle, batch->text + change->text_at, change->text_length);
        } else if (var.width == 1) {
            fstWriterEmitValueChange(fst->library, var.handle, spell_wire(change));
        } else {
            char bits[SPELLING_ROOM];
            spell_bits(bits, change, var.width);
            fstWriterEmitValueChange(fst->library, var.handle, bits);
        }
    }
    fst->unpacked += batch->count;
    return library_error();
}

static int close_library(fst_writer *fst)
{
    if (fst->library)
        fstWriterClose(fst->library);
    fst->library = NULL;
    return libfst_take_error();
}

/* A file that cannot take one more byte has probably lost its last ones. */
static int try_to_grow(int file)
{
    const off_t size = lseek(file, 0, SEEK_END);
    return pwrite(file, "", 1, size) == 1 && ftruncate(file, size) == 0 ? 0 : errno;
}

static int fst_finish(void *state, int64_t end)
{
    fst_writer *const fst = state;
    if (end > fst->now)
        fstWriterEmitTimeChange(fst->library, (uint64_t)end);
    int error = close_library(fst);
    if (error == 0)
        error = try_to_grow(fst->file);
    return error != 0 || fst_is_whole(fst->file) ? error : EIO;
}

static void fst_destroy(void *state)
{
    if (state)
        close_library(state);
    free(state);
}

const wave_format fst_format = {
    .extension = ".fst",
    .needs_seeking = true,
    .create = fst_create,
    .begin = fst_begin,
    .write = fst_write,
    .finish = fst_finish,
    .destroy = fst_destroy,
};
