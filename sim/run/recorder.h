// Watches a kernel on the machine, and turns what it does into events. Scenarios and C programs
// both run on one of these.
#ifndef SIM_RUN_RECORDER_H
#define SIM_RUN_RECORDER_H

#include "kernel/semaphore.h"
#include "sim/machine/machine.h"
#include "sim/run/runner.h"
#include "sim/support/hot.h"

typedef enum {
    JOBS_BY_PASS, // one for each release; the owner says when it is complete
    JOBS_BY_WAIT, // from one sleep, or wait for a signal, to the next with no lock held
} job_rule;

// When the job's last step will have had its effect, if the call does not return first.
typedef enum {
    FINISH_ON_RETURN,
    FINISH_ON_SWITCH,
    FINISH_ON_WAKE,
} job_finish;

// The caller owns it, zeroes it, and does not move it during a run.
typedef struct {
    int32_t id;
    int32_t step;  // where in the scenario it is, or NONE
    bool is_timed; // its present take has a time limit, even one of 0

    job_rule rule;
    bool begins_with_wait; // by wait: so its start releases no job
    bool may_be_no_job;    // by wait: the job is withdrawn if no time is spent on it
    job_finish finish;

    // The rest is the recorder's.
    bool awaits_job;      // the end of its present wait releases one
    bool wait_begins_job; // the same, but still true while it is woken only to try again
    int64_t period_ns, deadline_ns;
    int64_t released, closed, judged;
    int64_t release_ns; // of the latest job
    machine_alarm alarm;
} recorded_actor;

// All zeroes needs recorder_reset.
typedef struct {
    machine machine;
    cast who;
    measures figures;
    run_options options;
    bool is_heard;        // the sink still wants events
    const int32_t *shown; // the number by which each kernel priority is known
    ARRAY(recorded_actor *) actors;
    uint32_t until_poll;
    end_reason halt_reason;
} recorder;

// The caller then fills in the head of `who`. The observer and the machine's hooks are set here.
void recorder_reset(recorder *self, machine_config for_machine, kernel_config for_kernel,
                    const int32_t *shown, const run_options *options);
void recorder_free(recorder *self);

// These return the id to give to the machine or the kernel.
int32_t recorder_add_actor(recorder *self, recorded_actor *actor, const cast_actor *declared);
int32_t recorder_add_semaphore(recorder *self, const cast_semaphore *declared);

// Runs the machine, and ends with EVENT_END.
const measures *recorder_run(recorder *self);

// The rest are for tasks and handlers.

static inline event recorder_event(const recorder *self, event_kind kind, int32_t actor,
                                   int32_t object)
{
    return event_make(kind, self->machine.now_ns, actor, object);
}

void recorder_tell(recorder *self, const event *happened); // only the sink

static INLINED void recorder_emit(recorder *self, const event *happened)
{
    measures_count(&self->figures, happened);
    // Field by field, so that an event that nobody hears is never put together.
    if (RARELY(self->is_heard))
        recorder_tell(self,
                      &(event){self->machine.now_ns, happened->value, happened->actor,
                               happened->object, happened->other, happened->step, happened->number,
                               happened->kind, happened->op, happened->detail});
}

// A call on that semaphore is returning to `caller`.
void recorder_return(recorder *self, recorded_actor *caller, event_op op, int32_t id,
                     const kernel_semaphore *semaphore, kernel_result result);

// Ends the run if the options ask for that. Every loop that can go on for long calls it.
void recorder_poll(recorder *self);

// Both strings must outlive the cast. `object` may be NONE.
_Noreturn void recorder_fault(recorder *self, const char *rule, const char *message,
                              int32_t object);
_Noreturn void recorder_stop(recorder *self, end_reason reason);

static inline recorder *recorder_of(machine *m)
{
    return CONTAINER_OF(m, recorder, machine);
}

#endif
