/* z8wave asm */
#include <string.h>

#include "sim/asm/assembler.h"
#include "sim/cli/commands.h"

/* Code that starts below this is meant for a ROM at 0, whether or not it sets the vectors. */
enum { FIRST_PAGE_END = 0x100 };

typedef struct {
    image *firmware;
    output_file image_file, listing_file;
} asm_job;

static bool is_standard_output(const char *path)
{
    return path && strcmp(path, "-") == 0;
}

static bool check_usage(const options *given, failure *why)
{
    const char *source = given->operands.items[0];
    const image_format format = image_format_named(source);
    if (format != IMAGE_SOURCE && format != IMAGE_UNNAMED)
        return FAIL_AT(why, source, 0, "this is an image, not source; 'z8wave disasm' reads it");
    if (!given->output && !given->listing)
        return FAIL(why, "asm needs -o IMAGE, as in 'z8wave asm firmware.s -o firmware.hex'");
    if (is_standard_output(given->output) && is_standard_output(given->listing))
        return FAIL(why, "the image and the listing cannot both go to standard output");
    return true;
}

static bool assemble_source(const options *given, asm_job *job, failure *why)
{
    const char *path = given->operands.items[0];
    const assembler_setup setup = {
        .part = given->chip ? chip_named(given->chip, why) : NULL,
        .defines = given->defines.items,
        .define_count = given->defines.count,
        .include_folders = given->include_folders.items,
        .include_folder_count = given->include_folders.count,
        .listing = job->listing_file.stream,
    };
    if ((given->chip && !setup.part) || !path_list_add(&job->firmware->inputs, path, why))
        return false;
    text_reader *source = text_reader_open(path, why);
    if (!source)
        return false;
    const bool assembled = assemble(source, &setup, job->firmware, why);
    text_reader_close(source);
    return assembled;
}

static bool check_outputs(const options *given, const image *firmware, failure *why)
{
    path_list outputs = {0};
    const bool apart = path_list_add(&outputs, given->output, why) &&
                       path_list_add(&outputs, given->listing, why) &&
                       paths_keep_apart(&outputs, &firmware->inputs, why);
    path_list_free(&outputs);
    if (apart && given->output && image_format_named(given->output) == IMAGE_SOURCE)
        return FAIL_AT(why, given->output, 0,
                       "that is a source's name; an image ends in .hex, .s19 or .bin");
    return apart;
}

static bool write_outputs(const char *path, asm_job *job, failure *why)
{
    if (!path)
        return output_commit(&job->listing_file, why);
    const image_extent extent = image_extent_of(job->firmware);
    const bool raw = image_format_written(path) == IMAGE_RAW;
    if (raw && extent.first > 0 && extent.first < FIRST_PAGE_END)
        image_put(job->firmware, 0, IMAGE_ERASED, 0, why);
    FILE *report =
        is_standard_output(path) || is_standard_output(job->listing_file.path) ? stderr : stdout;
    if (!output_open(&job->image_file, path, why))
        return false;
    image_write(job->firmware, &job->image_file);
    if (!output_finish(&job->listing_file, why) || !output_commit(&job->image_file, why) ||
        !output_commit(&job->listing_file, why))
        return false;
    fprintf(report, "%s: %u byte%s at %04X-%04X", path, extent.count, extent.count == 1 ? "" : "s",
            extent.first, extent.last);
    if (raw && extent.first >= FIRST_PAGE_END)
        fprintf(report, "; load it as %s@%04X", path, extent.first);
    fputc('\n', report);
    return true;
}

exit_status command_asm(const options *given, failure *why)
{
    asm_job job = {.firmware = image_create()};
    const bool done = (job.firmware || FAIL_NO_MEMORY(why)) && check_usage(given, why) &&
                      (!given->listing || output_open(&job.listing_file, given->listing, why)) &&
                      assemble_source(given, &job, why) &&
                      check_outputs(given, job.firmware, why) &&
                      write_outputs(given->output, &job, why);
    output_discard(&job.image_file);
    output_discard(&job.listing_file);
    image_destroy(job.firmware);
    return done ? STATUS_OK : STATUS_ERROR;
}
