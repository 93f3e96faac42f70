// What each task waits for, and who has provided it. With no steps to read, that is all there is to
// say whether a wait will end. Its memory follows the declarations, not the length of the run.
#ifndef SIM_ANALYSIS_HABITS_H
#define SIM_ANALYSIS_HABITS_H

#include "sim/analysis/state.h"

enum {
    MOST_PROVIDERS = 8,
    MOST_WAIT_SITES = 8,
};

typedef struct {
    int32_t actors[MOST_PROVIDERS];
    int32_t count;
    bool has_more;
} provider_list;

// A place at which a task waits, as far as events can tell places apart.
typedef struct {
    int32_t object; // NONE for a sleep
    int32_t step;
    int64_t ticks;       // of a sleep that has no step
    int64_t first, last; // the numbers of the task's waits here
} wait_site;

typedef struct {
    wait_site sites[MOST_WAIT_SITES]; // in the order of their first use
    int32_t site_count;
    int32_t site; // of its latest wait, or NONE if there was no room for it
    int64_t waits;
    int64_t waited_ns, returned_ns; // when it last waited, and last came round to a site
    provider_list resumers;
    int64_t stopped_ns; // when it was last suspended, or began a sleep with no end
    bool missed_resume; // one came to nothing since it was last resumed
    bool joins;         // its latest sleep lasts until another task ends
    bool has_asked;     // it has given or sent something since its last wait for an object began
    bool awaits_reply;  // it had done so before that wait
    bool awaits_data;   // in that wait
    bool runs_work;     // it is a kernel's own task, for work items or timers
} task_habits;

typedef struct {
    provider_list fillers, emptiers;
    int64_t returns; // how often a task has come round to a wait for it
    bool is_pending; // of a work item
} object_habits;

// All zeroes is empty.
typedef struct {
    ARRAY(task_habits) actors;
    ARRAY(object_habits) objects;
} habits;

static inline bool habits_concern(event_kind kind)
{
    const uint64_t kinds = 1ULL << EVENT_CREATE | 1ULL << EVENT_TAKE | 1ULL << EVENT_BLOCK |
                           1ULL << EVENT_SLEEP | 1ULL << EVENT_GIVE | 1ULL << EVENT_USE |
                           1ULL << EVENT_WAKE | 1ULL << EVENT_SUSPEND | 1ULL << EVENT_RESUME |
                           1ULL << EVENT_GAP;
    return kinds >> kind & 1;
}

// `state` has not yet had the event.
void habits_add(habits *self, const run_state *state, const event *happened);

// Whether the task runs work items, and one that is pending may be on its queue.
bool habits_has_work_behind(const habits *self, int32_t task);

// Whether the task has waited for anything that `feeder` provides.
bool habits_is_fed_by(const habits *self, int32_t task, int32_t feeder);

// Whether the task's latest wait is the one with which its loop begins.
bool habits_is_at_head(const habits *self, int32_t task);

static inline bool wait_is_for_emptier(wait_purpose purpose)
{
    return purpose == WAIT_ROOM || purpose == WAIT_FINISH;
}

#endif
