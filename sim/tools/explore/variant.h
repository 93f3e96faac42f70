// A scenario with the timing of one point, changed in place from run to run.
#ifndef SIM_TOOLS_EXPLORE_VARIANT_H
#define SIM_TOOLS_EXPLORE_VARIANT_H

#include "sim/source/program/setup.h"
#include "sim/tools/explore/space.h"

typedef struct {
    const space *grid;
    scenario plan;   // an edit_copy, with its own times of interrupts too
    int64_t *scales; // of each actor's work
    int64_t *picks;  // of each axis; the plan borrows them
    bool varies_work;
    program_setup program; // which the plan points to, if it has one
} variant;

void variant_start(variant *self, const space *grid);
void variant_move(variant *self, const int64_t *point);

// The work that has been put before step `index` of the original, or 0.
int64_t variant_gap_ns(const variant *self, int32_t index);
void variant_free(variant *self);

#endif
