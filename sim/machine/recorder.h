// Watches a kernel on the machine, and turns what it does into events. Scenarios and C programs
// both run on one of these.
#ifndef SIM_MACHINE_RECORDER_H
#define SIM_MACHINE_RECORDER_H

#include "kernel/semaphore.h"
#include "sim/analysis/analysis.h"
#include "sim/machine/machine.h"
#include "sim/machine/run_options.h"

// The caller owns it, zeroes it, and does not move it during a run.
typedef struct {
    machine_task on_machine; // of a task; the kernel must have no others
    int32_t id;
    int32_t step; // where in the scenario it is, or NONE

    // Of its present call.
    bool is_timed;          // a take with a time limit, even one of 0
    bool is_poll;           // a take that will not wait
    bool is_unseen_wait;    // a wait for a signal, of which there has been no event yet
    bool completes_on_wake; // see passes.h
} recorded_actor;

// All zeroes needs recorder_reset.
typedef struct {
    machine machine;
    declarations decls;
    analysis analysis;
    run_options options;
    const int32_t *shown; // the number by which each kernel priority is known
    ARRAY(recorded_actor *) actors;
    recorded_actor *completes_on_switch; // see passes.h; may be NULL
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

// The rest are for tasks and ISRs.

static inline event recorder_event(const recorder *self, event_kind kind, int32_t actor,
                                   int32_t object)
{
    return event_make(kind, self->machine.now_ns, actor, object);
}

void recorder_emit(recorder *self, const event *happened);

// `caller` is about to take a semaphore, which `is_signal` if it is known to be no lock.
void recorder_before_take(recorder *self, recorded_actor *caller, int64_t timeout_ticks,
                          bool is_signal);

// A call on that semaphore is returning to `caller`.
void recorder_return(recorder *self, recorded_actor *caller, event_op op,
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
