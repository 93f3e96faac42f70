#include "sim/analysis/cause.h"

const char *const cause_words[CAUSE_COUNT + 1] = {
    "no_job",        "own_work",       "interrupts",   "more_urgent",      "sleeping",
    "signal",        "suspended",      "lost_ticks",   "switching",        "unrecorded",
    "direct",        "chain",          "push_through", "ceiling",          "unbounded",
    "holder_sleeps", "switch_put_off", "masked",       "scheduler_locked", "stuck"};

static int promise(const run_state *state, int32_t holder)
{
    const actor_state *task = &state->actors.items[holder];
    if (holder == state->running)
        return 3;
    if (task->status == STATUS_ENDED || task->is_deadlocked)
        return 0;
    return task->status == STATUS_READY ? 2 : 1;
}

// Of several holders, the one that is nearest to giving.
static int32_t holder_of(const run_state *state, int32_t lock)
{
    const semaphore_state *semaphore = &state->semaphores.items[lock];
    int32_t best = NONE;
    for (size_t index = 0; index < semaphore->holds.count; index++) {
        int32_t holder = semaphore->holds.items[index].task;
        if (best == NONE || promise(state, holder) > promise(state, best))
            best = holder;
    }
    return best;
}

// A free lock with waiters has been left for a woken task to take, and they wait for that one.
static int32_t next_in_chain(const run_state *state, int32_t lock)
{
    int32_t holder = holder_of(state, lock);
    if (holder != NONE || state->semaphores.items[lock].count == 0)
        return holder;
    for (size_t index = 0; index < state->actors.count; index++) {
        const actor_state *task = &state->actors.items[index];
        if (task->status == STATUS_READY && task->wants == lock)
            return (int32_t)index;
    }
    return NONE;
}

// NONE if the chain is a cycle, or ends at a lock that nobody holds.
static int32_t end_of_chain(const run_state *state, int32_t first)
{
    int32_t last = first;
    for (size_t left = state->actors.count; last != NONE && left > 0; left--) {
        const actor_state *task = &state->actors.items[last];
        if (!state_waits_for_lock(state, task))
            return last;
        last = task->is_deadlocked ? NONE : next_in_chain(state, task->queued_at);
    }
    return NONE;
}

static bool raises_by_ceiling(const run_state *state, int32_t lock, int32_t holder)
{
    const declarations *decls = state->decls;
    const declared_semaphore *mutex = &decls->semaphores.items[lock];
    if (!semaphore_kind_is_mutex(mutex->kind))
        return false;
    if (decls->kernel->has_protocols && decls->protocol != PROTOCOL_IMMEDIATE_CEILING)
        return decls->protocol == PROTOCOL_NON_PREEMPTIVE;
    return mutex->has_ceiling && urgency_of(decls, mutex->ceiling) >= state_urgency(state, holder);
}

// Why the running task is above its base, and over which lock.
static cause_kind cause_of_boost(const run_state *state, int32_t *lock)
{
    const index_list *held = &state->actors.items[state->running].held;
    for (size_t index = 0; index < held->count; index++) {
        *lock = held->items[index];
        if (raises_by_ceiling(state, *lock, state->running))
            return CAUSE_CEILING;
    }
    for (size_t index = 0; index < held->count; index++) {
        const index_list *waiters = &state->semaphores.items[held->items[index]].waiters;
        if (waiters->count &&
            state_urgency(state, waiters->items[0]) >= state_urgency(state, state->running))
            *lock = held->items[index];
    }
    return CAUSE_PUSH_THROUGH;
}

static bool is_boosted_past(const run_state *state, int32_t task)
{
    int32_t running = state->running;
    return running != NONE && state_urgency(state, running) > state_base_urgency(state, running) &&
           state_urgency(state, running) >= state_urgency(state, task);
}

// Whether only the running task's section keeps `task` from the CPU.
static bool is_held_by_section(const run_state *state, int32_t task)
{
    return (state_masker(state) != NONE || state_scheduler_locker(state) != NONE) &&
           state_urgency(state, task) > state_urgency(state, state->running);
}

