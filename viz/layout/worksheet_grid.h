// The part of a worksheet that is drawn in: a row for each lane, in as many bands as it takes.
#ifndef VIZ_LAYOUT_WORKSHEET_GRID_H
#define VIZ_LAYOUT_WORKSHEET_GRID_H

#include "viz/layout/sheet.h"

typedef struct {
    int64_t from_ns, cell_ns;
    int columns, bands;
    bool is_exact;       // everything happens on a line
    int64_t exact_to_ns; // how far exact cells would reach
} worksheet_grid;

// The finest that is needed, if that fits in the height.
worksheet_grid worksheet_grid_choose(const sheet *on, int height);

// Draws it and its key from `top` down, and returns their bottom.
int worksheet_grid_draw(sheet *on, const worksheet_grid *grid, int top, bool has_answers);

#endif
