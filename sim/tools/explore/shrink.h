// Moves a point back towards the original for as long as it still shows the same thing.
#ifndef SIM_TOOLS_EXPLORE_SHRINK_H
#define SIM_TOOLS_EXPLORE_SHRINK_H

#include "sim/tools/explore/tally.h"

// Each changes the point of the record in place, and makes at most `runs` runs.
void shrink_finding(trial *attempt, flaw_tally *found, int64_t runs);
void shrink_worst(trial *attempt, record *worst, size_t measure, int64_t runs);

#endif
