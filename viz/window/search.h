// Finds a lane by its name, or an event by its words or its step. Capitals make no difference.
#ifndef VIZ_WINDOW_SEARCH_H
#define VIZ_WINDOW_SEARCH_H

#include "viz/window/viewer.h"

// Selects the lane of that name, and goes to the next event for a `direction` of 1 or the previous
// for -1, round the end of the run if need be. Says how it went in `answer`.
void search_step(viewer *self, const char *wanted, int direction, text *answer);

#endif