static cause_kind cause_of_section(const run_state *state)
{
    return state_masker(state) != NONE ? CAUSE_MASKED : CAUSE_SCHEDULER_LOCKED;
}

static cause_kind cause_when_ready(const run_state *state, int32_t task, wait_cause *cause)
{
    if (is_held_by_section(state, task))
        return cause_of_section(state);
    if (state->actors.items[task].is_overdue &&
        state_urgency(state, task) > state_urgency(state, state->running)) {
        cause->is_inversion = false;
        cause->last = state->last_masker;
        return CAUSE_LOST_TICKS;
    }
    if (state->running != NONE && !cause->is_inversion)
        return CAUSE_MORE_URGENT;
    if (!is_boosted_past(state, task))
        return CAUSE_SWITCH_PUT_OFF;
    cause_kind kind = cause_of_boost(state, &cause->semaphore);
    cause->holder = cause->semaphore == NONE ? NONE : state->running;
    return kind;
}

static cause_kind cause_when_locked_out(const run_state *state, int32_t task,
                                        const wait_cause *cause)
{
    const actor_state *waiter = &state->actors.items[task];
    if (cause->last == NONE || state->actors.items[cause->last].status == STATUS_ENDED)
        return CAUSE_STUCK;
    if (state->actors.items[cause->last].status != STATUS_READY)
        return CAUSE_HOLDER_SLEEPS;
    if (state->running == NONE)
        return CAUSE_SWITCH_PUT_OFF;
    if (state->running == cause->last) {
        if (holder_of(state, waiter->wants) == cause->last)
            return CAUSE_DIRECT;
        return waiter->queued_at != waiter->wants ? CAUSE_CEILING : CAUSE_CHAIN;
    }
    if (is_held_by_section(state, cause->last))
        return cause_of_section(state);
    if (!cause->is_inversion)
        return CAUSE_MORE_URGENT;
    int32_t unused = NONE;
    if (is_boosted_past(state, task))
        return cause_of_boost(state, &unused);
    return state_urgency(state, cause->last) > state_urgency(state, state->running)
               ? CAUSE_SWITCH_PUT_OFF
               : CAUSE_UNBOUNDED;
}

wait_cause cause_of_wait(const run_state *state, int32_t task)
{
    const actor_state *waiter = &state->actors.items[task];
    wait_cause cause = {.running = state->running, .semaphore = NONE, .holder = NONE, .last = NONE};
    bool is_locked_out = state_waits_for_lock(state, waiter);
    if (waiter->status == STATUS_BLOCKED)
        cause.semaphore = waiter->wants;
    if (is_locked_out) {
        cause.holder = holder_of(state, waiter->queued_at);
        cause.last = end_of_chain(state, next_in_chain(state, waiter->queued_at));
    }

    if (!state_has_job(waiter) || waiter->status == STATUS_ENDED) {
        cause.kind = CAUSE_NO_JOB;
    } else if (waiter->status == STATUS_SLEEPING && waiter->is_suspended) {
        cause.kind = CAUSE_SUSPENDED;
        cause.last = waiter->stopped_by;
    } else if (waiter->status != STATUS_READY && !is_locked_out && !waiter->is_overdue) {
        cause.kind = waiter->status == STATUS_BLOCKED ? CAUSE_SIGNAL
                     : waiter->is_unknown             ? CAUSE_UNRECORDED
                                                      : CAUSE_SLEEPING;
    } else if (state->running == task && !is_locked_out) {
        cause.kind = CAUSE_OWN_WORK;
    } else if (state->running != NONE && !state_is_task(state, state->running)) {
        cause.kind = CAUSE_INTERRUPT;
    } else {
        cause.is_inversion =
            state->running != NONE && !state->decls->actors.items[state->running].is_idle &&
            state_base_urgency(state, state->running) < state_base_urgency(state, task);
        cause.kind = is_locked_out ? cause_when_locked_out(state, task, &cause)
                                   : cause_when_ready(state, task, &cause);
    }
    if (state->is_switching && cause.kind == CAUSE_SWITCH_PUT_OFF) {
        cause.kind = CAUSE_SWITCHING;
        cause.is_inversion = false;
    }
    return cause;
}
