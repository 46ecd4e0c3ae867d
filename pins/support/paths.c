#include "pins/support/paths.h"

#include <errno.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "pins/support/stop_signals.h"
#include "pins/support/words.h"

enum { LINK_DEPTH_MAX = 40, FIRST_READ_SIZE = 1 << 16 };

static const char *file_name(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash != NULL ? slash + 1 : path;
}

static char *join(const char *start, const char *start_end, const char *rest)
{
    char *joined;
    return asprintf(&joined, "%.*s%s", (int)(start_end - start), start, rest) < 0 ? NULL : joined;
}

bool path_has_extension(const char *path, const char *extension)
{
    size_t length = strlen(path), tail = strlen(extension);
    return length >= tail && same_word(path + length - tail, extension);
}

char *path_with_extension(const char *path, const char *extension)
{
    const char *name = file_name(path), *dot = strrchr(name, '.');
    return join(path, dot != NULL && dot != name ? dot : name + strlen(name), extension);
}

static char *join_beside(const char *file, const char *relative)
{
    return file == NULL || relative[0] == '/' ? strdup(relative)
                                              : join(file, file_name(file), relative);
}

char *path_beside(const char *file, const char *relative)
{
    char *path = join_beside(file, relative);
    if (path == NULL || strchr(relative, '\\') == NULL || access(path, F_OK) == 0)
        return path;
    /* The file that names it was written on Windows. */
    for (char *at = path + strlen(path) - strlen(relative); *at != '\0'; at++) {
        if (*at == '\\')
            *at = '/';
    }
    return path;
}

char *path_behind_links(const char *path)
{
    char *reached = strdup(path);
    for (int depth = 0; reached != NULL && depth < LINK_DEPTH_MAX; depth++) {
        char link[PATH_MAX];
        ssize_t length = readlink(reached, link, sizeof link - 1);
        if (length < 0)
            break;
        link[length] = '\0';
        char *next = join_beside(reached, link);
        free(reached);
        reached = next;
    }
    return reached;
}

bool path_list_add(path_list *list, const char *path, failure *why)
{
    if (path == NULL || strcmp(path, "-") == 0)
        return true;
    char **paths = realloc(list->paths, (list->count + 1) * sizeof *paths);
    if (paths == NULL)
        return FAIL_NO_MEMORY(why);
    list->paths = paths;
    paths[list->count] = strdup(path);
    if (paths[list->count] == NULL)
        return FAIL_NO_MEMORY(why);
    list->count++;
    return true;
}

void path_list_free(path_list *list)
{
    for (size_t i = 0; i < list->count; i++)
        free(list->paths[i]);
    free(list->paths);
    *list = (path_list){0};
}

/* An existing file is known by its inode, a future one by its folder's inode and its name. */
typedef struct {
    dev_t device;
    ino_t inode;
    char name[NAME_MAX + 1];
} file_identity;

/* False for what cannot be overwritten: a device, a pipe, a file in no folder. */
static bool identify(const char *path, file_identity *identity)
{
    struct stat status = {0};
    bool known;
    identity->name[0] = '\0';
    if (stat(path, &status) == 0) {
        known = S_ISREG(status.st_mode);
    } else {
        char *future = path_behind_links(path);
        char *folder = future != NULL ? join_beside(future, ".") : NULL;
        known = folder != NULL && stat(folder, &status) == 0;
        if (known)
            append_text(identity->name, sizeof identity->name, "%s", file_name(future));
        free(folder);
        free(future);
    }
    identity->device = status.st_dev;
    identity->inode = status.st_ino;
    return known;
}

static const char *find_same(const file_identity *file, char *const *paths, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        file_identity other;
        if (identify(paths[i], &other) && other.device == file->device &&
            other.inode == file->inode && strcmp(other.name, file->name) == 0)
            return paths[i];
    }
    return NULL;
}

bool paths_keep_apart(const path_list *outputs, const path_list *inputs, failure *why)
{
    for (size_t i = 0; i < outputs->count; i++) {
        const char *path = outputs->paths[i];
        file_identity output;
        if (!identify(path, &output))
            continue;
        const char *input = find_same(&output, inputs->paths, inputs->count);
        if (input != NULL) {
            return FAIL_AT(why, path, 0,
                           "this output would overwrite the input %s; give it another name", input);
        }
        if (find_same(&output, outputs->paths, i) != NULL)
            return FAIL_AT(why, path, 0, "two outputs would go to this file; give each its own");
    }
    return true;
}

/* Stops once it has more than `max` bytes. Returns an errno value. */
static int read_stream(FILE *stream, size_t max, uint8_t **bytes, size_t *size)
{
    for (size_t capacity = FIRST_READ_SIZE;; capacity *= 2) {
        if (capacity > max)
            capacity = max + 1;
        uint8_t *grown = realloc(*bytes, capacity);
        if (grown == NULL)
            return ENOMEM;
        *bytes = grown;
        int error = 0;
        *size += read_until_stopped(stream, grown + *size, capacity - *size, &error);
        if (*size < capacity || *size > max)
            return error;
    }
}

bool read_whole_file(const char *path, size_t max, uint8_t **bytes, size_t *size, failure *why)
{
    *bytes = NULL;
    *size = 0;
    FILE *stream = strcmp(path, "-") == 0 ? stdin : fopen(path, "rbe");
    if (stream == NULL)
        return FAIL_AT(why, path, 0, "cannot open: %s", strerror(errno));
    int error = read_stream(stream, max, bytes, size);
    if (stream != stdin)
        fclose(stream);
    if (error == 0 && *size <= max)
        return true;
    free(*bytes);
    *bytes = NULL;
    *size = 0;
    return error != 0 ? FAIL_AT(why, path, 0, "cannot read: %s", strerror(error))
                      : FAIL_AT(why, path, 0, "too big: the limit is %zu bytes", max);
}
