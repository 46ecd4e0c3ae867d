/* z8wave run: builds the board, runs it and reports. */
#include "sim/cli/run.h"

#include <stdlib.h>

#include "pins/support/stop_signals.h"
#include "pins/support/units.h"
#include "sim/board/loader.h"
#include "sim/cli/commands.h"
#include "sim/cli/verdict.h"

static bool check_options(const options *given, failure *why)
{
    if (given->view && !given->output)
        return FAIL(why, "--view needs a waveform to open; add -o FILE.fst");
    if (given->from_pc && given->from != TIME_NEVER)
        return FAIL(why, "--from and --from-pc both say where to begin; give one");
    if (given->terminal && given->pty)
        return FAIL(why, "--terminal and --pty are two terminals; give one");
    if (given->maps.count > 0 && !given->stimulus)
        return FAIL(why, "--map names the signals of a recording; add --stimulus FILE.vcd");
    return true;
}

/* A BASIC program is typed in, and every other file is an image. */
static bool create_board(simulation *run, failure *why)
{
    board_request request = options_board(run->given);
    const char **const images = calloc(request.load_count + 1, sizeof *images);
    size_t count = 0;
    bool sound = images || FAIL_NO_MEMORY(why);
    for (size_t i = 0; sound && i < request.load_count; i++) {
        if (!path_has_extension(request.loads[i], ".bas"))
            images[count++] = request.loads[i];
        else if (!run->basic_program)
            run->basic_program = request.loads[i];
        else
            sound = FAIL_AT(why, request.loads[i], 0, "a second BASIC program; give one");
    }
    request.loads = images;
    request.load_count = count;
    run->layout = sound ? board_create(&request, why) : NULL;
    free(images);
    return run->layout != NULL;
}

static bool load_firmware(simulation *run, failure *why)
{
    const board *const layout = run->layout;
    memory_map *const map = bus_memories(&run->host->bus);
    bool filled_rom;
    run->labels = labels_create();
    if (!run->labels)
        return FAIL_NO_MEMORY(why);
    if (!load_images(map, run->labels, &run->inputs, &filled_rom, why))
        return false;
    if (chip_has(layout->chip, HAS_BASIC) && !filled_rom) {
        size_t size;
        const uint8_t *const basic = basic_rom(&size);
        memcpy(map->chips[ON_CHIP_ROM].bytes, basic, size);
        return true;
    }
    if (layout->load_count > 0 && layout->chip->rom_size > 0 && !filled_rom)
        report_note(&run->findings, "cpu", "blank-rom", (occasion){0},
                    "nothing is loaded in the %s's own 0000-%04X, where it starts, and which hides "
                    "any memory there; for external code alone, choose a ROMless chip",
                    layout->chip->name, layout->chip->rom_size - 1U)
            ->count = 1;
    if (layout->load_count > 0)
        return true;
    if (run->basic_program)
        return chip_require(layout->chip, HAS_BASIC, "BASIC interpreter", why);
    return FAIL(why, "no firmware to run; give an image, as in 'z8wave run program.hex', or a "
                     "'load' in the board file");
}

static bool check_traced_registers(const simulation *run, failure *why)
{
    const machine *const host = run->host;
    for (size_t i = 0; i < run->signals->register_count; i++) {
        const register_signal *const traced = &run->signals->registers[i];
        uint8_t value;
        if (!host->type->peek(host->core, traced->source.set, traced->source.address, &value))
            return FAIL(why, "--signals: the %s has no register %s (%02Xh)", host->chip->name,
                        run->signals->infos[traced->id].name, traced->source.address);
    }
    return true;
}

static bool set_breakpoint(simulation *run, breakpoint *point, const char *option,
                           const char *typed, failure *why)
{
    if (!typed)
        return true;
    *point = (breakpoint){.typed = typed, .awaited = true};
    if (!labels_find(run->labels, typed, &point->address) &&
        !parse_address(typed, &point->address, why))
        return FAIL(why,
                    "%s: '%s' is neither a label of the firmware's source nor a hexadecimal "
                    "address up to FFFF",
                    option, typed);
    run->host->breakpoints[point->address] = true;
    return true;
}

static void print_character(void *context, uint8_t byte)
{
    simulation *const run = context;
    progress_clear(&run->meter);
    putc(byte, run->printed);
    run->mid_line = byte != '\n';
    run->last_printed = run->host->wiring.now;
}

static bool connect_terminal(simulation *run, failure *why)
{
    const options *const given = run->given;
    const bool live = given->terminal || given->pty;
    run->screen = terminal_create(run->host, why);
    if (!run->screen ||
        ((live || given->serial_out || given->baud) && !terminal_require(run->host, why)))
        return false;
    run->printed = given->serial_out ? run->files.serial.stream : live ? NULL : text_stream(given);
    run->printer = (terminal_listener){.received = print_character, .context = run};
    if (run->printed)
        terminal_listen(run->screen, &run->printer);
    if (run->basic_program) {
        run->session = basic_session_open(run->host, run->screen, run->basic_program, live, why);
        if (!run->session)
            return false;
    }
    return !given->serial_in || terminal_type_file(run->screen, given->serial_in, why);
}

