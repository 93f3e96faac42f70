// Where a task's jobs begin and end, and whether they meet their deadlines.
#ifndef SIM_MACHINE_JOBS_H
#define SIM_MACHINE_JOBS_H

#include "sim/machine/recorder.h"

// For whoever runs the task.

// By pass: the job's last step is a call, whose effect completes the job before it returns.
static inline void jobs_last_call(recorder *self, recorded_actor *task, bool may_wait)
{
    if (may_wait)
        task->completes_on_wake = true;
    else
        self->leaving = task;
}

// By pass: the job has done its last step. Does nothing if it is complete already.
void jobs_finish(recorder *self, recorded_actor *task, int64_t job);

// By pass: the next job begins with no sleep, since it is due.
void jobs_go_on(recorder *self, recorded_actor *task);

// By wait: it is about to sleep, or to take a signal with a timeout.
void jobs_before_wait(recorder *self, recorded_actor *task);

// By wait: a call is about to return, whether or not it had to wait.
void jobs_call_returns(recorder *self, recorded_actor *task);

// For the recorder.

void jobs_watch(recorded_actor *task, const declared_actor *declared);
void jobs_left(recorder *self); // `leaving` has lost the CPU
void jobs_woke(recorder *self, recorded_actor *task, wake_reason reason);
void jobs_wait_ended(recorder *self, recorded_actor *task);
void jobs_blocks(recorder *self, recorded_actor *task);
void jobs_sleeps_for_period(recorder *self, recorded_actor *task);
void jobs_exits(recorder *self, recorded_actor *task);
void jobs_judge(recorder *self, recorded_actor *task);

// For a task that will never run again: until when it has releases and deadlines to come, or 0.
int64_t jobs_last_due_ns(const recorded_actor *task, int64_t end_ns);

#endif
