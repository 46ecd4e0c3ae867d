#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "pins/support/units.h"
#include "pins/support/utf8.h"
#include "timing/report_output.h"

enum { JSON_FORMAT = 1 };

/* A double cannot hold every picosecond of a long run, so a fractional time travels as a string
 * that begins with a NUL, as no text can, and loses its quotes when it is written. */
#define EXACT_TIME_START "\"\\u0000"

json_t *json_time(time_ps time)
{
    if (time % PS_PER_NS == 0)
        return json_integer(time / PS_PER_NS);
    const quantity_text digits = format_ns(time);
    char marked[1 + sizeof digits.text] = "";
    memcpy(marked + 1, digits.text, sizeof digits.text);
    return json_stringn(marked, 1 + strlen(digits.text));
}

json_t *json_text(const char *text)
{
    char *const clean = malloc(strlen(text) * UTF8_LENGTH_MAX + 1);
    if (!clean)
        return NULL;
    size_t used = 0;
    while (*text) {
        uint32_t character = 0;
        const size_t length = utf8_decode(text, &character);
        used += utf8_encode(length > 0 ? character : UTF8_REPLACEMENT, clean + used);
        text += length > 0 ? length : 1;
    }
    json_t *const string = json_stringn(clean, used);
    free(clean);
    return string;
}

bool report_json_write(const json_t *root, FILE *stream)
{
    char *const text = json_dumps(root, JSON_INDENT(1) | JSON_REAL_PRECISION(15));
    if (!text)
        return false;
    const char *rest = text;
    for (const char *mark = NULL; (mark = strstr(rest, EXACT_TIME_START));) {
        const char *const digits = mark + strlen(EXACT_TIME_START);
        const size_t length = strcspn(digits, "\"");
        fwrite(rest, 1, (size_t)(mark - rest), stream);
        fwrite(digits, 1, length, stream);
        rest = digits + length + 1;
    }
    fprintf(stream, "%s\n", rest);
    free(text);
    return true;
}

static json_t *time_if(bool known, time_ps time)
{
    return known ? json_time(time) : json_null();
}

static json_t *integer_if(bool known, json_int_t value)
{
    return known ? json_integer(value) : json_null();
}

/* Takes the object, and gives it back, or NULL if there is no memory. */
static json_t *with_occasion(json_t *object, occasion first)
{
    json_t *const keys = json_pack("{so so so}", "first_ns", time_if(first.has_time, first.time),
                                   "first_pc", integer_if(first.has_pc, first.pc), "first_address",
                                   integer_if(first.has_address, first.address));
    if (json_object_update_new(object, keys) == 0)
        return object;
    json_decref(object);
    return NULL;
}

static json_t *check_json(const check *row)
{
    const bool figures = row->has_figures && (!row->not_checked || row->violations > 0);
    return with_occasion(
        json_pack("{so so so so so sI sI sI sb ss? so}", "device", json_text(row->device), "symbol",
                  json_text(row->symbol), "limit_ns", time_if(figures, row->limit), "worst_ns",
                  time_if(figures, row->worst), "margin_ns", time_if(figures, row->margin), "count",
                  (json_int_t)row->count, "violations", (json_int_t)row->violations, "undecided",
                  (json_int_t)row->undecided, "checked", !row->not_checked, "side",
                  fault_side_name(row->side), "detail", json_text(row->detail)),
        row->first);
}

static json_t *note_json(const note *remark)
{
    return with_occasion(json_pack("{so so so sI}", "device", json_text(remark->device), "symbol",
                                   json_text(remark->symbol), "text", json_text(remark->text),
                                   "count", (json_int_t)remark->count),
                         remark->first);
}

static json_t *traffic_json(const port_traffic *port)
{
    const double rate = traffic_bytes_per_second(port);
    return json_pack("{so ss sI so so so}", "device", json_text(port->device), "direction",
                     port->input ? "in" : "out", "bytes", (json_int_t)port->bytes, "first_ns",
                     time_if(port->bytes > 0, port->first), "last_ns",
                     time_if(port->bytes > 0, port->last), "bytes_per_second",
                     rate > 0 ? json_real(round(rate * 100) / 100) : json_null());
}

json_t *report_json(const report *findings, const char *chip_name, const chip_speed *speed)
{
    json_t *const checks = json_array(), *const notes = json_array(), *const ports = json_array();
    int failed = 0;
    for (const check *row = findings->checks; row; row = row->next) {
        if (check_is_used(row))
            failed |= json_array_append_new(checks, check_json(row));
    }
    for (const note *remark = findings->notes; remark; remark = remark->next)
        failed |= json_array_append_new(notes, note_json(remark));
    for (const port_traffic *port = findings->traffic; port; port = port->next)
        failed |= json_array_append_new(ports, traffic_json(port));

    const report_totals totals = report_total(findings);
    json_t *const root = json_pack(
        "{si so si so sb sb so so so}", "format", JSON_FORMAT, "chip", json_text(chip_name),
        "grade", speed->grade, "clock_hz", integer_if(speed->clock_hz > 0, speed->clock_hz), "ok",
        totals.failed == 0, "complete", totals.not_checked + totals.undecided == 0, "checks",
        checks, "notes", notes, "handshakes", ports);
    if (!failed)
        return root;
    json_decref(root);
    return NULL;
}
