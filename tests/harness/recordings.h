// The cases in tests/recordings: scenarios, and what the upstream kernels did with them.
#ifndef TESTS_HARNESS_RECORDINGS_H
#define TESTS_HARNESS_RECORDINGS_H

#include "sim/source/scenario/scenario.h"

#include <cJSON.h>

typedef struct {
    char name[96]; // "zephyr/unlock-out-of-order"
    cJSON *all;
} recording;

typedef ARRAY(recording) recordings;

// Those of every kernel. It can be called outside a test.
recordings recordings_read(void);
void recordings_free(recordings *cases);

// An error fails the test. `overrides` may be NULL.
scenario *recording_load(const recording *recorded, const scenario_overrides *overrides);

#endif
