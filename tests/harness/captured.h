// Runs a scenario inside a test and keeps its events. Any error in it fails the test.
#ifndef TESTS_HARNESS_CAPTURED_H
#define TESTS_HARNESS_CAPTURED_H

#include "sim/source/source.h"

typedef struct {
    source *from;
    const measures *figures;
    const declarations *decls;
    ARRAY(event) events;
} captured;

// In `json`, ' stands for ", to keep the C strings readable. `overrides` may be NULL.
captured captured_text(const char *json, const scenario_overrides *overrides);
captured captured_file(const char *path, const scenario_overrides *overrides); // or "example:NAME"
void captured_free(captured *run);

// Saves the run as a trace in the test's folder, and returns its path.
const char *captured_save(const captured *run, const char *name);

// Only opens it. The scenario is called "test.json".
source *captured_open(const char *json, const scenario_overrides *overrides);

// Event number `nth`, from 0, of that kind and by that actor (NULL: any); NULL if there is none.
const event *captured_find(const captured *run, event_kind kind, const char *actor, size_t nth);
size_t captured_count(const captured *run, event_kind kind, const char *actor);

const actor_measures *captured_actor(const captured *run, const char *name);
const semaphore_measures *captured_semaphore(const captured *run, const char *name);

#endif