static bool connect_devices(simulation *run, failure *why)
{
    const options *const given = run->given;
    for (size_t i = 0; i < run->layout->peer_count; i++) {
        run->peers[i] =
            peer_create(run->host, &run->layout->peers[i], run->files.taken[i].stream, why);
        if (!run->peers[i])
            return false;
    }
    if (given->stimulus)
        run->script = stimulus_open(run->host, run->screen, given->stimulus, given->maps.items,
                                    given->maps.count, why);
    return run->script || !given->stimulus;
}

static bool connect_observers(simulation *run, failure *why)
{
    const options *const given = run->given;
    if (run->files.waveform) {
        run->trace = tracer_create(run->host, run->signals, given->corner, run->labels,
                                   wave_writer_stream(run->files.waveform));
        if (!run->trace)
            return FAIL_NO_MEMORY(why);
    }
    run->checks = live_checks_create(run->host, run->trace, given->stop_on_violation);
    return run->checks || FAIL_NO_MEMORY(why);
}

static bool build(simulation *run, failure *why)
{
    const options *const given = run->given;
    if (!check_options(given, why) || !create_board(run, why))
        return false;
    judge_clock(&run->findings, run->layout->grade, run->layout->speed.clock_hz);
    run->signals = signals_choose(run->layout, given->signals.items, given->signals.count, why);
    run->host = run->signals ? machine_create(run->layout, &run->findings, why) : NULL;
    if (!run->host || !check_traced_registers(run, why) || !load_firmware(run, why) ||
        !set_breakpoint(run, &run->until, "--until-pc", given->until_pc, why) ||
        !set_breakpoint(run, &run->from, "--from-pc", given->from_pc, why))
        return false;
    stop_signals_hold();
    if (!run_files_open(run, why) || !connect_observers(run, why) || !connect_terminal(run, why) ||
        !connect_devices(run, why))
        return false;
    if (given->terminal || given->pty)
        run->live = live_terminal_open(run->host, run->screen, given->pty, why);
    return run->live || !(given->terminal || given->pty);
}

static void judge_breakpoint(simulation *run, const breakpoint *point, const char *symbol)
{
    const occasion end = {.has_time = true, .time = run->end, .has_pc = true, .pc = run->host->pc};
    if (point->awaited)
        check_breach(&run->findings, report_check(&run->findings, "cpu", symbol, SIDE_FIRMWARE),
                     end, "the firmware never reached %s (%04Xh)", point->typed, point->address);
}

static bool complete_report(simulation *run, failure *why)
{
    terminal_finish(run->screen);
    live_terminal_close(run->live);
    run->live = NULL;
    if (run->script && !stimulus_finish(run->script, why))
        return false;
    if (run->session)
        basic_session_finish(run->session);
    for (size_t i = 0; i < run->layout->peer_count; i++)
        peer_finish(run->peers[i]);
    live_checks_finish(run->checks);
    machine_finish(run->host);
    if (run->host->stop != STOP_VIOLATION) {
        judge_breakpoint(run, &run->from, "from-pc");
        judge_breakpoint(run, &run->until, "until-pc");
    }
    return true;
}

static bool simulate(simulation *run, failure *why)
{
    run_to_end(run);
    if (run->host->stop == STOP_FAILED) {
        *why = run->host->why;
        return false;
    }
    if (!complete_report(run, why))
        return false;
    if (run->findings.out_of_memory)
        return FAIL_NO_MEMORY(why);
    if (!run_files_commit(run, why))
        return false;
    if (run->host->stop != STOP_OUTPUT || verdict_status(&run->findings, run->given) != STATUS_OK)
        run_print_report(run, stderr);
    return !run->given->view || wave_open_viewer(run->given->output, why);
}

static void dismantle(simulation *run)
{
    live_terminal_close(run->live);
    basic_session_close(run->session);
    stimulus_close(run->script);
    for (size_t i = 0; i < BOARD_PEER_MAX; i++)
        peer_destroy(run->peers[i]);
    terminal_destroy(run->screen);
    live_checks_destroy(run->checks);
    tracer_destroy(run->trace);
    machine_destroy(run->host);
    run_files_close(&run->files);
    free(run->signals);
    labels_destroy(run->labels);
    path_list_free(&run->inputs);
    report_free(&run->findings);
    board_destroy(run->layout);
    free(run);
}

exit_status command_run(const options *given, failure *why)
{
    simulation *const run = calloc(1, sizeof *run);
    if (!run) {
        failure_set_no_memory(why);
        return STATUS_ERROR;
    }
    run->given = given;
    const exit_status status = build(run, why) && simulate(run, why)
                                   ? verdict_status(&run->findings, given)
                                   : STATUS_ERROR;
    dismantle(run);
    return status;
}
