// Tasks that wait forever: in a cycle, or behind a holder that will never give.
#ifndef SIM_ANALYSIS_DEADLOCK_H
#define SIM_ANALYSIS_DEADLOCK_H

#include "sim/analysis/state.h"

static inline bool deadlock_could_hold(const run_state *state, const actor_state *task)
{
    return task->until_ns == TIME_NEVER && state_waits_for_lock(state, task);
}

// The deadlock that `task` has just closed by blocking, or one with no links. The caller owns them.
declared_deadlock deadlock_find(const run_state *state, int32_t task);

// Marks, in one flag for each actor, those that wait forever on a lock but are in no deadlock.
// `is_at_rest` says that nothing more can happen.
void deadlock_find_stuck(const run_state *state, bool is_at_rest, bool *is_stuck);

#endif
