// The priorities that a scenario uses, as the kernel's levels 0, 1, 2 ... from the lowest up.
#ifndef SIM_SOURCE_SCENARIO_RUN_RANKS_H
#define SIM_SOURCE_SCENARIO_RUN_RANKS_H

#include "kernel/kernel.h"
#include "sim/source/scenario/scenario.h"

// All zeroes is ready for ranks_gather.
typedef struct {
    ARRAY(int32_t) shown; // the file's number for each level
    bool smallest_is_urgent;
    ARRAY(kernel_level) levels;
    ARRAY(uint32_t) level_words;
} priority_ranks;

// Returns the configuration of a kernel with those levels, which lasts until the next call.
kernel_config ranks_gather(priority_ranks *ranks, const scenario *plan);

kernel_priority ranks_find(const priority_ranks *ranks, int32_t priority);
void ranks_free(priority_ranks *ranks);

#endif
