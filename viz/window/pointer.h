// What the mouse does. Positions are in device pixels.
#ifndef VIZ_WINDOW_POINTER_H
#define VIZ_WINDOW_POINTER_H

#include "viz/window/viewer.h"

void pointer_move(viewer *self, int x, int y);
void pointer_leave(viewer *self);

// These act where the pointer last moved to. `held` is any of KEY_SHIFT and KEY_CTRL.
void pointer_press(viewer *self, int held);
void pointer_release(viewer *self, int clicks);
void pointer_wheel(viewer *self, double right, double up, int held); // in notches

// The spot under the pointer in the last frame, or NULL.
const viewer_spot *pointer_spot(const viewer *self);

#endif
