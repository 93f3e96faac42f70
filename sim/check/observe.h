// Reads off a run the value that an expectation is about.
#ifndef SIM_CHECK_OBSERVE_H
#define SIM_CHECK_OBSERVE_H

#include "sim/analysis/measures.h"
#include "sim/scenario/expect.h"

int64_t observe_figure(const expectation *wanted, const measures *figures);
int64_t observe_moment(const expectation *wanted, const run_state *state);

#endif
