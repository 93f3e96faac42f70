// Concludes the events that say that tasks never go on: EVENT_DEADLOCK and EVENT_VERDICT.
#ifndef SIM_ANALYSIS_DEADLOCK_H
#define SIM_ANALYSIS_DEADLOCK_H

#include "sim/analysis/analysis.h"

// After a task has blocked. A cycle of locks is declared as it closes, if nothing can open it.
void deadlock_look_for_cycle(analysis *run, int32_t task);

// Just before the end. Declares every other deadlock, and what the events alone would not show of
// the stuck tasks. Returns the reason for the end, in the light of that.
end_reason deadlock_conclude(analysis *run, end_reason reason);

// The links of the cycle that `member` is on, from the task that closed it. Those tasks then have
// no `cycle` in `hangs`. The caller frees the links.
declared_deadlock deadlock_take_cycle(const measures *figures, hang *hangs, int32_t member);

#endif
