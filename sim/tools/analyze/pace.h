// How often each task and interrupt can begin a job: by its period or its list of times, or, for a
// task that loops, by its sleeps and by what feeds the signal that it waits for.
#ifndef SIM_TOOLS_ANALYZE_PACE_H
#define SIM_TOOLS_ANALYZE_PACE_H

#include "sim/tools/analyze/demand.h"

#define LEVEL_OF_ALL INT32_MIN // an urgency that every task has, or more

// An actor that gives the signal of a handler task, or resumes it.
typedef struct {
    int32_t actor;
    int64_t each_job, before_loop; // how many times, at most
} feeder;

typedef struct {
    const step *loop;    // see paths_main_loop. Each pass through it counts as a job
    bool waits_once;     // in each pass, so its jobs are the passes, cut at that wait
    int64_t period_ns;   // as written, or the least time that a loop's sleeps take; 0 for none
    int64_t extra_jobs;  // that a window can hold beyond one for each such period
    int64_t timed_ns;    // its longest period, sleep or timeout, in which ticks can be lost
    int64_t lateness_ns; // of a release: jitter, or lost ticks. TIME_NEVER if it is not known

    // A wait for a signal, or for a resume, that every pass makes. With none, this is NULL.
    const step *feed;
    ARRAY(feeder) feeders;
    int64_t timeout_ns; // the least time between two timeouts of it, or 0
    int64_t backlog;    // jobs that need no new give
} actor_pace;

typedef struct {
    const scenario *plan;
    actor_pace *actors;
    index_list order; // each feeder comes before those that it feeds
} pacing;

void pacing_read(pacing *out, const scenario *plan, const demand *needs);
void pacing_free(pacing *self);

// False for a loop that can go round at any rate.
static inline bool pace_is_known(const actor_pace *pace)
{
    return !pace->loop || pace->period_ns || pace->feed;
}

// Fills in, for each actor, the most jobs in a window during which some task of urgency `level` or
// more is always busy. It is 0 for a task below that level.
void pacing_count(const pacing *self, int32_t level, int64_t window_ns, int64_t *jobs);

// Likewise the jobs for each nanosecond, in the long run.
void pacing_rates(const pacing *self, int32_t level, double *rates);

#endif
