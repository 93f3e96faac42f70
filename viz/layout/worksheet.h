// A page to print, on which a student draws a run by hand; or the same page filled in.
#ifndef VIZ_LAYOUT_WORKSHEET_H
#define VIZ_LAYOUT_WORKSHEET_H

#include "viz/layout/layout.h"

enum {
    WORKSHEET_WIDTH = 794 // A4, at scale 1
};

typedef struct {
    bool has_answers;
    bool may_end_early; // if that gives exact cells, and each task's first job still fits
} worksheet_wishes;

// Draws the first run. Of `view` it uses the colours, width, scale, range and title. Returns the
// page. What makes it hard to use is added to `problems` as warnings.
box worksheet_build(shapes *out, const document *shown, const layout_view *view,
                    worksheet_wishes wishes, fonts *letters, diagnostics *problems);

#endif
