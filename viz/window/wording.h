// The kernel's state and the picture's parts in words. Each function adds to `out`.
#ifndef VIZ_WINDOW_WORDING_H
#define VIZ_WINDOW_WORDING_H

#include "viz/layout/layout.h"

// "running", "waits for bus", "sleeps until 4 ms"; with any locks that it holds.
void wording_actor(text *out, const run_state *state, int32_t actor);

// "held by logger", "count 2 of 4"; with any queue, in order.
void wording_semaphore(text *out, const run_state *state, int32_t semaphore);

// Who has the CPU, with its priority.
void wording_running(text *out, const run_state *state);

// The ready tasks that do not run, with their priorities, highest first. `state` is the one
// after that event of `line`.
void wording_ready(text *out, const run_state *state, const timeline *line, int32_t event_index);

// "waits for bus, held by logger"
void wording_wait(text *out, const run_state *state, int32_t task);

// The same, and on along the holders: ", which waits for spi, held by radio".
void wording_chain(text *out, const run_state *state, int32_t task);

// One sentence on why a task in inversion is held up.
void wording_inversion(text *out, const run_state *state, int32_t task);

// A tooltip, whose first line is its title. Nothing after `until_ns` is given away.
void wording_hit(text *out, const document *shown, const layout_hit *hit, int64_t until_ns);

// The same for an event: its sentence, its time, and the step that caused it.
void wording_event(text *out, const timeline *line, int32_t event_index);

#endif
