// Whether a scenario's periodic work can fit in the CPU at all, however short its run.
#ifndef SIM_SOURCE_SCENARIO_OVERLOAD_H
#define SIM_SOURCE_SCENARIO_OVERLOAD_H

#include "sim/source/scenario/scenario.h"

// Adds a sentence if even the cheapest way through each job needs more than the whole CPU.
bool overload_describe(const scenario *plan, text *out);

#endif
