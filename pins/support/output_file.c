#include "pins/support/output_file.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "pins/support/paths.h"

enum { TEMPORARY_NAME_TRIES = 10000 };

static bool cannot_write(const char *name, int error, failure *why)
{
    return FAIL_AT(why, strcmp(name, "-") == 0 ? "standard output" : name, 0, "cannot write: %s",
                   error != 0 ? strerror(error) : "a write failed; is the disk full?");
}

/* Returns the descriptor, or -1 with errno set. Unlike mkstemp, this lets the umask decide. */
static int create_temporary(output_file *file)
{
    for (int attempt = 0; attempt < TEMPORARY_NAME_TRIES; attempt++) {
        char name[64];
        snprintf(name, sizeof name, ".z8wave-%ld-%d.tmp", (long)getpid(), attempt);
        char *path = path_beside(file->target, name);
        if (path == NULL)
            return -1;
        int descriptor = open(path, O_RDWR | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
        if (descriptor >= 0) {
            file->temporary = path;
            return descriptor;
        }
        free(path);
        if (errno != EEXIST)
            break;
    }
    return -1;
}

static FILE *open_replacement(output_file *file, const struct stat *earlier)
{
    if (earlier != NULL && access(file->path, W_OK) != 0)
        return NULL;
    file->target = path_behind_links(file->path);
    int descriptor = file->target != NULL ? create_temporary(file) : -1;
    if (descriptor < 0)
        return NULL;
    /* Some file systems have no modes to keep. */
    if (earlier != NULL)
        (void)fchmod(descriptor, earlier->st_mode & 0777);
    FILE *stream = fdopen(descriptor, "wb");
    if (stream == NULL)
        close(descriptor);
    return stream;
}

static FILE *open_stream(output_file *file)
{
    const char *path = file->path;
    if (strcmp(path, "-") == 0 || strcmp(path, "/dev/stdout") == 0)
        return stdout;
    if (strcmp(path, "/dev/stderr") == 0)
        return stderr;
    struct stat earlier;
    if (stat(path, &earlier) != 0)
        return errno == ENOENT && path[0] != '\0' ? open_replacement(file, NULL) : NULL;
    bool is_descriptor = strncmp(path, "/dev/fd/", strlen("/dev/fd/")) == 0;
    if (S_ISREG(earlier.st_mode) && !is_descriptor)
        return open_replacement(file, &earlier);
    return fopen(path, "abe");
}

bool output_open(output_file *file, const char *path, failure *why)
{
    *file = (output_file){.path = strdup(path)};
    if (file->path == NULL)
        return FAIL_NO_MEMORY(why);
    file->stream = open_stream(file);
    if (file->stream != NULL)
        return true;
    cannot_write(path, errno, why);
    output_discard(file);
    return false;
}

static bool reader_has_left(FILE *stream)
{
    struct pollfd end = {.fd = fileno(stream)};
    return poll(&end, 1, 0) == 1 && (end.revents & (POLLERR | POLLHUP)) != 0;
}

bool stream_flush(FILE *stream, const char *name, failure *why)
{
    int error = fflush(stream) != 0 ? errno : 0;
    if (!ferror(stream) || reader_has_left(stream))
        return true;
    /* stdio forgets why an earlier write failed; a device says so again, even for no bytes. */
    if (error == 0 && write(fileno(stream), "", 0) < 0)
        error = errno;
    return cannot_write(name, error, why);
}

static bool close_stream(output_file *file)
{
    FILE *stream = file->stream;
    file->stream = NULL;
    return stream == NULL || stream == stdout || stream == stderr || fclose(stream) == 0;
}

bool output_finish(output_file *file, failure *why)
{
    if (file->stream == NULL)
        return true;
    /* To learn why a write failed: one more byte, into a file already lost, fails alike. */
    if (ferror(file->stream) && file->temporary != NULL)
        fputc('\n', file->stream);
    bool whole = stream_flush(file->stream, file->path, why);
    if (!close_stream(file) && whole && errno != EPIPE)
        whole = cannot_write(file->path, errno, why);
    if (!whole)
        output_discard(file);
    return whole;
}

bool output_commit(output_file *file, failure *why)
{
    bool whole = output_finish(file, why);
    if (whole && file->temporary != NULL) {
        if (rename(file->temporary, file->target) == 0) {
            free(file->temporary);
            file->temporary = NULL;
        } else {
            whole = cannot_write(file->path, errno, why);
        }
    }
    output_discard(file);
    return whole;
}

void output_discard(output_file *file)
{
    close_stream(file);
    if (file->temporary != NULL)
        unlink(file->temporary);
    free(file->path);
    free(file->temporary);
    free(file->target);
    memset(file, 0, sizeof *file);
}
