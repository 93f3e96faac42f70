// A picture as a list of things to paint, in order, in device pixels. No SDL or Cairo is in it.
#ifndef VIZ_DRAW_SHAPES_H
#define VIZ_DRAW_SHAPES_H

#include "sim/support/memory.h"
#include "sim/support/numbers.h"
#include "sim/support/text.h"

#include <stdbool.h>
#include <stdint.h>

typedef uint32_t colour; // 0xRRGGBB. Nothing is translucent, which keeps software painting quick

typedef struct {
    int x, y, width, height;
} box;

typedef struct {
    int size; // in pixels
    bool is_bold;
} font;

// Patterns are fixed to the page, so that neighbouring boxes join up.
typedef enum {
    PATTERN_HATCH,
    PATTERN_BACK_HATCH,
    PATTERN_CROSS,
    PATTERN_DOTS,
    PATTERN_UPRIGHT, // in a flat box, a dashed line
    PATTERN_LEVEL,   // in a narrow box, a dashed line
} pattern;

typedef enum {
    SYMBOL_UP, // solid triangles
    SYMBOL_DOWN,
    SYMBOL_LEFT,
    SYMBOL_OPEN_DOWN,
    SYMBOL_DOT,
    SYMBOL_RING,
    SYMBOL_DIAMOND,
    SYMBOL_CROSS,
    SYMBOL_CROSSED_DISC,
    SYMBOL_BARRED_DISC,
    SYMBOL_CLOCK,
    SYMBOL_WARNING,
    SYMBOL_CHEVRON_UP,
    SYMBOL_CHEVRON_DOWN,
} symbol;

typedef enum {
    SHAPE_FILL,
    SHAPE_PATTERN,
    SHAPE_SYMBOL,
    SHAPE_TEXT,
    SHAPE_CLIP, // the shapes after it are cut to its box, until the next clip
} shape_kind;

typedef struct {
    shape_kind kind;
    box at;
    colour ink, paper; // paper: between a pattern's lines; inside and around a symbol
    int variant;       // the pattern or the symbol
    int pitch;         // of a pattern
    font face;
    size_t chars_at; // of a text, in the list's `strings`
} shape;

// All zeroes is an empty list.
typedef struct {
    ARRAY(shape) list;
    text strings;
} shapes;

void shapes_fill(shapes *out, box at, colour ink);
void shapes_frame(shapes *out, box at, int thickness, colour ink); // inside the box
void shapes_pattern(shapes *out, box at, pattern which, int pitch, colour ink, colour paper);
void shapes_symbol(shapes *out, box at, symbol which, colour ink, colour paper);

// One line, in the box that fonts_box gives for it. `chars` is copied, and is never markup.
void shapes_text(shapes *out, box at, const char *chars, font face, colour ink);
void shapes_clip(shapes *out, box at);
void shapes_unclip(shapes *out);

const char *shapes_chars(const shapes *from, const shape *label);
void shapes_clear(shapes *out); // keeps the memory
void shapes_free(shapes *out);

static inline int box_right(box of)
{
    return of.x + of.width;
}

static inline int box_bottom(box of)
{
    return of.y + of.height;
}

static inline bool box_contains(box outer, int x, int y)
{
    return x >= outer.x && x < box_right(outer) && y >= outer.y && y < box_bottom(outer);
}

static inline bool box_is_empty(box of)
{
    return of.width <= 0 || of.height <= 0;
}

box box_intersect(box a, box b);       // empty if they do not overlap
box box_inset(box of, int dx, int dy); // a negative inset grows it

#endif
