// A CPU can preempt a task between two takes, even if the scenario has no work there.
#ifndef SIM_TOOLS_EXPLORE_GAPS_H
#define SIM_TOOLS_EXPLORE_GAPS_H

#include "sim/tools/explore/outline.h"

// Leaves in each task's outline only the gaps before a take that could close a cycle of locks.
// Every one that is tried doubles the grid.
void gaps_keep_risky(const scenario *plan, outline *outlines);

#endif
