// A scenario's tasks, handlers and semaphores, set up on a recorder's machine.
#ifndef SIM_RUN_STAGE_H
#define SIM_RUN_STAGE_H

#include "sim/run/ranks.h"
#include "sim/run/recorder.h"
#include "sim/run/script.h"

// All zeroes is an empty one.
typedef struct {
    recorder recorder;
    const scenario *plan;
    script script;
    priority_ranks ranks;
    ARRAY(kernel_semaphore) semaphores;
    ARRAY(struct performer) performers; // its tasks, then its interrupts
    ARRAY(machine_interrupt) interrupts;
    ARRAY(list_node) slots; // of the kernel's timer wheel
    ARRAY(uint32_t) slot_words;

    // Loops at the present instant, to catch one that takes no time.
    int64_t instant_ns;
    int64_t rounds, laps, spare_laps;
} stage;

typedef const measures *stage_player(stage *on, const scenario *plan, const run_options *options);

stage_player stage_play;
void stage_free(stage *on);

// stage_play again, with all that it calls, compiled for one kernel: see mk/core.mk.
typedef struct {
    const kernel_traits *kernel;
    stage_player *heard, *unheard; // with a sink, and without
} stage_engine;

extern const stage_engine stage_engines[]; // up to a NULL kernel

#endif
