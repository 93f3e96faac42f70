// Runs scenarios on the kernel and the simulated machine. One that names a program runs that,
// quietly.
#ifndef SIM_SOURCE_SCENARIO_RUN_RUNNER_H
#define SIM_SOURCE_SCENARIO_RUN_RUNNER_H

#include "sim/analysis/analysis.h"
#include "sim/machine/run_options.h"
#include "sim/source/scenario/scenario.h"

// Keeps its stacks and arrays from run to run, so use one for many runs: one on each thread.
typedef struct runner runner;

runner *runner_new(void);
void runner_free(runner *self);

// `options` may be NULL. The result and its declarations borrow names from `plan`, and
// last until the next run. `plan` is only read, so threads can share it.
const measures *runner_run(runner *self, const scenario *plan, const run_options *options);

// The same object as runner_run returns, for a sink that wants the state at each event.
const measures *runner_measures(const runner *self);

#endif
