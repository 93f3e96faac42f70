// What a scenario's steps ask for, read without running them: CPU time and critical sections.
#ifndef SIM_TOOLS_ANALYZE_DEMAND_H
#define SIM_TOOLS_ANALYZE_DEMAND_H

#include "sim/analysis/findings/lock_order.h"
#include "sim/source/scenario/scenario.h"

// An assumption of the theory that does not hold. docs/analyze.md explains each.
typedef enum {
    OBSTACLE_NONE,
    OBSTACLE_SLEEPS,
    OBSTACLE_SIGNAL,
    OBSTACLE_NO_PERIOD,
    OBSTACLE_SETS_PRIORITY,
    OBSTACLE_NO_PROTOCOL,
    OBSTACLE_DEADLOCK,
    OBSTACLE_HOLDER_WAITS,
    OBSTACLE_NOT_NESTED,
    OBSTACLE_LOW_CEILING,
    OBSTACLE_KERNEL_NESTING,
    OBSTACLE_KERNEL_TIMEOUT,
    OBSTACLE_COOPERATIVE,
    OBSTACLE_OVERLOAD,
    OBSTACLE_TOO_LARGE,
    OBSTACLE_CONTROL,
    OBSTACLE_JITTER,
    OBSTACLE_COUNT
} obstacle_kind;

typedef struct {
    obstacle_kind kind;
    int32_t actor, lock, second_lock; // to blame, or NONE
} obstacle;

// The longest that a task holds a lock, counting all the work inside.
typedef struct {
    int32_t task, lock;
    int64_t length_ns; // TIME_NEVER if it never ends
} section;

typedef struct {
    int64_t work_ns;      // of one job, by its longest path; TIME_NEVER if it never ends
    obstacle suspends;    // the first sleep or wait for a signal
    int32_t last_gives;   // how many gives follow its last work
    bool ends_with_calls; // it has no work, or a step other than a give follows the last
} actor_demand;

typedef struct {
    int32_t top_user;    // the highest-priority task that takes it, or NONE
    int32_t timed_taker; // a task that waits for it with a timeout, or NONE
    obstacle misuse;     // why its sections have no length that can be trusted
} lock_demand;

typedef struct {
    actor_demand *actors;    // tasks, then interrupts
    lock_demand *locks;      // one for each semaphore
    ARRAY(section) sections; // task by task
    lock_order order;
    obstacle everywhere; // spoils the analysis of every task
} demand;

void demand_read(demand *out, const scenario *plan);
void demand_free(demand *self);

// Keeps the first obstacle that is noted.
static inline void obstacle_note(obstacle *slot, obstacle_kind kind, int32_t actor, int32_t lock)
{
    if (slot->kind == OBSTACLE_NONE)
        *slot = (obstacle){kind, actor, lock, NONE};
}

// Larger is a higher priority, whichever way the file counts.
static inline int32_t demand_urgency(const scenario *plan, int32_t priority)
{
    return plan->smallest_is_urgent ? -priority : priority;
}

static inline int32_t demand_task_urgency(const scenario *plan, int32_t task)
{
    return demand_urgency(plan, plan->tasks.items[task].declared.priority);
}

// These give TIME_NEVER for anything past TIME_LIMIT_NS.
int64_t demand_sum_ns(int64_t first_ns, int64_t second_ns);
int64_t demand_times_ns(int64_t count, int64_t each_ns);

#endif
