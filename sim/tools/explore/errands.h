// Decides, from all that has been found so far, what the scouts do next.
#ifndef SIM_TOOLS_EXPLORE_ERRANDS_H
#define SIM_TOOLS_EXPLORE_ERRANDS_H

#include "sim/support/parallel.h"
#include "sim/tools/explore/scout.h"
#include "sim/tools/explore/tally.h"

typedef struct {
    const space *grid;
    shard part;
    dice chance;
    leads known;
    int64_t *original, *together; // the second has every start at its earliest
    int64_t *deadlines_ns;        // of each task
    size_t next_swept, next_cycle, next_listed;
    int64_t next_combination;
    int64_t rounds;
    ARRAY(errand) round;
    int64_t runs_left; // of the round that is being planned
} planner;

// `as_written` has made a run.
void planner_start(planner *self, const trial *as_written, uint64_t seed, shard part);

// Fills `round` with errands of up to `runs` in all, and at least one. They borrow from `so_far`.
void planner_plan(planner *self, const tally *so_far, int64_t first_run, int64_t runs);
void planner_learn(planner *self); // once they have been carried out
void planner_free(planner *self);

// Whether it is a cycle of lock orders that no run has closed.
bool planner_is_unconfirmed(const tally *so_far, flaw what);

#endif
