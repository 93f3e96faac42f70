// The code that a scenario's tasks and handlers run: each step is a call of the kernel.
#ifndef SIM_SOURCE_SCENARIO_RUN_INTERPRETER_H
#define SIM_SOURCE_SCENARIO_RUN_INTERPRETER_H

#include "sim/source/scenario/run/simulation.h"

typedef struct actor_context {
    recorded_actor recorded;
    simulation *sim;
    size_t first_instruction;
    bool is_handler, forgets_yield;
    int64_t job, period_ticks, release_tick;
    int64_t round_ns, lap_ns; // when it last went round a finite loop, and a "forever"
} actor_context;

// The body of a task and of a handler. The argument is its performer.
void interpreter_run(void *argument);

#endif
