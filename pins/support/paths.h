/* File names. */
#ifndef Z8WAVE_PINS_SUPPORT_PATHS_H
#define Z8WAVE_PINS_SUPPORT_PATHS_H

#include <stddef.h>

#include "pins/support/failure.h"

/* Whether the path ends in `extension` (".fst"), in any letter case. */
bool path_has_extension(const char *path, const char *extension);

/* These return memory for the caller to free, or NULL if there is none. */
char *path_with_extension(const char *path, const char *extension);
char *path_beside(const char *file, const char *relative);

/* The file that writing to `path` would reach through symbolic links; it need not exist. */
char *path_behind_links(const char *path);

/* Owns copies of its paths. Starts as {0}. */
typedef struct {
    char **paths;
    size_t count;
} path_list;

/* Skips NULL and "-". */
bool path_list_add(path_list *list, const char *path, failure *why);
void path_list_free(path_list *list);

/* Fails if an output is one of the inputs or another output, under any name. */
bool paths_keep_apart(const path_list *outputs, const path_list *inputs, failure *why);

/* A whole binary file of at most `max` bytes, for the caller to free. */
bool read_whole_file(const char *path, size_t max, uint8_t **bytes, size_t *size, failure *why);

#endif
