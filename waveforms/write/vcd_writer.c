#include <errno.h>
#include <fstapi.h>
#include <inttypes.h>
#include <stdlib.h>

#include "waveforms/write/format.h"

enum {
    BUFFER_SIZE = 1 << 18,
    LONGEST_CHANGE = 64 + 4 * SIGNAL_TEXT_SIZE, /* with its timestamp, and every byte escaped */
    FOUR_DIGITS = 10000,
    EIGHT_DIGITS = FOUR_DIGITS * FOUR_DIGITS,
    CODE_BASE = '~' - '!' + 1,
};

typedef struct {
    uint8_t width;
    uint8_t ending_length;
    char ending[6]; /* what follows a value: a space unless it is a wire's, the code, a newline */
} variable;

/* A timestamp but for its last eight digits, which seldom has to be made again. */
typedef struct {
    int64_t base;
    size_t length;
    char text[16];
} stamp_head;

typedef struct {
    const wave_layout *layout;
    FILE *stream;
    bool opened; /* the opening values are out */
    int64_t now;
    stamp_head head;
    size_t used;
    variable variables[SIGNAL_MAX];
    char digits[FOUR_DIGITS][4];
    char buffer[BUFFER_SIZE + LONGEST_CHANGE];
} vcd_writer;

/* The codes that fst2vcd gives, so that the two files can be compared line by line. */
static variable variable_at(size_t place, uint8_t width)
{
    variable made = {.width = width};
    if (width != 1)
        made.ending[made.ending_length++] = ' ';
    for (size_t rest = place + 1; rest > 0; rest = (rest - 1) / CODE_BASE)
        made.ending[made.ending_length++] = (char)('!' + (rest - 1) % CODE_BASE);
    made.ending[made.ending_length++] = '\n';
    return made;
}

static int vcd_create(void **state, const wave_layout *layout, output_file *file)
{
    vcd_writer *const vcd = *state = calloc(1, sizeof *vcd);
    if (!vcd)
        return ENOMEM;
    vcd->layout = layout;
    vcd->stream = file->stream;
    for (size_t i = 0; i < layout->count; i++) {
        const declaration *const declared = &layout->declarations[i];
        vcd->variables[declared->id] = variable_at(i, declared->info->width);
    }
    for (int number = 0; number < FOUR_DIGITS; number++) {
        for (int place = 3, rest = number; place >= 0; place--, rest /= 10)
            vcd->digits[number][place] = (char)('0' + rest % 10);
    }
    return 0;
}

static void declare(const vcd_writer *vcd, const declaration *declared)
{
    const variable *const var = &vcd->variables[declared->id];
    const int space = var->width != 1;
    if (declared->opens_scope)
        fprintf(vcd->stream, "$scope module %s $end\n", declared->scope);
    fprintf(vcd->stream, "$var %s %u %.*s %s%s%s $end\n", var->width ? "wire" : "string",
            var->width, var->ending_length - space - 1, var->ending + space, declared->name,
            declared->range[0] ? " " : "", declared->range);
    if (declared->closes_scope)
        fputs("$upscope $end\n", vcd->stream);
}

static int stream_error(FILE *stream)
{
    if (!ferror(stream))
        return 0;
    return errno ? errno : EIO;
}

static int vcd_begin(void *state, int64_t origin)
{
    static const char *const units[] = {"ps", "ns", "us", "ms", "s"};
    const vcd_writer *const vcd = state;
    const wave_layout *const layout = vcd->layout;
    const int exponent = wave_layout_exponent(layout);
    fprintf(vcd->stream, "$date\n\t%s\n$end\n$version\n\t%s\n$end\n$timescale\n\t%.*s%s\n$end\n",
            layout->date, layout->version, 1 + exponent % 3, "100", units[exponent / 3]);
    if (origin != 0)
        fprintf(vcd->stream, "$timezero\n\t%" PRId64 "\n$end\n", origin);
    fputs("$scope module " TOP_SCOPE " $end\n", vcd->stream);
    for (size_t i = 0; i < layout->count; i++)
        declare(vcd, &layout->declarations[i]);
    fputs("$upscope $end\n$enddefinitions $end\n", vcd->stream);
    return stream_error(vcd->stream);
}

