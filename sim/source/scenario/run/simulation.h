// A scenario's tasks, handlers and semaphores, set up on a recorder's machine.
#ifndef SIM_SOURCE_SCENARIO_RUN_SIMULATION_H
#define SIM_SOURCE_SCENARIO_RUN_SIMULATION_H

#include "sim/machine/recorder.h"
#include "sim/source/scenario/run/instructions.h"
#include "sim/source/scenario/run/ranks.h"

// All zeroes is an empty one.
typedef struct {
    recorder recorder;
    const scenario *plan;
    compiled_steps code;
    priority_ranks ranks;
    ARRAY(kernel_semaphore) semaphores;
    ARRAY(struct actor_context) contexts; // its tasks, then its interrupts
    ARRAY(machine_interrupt) interrupts;
    ARRAY(list_node) slots; // of the kernel's timer wheel
    ARRAY(uint32_t) slot_words;

    // Loops at the present instant, to catch one that takes no time.
    int64_t instant_ns;
    int64_t rounds, laps, spare_laps;
} simulation;

typedef const measures *simulation_runner(simulation *sim, const scenario *plan,
                                          const run_options *options);

simulation_runner simulation_run;
void simulation_free(simulation *sim);

// simulation_run again, with all that it calls, compiled for one kernel: see mk/core.mk.
typedef struct {
    const kernel_traits *kernel;
    simulation_runner *heard, *unheard; // with a sink, and without
} simulation_engine;

extern const simulation_engine simulation_engines[]; // up to a NULL kernel

#endif
