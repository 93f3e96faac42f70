// Loads scenarios inside a test without running them. The file is called "s.json", and in `json`
// ' stands for ". `overrides` may be NULL.
#ifndef TESTS_HARNESS_LOADING_H
#define TESTS_HARNESS_LOADING_H

#include "sim/source/scenario/scenario.h"

// What it points to lasts until the next load.
typedef struct {
    const scenario *plan; // NULL if it was refused
    const char *messages;
    size_t errors, warnings;
} loading;

loading loading_bytes(const char *bytes, size_t size, const scenario_overrides *overrides);
loading loading_json(const char *json, const scenario_overrides *overrides);

// Fails the test if there is any message.
const scenario *loading_clean(const char *json, const scenario_overrides *overrides);

#endif
