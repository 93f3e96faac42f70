// Which stretch of a trace to make into a scenario.
#ifndef SIM_TOOLS_DERIVE_EPISODE_H
#define SIM_TOOLS_DERIVE_EPISODE_H

#include "sim/analysis/analysis.h"
#include "sim/tools/derive/excerpt.h"

// What the episode must contain.
typedef struct {
    int64_t from_ns, to_ns;
    bool is_named;    // by the user, so its end is not moved
    bool has_finding; // and then the next two are set
    finding_kind kind;
    const char *title;
    int32_t task;               // that suffered, or NONE
    index_list involved;        // tasks to keep even if they only wait
    ARRAY(deadlock_link) cycle; // of a deadlock
} episode_subject;

// Times are the trace's.
typedef struct {
    const excerpt *events;
    const episode_subject *subject;
    int64_t from_ns, to_ns; // the first is on a tick, and can be before the trace begins
    int64_t zero_ns;        // the scenario's time 0: earlier, if tasks must first get in place
    int64_t stop_ns;        // its duration's end: later, if the trace shows that nothing follows
    int64_t noise_ns;       // what a scenario cannot copy: the time of switches, and rounding
    int64_t grain_ns;       // to which work is rounded
} episode;

// The worst finding of a finished run: of `task`, unless that is NONE. With none, the run's start.
episode_subject episode_subject_of(const measures *figures, int32_t task);

void episode_subject_free(episode_subject *subject);
bool episode_has_subject(const measures *figures, int32_t task); // whether it has such a finding

// From a tick at which as little as possible is going on, until the same holds again. It takes in
// at least `margin` more events on each side.
episode episode_choose(const excerpt *events, const episode_subject *subject, size_t margin);

// Whether a C program ends there by its own choice, and so with nothing left to do.
static inline bool episode_ends_by_exit(const episode *self)
{
    return self->to_ns == self->events->last_ns && self->events->end == END_STOPPED;
}

// For each semaphore, the give that first fills a binary lock that was made empty, or NULL. In the
// scenario that lock starts full, so that it can become a mutex. The caller frees the list.
const event **episode_priming_gives(const episode *self);

#endif
