// The code that a scenario's tasks and handlers run: each step is a call of the kernel.
#ifndef SIM_RUN_STEPS_H
#define SIM_RUN_STEPS_H

#include "sim/run/ranks.h"
#include "sim/run/recorder.h"

// What all the actors of a run share.
typedef struct {
    recorder recorder;
    const scenario *plan;
    priority_ranks ranks;
    ARRAY(kernel_semaphore) semaphores;
    ARRAY(machine_task) tasks;

    // Loops at the present instant, to catch one that takes no time.
    int64_t instant_ns;
    int64_t rounds, laps, spare_laps;
} stage;

typedef struct {
    recorded_actor recorded;
    stage *on;
    step_list steps;
    bool forgets_yield;
    int64_t lapped_ns; // when it last went round a "forever"
} performer;

// The body of a task and of a handler. The argument is its performer.
void steps_run_task(void *argument);
void steps_run_handler(void *argument);

// Whether the first thing that these steps do is a sleep or a wait for a signal.
bool steps_begin_with_wait(const scenario *plan, step_list steps);

#endif
