// A strip with the whole run in it, its findings, and the part that is in view.
#ifndef VIZ_WINDOW_OVERVIEW_H
#define VIZ_WINDOW_OVERVIEW_H

#include "viz/window/pen.h"

void overview_draw(const pen *with);
int64_t overview_time_at(const viewer *self, int x); // in the last frame

#endif
