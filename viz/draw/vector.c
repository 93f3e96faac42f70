#include "viz/draw/vector.h"

#include <math.h>

static void set_colour(cairo_t *onto, colour ink)
{
    cairo_set_source_rgb(onto, (ink >> 16 & 0xff) / 255.0, (ink >> 8 & 0xff) / 255.0,
                         (ink & 0xff) / 255.0);
}

static void add_box(cairo_t *onto, box at)
{
    cairo_rectangle(onto, at.x, at.y, at.width, at.height);
}

static void add_line(cairo_t *onto, double x1, double y1, double x2, double y2)
{
    cairo_move_to(onto, x1, y1);
    cairo_line_to(onto, x2, y2);
}

static int round_down(int value, int step)
{
    return value - (value % step + step) % step;
}

// `lean` is 1 for lines that rise to the right, and -1 for those that fall.
static void draw_hatch(cairo_t *onto, box at, int pitch, int lean)
{
    int top = round_down(at.y - pitch, pitch);
    int rise = box_bottom(at) + pitch - top;
    for (int x = round_down(at.x - rise, pitch); x < box_right(at) + rise; x += pitch)
        add_line(onto, x, top, x - lean * rise, top + rise);
    cairo_set_line_width(onto, pitch / 5.0);
    cairo_stroke(onto);
}

// A dashed line with round ends is a row of dots, and takes far less room in a file.
static void draw_dots(cairo_t *onto, box at, int pitch)
{
    double dashes[] = {0, pitch};
    cairo_set_dash(onto, dashes, 2, 0);
    cairo_set_line_cap(onto, CAIRO_LINE_CAP_ROUND);
    cairo_set_line_width(onto, pitch / 3.0);
    for (int y = round_down(at.y, pitch); y < box_bottom(at); y += pitch)
        add_line(onto, round_down(at.x, pitch) + pitch / 2.0, y + pitch / 2.0,
                 box_right(at) + pitch, y + pitch / 2.0);
    cairo_stroke(onto);
}

static void draw_stripes(cairo_t *onto, box at, int pitch, bool is_upright)
{
    int ink = (pitch + 1) / 2;
    if (is_upright)
        for (int x = round_down(at.x, pitch); x < box_right(at); x += pitch)
            add_box(onto, (box){x, at.y, ink, at.height});
    else
        for (int y = round_down(at.y, pitch); y < box_bottom(at); y += pitch)
            add_box(onto, (box){at.x, y, at.width, ink});
    cairo_fill(onto);
}

static void draw_pattern(cairo_t *onto, const shape *drawn)
{
    pattern which = (pattern)drawn->variant;
    add_box(onto, drawn->at);
    set_colour(onto, drawn->paper);
    cairo_fill_preserve(onto);
    cairo_clip(onto);
    set_colour(onto, drawn->ink);
    if (which == PATTERN_HATCH || which == PATTERN_CROSS)
        draw_hatch(onto, drawn->at, drawn->pitch, 1);
    if (which == PATTERN_BACK_HATCH || which == PATTERN_CROSS)
        draw_hatch(onto, drawn->at, drawn->pitch, -1);
    if (which == PATTERN_DOTS)
        draw_dots(onto, drawn->at, drawn->pitch);
    if (which == PATTERN_UPRIGHT || which == PATTERN_LEVEL)
        draw_stripes(onto, drawn->at, drawn->pitch, which == PATTERN_UPRIGHT);
}

// Symbols are drawn in a square from -1 to 1.
typedef struct {
    double corners[4][2];
    int corner_count; // 0 for a disc
    bool is_hollow;
    double strokes[2][4]; // drawn over it
    int stroke_count;
} glyph;

static const glyph glyphs[] = {
    [SYMBOL_UP] = {{{0, -1}, {1, 1}, {-1, 1}}, 3, .is_hollow = false},
    [SYMBOL_DOWN] = {{{0, 1}, {1, -1}, {-1, -1}}, 3, .is_hollow = false},
    [SYMBOL_LEFT] = {{{-1, 0}, {1, 1}, {1, -1}}, 3, .is_hollow = false},
    [SYMBOL_OPEN_DOWN] = {{{0, 1}, {1, -1}, {-1, -1}}, 3, .is_hollow = true},
    [SYMBOL_DOT] = {.is_hollow = false},
    [SYMBOL_RING] = {.is_hollow = true},
    [SYMBOL_DIAMOND] = {{{0, -1}, {1, 0}, {0, 1}, {-1, 0}}, 4, .is_hollow = false},
    [SYMBOL_CROSSED_DISC] = {.strokes = {{-.4, -.4, .4, .4}, {-.4, .4, .4, -.4}}, 2},
    [SYMBOL_BARRED_DISC] = {.strokes = {{-.55, 0, .55, 0}}, 1},
    [SYMBOL_CLOCK] = {.is_hollow = true, {{0, 0, 0, -.5}, {0, 0, .4, .15}}, 2},
    [SYMBOL_WARNING] =
        {{{0, -1}, {1, .9}, {-1, .9}}, 3, false, {{0, -.3, 0, .2}, {0, .6, 0, .6}}, 2},
};

