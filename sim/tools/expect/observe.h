// Reads off a run the value that an expectation is about.
#ifndef SIM_TOOLS_EXPECT_OBSERVE_H
#define SIM_TOOLS_EXPECT_OBSERVE_H

#include "sim/analysis/measures.h"
#include "sim/source/scenario/expect.h"

int64_t observe_figure(const expectation *wanted, const measures *figures);
int64_t observe_moment(const expectation *wanted, const run_state *state);

// The first deadlock that has `task` in it, and the first stuck task that is `task`, or NONE.
// `task` may be ANY.
int32_t observe_deadlock(const measures *figures, int32_t task);
int32_t observe_stuck(const measures *figures, int32_t task);

#endif
