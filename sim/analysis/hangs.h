// Sorts the tasks that never go on into idle, deadlocked and stuck. docs/hangs.md has the rules.
#ifndef SIM_ANALYSIS_HANGS_H
#define SIM_ANALYSIS_HANGS_H

#include "sim/analysis/habits.h"
#include "sim/analysis/outlook.h"

typedef struct {
    hang_kind kind;
    int32_t object; // what it waits for, or NONE if that is a resume
    int32_t cause;  // who holds that, would provide it or last did; or NONE
    // `cause` has no more to provide. Otherwise it has ended, hangs too, or never gets `barrier`.
    bool is_spent;
    int32_t barrier; // an object, or NONE
    int32_t cycle;   // the same for all tasks on one cycle, or NONE
} hang;

static inline hang hang_none(void)
{
    return (hang){HANG_NONE, NONE, NONE, false, NONE, NONE};
}

// One for each actor, which the caller frees. A task that the state has as deadlocked is HANG_NONE,
// as are idle ones. One that is on a cycle is stuck until its deadlock has been declared.
hang *hangs_judge(const run_state *state, const habits *past, outlook *view);

// One that waits for a lock which the task holds, or NONE.
int32_t hang_locked_out_by(const run_state *state, int32_t task);

bool hangs_are_possible(const run_state *state); // whether any task is blocked or suspended

#endif
