// Runs a scenario on the emulated Cortex-M3, and compares what happens with a run of the simulator.
#ifndef TESTS_TARGET_TWIN_H
#define TESTS_TARGET_TWIN_H

#include "tests/harness/captured.h"

typedef struct {
    size_t agreed;         // how many events, from the first on
    char difference[1000]; // the first, in words; empty if there is none
} twin_verdict;

// `on_target` is normally the scenario that `simulated` ran.
twin_verdict twin_compare(const captured *simulated, const scenario *on_target, const char *image);

#endif
