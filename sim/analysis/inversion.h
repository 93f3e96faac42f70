// The part of the measures that finds who suffers inversion as time passes. It keeps a bit for each
// task that is ready or waits for a lock, in order of urgency, so that it never walks over all.
#ifndef SIM_ANALYSIS_INVERSION_H
#define SIM_ANALYSIS_INVERSION_H

#include "sim/analysis/measures.h"

void inversion_add_actor(measures *figures);
void inversion_forget_order(measures *figures); // a base priority may have changed
void inversion_expose(measures *figures, const actor_measures *task, bool is_exposed);

// Something other than idle has run for that long since the state's time.
void inversion_pass_time(measures *figures, int64_t length_ns);

#endif
