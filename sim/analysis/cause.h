// The one place that decides why a task is not running.
#ifndef SIM_ANALYSIS_CAUSE_H
#define SIM_ANALYSIS_CAUSE_H

#include "sim/analysis/state.h"

typedef enum {
    CAUSE_NO_JOB, // not started, between jobs, or ended
    CAUSE_OWN_WORK,
    CAUSE_INTERRUPT,
    CAUSE_MORE_URGENT, // a task of higher or equal base priority runs
    CAUSE_SLEEPING,
    CAUSE_SIGNAL,
    CAUSE_SUSPENDED,  // by `last`
    CAUSE_LOST_TICKS, // its job is due, but the kernel's clock is behind since `last` masked it
    CAUSE_SWITCHING,  // a board's kernel takes time to switch
    CAUSE_UNRECORDED, // it waits for something that a board did not record

    // Waiting for a lock, or behind a lower-priority task.
    CAUSE_DIRECT,         // the holder of its lock runs
    CAUSE_CHAIN,          // a task that the holder waits for runs
    CAUSE_PUSH_THROUGH,   // a task that inherited a priority runs ahead of it
    CAUSE_CEILING,        // a ceiling bars it, or has raised the task that runs
    CAUSE_UNBOUNDED,      // a task that has nothing to do with the lock runs
    CAUSE_HOLDER_SLEEPS,  // the holder sleeps, or waits for a signal
    CAUSE_SWITCH_PUT_OFF, // it has the higher priority, but the kernel has not switched
    CAUSE_MASKED, // the same, or its tick has not come, since who runs has masked interrupts
    CAUSE_SCHEDULER_LOCKED, // or has locked the scheduler
    CAUSE_STUCK,            // the holder has ended or is deadlocked, or there is none
    CAUSE_COUNT
} cause_kind;

typedef struct {
    cause_kind kind;
    bool is_inversion; // it is ready or waits for a lock, while a lower-priority base priority runs
    int32_t running;   // who has the CPU, or NONE
    int32_t semaphore; // what it waits for, or the lock that raised `running`, or NONE
    int32_t holder;    // who holds that, or NONE
    int32_t last;      // the end of the chain of holders, who must run for it to go on, or NONE
} wait_cause;

// Holds from the state's last event until the next.
wait_cause cause_of_wait(const run_state *state, int32_t task);

// Keywords for JSON, such as "push_through", ending with NULL.
extern const char *const cause_words[];

static inline bool cause_is_same(const wait_cause *one, const wait_cause *other)
{
    return one->kind == other->kind && one->running == other->running &&
           one->semaphore == other->semaphore && one->holder == other->holder &&
           one->last == other->last;
}

static inline bool cause_is_blocking(cause_kind kind)
{
    return kind >= CAUSE_DIRECT;
}

// "interrupts masked" or "the scheduler locked" for those two causes, and otherwise NULL.
static inline const char *cause_section_words(cause_kind kind)
{
    if (kind == CAUSE_MASKED)
        return "interrupts masked";
    return kind == CAUSE_SCHEDULER_LOCKED ? "the scheduler locked" : NULL;
}

// The kernel does non-preemptive sections with a ceiling, but a reader knows of none.
static inline bool cause_is_non_preemptive(const declarations *decls, cause_kind kind)
{
    return kind == CAUSE_CEILING && decls->kernel->has_protocols &&
           decls->protocol == PROTOCOL_NON_PREEMPTIVE;
}

#endif
