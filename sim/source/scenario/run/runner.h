// Runs scenarios on the kernel and the simulated machine.
#ifndef SIM_SOURCE_SCENARIO_RUN_RUNNER_H
#define SIM_SOURCE_SCENARIO_RUN_RUNNER_H

#include "sim/analysis/analysis.h"
#include "sim/source/scenario/scenario.h"

// Keeps its stacks and arrays from run to run, so use one for many runs: one on each thread.
typedef struct runner runner;

// All zeroes is a plain run.
typedef struct {
    // Gets each event after the measures have. It is called on a task's stack of 256 KiB.
    event_sink sink;
    // Asked every thousand or so steps; true ends the run as END_INTERRUPTED.
    bool (*should_stop)(void *context, int64_t now_ns);
    void *stop_context;
    // Delivers the ticks at which nothing happens too, to test that skipping them is safe.
    bool every_tick;
} run_options;

runner *runner_new(void);
void runner_free(runner *self);

// `options` may be NULL. The result and its declarations (state.who) borrow names from `plan`, and
// last until the next run. `plan` is only read, so threads can share it.
const measures *runner_run(runner *self, const scenario *plan, const run_options *options);

// The same object as runner_run returns, for a sink that wants the state at each event.
const measures *runner_measures(const runner *self);

#endif
