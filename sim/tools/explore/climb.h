// Chooses the points of a sampled search: some at random, and more near the worst runs so far.
#ifndef SIM_TOOLS_EXPLORE_CLIMB_H
#define SIM_TOOLS_EXPLORE_CLIMB_H

#include "sim/support/parallel.h"
#include "sim/tools/explore/dice.h"
#include "sim/tools/explore/tally.h"

typedef struct {
    const space *grid;
    dice chance;
    bool is_begun;   // the point nearest to the original has had its turn
    uint64_t *tried; // hashes of the points so far; a full table forgets some
    size_t tried_mask;
} climb;

void climb_start(climb *self, const space *grid, uint64_t seed, shard part, int64_t runs);
void climb_next(climb *self, const tally *so_far, int64_t *point);
void climb_free(climb *self);

const axis *climb_any_axis(dice *chance, const space *grid); // a row counts as one
int64_t climb_any_value(dice *chance, const axis *along);

#endif
