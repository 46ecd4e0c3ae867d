/* A timing diagram in a datasheet's manner, drawn to scale as SVG. */
#ifndef Z8WAVE_TIMING_DIAGRAM_H
#define Z8WAVE_TIMING_DIAGRAM_H

#include <stdio.h>

#include "pins/time.h"
#include "timing/figures.h"

enum {
    LANE_MAX = 48,
    LANE_STRETCH_MAX = 8,
    DIMENSION_MAX = 400,
    DIAGRAM_TEXT_SIZE = DEVICE_NAME_SIZE + 64,
};

typedef enum { TRACE_FLOAT, TRACE_LOW, TRACE_HIGH, TRACE_VALID, TRACE_UNKNOWN } trace_state;

/* It lasts until the next one; the first is there from the start. */
typedef struct {
    time_ps from;
    trace_state state;
    const char *label;
} trace_stretch;

typedef struct {
    char name[DIAGRAM_TEXT_SIZE];
    const char *barred; /* follows the name, under the bar of an active-low signal; may be NULL */
    trace_stretch stretches[LANE_STRETCH_MAX];
    size_t count;
} diagram_lane;

typedef struct {
    time_ps time;
    size_t lane;
} diagram_edge;

/* With a margin, it measures what a part needs, and `closes` is the edge that it must not pass. */
typedef struct {
    char label[DIAGRAM_TEXT_SIZE];
    size_t under; /* the lane */
    diagram_edge from, to;
    bool has_margin;
    diagram_edge closes;
} diagram_dimension;

typedef struct {
    char title[DIAGRAM_TEXT_SIZE];
    time_ps start, end, zero; /* the ruler counts from `zero` */
    diagram_lane lanes[LANE_MAX];
    size_t lane_count;
    diagram_dimension dimensions[DIMENSION_MAX];
    size_t dimension_count;
} diagram_panel;

/* The panels go one below another, between the title and the footnotes. False if there is no
 * memory. */
bool diagram_write(FILE *stream, const char *title, const diagram_panel *panels, size_t count,
                   const char *const *footnotes, size_t footnote_count);

#endif
