// The axes of what a file leaves open: each "either", range of work and jitter. A run settles one
// anew each time that it gets there, so it has a row of axes, and the last holds from then on.
#ifndef SIM_TOOLS_EXPLORE_PICKS_H
#define SIM_TOOLS_EXPLORE_PICKS_H

#include "sim/source/scenario/choices.h"
#include "sim/tools/explore/space.h"

choice picks_choice_of(const scenario *plan, const axis *along);

// The axis for one time, of `times`. It has only its original value so far.
axis picks_axis(const scenario *plan, const choice *open, int32_t time, int32_t times);

// Adds those that neither the file nor an axis has settled. False if there are too many.
bool picks_add_open(space *grid);

#endif
