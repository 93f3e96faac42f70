// Changed copies of a scenario, to see what a change would do by running it.
#ifndef SIM_SOURCE_SCENARIO_EDIT_H
#define SIM_SOURCE_SCENARIO_EDIT_H

#include "sim/source/scenario/scenario.h"

// The copy has its own tasks, interrupts, semaphores and steps, and borrows the rest.
scenario edit_copy(const scenario *original);
void edit_free(scenario *copy);

// Raises each mutex's ceiling to its highest-priority taker, after a change of priorities or kinds.
void edit_fit_ceilings(scenario *copy);

void edit_give_at_end(scenario *copy, int32_t task, int32_t semaphore);

// The others return whether they found anything to change.

// Where `task` nests `inner` in `outer` within one list of steps, it now nests them the other way.
bool edit_swap_nesting(scenario *copy, int32_t task, int32_t outer, int32_t inner);

// Sleeps of `task` between a take and a give of `lock` in one list now follow the give.
bool edit_move_sleeps_out(scenario *copy, int32_t task, int32_t lock);

// The task gives `lock` before the step `wait`, and takes it again as soon as that is over.
bool edit_wait_outside(scenario *copy, int32_t wait, int32_t lock);

// A give of `signal` that directly follows the step `wait` now comes before it.
bool edit_give_before_wait(scenario *copy, int32_t wait, int32_t signal);

// Where `task` suspends or kills `other` and then takes `lock` in one list, the take comes first.
bool edit_take_before_suspend(scenario *copy, int32_t task, int32_t lock, int32_t other);

bool edit_yield_after_gives(scenario *copy, int32_t task, int32_t semaphore);

// Every use of the mutex `dropped` goes to `kept`, which becomes recursive.
bool edit_merge_mutexes(scenario *copy, int32_t kept, int32_t dropped);

#endif
