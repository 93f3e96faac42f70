// The bounds of a scenario: blocking under its protocol, and response-time analysis. They hold
// whatever the starts are, but for those of handler tasks. Where the theory does not apply there is
// no number.
#ifndef SIM_TOOLS_ANALYZE_BOUNDS_H
#define SIM_TOOLS_ANALYZE_BOUNDS_H

#include "sim/tools/analyze/pace.h"

typedef enum {
    RULE_NO_PROTOCOL,
    RULE_SMALLER_SUM,  // inheritance: the smaller of the sums over tasks and over mutexes
    RULE_SUM_OF_TASKS, // inheritance where a mutex is handed over, so it can block more than once
    RULE_ONE_SECTION,  // the ceiling protocols
} blocking_rule;

typedef struct {
    int64_t blocking_ns, response_ns; // NONE where there is no bound
    obstacle why;                     // then
    int64_t exact_blocking_ns;        // one section for each task and each mutex, or NONE

    // Every task of this urgency or more counts as ahead of it. That is its own urgency, unless the
    // kernel's inheritance can fail: `lowered_by` then says how.
    int32_t level;
    obstacle lowered_by;

    int64_t below_ns; // the blocking by tasks below the level, or NONE. It comes from these:
    int64_t over_tasks_ns, over_locks_ns;
    section longest;        // on a lock. Its task is NONE if none can block it
    section longest_masked; // with interrupts masked or the scheduler locked; likewise
    int64_t late_switch_ns; // for wakes that take effect only at the next tick
    int64_t overdue_ns;     // the part of blocking_ns that comes from lost ticks

    double load;              // utilisation of the interrupts and of the tasks from the level up
    bool counts_last_instant; // a release at the very end of its work can still delay it
    int64_t lock_wait_ns;     // the longest that one take of a lock can wait, or NONE
} task_bound;

// Both are urgencies, and INT32_MIN for a semaphore that is no lock or that nobody takes.
typedef struct {
    int32_t ceiling;
    int32_t reach; // the highest priority that can be held up by it, also through nested locks
} lock_bound;

typedef struct {
    const scenario *plan;
    demand needs;
    pacing paces;
    blocking_rule rule;
    task_bound *tasks;
    lock_bound *locks;
    int32_t *kept_locks; // of each task: a misused lock that it may hold at any time, or NONE
    double *rates;       // of each actor: jobs for each nanosecond
    double utilisation;
} bounds;

void bounds_compute(bounds *out, const scenario *plan); // borrows `plan`
void bounds_free(bounds *self);

// The parts of bounds_compute, in order.
void bounds_study_locks(bounds *self);
void bounds_compute_blocking(bounds *self, int32_t task);
void bounds_compute_response(bounds *self, int32_t task);

// Of a task or an interrupt, numbered as in the declarations.
const char *bounds_actor_name(const bounds *self, int32_t actor);
int64_t bounds_work_ns(const bounds *self, int32_t actor);   // of a job; TIME_NEVER for no end
int64_t bounds_period_ns(const bounds *self, int32_t actor); // a loop's mean; 0 for none
double bounds_share(const bounds *self, int32_t actor);      // of the CPU; 0 with no period

// Fills in, for each actor, how many of its jobs count in a window of `task`.
void bounds_releases(const bounds *self, int32_t task, int64_t window_ns, int64_t *jobs);

// The work that the loops from its level up do once, before their first pass.
int64_t bounds_setup_ns(const bounds *self, int32_t task);

// One round of the analysis: in a window of `window_ns`, jobs 0 to `job` need `next_ns`. Once those
// agree, `release_ns` is the earliest that the job was due, counted from the start of the window.
typedef struct {
    int64_t job, window_ns, next_ns, release_ns;
    bool delays_next;
} bounds_iteration;

typedef ARRAY(bounds_iteration) iteration_list;

// Adds the rounds behind the response bound of a task that has one.
void bounds_iterations(const bounds *self, int32_t task, iteration_list *out);

#endif
