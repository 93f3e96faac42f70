// Hides, pins and moves lanes. The functions with a `direction` are for keys.
#ifndef VIZ_WINDOW_LANE_KEYS_H
#define VIZ_WINDOW_LANE_KEYS_H

#include "viz/window/viewer.h"

// Makes the picture follow the viewer's lane plan.
void lane_keys_apply(viewer *self);
void lane_keys_show(viewer *self, int32_t run, int32_t lane_index); // if it is not on show

void lane_keys_hide(viewer *self, int direction);
void lane_keys_pin(viewer *self, int direction);
void lane_keys_move(viewer *self, int direction);

// 1 undoes the folding, or else the hiding. -1 undoes both, and the pins and the order too.
void lane_keys_unfold(viewer *self, int direction);

#endif
