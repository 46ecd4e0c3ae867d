#include "timing/diagram.h"

#include <stdlib.h>
#include <string.h>

#include "pins/support/units.h"
#include "pins/support/utf8.h"

/* In pixels, which are whole so that lines stay sharp. */
enum {
    PAGE_WIDTH = 1040,
    MARGIN = 20,
    PLOT_LEFT = 150,
    NAME_RIGHT = PLOT_LEFT - 14,
    PLOT_RIGHT = PAGE_WIDTH - MARGIN,
    TITLE_HEIGHT = 44,
    PANEL_HEAD = 62,
    PANEL_GAP = 14,
    LANE_HEIGHT = 22,
    LANE_GAP = 14,
    ROW_HEIGHT = 20,
    FOOTNOTE_HEIGHT = 16,
    SLOPE = 3,
    ARROW = 6,
    BARRED_LETTER_WIDTH = 10,
    TICK_GAP_MIN = 48,
};

#define INK "#111"
#define GUIDE "#b4b4b4"
#define CHIP_INK "#444"
#define PART_INK "#14529c"
#define MISS_INK "red"
#define SPARE_FILL "#9fd6a5"

typedef struct {
    int left, right; /* of all that it draws */
    int label_left, label_width;
    int row;
} dimension_place;

typedef struct {
    FILE *out;
    const diagram_panel *panel;
    int lane_top[LANE_MAX];
    dimension_place places[DIMENSION_MAX];
} canvas;

static void write_text(FILE *out, const char *text)
{
    for (size_t length = 0; *text; text += length) {
        uint32_t character = 0;
        length = utf8_decode(text, &character);
        if (length == 0 || character < ' ' || (character | 1) == 0xFFFF) {
            fputc('?', out);
            length += length == 0;
        } else if (character < 0x80 && strchr("<>&\"'", (int)character)) {
            fprintf(out, "&#%u;", character);
        } else {
            fwrite(text, 1, length, out);
        }
    }
}

static void draw_text(FILE *out, int x, int y, const char *attributes, const char *text)
{
    fprintf(out, "<text x=\"%d\" y=\"%d\" %s>", x, y, attributes);
    write_text(out, text);
    fputs("</text>\n", out);
}

/* An estimate, since the font is the viewer's choice. */
static int text_width(const char *text)
{
    int tenths = 0;
    for (; *text; text++) {
        if ((*text & 0xC0) != 0x80)
            tenths += strchr(" ,.()/tilrf", *text) ? 35 : *text >= 'A' && *text <= 'Z' ? 79 : 64;
    }
    return tenths / 10 + 6;
}

static int smaller(int a, int b)
{
    return a < b ? a : b;
}

static int larger(int a, int b)
{
    return a > b ? a : b;
}

static int x_of(const diagram_panel *panel, time_ps time)
{
    const time_ps span = panel->end - panel->start;
    const time_ps into = time_min(span, time_max(0, time - panel->start));
    return PLOT_LEFT + (int)((into * (PLOT_RIGHT - PLOT_LEFT) + span / 2) / span);
}

/* The label goes in a gap in the line if it fits, and else beside it. */
static dimension_place place_label(const diagram_panel *panel, const diagram_dimension *dimension)
{
    const int from = x_of(panel, dimension->from.time), to = x_of(panel, dimension->to.time);
    const int closes = dimension->has_margin ? x_of(panel, dimension->closes.time) : to;
    dimension_place place = {.left = smaller(smaller(from, to), closes),
                             .right = larger(larger(from, to), closes),
                             .label_width = text_width(dimension->label)};
    const int clear_to = smaller(to, closes);
    if (clear_to - from >= place.label_width + 3 * ARROW) {
        place.label_left = (from + clear_to - place.label_width) / 2;
    } else if (place.left - place.label_width - 2 >= PLOT_LEFT - SLOPE ||
               place.right + place.label_width + 2 > PAGE_WIDTH) {
        place.label_left = place.left -= place.label_width + 2;
    } else {
        place.label_left = place.right + 2;
        place.right += place.label_width + 2;
    }
    return place;
}

/* Puts a dimension in the first row under its lane that has room. */
static int place_dimension(canvas *page, size_t index)
{
    const diagram_dimension *const dimensions = page->panel->dimensions;
    dimension_place *const place = &page->places[index];
    *place = place_label(page->panel, &dimensions[index]);
    for (size_t i = 0; i < index;) {
        const dimension_place *const other = &page->places[i];
        const bool collides = dimensions[i].under == dimensions[index].under &&
                              other->row == place->row && other->left < place->right &&
                              place->left < other->right;
        place->row += collides;
        i = collides ? 0 : i + 1;
    }
    return place->row;
}

/* Returns the panel's bottom. */
static int lay_out(canvas *page, const diagram_panel *panel, int top)
{
    int rows[LANE_MAX] = {0};
    page->panel = panel;
    for (size_t i = 0; i < panel->dimension_count; i++) {
        int *const count = &rows[panel->dimensions[i].under];
        *count = larger(*count, place_dimension(page, i) + 1);
    }
    int y = top + PANEL_HEAD;
    for (size_t i = 0; i < panel->lane_count; i++) {
        page->lane_top[i] = y;
        y += LANE_HEIGHT + rows[i] * ROW_HEIGHT + LANE_GAP;
    }
    return y + PANEL_GAP;
}

