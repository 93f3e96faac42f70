// What a scenario's steps ask for, read without running them: CPU time and critical sections.
#ifndef SIM_TOOLS_ANALYZE_DEMAND_H
#define SIM_TOOLS_ANALYZE_DEMAND_H

#include "sim/analysis/findings/lock_order.h"
#include "sim/tools/analyze/paths.h"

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
    OBSTACLE_WAIT_IN_SECTION,
    OBSTACLE_LOST_TICKS,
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

typedef ARRAY(section) section_list;

typedef struct {
    int64_t work_ns;      // of one job, by its longest path; TIME_NEVER if it never ends
    int64_t setup_ns;     // the work before its main loop, each pass of which is a job
    int32_t last_gives;   // how many gives follow its last work
    bool ends_with_calls; // it has no work, or a step other than a give follows the last
    bool has_trusted_take;

    obstacle waits;          // the first sleep, or wait for a signal or a resume
    obstacle waits_in_job;   // the first that does not end a job of its main loop
    int64_t longest_wait_ns; // of those that have a time limit

    // Of its `critical` and `lock_scheduler` sections.
    int64_t masked_ns; // the longest, or NONE
    int64_t lost_ns;   // the ticks that they can lose in one job
    bool sleeps_in_section;
    bool wakes_late; // it wakes a task there, which may not run until the next tick

    // What others do to it.
    obstacle suspended, killed;
    bool is_woken_early; // by a resume that ends any wait
    bool is_woken_late;  // by an ISR that forgets to yield
} actor_demand;

typedef struct {
    int32_t top_user;           // the highest-priority task that takes it, or NONE
    int32_t timed_taker;        // a task that waits for it with a timeout, or NONE
    int32_t nested_timed_taker; // one that holds another lock meanwhile, or NONE
    obstacle misuse;            // why its sections have no length that can be trusted
} lock_demand;

typedef struct {
    actor_demand *actors;     // tasks, then interrupts
    lock_demand *locks;       // one for each semaphore
    section_list sections;    // task by task
    index_list trusted_takes; // steps whose timeout was assumed never to run out
    lock_order order;
    obstacle everywhere;    // spoils the analysis of every task
    obstacle sets_priority; // spoils that of the tasks up to the urgency `highest_set`
    int32_t highest_set;
} demand;

void demand_read(demand *out, const scenario *plan);
void demand_free(demand *self);

// Assumes that a timed take of a lock succeeds, unless `can_time_out` is set for that step.
void demand_read_trusting(demand *out, const scenario *plan, const bool *can_time_out);

// Adds what the actors do to one another.
void demand_read_control(demand *out, const scenario *plan);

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

#endif
