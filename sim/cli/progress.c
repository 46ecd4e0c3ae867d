#include "sim/cli/progress.h"

#include <stdio.h>
#include <time.h>
#include <unistd.h>

static const double first_after_s = 1.0, every_s = 0.25;

static double host_seconds(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec * 1e-9;
}

progress progress_start(bool wanted)
{
    const double now = host_seconds();
    return (progress){.wanted = wanted && isatty(STDERR_FILENO), .started = now, .last = now};
}

void progress_show(progress *line, time_ps now, time_ps end, uint64_t file_size)
{
    if (!line->wanted)
        return;
    const double host = host_seconds();
    if (host - line->started < first_after_s || host - line->last < every_s ||
        now == line->last_time)
        return;
    const double speed = (double)(now - line->last_time) / PS_PER_S / (host - line->last);
    line->last = host;
    line->last_time = now;
    line->shown = true;
    fprintf(stderr, "\r%.3f s simulated, %.*f times real time", (double)now / PS_PER_S,
            speed < 10 ? 2 : 0, speed);
    if (file_size > 0)
        fprintf(stderr, ", %.1f MB written", (double)file_size / 1e6);
    if (end != TIME_NEVER)
        fprintf(stderr, ", %.0f s left", (double)(end - now) / PS_PER_S / speed);
    fputs("\033[K", stderr);
}

void progress_clear(progress *line)
{
    if (line->shown)
        fputs("\r\033[K", stderr);
    line->shown = false;
}
