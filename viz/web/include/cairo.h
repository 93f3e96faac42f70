// The calls of Cairo that viz/draw makes. shell/cairo.ts does them on a canvas, so each shape's
// look is written once. There is one surface at a time, and every `onto` is NULL.
#ifndef VIZ_WEB_INCLUDE_CAIRO_H
#define VIZ_WEB_INCLUDE_CAIRO_H

#include "viz/web/shell.h"

typedef struct cairo cairo_t;

enum {
    CAIRO_LINE_CAP_ROUND = 1,
    CAIRO_LINE_JOIN_ROUND = 1,
};

#define CAIRO_CALL IMPORTED("cairo") void

CAIRO_CALL cairo_save(cairo_t *onto);
CAIRO_CALL cairo_restore(cairo_t *onto);
CAIRO_CALL cairo_translate(cairo_t *onto, double x, double y);
CAIRO_CALL cairo_scale(cairo_t *onto, double x, double y);

CAIRO_CALL cairo_set_source_rgb(cairo_t *onto, double red, double green, double blue);
CAIRO_CALL cairo_set_line_width(cairo_t *onto, double width);
CAIRO_CALL cairo_set_line_cap(cairo_t *onto, int cap);
CAIRO_CALL cairo_set_line_join(cairo_t *onto, int join);
CAIRO_CALL cairo_set_dash(cairo_t *onto, const double *dashes, int count, double offset);

CAIRO_CALL cairo_new_path(cairo_t *onto);
CAIRO_CALL cairo_move_to(cairo_t *onto, double x, double y);
CAIRO_CALL cairo_rel_move_to(cairo_t *onto, double x, double y);
CAIRO_CALL cairo_line_to(cairo_t *onto, double x, double y);
CAIRO_CALL cairo_rectangle(cairo_t *onto, double x, double y, double width, double height);
CAIRO_CALL cairo_arc(cairo_t *onto, double x, double y, double radius, double from, double to);
CAIRO_CALL cairo_close_path(cairo_t *onto);

CAIRO_CALL cairo_fill(cairo_t *onto);
CAIRO_CALL cairo_fill_preserve(cairo_t *onto);
CAIRO_CALL cairo_stroke(cairo_t *onto);
CAIRO_CALL cairo_stroke_preserve(cairo_t *onto);
CAIRO_CALL cairo_clip(cairo_t *onto);
CAIRO_CALL cairo_reset_clip(cairo_t *onto); // not between a save and its restore

#endif
