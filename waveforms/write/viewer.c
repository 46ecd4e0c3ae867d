#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <spawn.h>
#include <stdlib.h>
#include <unistd.h>

#include "pins/support/paths.h"
#include "waveforms/write/save_file.h"

/* It outlives us, so it holds none of our pipes and hears no Ctrl-C. With no display to open, its
 * complaint is all that the user will see of it. */
static int spawn_detached(char *const arguments[])
{
    posix_spawn_file_actions_t files;
    posix_spawnattr_t attributes;
    if (posix_spawn_file_actions_init(&files) != 0)
        return ENOMEM;
    if (posix_spawnattr_init(&attributes) != 0) {
        posix_spawn_file_actions_destroy(&files);
        return ENOMEM;
    }
    posix_spawn_file_actions_addopen(&files, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
    posix_spawn_file_actions_addopen(&files, STDOUT_FILENO, "/dev/null", O_WRONLY, 0);
    if (getenv("DISPLAY") || getenv("WAYLAND_DISPLAY"))
        posix_spawn_file_actions_adddup2(&files, STDOUT_FILENO, STDERR_FILENO);

    sigset_t all;
    sigfillset(&all);
    posix_spawnattr_setsigdefault(&attributes, &all);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP | POSIX_SPAWN_SETSIGDEF);

    pid_t viewer;
    const int error = posix_spawnp(&viewer, arguments[0], &files, &attributes, arguments, environ);
    posix_spawnattr_destroy(&attributes);
    posix_spawn_file_actions_destroy(&files);
    return error;
}

bool wave_open_viewer(const char *path, failure *why)
{
    char *waveform;
    if (asprintf(&waveform, "%s%s", path[0] == '-' ? "./" : "", path) < 0)
        return FAIL_NO_MEMORY(why);
    char *const save_file = path_with_extension(waveform, SAVE_FILE_EXTENSION);
    char program[] = "gtkwave";
    const int error =
        save_file ? spawn_detached((char *[]){program, waveform, save_file, NULL}) : ENOMEM;
    free(save_file);
    free(waveform);
    if (error == ENOENT)
        return FAIL(why, "cannot show %s: gtkwave is not on the PATH; install GTKWave", path);
    if (error != 0)
        return FAIL(why, "cannot start gtkwave: %s", strerror(error));
    return true;
}
