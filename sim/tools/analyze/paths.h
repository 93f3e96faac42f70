// Sums over the paths through a list of steps.
#ifndef SIM_TOOLS_ANALYZE_PATHS_H
#define SIM_TOOLS_ANALYZE_PATHS_H

#include "sim/source/scenario/scenario.h"

// What one step adds, apart from the steps inside it. `target` is passed on from the caller.
typedef int64_t step_weight(const scenario *plan, const step *each, int32_t target);

// The largest and the smallest sum on any path, or TIME_NEVER if that has no limit.
int64_t paths_most(const scenario *plan, step_list steps, step_weight *weigh, int32_t target);
int64_t paths_least(const scenario *plan, step_list steps, step_weight *weigh, int32_t target);

// The first of the actor's own steps that is a "forever" repeat. NULL if it has none, or a period.
const step *paths_main_loop(const scenario *plan, int32_t actor);

// A job is one pass through the main loop, if there is one, and otherwise all the steps.
step_list paths_of_job(const scenario *plan, int32_t actor);
step_list paths_before_loop(const scenario *plan, int32_t actor);

// The most that the actor's masks can lose in one job, or before its loop.
int64_t paths_lost_ticks_ns(const scenario *plan, int32_t actor);

// A sleep, a take of a signal that can wait, or a suspend of the caller.
bool step_is_wait(const scenario *plan, const step *call);

// The whole ticks after which a sleep or a take ends by itself; 0 if it never does.
int64_t step_wait_ns(const scenario *plan, const step *call);

// These give TIME_NEVER for anything past TIME_LIMIT_NS.
int64_t capped_sum(int64_t first, int64_t second);
int64_t capped_product(int64_t count, int64_t each);

#endif
