#include "sim/tools/expect/observe.h"

static int64_t actor_figure(expect_kind kind, const measures *figures, size_t actor)
{
    const actor_measures *of = &figures->actors.items[actor];
    switch (kind) {
    case EXPECT_DEADLOCK:
        return figures->state.actors.items[actor].is_deadlocked;
    case EXPECT_STUCK:
        return of->is_stuck;
    case EXPECT_MISSES:
        return of->misses;
    case EXPECT_JOBS:
        return figures->state.actors.items[actor].jobs_closed;
    case EXPECT_UNFINISHED:
        return of->unfinished;
    case EXPECT_LOST:
        return of->lost;
    case EXPECT_RESPONSE:
        return of->worst_response_ns;
    default:
        return of->worst_inversion.total_ns;
    }
}

static int64_t semaphore_figure(expect_kind kind, const semaphore_measures *of)
{
    switch (kind) {
    case EXPECT_LOST_GIVES:
        return of->lost_gives;
    case EXPECT_TIMEOUTS:
        return of->timeouts;
    case EXPECT_TAKES:
        return of->takes;
    case EXPECT_WAIT:
        return of->longest_wait_ns;
    default:
        return of->longest_hold_ns;
    }
}

static int64_t total(expect_kind kind, const measures *figures)
{
    int64_t sum = 0;
    if (kind == EXPECT_LOST_GIVES || kind == EXPECT_TIMEOUTS) {
        for (size_t i = 0; i < figures->semaphores.count; i++)
            sum += semaphore_figure(kind, &figures->semaphores.items[i]);
    } else {
        for (size_t i = 0; i < figures->actors.count; i++)
            sum += actor_figure(kind, figures, i);
    }
    return sum;
}

int64_t observe_figure(const expectation *wanted, const measures *figures)
{
    if (wanted->actor != ANY)
        return actor_figure(wanted->kind, figures, (size_t)wanted->actor);
    if (wanted->semaphore != ANY)
        return semaphore_figure(wanted->kind, &figures->semaphores.items[wanted->semaphore]);
    if (wanted->kind == EXPECT_DEADLOCK)
        return (int64_t)figures->deadlock_ns.count;
    if (wanted->kind == EXPECT_FAULT)
        return figures->has_fault;
    return total(wanted->kind, figures);
}

static expect_state task_state(const run_state *state, int32_t task)
{
    switch (state->actors.items[task].status) {
    case STATUS_UNSTARTED:
        return TASK_IS_UNSTARTED;
    case STATUS_READY:
        return state->running == task ? TASK_IS_RUNNING : TASK_IS_READY;
    case STATUS_BLOCKED:
        return TASK_IS_BLOCKED;
    case STATUS_ENDED:
        return TASK_IS_ENDED;
    default:
        return TASK_IS_SLEEPING;
    }
}

// A counting lock has several holders, and the expected one need only be among them.
static int32_t holder(const semaphore_state *lock, int64_t expected)
{
    for (size_t i = 0; i < lock->holds.count; i++)
        if (lock->holds.items[i].task == expected)
            return lock->holds.items[i].task;
    return lock->holds.count > 0 ? lock->holds.items[0].task : NONE;
}

int64_t observe_moment(const expectation *wanted, const run_state *state)
{
    switch (wanted->kind) {
    case EXPECT_RUNNING:
        return state->running;
    case EXPECT_PRIORITY:
        return state->actors.items[wanted->actor].priority;
    case EXPECT_STATE:
        return task_state(state, wanted->actor);
    case EXPECT_COUNT:
        return state->semaphores.items[wanted->semaphore].count;
    default:
        return holder(&state->semaphores.items[wanted->semaphore], wanted->range.min);
    }
}

int32_t observe_deadlock(const measures *figures, int32_t task)
{
    const declarations *decls = figures->state.decls;
    for (size_t i = 0; i < decls->deadlocks.count; i++)
        for (size_t link = 0; link < decls->deadlocks.items[i].count; link++)
            if (task == ANY || decls->deadlocks.items[i].links[link].task == task)
                return (int32_t)i;
    return NONE;
}

int32_t observe_stuck(const measures *figures, int32_t task)
{
    for (int32_t i = 0; i < (int32_t)figures->actors.count; i++)
        if ((task == ANY || task == i) && figures->actors.items[i].is_stuck)
            return i;
    return NONE;
}
