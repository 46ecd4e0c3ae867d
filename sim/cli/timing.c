/* z8wave timing: a board's worst-case margins or, with no board, the chip's table. */
#include "pins/support/output_file.h"
#include "pins/support/units.h"
#include "pins/support/words.h"
#include "sim/board/board_design.h"
#include "sim/cli/commands.h"
#include "sim/cli/verdict.h"
#include "timing/chip_table.h"
#include "timing/cycle_diagram.h"
#include "timing/report_output.h"
#include "timing/text_table.h"

enum { LINE_SIZE = 256 };

typedef struct {
    const board *layout;
    memory_design design;
    chip_table table;
    report findings;
    cure_list cures;
    uint32_t max_clock_hz;
    bool has_wait_setting;
    wait_setting waits;
    char title[LINE_SIZE];
} assessment;

static bool check_mode(const options *given, const chip *model, failure *why)
{
    return (!given->extended || chip_require(model, HAS_BUS, "bus to extend", why)) &&
           (!given->svg || chip_require(model, HAS_BUS, "bus to draw", why)) &&
           (given->waits == 0 || chip_require(model, HAS_WAIT, "wait states", why));
}

static void write_title(assessment *result)
{
    const memory_design *const design = &result->design;
    const crystal xtal = crystal_at(design->speed.clock_hz);
    append_text(result->title, LINE_SIZE, "%s, grade %u, at %s (TpC %s ns)",
                result->layout->chip->name, design->speed.grade, format_frequency(xtal.hz).text,
                format_ns(crystal_time(&xtal, 1)).text);
    if (result->table.has_bus)
        append_text(result->title, LINE_SIZE, ", %s timing",
                    design->mode.extended ? extended_timing_name(design->speed.family) : "normal");
    if (design->mode.waits > 0)
        append_text(result->title, LINE_SIZE, ", %u wait state%s", design->mode.waits,
                    design->mode.waits == 1 ? "" : "s");
}

static void assess(assessment *result, const board *layout, bus_mode mode)
{
    memory_design *const design = &result->design;
    result->layout = layout;
    board_design(layout, mode, design);
    result->table =
        (chip_table){layout->speed, mode, chip_has(layout->chip, HAS_BUS),
                     chip_has(layout->chip, HAS_SOCKET), chip_has(layout->chip, HAS_HANDSHAKE)};
    write_title(result);
    judge_clock(&result->findings, layout->grade, layout->speed.clock_hz);
    if (layout->path)
        design_report(design, &result->findings);
    else
        chip_table_report(&result->table, &result->findings);
    note_fitted_curve(&result->findings, &layout->speed);
    note_board_start(layout, design, &result->findings);

    const cure_choices choices = board_cure_choices(layout);
    find_cures(design, &choices, &result->cures);
    result->max_clock_hz = design_max_clock(design, design->max_hz);
    result->has_wait_setting = chip_has(layout->chip, HAS_WAIT) && design->memory_count > 0 &&
                               design_fewest_waits(design, &result->waits);
}

static void print_wait_setting(const assessment *result, FILE *stream)
{
    const wait_setting *const waits = &result->waits;
    if (!result->has_wait_setting) {
        fputs("Fewest wait states: no setting of EMT is enough at this clock\n", stream);
        return;
    }
    fprintf(stream, "Fewest wait states: %u%s. EMT = %02Xh (program %u, data %u)\n",
            waits->mode.waits, waits->mode.extended ? ", in slow timing" : "", waits->emt,
            waits->program_waits, waits->data_waits);
}

static void print_board(const assessment *result, FILE *stream, bool colour)
{
    fputc('\n', stream);
    report_print_margins(&result->findings, stream, colour);
    report_print_notes(&result->findings, stream);
    cures_print(&result->cures, stream);
    if (chip_has(result->layout->chip, HAS_WAIT) && result->design.memory_count > 0)
        print_wait_setting(result, stream);
    const uint32_t hz = result->max_clock_hz;
    fprintf(stream, "Fastest safe clock: %s", hz > 0 ? format_frequency(hz).text : "none");
    if (hz == result->design.max_hz)
        fprintf(stream, ", the limit of grade %u", result->design.speed.grade);
    else
        fprintf(stream, " in grade %u", result->design.speed.grade);
    fputs(report_total(&result->findings).not_checked > 0 ? ", as far as was checked\n" : "\n",
          stream);
    report_print_verdict(&result->findings, stream, colour);
}

