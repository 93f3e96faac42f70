// The events around one moment of a run, kept in bounded memory, and a way to walk through them.
#ifndef SIM_TOOLS_DERIVE_EXCERPT_H
#define SIM_TOOLS_DERIVE_EXCERPT_H

#include "sim/analysis/state.h"

// It never spans a gap in a board's recording. Begin with {.moment_ns = T}.
typedef struct {
    int64_t moment_ns;
    size_t most_later_events; // or 0 for the usual number
    run_state before;         // the first event
    ARRAY(event) events;
    size_t later_events; // than the moment
    int64_t first_ns, last_ns;
    end_reason end; // of the run, if the excerpt gets that far
    bool is_closed;
    bool ends_at_gap, is_full; // why it was closed before the run's end
} excerpt;

event_sink excerpt_sink(excerpt *self);
void excerpt_free(excerpt *self);

// The number of events before that time.
size_t excerpt_count_before(const excerpt *self, int64_t t_ns);

// The state after the first `count` events. `state` is all zeroes or an earlier state.
void excerpt_state_after(const excerpt *self, size_t count, run_state *state);

#endif
