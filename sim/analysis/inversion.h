// The part of the measures that finds who suffers inversion as time passes. A task is exposed to it
// while it is ready or waits for a lock. Each task has a bit for that, in order of base priority,
// so that a run with thousands of tasks looks at only a few of them at each step.
#ifndef SIM_ANALYSIS_INVERSION_H
#define SIM_ANALYSIS_INVERSION_H

#include "sim/analysis/measures.h"

void inversion_expose(measures *figures, int32_t task, bool is_exposed);

// A task has run for that long since the state's time.
void inversion_pass_time(measures *figures, int64_t length_ns);

#endif