static void draw_ruler(const canvas *page, int top)
{
    const diagram_panel *const panel = page->panel;
    time_ps step = 1;
    for (int i = 0; x_of(panel, panel->start + step) - PLOT_LEFT < TICK_GAP_MIN; i++)
        step = i % 3 == 1 ? step / 2 * 5 : step * 2;
    const int y = top + PANEL_HEAD - 14;
    fprintf(page->out, "<path d=\"M%d %dH%d\" stroke=\"" INK "\"/>\n", MARGIN, top, PLOT_RIGHT);
    draw_text(page->out, MARGIN, top + 20, "font-size=\"14\" font-weight=\"bold\"", panel->title);
    draw_text(page->out, NAME_RIGHT, y - 7, "text-anchor=\"end\" fill=\"#666\"", "ns");
    fprintf(page->out, "<path d=\"M%d %dH%d\" stroke=\"#888\"/>\n", PLOT_LEFT, y, PLOT_RIGHT);
    for (time_ps at = (panel->start - panel->zero) / step * step; panel->zero + at < panel->end;
         at += step) {
        const int x = x_of(panel, panel->zero + at);
        fprintf(page->out, "<path d=\"M%d %dv-4\" stroke=\"#888\"/>", x, y);
        draw_text(page->out, x, y - 7, "text-anchor=\"middle\" fill=\"#666\"", format_ns(at).text);
    }
}

static void draw_stretch(FILE *out, const trace_stretch *stretch, int left, int right, int top)
{
    const int middle = top + LANE_HEIGHT / 2, bottom = top + LANE_HEIGHT;
    const int slope = smaller(SLOPE, (right - left) / 2);
    const int inner_left = left == PLOT_LEFT ? left : left + slope;
    const int inner_right = right == PLOT_RIGHT ? right : right - slope;
    if (stretch->state == TRACE_FLOAT) {
        fprintf(out, "<path d=\"M%d %dH%d\" stroke=\"" INK "\"/>\n", left, middle, right);
        return;
    }
    if (stretch->state >= TRACE_VALID)
        fprintf(out, "<path d=\"M%d %dL%d %dH%dL%d %dL%d %dH%dZ\" fill=\"%s\"/>", left, middle,
                inner_left, top, inner_right, right, middle, inner_right, bottom, inner_left,
                stretch->state == TRACE_VALID ? "#fff" : "url(#unknown)");
    for (int y = top; y <= bottom; y += LANE_HEIGHT) {
        if (stretch->state != (y == top ? TRACE_LOW : TRACE_HIGH))
            fprintf(out,
                    "<path d=\"M%d %dL%d %dH%dL%d %d\" fill=\"none\" stroke=\"" INK
                    "\" stroke-width=\"1.5\" stroke-linecap=\"round\"/>\n",
                    left, left == PLOT_LEFT ? y : middle, inner_left, y, inner_right, right,
                    right == PLOT_RIGHT ? y : middle);
    }
    if (stretch->label && text_width(stretch->label) < right - left)
        draw_text(out, (left + right) / 2, middle + 4, "text-anchor=\"middle\"", stretch->label);
}

static void draw_lane(const canvas *page, size_t index)
{
    const diagram_lane *const lane = &page->panel->lanes[index];
    const int top = page->lane_top[index];
    const char *const barred = lane->barred ? lane->barred : "";
    const int room = PLOT_LEFT - MARGIN, bar = BARRED_LETTER_WIDTH * (int)strlen(barred);
    const int size = larger(1, smaller(13, 11 * (room - bar) / text_width(lane->name)));
    fprintf(page->out, "<text x=\"%d\" y=\"%d\" text-anchor=\"end\" font-size=\"%d\">", NAME_RIGHT,
            top + LANE_HEIGHT / 2 + 5, size);
    write_text(page->out, lane->name);
    fprintf(page->out, "<tspan font-size=\"13\">%s</tspan></text>\n", barred);
    if (bar > 0)
        fprintf(page->out, "<path d=\"M%d %dh-%d\" stroke=\"" INK "\"/>\n", NAME_RIGHT, top + 3,
                bar);

    int left = PLOT_LEFT;
    for (size_t i = 0; i < lane->count; i++) {
        const int right =
            i + 1 < lane->count ? x_of(page->panel, lane->stretches[i + 1].from) : PLOT_RIGHT;
        if (right > left)
            draw_stretch(page->out, &lane->stretches[i], left, right, top);
        left = larger(left, right);
    }
}

static int dimension_y(const canvas *page, size_t index)
{
    return page->lane_top[page->panel->dimensions[index].under] + LANE_HEIGHT +
           page->places[index].row * ROW_HEIGHT + ROW_HEIGHT * 3 / 4;
}

