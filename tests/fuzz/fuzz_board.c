/* A board file and, if it is sound, all that `timing` works out from it. */
#include <stdlib.h>

#include "sim/board/board_design.h"
#include "tests/fuzz/fuzz.h"
#include "timing/cycle_diagram.h"
#include "timing/report_output.h"

static void judge(const board *layout, FILE *sink)
{
    memory_design design;
    board_design(layout, (bus_mode){0}, &design);
    report findings = {0};
    design_report(&design, &findings);
    note_board_start(layout, &design, &findings);
    report_print(&findings, sink, false);
    report_free(&findings);

    const cure_choices choices = board_cure_choices(layout);
    cure_list cures;
    find_cures(&design, &choices, &cures);
    cures_print(&cures, sink);
    json_t *const listed = cures_json(&cures);
    if (!listed || !draw_cycles(&design, layout->chip->name, sink))
        abort();
    json_decref(listed);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    failure why = {""};
    text_reader *const reader = text_reader_of_bytes("fuzz.ini", data, size, &why);
    board *const layout = reader ? board_read(&(board_request){0}, reader, &why) : NULL;
    FILE *const sink = layout ? fopen("/dev/null", "w") : NULL;
    if (!layout)
        fuzz_check_failure(&why);
    if (sink) {
        judge(layout, sink);
        fclose(sink);
    }
    board_destroy(layout);
    text_reader_close(reader);
    return 0;
}
