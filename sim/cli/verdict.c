#include "sim/cli/verdict.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "pins/support/units.h"

FILE *text_stream(const options *given)
{
    return given->json != NULL && strcmp(given->json, "-") == 0 ? stderr : stdout;
}

bool wants_colour(FILE *stream)
{
    const char *refusal = getenv("NO_COLOR"), *terminal_type = getenv("TERM");
    return isatty(fileno(stream)) && (refusal == NULL || refusal[0] == '\0') &&
           (terminal_type == NULL || strcmp(terminal_type, "dumb") != 0);
}

static time_ps period_of(uint32_t hz)
{
    const crystal xtal = crystal_at(hz);
    return crystal_time(&xtal, 1);
}

void judge_clock(report *findings, const chip_grade *grade, uint32_t clock_hz)
{
    const bool slow = clock_hz<grade->min_hz, fast = clock_hz> grade->max_hz;
    const uint32_t limit_hz = slow ? grade->min_hz : grade->max_hz;
    check *row = report_check(findings, "cpu", "TpC", SIDE_BOARD);
    row->has_figures = true;
    row->limit = period_of(limit_hz);
    row->worst = period_of(clock_hz);
    /* Rounding to picoseconds must not bring a clock back into the range. */
    if (row->worst == row->limit)
        row->worst += slow - fast;
    row->margin = slow ? row->limit - row->worst : row->worst - row->limit;
    snprintf(row->detail, sizeof row->detail, "the clock is %s; grade %u %s %s",
             format_frequency(clock_hz).text, grade->number,
             slow ? "needs at least" : "allows at most", format_frequency(limit_hz).text);
    check_count(findings, row, 1, slow || fast, (occasion){0});
}

exit_status verdict_status(const report *findings, const options *given)
{
    const report_totals totals = report_total(findings);
    const bool incomplete = totals.undecided > 0 || totals.not_checked > 0;
    return totals.failed > 0 || (given->strict && incomplete) ? STATUS_VIOLATION : STATUS_OK;
}
