// What the panels draw with.
#ifndef VIZ_WINDOW_PEN_H
#define VIZ_WINDOW_PEN_H

#include "viz/window/viewer.h"

// In pixels of the usual size.
enum {
    PEN_MARGIN = 16,
    PEN_TEXT = 14,
    PEN_SMALL_TEXT = 12,
    PEN_ROW_GAP = 4,
};

typedef struct {
    viewer *self;
    shapes *out;
    const theme *colours;
    double scale;
} pen;

int pen_px(const pen *with, int length); // at least 1
font pen_font(const pen *with, int size, bool is_bold);
int pen_width(const pen *with, const char *chars, font face);

// One line, halfway down `room`, and shortened to fit. Returns its width.
int pen_line(const pen *with, box room, const char *chars, font face, colour ink);

// These return the height used.
int pen_paragraph(const pen *with, box room, const char *chars, font face, colour ink);
int pen_paragraph_height(const pen *with, box room, const char *chars, font face);
int pen_heading(const pen *with, box room, const char *chars);

// Clears a list's area and rules it off from its neighbours. Returns the room inside its margins.
box pen_list(const pen *with, box area);

// Shows which part of a list is in sight, unless all of it is.
void pen_scrollbar(const pen *with, box area, size_t first, size_t shown, size_t count);

// Makes `at` clickable, and returns whether the pointer is over it.
bool pen_spot(const pen *with, box at, spot_kind kind, int32_t value);

#endif