static void draw_guide(const canvas *page, diagram_edge edge, int y)
{
    const int from = page->lane_top[edge.lane] + LANE_HEIGHT / 2;
    fprintf(page->out, "<path d=\"M%d %dV%d\" stroke=\"" GUIDE "\" stroke-width=\"0.7\"/>\n",
            x_of(page->panel, edge.time), from, from < y ? y + 5 : y - 5);
}

static void draw_dimension(const canvas *page, size_t index)
{
    const diagram_dimension *const dimension = &page->panel->dimensions[index];
    const dimension_place *const place = &page->places[index];
    const int from = x_of(page->panel, dimension->from.time);
    const int to = x_of(page->panel, dimension->to.time), y = dimension_y(page, index);
    const bool miss = dimension->has_margin && dimension->to.time > dimension->closes.time;
    const char *const ink = miss ? MISS_INK : dimension->has_margin ? PART_INK : CHIP_INK;
    fprintf(page->out, "<g fill=\"%s\">", ink);
    if (dimension->has_margin) {
        const int closes = x_of(page->panel, dimension->closes.time);
        fprintf(page->out, "<rect x=\"%d\" y=\"%d\" width=\"%d\" height=\"8\" %s/>",
                smaller(to, closes), y - 4, abs(closes - to),
                miss ? "fill-opacity=\"0.3\"" : "fill=\"" SPARE_FILL "\"");
    }
    fprintf(page->out, "<path d=\"M%d %dv10M%d %dv10M%d %dH%d\" stroke=\"%s\"/>", from, y - 5, to,
            y - 5, from, y, to, ink);
    if (to - from > 2 * ARROW)
        fprintf(page->out, "<path d=\"M%d %dl%d -3v6zM%d %dl%d -3v6z\"/>", from, y, ARROW, to, y,
                -ARROW);
    fprintf(page->out, "<rect x=\"%d\" y=\"%d\" width=\"%d\" height=\"14\" fill=\"#fff\"/>",
            place->label_left, y - 7, place->label_width);
    draw_text(page->out, place->label_left + place->label_width / 2, y + 4,
              "text-anchor=\"middle\"", dimension->label);
    fputs("</g>\n", page->out);
}

static void draw_panel(const canvas *page, int top)
{
    const diagram_panel *const panel = page->panel;
    draw_ruler(page, top);
    for (size_t i = 0; i < panel->dimension_count; i++) {
        const diagram_dimension *const dimension = &panel->dimensions[i];
        if (!dimension->has_margin)
            draw_guide(page, dimension->from, dimension_y(page, i));
        draw_guide(page, dimension->has_margin ? dimension->closes : dimension->to,
                   dimension_y(page, i));
    }
    for (size_t i = 0; i < panel->lane_count; i++)
        draw_lane(page, i);
    for (size_t i = 0; i < panel->dimension_count; i++)
        draw_dimension(page, i);
}

static void begin_page(FILE *out, const char *title, int height)
{
    fprintf(out,
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%d\" height=\"%d\" "
            "viewBox=\"-0.5 -0.5 %d %d\" font-family=\"Helvetica, Arial, sans-serif\" "
            "font-size=\"11\" fill=\"" INK "\">\n<title>",
            PAGE_WIDTH, height, PAGE_WIDTH, height);
    write_text(out, title);
    fprintf(out,
            "</title>\n<defs><pattern id=\"unknown\" width=\"6\" height=\"6\" "
            "patternUnits=\"userSpaceOnUse\"><rect width=\"6\" height=\"6\" fill=\"#f2f2f2\"/>"
            "<path d=\"M0 6L6 0\" stroke=\"#999\" stroke-width=\"0.7\"/></pattern></defs>\n"
            "<rect x=\"-0.5\" y=\"-0.5\" width=\"%d\" height=\"%d\" fill=\"#fff\"/>\n",
            PAGE_WIDTH, height);
    draw_text(out, MARGIN, TITLE_HEIGHT - 14, "font-size=\"17\" font-weight=\"bold\"", title);
}

bool diagram_write(FILE *stream, const char *title, const diagram_panel *panels, size_t count,
                   const char *const *footnotes, size_t footnote_count)
{
    canvas *const page = calloc(1, sizeof *page);
    if (!page)
        return false;
    page->out = stream;
    int y = TITLE_HEIGHT;
    for (size_t i = 0; i < count; i++)
        y = lay_out(page, &panels[i], y);
    begin_page(stream, title, y + (int)footnote_count * FOOTNOTE_HEIGHT + MARGIN / 2);

    y = TITLE_HEIGHT;
    for (size_t i = 0; i < count; i++) {
        const int bottom = lay_out(page, &panels[i], y);
        draw_panel(page, y);
        y = bottom;
    }
    for (size_t i = 0; i < footnote_count; i++)
        draw_text(stream, MARGIN, y + (int)i * FOOTNOTE_HEIGHT, "fill=\"#555\"", footnotes[i]);
    fputs("</svg>\n", stream);
    free(page);
    return true;
}
