// Divides the window between the picture and the panels.
#ifndef VIZ_WINDOW_REGIONS_H
#define VIZ_WINDOW_REGIONS_H

#include "viz/window/viewer.h"

// Sets the frame's regions, and the view's area and scale. The frame's picture is left stale.
void regions_arrange(viewer *self);

#endif
