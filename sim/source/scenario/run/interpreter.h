// The code that a scenario's tasks and ISRs run: each step is a call of the kernel.
#ifndef SIM_SOURCE_SCENARIO_RUN_INTERPRETER_H
#define SIM_SOURCE_SCENARIO_RUN_INTERPRETER_H

#include "sim/source/scenario/run/simulation.h"

typedef struct actor_context {
    recorded_actor recorded;
    simulation *sim;
    size_t first_instruction;
    bool is_handler, forgets_yield;
    bool has_job_per_pass;
    int64_t job, period_ticks, release_tick;
    int64_t round_ns, lap_ns; // when it last went round a finite loop, and a "forever"
} actor_context;

// The body of a task and of an ISR. The argument is its actor_context.
void interpreter_run(void *argument);

#endif
