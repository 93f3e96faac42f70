// Watches a kernel on the machine, and turns what it does into events. Scenarios and C programs
// both run on one of these.
#ifndef SIM_MACHINE_RECORDER_H
#define SIM_MACHINE_RECORDER_H

#include "kernel/semaphore.h"
#include "sim/machine/machine.h"
#include "sim/source/scenario/run/runner.h"

typedef enum {
    JOBS_BY_PASS, // one for each release; the owner says when it is complete
    JOBS_BY_WAIT, // from one sleep, or wait for a signal, to the next with no lock held
} job_rule;

// The caller owns it, zeroes it, and does not move it during a run.
typedef struct {
    machine_task on_machine; // of a task; the kernel must have no others
    int32_t id;
    int32_t step;  // where in the scenario it is, or NONE
    bool is_timed; // its present take has a time limit, even one of 0

    job_rule rule;
    bool begins_with_wait; // by wait: so its start releases no job
    bool may_be_no_job;    // by wait: the job is withdrawn if no time is spent on it

    // The rest is the recorder's.
    actor_records records;
    bool completes_on_wake;
    bool awaits_job;      // the end of its present wait releases one
    bool wait_begins_job; // the same, but still true while it is woken only to try again
    int64_t period_ns, deadline_ns;
    int64_t alarm_after_ns; // from a release; 0 for never
    int64_t judged;         // jobs before this one have had their miss, if they are still open
    int64_t release_ns;     // of the latest job
    machine_alarm alarm;
} recorded_actor;

// All zeroes needs recorder_reset.
typedef struct {
    machine machine;
    declarations decls;
    analysis analysis;
    run_options options;
    const int32_t *shown; // the number by which each kernel priority is known
    ARRAY(recorded_actor *) actors;
    recorded_actor *leaving; // whose job is complete when it loses the CPU, or NULL
    uint32_t until_poll;
    end_reason halt_reason;
} recorder;

// The caller then fills in the head of `decls`.
void recorder_reset(recorder *self, machine_config for_machine, kernel_config for_kernel,
                    const int32_t *shown, const run_options *options);
void recorder_free(recorder *self);

// These return the id to give to the machine or the kernel.
int32_t recorder_add_actor(recorder *self, recorded_actor *actor, const declared_actor *declared);
int32_t recorder_add_semaphore(recorder *self, const declared_semaphore *declared);

// Runs the machine, and ends with EVENT_END.
const measures *recorder_run(recorder *self);

// The rest are for tasks and handlers.

static inline event recorder_event(const recorder *self, event_kind kind, int32_t actor,
                                   int32_t object)
{
    return event_make(kind, self->machine.now_ns, actor, object);
}

void recorder_emit(recorder *self, const event *happened);

// The same, for a caller that has the records of the event's actor.
static inline void recorder_emit_of(recorder *self, const event *happened, actor_records actor)
{
    analysis_count(&self->analysis, happened, actor);
    if (self->options.sink.receive)
        self->options.sink.receive(self->options.sink.context, &self->decls, happened);
}

// A call on that semaphore is returning to `caller`.
void recorder_return(recorder *self, const recorded_actor *caller, event_op op,
                     const kernel_semaphore *semaphore, kernel_result result);

// Ends the run if the options ask for that. Every loop that can go on for long calls it.
void recorder_poll(recorder *self);

// Both strings must outlive the declarations. `object` may be NONE.
_Noreturn void recorder_fault(recorder *self, const char *rule, const char *message,
                              int32_t object);
_Noreturn void recorder_stop(recorder *self, end_reason reason);

static inline recorder *recorder_of(machine *m)
{
    return CONTAINER_OF(m, recorder, machine);
}

#endif
