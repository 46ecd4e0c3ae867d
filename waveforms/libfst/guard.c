#include "waveforms/libfst/guard.h"

#include <errno.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

/* Like errno, since the calls that we stand in for carry no context. */
static _Thread_local int first_error;

static void note_error(void)
{
    if (first_error == 0)
        first_error = errno ? errno : EIO;
}

int libfst_take_error(void)
{
    const int error = first_error;
    first_error = 0;
    return error;
}

int libfst_flush(FILE *stream)
{
    const int result = fflush(stream);
    if (result != 0 || ferror(stream))
        note_error();
    return result;
}

int libfst_close(FILE *stream)
{
    if (ferror(stream))
        note_error();
    const int result = fclose(stream);
    if (result != 0)
        note_error();
    return result;
}

/* In memory, a full /tmp cannot hurt them. */
FILE *libfst_scratch_file(void)
{
#ifdef MFD_CLOEXEC
    const int file = memfd_create("libfst", MFD_CLOEXEC);
    FILE *const stream = file < 0 ? NULL : fdopen(file, "w+b");
    if (stream)
        return stream;
    if (file >= 0)
        close(file);
#endif
    return tmpfile();
}

void *libfst_map(void *address, size_t size, int protection, int flags, int file, off_t offset)
{
    struct stat status;
    if (fstat(file, &status) == 0 && status.st_size >= offset + (off_t)size) {
        void *const mapped = mmap(address, size, protection, flags, file, offset);
        if (mapped != MAP_FAILED)
            return mapped;
    }
    note_error();
    return mmap(address, size ? size : 1, protection, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
}
