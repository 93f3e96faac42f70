// A panel that is opened when asked for, to the right of the picture. One is open at a time.
#ifndef VIZ_WINDOW_SIDE_PANEL_H
#define VIZ_WINDOW_SIDE_PANEL_H

#include "viz/window/pen.h"

struct side_panel {
    const char *title, *hint; // the hint names its keys, and may be NULL

    // Draws from the top of `room`, as far down as it needs, and returns that height. The room
    // scrolls: only shapes and spots that are wholly inside `sight` are kept.
    int (*draw)(const pen *with, box room, box sight);

    // Either may be NULL. `press` sees each key first, and returns whether it took it. `click`
    // gets the value of a SPOT_SIDE.
    bool (*press)(viewer *self, int key);
    void (*click)(viewer *self, int32_t value);
};

extern const side_panel findings_panel, job_panel, programs_panel, what_if_panel;

void side_panel_open(viewer *self, const side_panel *which); // NULL closes it
void side_panel_toggle(viewer *self, const side_panel *which);
void side_panel_draw(const pen *with);

// From `draw`: scrolls so that `at` is in sight, if `needs_side_revealed` asks for that.
void side_panel_reveal(viewer *self, box at, box sight);

#endif
