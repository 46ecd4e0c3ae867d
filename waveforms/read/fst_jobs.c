#include "waveforms/read/fst_jobs.h"

#include <fstapi.h>
#include <sys/stat.h>

#include "waveforms/libfst/blocks.h"

/* How long libfst may go without moving on in time. It unpacks a whole section before it starts. */
enum { PATIENCE_SECONDS = 4, BYTES_PER_EXTRA_SECOND = 1 << 20, STEPS_PER_RENEWAL = 256 };

/* What it takes to unpack the largest section that libfst writes unasked. */
enum { SECTION_MEMORY = 512 << 20 };

typedef struct {
    const route_table *routes;
    FILE *output;
    fst_step step;
    uint64_t step_count, end;
    long patience;
} step_sender;

static uint64_t size_of(const fst_source *source)
{
    struct stat status;
    return fstat(source->descriptor, &status) == 0 ? (uint64_t)status.st_size : 0;
}

static long patience_for(const fst_source *source)
{
    return PATIENCE_SECONDS + (long)(size_of(source) / BYTES_PER_EXTRA_SECOND);
}

/* By descriptor, so that libfst cannot leave its temporary files beside the user's. */
static void *open_library(const fst_source *source)
{
    char path[32];
    snprintf(path, sizeof path, "/dev/fd/%d", source->descriptor);
    child_allow_seconds(patience_for(source));
    child_allow_bytes(SECTION_MEMORY + size_of(source) * ZLIB_RATIO_MAX);
    return fstReaderOpen(path);
}

static void send_entry(FILE *output, fst_entry entry, const char *name)
{
    entry.name_length = strlen(name);
    fwrite(&entry, sizeof entry, 1, output);
    fputs(name, output);
}

static bool holds_bits(unsigned type)
{
    return type != FST_VT_VCD_REAL && type != FST_VT_VCD_REAL_PARAMETER &&
           type != FST_VT_VCD_REALTIME && type != FST_VT_SV_SHORTREAL &&
           type != FST_VT_GEN_STRING && type != FST_VT_VCD_PORT;
}

void fst_send_entries(const void *context, FILE *output)
{
    void *const library = open_library(context);
    if (!library)
        return;
    uint64_t signals = 0;
    for (const struct fstHier *item; (item = fstReaderIterateHier(library));) {
        if (item->htyp == FST_HT_SCOPE) {
            send_entry(output, (fst_entry){.kind = ENTRY_SCOPE}, item->u.scope.name);
        } else if (item->htyp == FST_HT_UPSCOPE) {
            send_entry(output, (fst_entry){.kind = ENTRY_UPSCOPE}, "");
        } else if (item->htyp == FST_HT_VAR) {
            const fst_entry entry = {.kind = ENTRY_SIGNAL,
                                     .channel = item->u.var.handle - 1,
                                     .width = holds_bits(item->u.var.typ) ? item->u.var.length : 0};
            if (entry.channel >= fstReaderGetMaxHandle(library))
                return;
            send_entry(output, entry, item->u.var.name);
            signals++;
        }
    }
    const fst_entry last = {.kind = ENTRY_LAST,
                            .timezero = fstReaderGetTimezero(library),
                            .timescale_exponent = fstReaderGetTimescale(library)};
    if (signals == fstReaderGetVarCount(library))
        send_entry(output, last, fstReaderGetVersionString(library));
}

/* The only way out of libfst's loop. */
static void give_up(void)
{
    _exit(EXIT_FAILURE);
}

static void take_value(void *context, uint64_t tick, fstHandle handle, const unsigned char *value)
{
    step_sender *const sender = context;
    if (tick != sender->step.tick || sender->step_count == 0) {
        if (tick < sender->step.tick || tick > sender->end)
            give_up();
        sender->step.tick = tick;
        fwrite(&sender->step, sizeof sender->step, 1, sender->output);
        if (sender->step_count++ % STEPS_PER_RENEWAL == 0)
            child_allow_seconds(sender->patience);
    }
    const route *const to =
        handle - 1 < sender->routes->channel_count ? sender->routes->of_channel[handle - 1] : NULL;
    const char *const letters = (const char *)value;
    if (to && !route_value(to, letters, strlen(letters), &sender->step.levels))
        give_up();
}

/* Every signal is read, not just the pins, since all their timestamps show the resolution. */
void fst_send_steps(const void *context, FILE *output)
{
    const fst_source *const source = context;
    void *const library = open_library(source);
    if (!library)
        return;
    step_sender sender = {.routes = &source->file->routes,
                          .output = output,
                          .step.levels = source->file->levels,
                          .end = fstReaderGetEndTime(library),
                          .patience = patience_for(source)};
    fstReaderSetFacProcessMaskAll(library);
    if (!fstReaderIterBlocks(library, take_value, &sender, NULL) ||
        fstReaderGetFseekFailed(library) || sender.step_count == 0)
        return;
    sender.step.tick = sender.end;
    sender.step.is_last = true;
    fwrite(&sender.step, sizeof sender.step, 1, output);
}