static void add_outline(cairo_t *onto, const glyph *form, double size)
{
    if (form->corner_count == 0)
        cairo_arc(onto, 0, 0, size, 0, 2 * M_PI);
    for (int i = 0; i < form->corner_count; i++)
        cairo_line_to(onto, form->corners[i][0] * size, form->corners[i][1] * size);
    cairo_close_path(onto);
}

static void stroke(cairo_t *onto, double width, colour ink)
{
    set_colour(onto, ink);
    cairo_set_line_width(onto, width);
    cairo_stroke_preserve(onto);
}

static void draw_glyph(cairo_t *onto, const glyph *form, colour ink, colour paper)
{
    add_outline(onto, form, form->is_hollow ? 0.85 : 1);
    if (paper != ink)
        stroke(onto, form->is_hollow ? 0.6 : 0.35, paper);
    set_colour(onto, form->is_hollow ? paper : ink);
    cairo_fill_preserve(onto);
    if (form->is_hollow)
        stroke(onto, 0.3, ink);
    cairo_new_path(onto);
    for (int i = 0; i < form->stroke_count; i++) {
        const double *ends = form->strokes[i];
        add_line(onto, ends[0], ends[1], ends[2], ends[3]);
    }
    stroke(onto, 0.26, form->is_hollow ? ink : paper);
}

static void draw_symbol(cairo_t *onto, const shape *drawn)
{
    box at = drawn->at;
    cairo_translate(onto, at.x + at.width / 2.0, at.y + at.height / 2.0);
    cairo_scale(onto, at.width / 2.0, at.height / 2.0);
    cairo_set_line_join(onto, CAIRO_LINE_JOIN_ROUND);
    cairo_set_line_cap(onto, CAIRO_LINE_CAP_ROUND);
    if (drawn->variant == SYMBOL_CHEVRON_UP || drawn->variant == SYMBOL_CHEVRON_DOWN) {
        double tip = drawn->variant == SYMBOL_CHEVRON_UP ? -0.8 : 0.8;
        add_line(onto, -0.8, -tip / 2, 0, tip);
        cairo_line_to(onto, 0.8, -tip / 2);
        add_line(onto, 0, tip, 0, 0);
        stroke(onto, 0.35, drawn->ink);
        return;
    }
    if (drawn->variant != SYMBOL_CROSS) {
        draw_glyph(onto, &glyphs[drawn->variant], drawn->ink, drawn->paper);
        return;
    }
    add_line(onto, -.75, -.75, .75, .75);
    add_line(onto, -.75, .75, .75, -.75);
    stroke(onto, 0.85, drawn->paper);
    stroke(onto, 0.5, drawn->ink);
}

void vector_draw(cairo_t *onto, const shapes *list, const shape *drawn, fonts *letters)
{
    if (drawn->kind == SHAPE_CLIP) {
        cairo_reset_clip(onto);
        // Cairo's coordinates have 24 bits before the point.
        add_box(onto, box_intersect(drawn->at, (box){0, 0, 1 << 22, 1 << 22}));
        cairo_clip(onto);
        return;
    }
    cairo_save(onto);
    set_colour(onto, drawn->ink);
    if (drawn->kind == SHAPE_FILL) {
        add_box(onto, drawn->at);
        cairo_fill(onto);
    } else if (drawn->kind == SHAPE_PATTERN) {
        draw_pattern(onto, drawn);
    } else if (drawn->kind == SHAPE_SYMBOL) {
        draw_symbol(onto, drawn);
    } else {
        cairo_move_to(onto, drawn->at.x, drawn->at.y);
        fonts_draw(letters, onto, shapes_chars(list, drawn), drawn->face);
    }
    cairo_new_path(onto);
    cairo_restore(onto);
}

int vector_overhang(const shape *drawn)
{
    if (drawn->kind == SHAPE_TEXT)
        return drawn->face.size / 5 + 1;
    return drawn->kind == SHAPE_SYMBOL ? int_max(drawn->at.width, drawn->at.height) / 8 + 1 : 0;
}
