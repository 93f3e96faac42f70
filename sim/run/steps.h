// The code that a scenario's tasks and handlers run: each step is a call of the kernel.
#ifndef SIM_RUN_STEPS_H
#define SIM_RUN_STEPS_H

#include "sim/run/stage.h"

typedef struct performer {
    recorded_actor recorded;
    stage *on;
    size_t first_cue;
    bool is_handler, forgets_yield;
    int64_t job, period_ticks, release_tick;
    int64_t round_ns, lap_ns; // when it last went round a finite loop, and a "forever"
} performer;

// The body of a task and of a handler. The argument is its performer.
void steps_perform(void *argument);

#endif
