// The kernel as the events so far show it: who runs, who holds what, and who waits for whom.
#ifndef SIM_ANALYSIS_STATE_H
#define SIM_ANALYSIS_STATE_H

#include "sim/trace/declarations.h"

typedef enum {
    STATUS_UNSTARTED, // also an interrupt that is neither pending nor in its handler
    STATUS_READY,     // running too, if it is the state's `running`; an interrupt pending or begun
    STATUS_BLOCKED,
    STATUS_SLEEPING,
    STATUS_BETWEEN_JOBS,
    STATUS_ENDED,
} actor_status;

typedef struct {
    actor_status status;
    int32_t priority, base; // in the file's numbering
    int32_t wants;          // the semaphore of a take that has had to wait, until it is decided
    int64_t wants_since_ns;
    wait_purpose purpose; // what it wants of that
    int32_t queued_at;    // while blocked: `wants`, or the mutex whose ceiling bars it
    int64_t until_ns;     // while blocked or sleeping; may be TIME_NEVER
    bool is_deadlocked;
    int32_t deadlock;            // which of the declarations', while it is deadlocked
    bool masks, locks_scheduler; // it is inside such a section
    bool is_current;             // it has the CPU, or had it before the handlers that now run
    bool is_suspended;           // from the call on, so perhaps while it still waits
    bool is_killed;
    bool is_unknown; // after a gap, when its status is STATUS_UNSTARTED; or what it sleeps for is
    bool is_overdue; // its job is due, but the tick that wakes it has been held back
    int32_t stopped_by; // who last suspended or killed it, or NONE
    int32_t joined;     // the task for whose end it last slept; see state_joined_by
    bool is_interrupt;
    bool is_pending, is_in_handler;     // of an interrupt
    index_list held;                    // locks, in the order taken
    int64_t jobs_released, jobs_closed; // job number `jobs_closed` is the one in progress, if any
    int64_t release_ns;                 // of that job
} actor_state;

typedef struct {
    int32_t task;
    int64_t since_ns;
} lock_hold;

typedef struct {
    int32_t count; // for a mutex, 1 when free and 0 when held
    int32_t depth; // how deeply a mutex is held
    bool is_deleted;
    bool is_mutex, is_lock; // as in the declarations
    ARRAY(lock_hold) holds; // of a lock: one for each token that is out, oldest first
    index_list waiters;     // in queue order
} semaphore_state;

// All zeroes needs state_reset before its first event.
typedef struct {
    const declarations *decls;
    int64_t now_ns;
    int32_t running;         // an actor, or NONE for idle
    int32_t current;         // the task that is_current, or NONE
    int32_t last_masker;     // who last masked interrupts, or NONE
    bool is_running_unknown; // and then `running` is NONE
    bool is_switching;       // a board's kernel is on its way to a switch
    index_list handlers;     // begun and not ended, the innermost last
    ARRAY(actor_state) actors;
    ARRAY(semaphore_state) semaphores;
} run_state;

// Goes back to before the first event, and keeps the memory.
void state_reset(run_state *state, const declarations *decls);

// Takes any event whose indexes have been created, even one that makes no sense where it stands.
void state_apply(run_state *state, const event *happened);

// A deep copy, for going back to a moment. `to` is all zeroes or an earlier state.
void state_copy(run_state *to, const run_state *from);
void state_free(run_state *state);

static inline bool state_has_job(const actor_state *task)
{
    return task->jobs_released > task->jobs_closed;
}

static inline bool state_waits_for_lock(const run_state *state, const actor_state *task)
{
    return task->status == STATUS_BLOCKED && state->semaphores.items[task->wants].is_lock;
}

// The task for whose end it is waiting, or NONE.
static inline int32_t state_joined_by(const actor_state *task)
{
    return task->status == STATUS_SLEEPING && !task->is_suspended ? task->joined : NONE;
}

static inline bool state_is_task(const run_state *state, int32_t actor)
{
    return actor != NONE && !state->actors.items[actor].is_interrupt;
}

// Who has the CPU with interrupts masked, or NONE.
static inline int32_t state_masker(const run_state *state)
{
    return state->running != NONE && state->actors.items[state->running].masks ? state->running
                                                                               : NONE;
}

// The task that has the CPU with the scheduler locked, or NONE.
static inline int32_t state_scheduler_locker(const run_state *state)
{
    return state->running != NONE && state->actors.items[state->running].locks_scheduler
               ? state->running
               : NONE;
}

// Larger is a higher priority. NONE, which is idle, is lower than every task.
static inline int32_t state_urgency(const run_state *state, int32_t task)
{
    return task == NONE ? INT32_MIN : urgency_of(state->decls, state->actors.items[task].priority);
}

static inline int32_t state_base_urgency(const run_state *state, int32_t task)
{
    return task == NONE ? INT32_MIN : urgency_of(state->decls, state->actors.items[task].base);
}

#endif
