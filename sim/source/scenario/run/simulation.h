// A scenario's tasks, ISRs and semaphores, set up on a recorder's machine.
#ifndef SIM_SOURCE_SCENARIO_RUN_SIMULATION_H
#define SIM_SOURCE_SCENARIO_RUN_SIMULATION_H

#include "sim/machine/recorder.h"
#include "sim/source/scenario/run/instructions.h"
#include "sim/source/scenario/run/ranks.h"

// The ways that a run has gone at an "either" or a take.
typedef struct {
    int64_t passes;
    int64_t streak; // how many of the latest went one way
    int64_t jump;   // that way, counted in instructions
} branch_history;

// All zeroes is an empty one.
typedef struct {
    recorder recorder;
    const scenario *plan;
    compiled_steps code;
    priority_ranks ranks;
    ARRAY(kernel_semaphore) semaphores;
    ARRAY(struct actor_context) contexts; // its tasks, then its interrupts
    ARRAY(machine_interrupt) interrupts;
    ARRAY(int64_t) occurrences;     // how often the run has come to each step that is a choice
    ARRAY(branch_history) branches; // indexed as the instructions are

    // Loops at the present instant, to catch one that takes no time.
    int64_t instant_ns;
    int64_t rounds, laps, spare_laps;
} simulation;

const measures *simulation_run(simulation *sim, const scenario *plan, const run_options *options);
void simulation_free(simulation *sim);

#endif
