// The code that a scenario's tasks and ISRs run: each step is a call of the kernel.
#ifndef SIM_SOURCE_SCENARIO_RUN_INTERPRETER_H
#define SIM_SOURCE_SCENARIO_RUN_INTERPRETER_H

#include "sim/source/scenario/run/simulation.h"

// The finite loops that an actor is in, the innermost last.
typedef struct {
    int depth;
    int64_t rounds_left[NESTING_LIMIT];
} loops;

typedef struct actor_context {
    recorded_actor recorded;
    simulation *sim;
    size_t first_instruction;
    bool is_handler, forgets_yield;
    bool has_job_per_pass;
    int64_t job, period_ticks, release_tick;
    int64_t round_ns, lap_ns; // when it last went round a finite loop, and a "forever"
    int64_t arrivals;         // of an interrupt, that have been timed
    int mask_depth;           // how many critical sections it is in
    const instruction *at;    // NULL before a task begins, and between the runs of an ISR
    loops within;
} actor_context;

// The body of a task and of an ISR. The argument is its actor_context.
void interpreter_run(void *argument);

// How late the next arrival of that interrupt is.
int64_t interpreter_lateness_ns(void *argument);

static inline kernel *interpreter_kernel(const actor_context *self)
{
    return &self->sim->recorder.machine.kernel;
}

// The task that a call names.
static inline kernel_task *interpreter_target(const actor_context *self, const instruction *call)
{
    simulation *sim = self->sim;
    return &sim->contexts.items[sim->plan->steps.items[call->step].target].recorded.on_machine.task;
}

#endif
