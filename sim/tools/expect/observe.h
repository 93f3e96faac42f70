// Reads off a run the value that an expectation is about.
#ifndef SIM_TOOLS_EXPECT_OBSERVE_H
#define SIM_TOOLS_EXPECT_OBSERVE_H

#include "sim/analysis/analysis.h"
#include "sim/source/scenario/expect.h"

int64_t observe_figure(const expectation *wanted, const measures *figures);
int64_t observe_moment(const expectation *wanted, const run_state *state);

// The first of that kind that befalls `task`, which may be ANY; or NULL.
const finding *observe_finding(const measures *figures, finding_kind kind, int32_t task);

#endif