static void print_assessment(const assessment *result, FILE *stream)
{
    const bool colour = wants_colour(stream);
    print_toned(stream, colour, TONE_HEADING, result->title);
    fputc('\n', stream);
    if (result->layout->path) {
        print_board(result, stream, colour);
        return;
    }
    chip_table_print(&result->table, stream, colour);
    report_print_notes(&result->findings, stream);
    cures_print(&result->cures, stream);
    if (design_clock_is_in_grade(&result->design))
        fputs("To judge a board's memories against this table, give --board FILE.\n", stream);
    else
        report_print_verdict(&result->findings, stream, colour);
}

static json_t *wait_setting_json(const assessment *result)
{
    const wait_setting *const waits = &result->waits;
    if (!result->has_wait_setting)
        return json_null();
    return json_pack("{si sb si si si}", "waits", waits->mode.waits, "extended",
                     waits->mode.extended, "program", waits->program_waits, "data",
                     waits->data_waits, "emt", waits->emt);
}

static bool write_json(const assessment *result, FILE *stream)
{
    const memory_design *const design = &result->design;
    json_t *const root = report_json(&result->findings, result->layout->chip->name, &design->speed);
    json_t *const own =
        json_pack("{so sb si so so}", "max_clock_hz",
                  result->max_clock_hz > 0 ? json_integer(result->max_clock_hz) : json_null(),
                  "extended", design->mode.extended, "waits", design->mode.waits, "fewest_waits",
                  wait_setting_json(result), "cures", cures_json(&result->cures));
    const bool written = json_object_update_new(root, own) == 0 && report_json_write(root, stream);
    json_decref(root);
    return written;
}

static bool outputs_are_apart(const options *given, const board *layout, failure *why)
{
    path_list inputs = {0}, outputs = {0};
    bool ok = path_list_add(&outputs, given->json, why) && path_list_add(&outputs, given->svg, why);
    for (size_t i = 0; ok && i < layout->load_count; i++)
        ok = path_list_add(&inputs, layout->loads[i].path, why);
    for (size_t i = 0; ok && i < layout->peer_count; i++)
        ok = path_list_add(&inputs, layout->peers[i].file, why);
    ok = ok && paths_keep_apart(&outputs, &layout->inputs, why) &&
         paths_keep_apart(&outputs, &inputs, why);
    path_list_free(&inputs);
    path_list_free(&outputs);
    return ok;
}

static bool is_standard_output(const char *path)
{
    return path && same_word(path, "-");
}

static bool write_outputs(const options *given, const assessment *result, failure *why)
{
    if (is_standard_output(given->json) && is_standard_output(given->svg))
        return FAIL(why, "--json and --svg cannot both go to standard output; name a file");
    output_file json = {0}, svg = {0};
    bool ok = outputs_are_apart(given, result->layout, why) &&
              (!given->json || output_open(&json, given->json, why)) &&
              (!given->svg || output_open(&svg, given->svg, why));
    if (ok &&
        (result->findings.out_of_memory || (given->json && !write_json(result, json.stream)) ||
         (given->svg && !draw_cycles(&result->design, result->title, svg.stream))))
        ok = FAIL_NO_MEMORY(why);
    ok = ok && output_finish(&json, why) && output_finish(&svg, why);
    if (ok) {
        FILE *const text = is_standard_output(given->svg) ? stderr : text_stream(given);
        print_assessment(result, text);
        ok = stream_flush(text, "-", why) && output_commit(&json, why) && output_commit(&svg, why);
    }
    output_discard(&json);
    output_discard(&svg);
    return ok;
}

exit_status command_timing(const options *given, failure *why)
{
    const board_request request = options_board(given);
    board *const layout = board_create(&request, why);
    exit_status status = STATUS_ERROR;
    if (layout && check_mode(given, layout->chip, why)) {
        assessment result = {0};
        assess(&result, layout, (bus_mode){given->extended, given->waits});
        if (write_outputs(given, &result, why))
            status = verdict_status(&result.findings, given);
        report_free(&result.findings);
    }
    board_destroy(layout);
    return status;
}
