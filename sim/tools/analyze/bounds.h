// The textbook bounds of a scenario: blocking under its protocol, and response-time analysis.
// They hold whatever the tasks' starts are. Where the theory does not apply there is no number.
#ifndef SIM_TOOLS_ANALYZE_BOUNDS_H
#define SIM_TOOLS_ANALYZE_BOUNDS_H

#include "sim/tools/analyze/demand.h"

typedef enum {
    RULE_NO_PROTOCOL,
    RULE_SMALLER_SUM,  // inheritance: the smaller of the sums over tasks and over mutexes
    RULE_SUM_OF_TASKS, // inheritance where a mutex is handed over, so it can block more than once
    RULE_ONE_SECTION,  // the ceiling protocols
} blocking_rule;

typedef struct {
    int64_t blocking_ns, response_ns; // NONE where there is no bound
    obstacle why;                     // then
    int64_t over_tasks_ns, over_locks_ns;
    section longest; // that can block it; its task is NONE if none can
    double load;     // utilisation of the interrupts and of the tasks that are at least as urgent
    bool counts_last_instant; // a release at the very end of its work can still delay it
} task_bound;

// Both are urgencies, and INT32_MIN for a semaphore that is no lock or that nobody takes.
typedef struct {
    int32_t ceiling;
    int32_t reach; // the most urgent that can be held up by it, also through nested locks
} lock_bound;

typedef struct {
    const scenario *plan;
    demand needs;
    blocking_rule rule;
    task_bound *tasks;
    lock_bound *locks;
    double utilisation;
} bounds;

void bounds_compute(bounds *out, const scenario *plan); // borrows `plan`
void bounds_free(bounds *self);

// The first half of bounds_compute: the locks, and each task's blocking.
void bounds_compute_blocking(bounds *self);

// Of a task or an interrupt, numbered as in the declarations.
const char *bounds_actor_name(const bounds *self, int32_t actor);
int64_t bounds_period_ns(const bounds *self, int32_t actor); // 0 for none
double bounds_share(const bounds *self, int32_t actor);      // of the CPU; 0 with no period

// How often `other` can get ahead of `task` in a window of that length.
int64_t bounds_releases(const bounds *self, int32_t task, int32_t other, int64_t window_ns);

// One round of the analysis: in a window of `window_ns`, jobs 0 to `job` need `next_ns`.
typedef struct {
    int64_t job, window_ns, next_ns;
} bounds_iteration;

typedef ARRAY(bounds_iteration) iteration_list;

// Adds the rounds behind the response bound of a task that has one.
void bounds_iterations(const bounds *self, int32_t task, iteration_list *out);

#endif
