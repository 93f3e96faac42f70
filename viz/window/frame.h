// Draws the whole window as shapes, in viewer.frame.
#ifndef VIZ_WINDOW_FRAME_H
#define VIZ_WINDOW_FRAME_H

#include "viz/window/viewer.h"

// Does nothing if nothing has changed since the last frame.
void frame_update(viewer *self);

#endif