static NEVER_INLINE void renew_head(stamp_head *head, int64_t tick)
{
    const int64_t leading = tick / EIGHT_DIGITS;
    head->base = leading * EIGHT_DIGITS;
    head->length = (size_t)snprintf(head->text, sizeof head->text, "#%" PRId64, leading);
}

static NEVER_INLINE char *put_short_stamp(char *out, uint32_t tick)
{
    size_t length = 1;
    for (uint32_t rest = tick; rest >= 10; rest /= 10)
        length++;
    out[0] = '#';
    for (size_t place = length; place > 0; place--, tick /= 10)
        out[place] = (char)('0' + tick % 10);
    out[length + 1] = '\n';
    return out + length + 2;
}

static ALWAYS_INLINE char *put_stamp(vcd_writer *vcd, char *out, int64_t tick)
{
    if (tick < EIGHT_DIGITS)
        return put_short_stamp(out, (uint32_t)tick);
    if (UNLIKELY(tick - vcd->head.base >= EIGHT_DIGITS))
        renew_head(&vcd->head, tick);
    const uint32_t tail = (uint32_t)(tick - vcd->head.base);
    const size_t head_length = vcd->head.length;
    memcpy(out, vcd->head.text, sizeof vcd->head.text);
    out += head_length;
    memcpy(out, vcd->digits[tail / FOUR_DIGITS], 4);
    memcpy(out + 4, vcd->digits[tail % FOUR_DIGITS], 4);
    out[8] = '\n';
    return out + 9;
}

static ALWAYS_INLINE char *put_value(const vcd_writer *vcd, char *out, const change_batch *batch,
                                     const signal_change *change)
{
    const variable var = vcd->variables[change->signal];
    if (var.width == 1) {
        *out++ = *spell_wire(change);
    } else if (var.width > 1) {
        *out++ = 'b';
        spell_bits(out, change, var.width);
        out += var.width;
    } else {
        *out++ = 's';
        out += fstUtilityBinToEsc((uint8_t *)out, (const uint8_t *)batch->text + change->text_at,
                                  change->text_length);
    }
    memcpy(out, var.ending, sizeof var.ending);
    return out + var.ending_length;
}

static const signal_change *put_opening_values(vcd_writer *vcd, const change_batch *batch)
{
    const signal_change *change = batch->changes;
    vcd->now = change->time;
    vcd->opened = true;
    fprintf(vcd->stream, "#%" PRId64 "\n$dumpvars\n", vcd->now);
    for (; change < batch->changes + batch->count && change->time == vcd->now; change++) {
        const char *const end = put_value(vcd, vcd->buffer, batch, change);
        fwrite(vcd->buffer, 1, (size_t)(end - vcd->buffer), vcd->stream);
    }
    fputs("$end\n", vcd->stream);
    return change;
}

static int vcd_write(void *state, const change_batch *batch)
{
    vcd_writer *const vcd = state;
    const signal_change *change = vcd->opened ? batch->changes : put_opening_values(vcd, batch);
    const signal_change *const end = batch->changes + batch->count;
    char *out = vcd->buffer + vcd->used;
    int64_t now = vcd->now;
    for (; change < end; change++) {
        if (change->time > now) {
            now = change->time;
            out = put_stamp(vcd, out, now);
        }
        out = put_value(vcd, out, batch, change);
        if (UNLIKELY(out >= vcd->buffer + BUFFER_SIZE)) {
            fwrite(vcd->buffer, 1, (size_t)(out - vcd->buffer), vcd->stream);
            out = vcd->buffer;
        }
    }
    vcd->now = now;
    vcd->used = (size_t)(out - vcd->buffer);
    return stream_error(vcd->stream);
}

static int vcd_finish(void *state, int64_t end)
{
    vcd_writer *const vcd = state;
    fwrite(vcd->buffer, 1, vcd->used, vcd->stream);
    if (end > vcd->now)
        fprintf(vcd->stream, "#%" PRId64 "\n", end);
    fflush(vcd->stream);
    return stream_error(vcd->stream);
}

const wave_format vcd_format = {
    .extension = ".vcd",
    .create = vcd_create,
    .begin = vcd_begin,
    .write = vcd_write,
    .finish = vcd_finish,
    .destroy = free,
};
