// Runs a scenario inside a test and keeps its events. Any error in it fails the test.
#ifndef TESTS_SUPPORT_PLAYED_H
#define TESTS_SUPPORT_PLAYED_H

#include "sim/run/source.h"

typedef struct {
    source *from;
    const measures *figures;
    const cast *who;
    ARRAY(event) events;
} played;

// In `json`, ' stands for ", to keep the C strings readable. `overrides` may be NULL.
played played_text(const char *json, const scenario_overrides *overrides);
played played_file(const char *path, const scenario_overrides *overrides); // or "example:NAME"
void played_free(played *run);

// Saves the run as a trace in the test's folder, and returns its path.
const char *played_save(const played *run, const char *name);

// Only opens it. The scenario is called "test.json".
source *played_open(const char *json, const scenario_overrides *overrides);

// Event number `nth`, from 0, of that kind and by that actor (NULL: any); NULL if there is none.
const event *played_find(const played *run, event_kind kind, const char *actor, size_t nth);
size_t played_count(const played *run, event_kind kind, const char *actor);

const actor_measures *played_actor(const played *run, const char *name);
const semaphore_measures *played_semaphore(const played *run, const char *name);

#endif
