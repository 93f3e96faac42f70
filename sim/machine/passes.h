// A pass through a scenario task's steps is one job. No kernel event shows where a pass ends, so
// the code that runs the steps says it. sim/analysis/jobs.h concludes all else about jobs.
#ifndef SIM_MACHINE_PASSES_H
#define SIM_MACHINE_PASSES_H

#include "sim/machine/recorder.h"

// Its last step is a call, whose effect may complete the job long before the call returns.
void pass_before_last_call(recorder *self, recorded_actor *task, bool may_wait);

// Completes that job, unless it is complete already.
void pass_end(recorder *self, recorded_actor *task, int64_t job);

// The next pass begins with no sleep, since it is due.
void pass_begin_at_once(recorder *self, const recorded_actor *task);

// Completes the task's oldest open job.
void pass_complete(recorder *self, const recorded_actor *task);

#endif
