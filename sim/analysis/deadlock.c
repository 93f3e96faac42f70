#include "sim/analysis/deadlock.h"

#include <stdlib.h>

static const semaphore_state *awaited(const run_state *state, int32_t task)
{
    return &state->semaphores.items[state->actors.items[task].queued_at];
}

// Whether only tasks that themselves wait forever could end this task's wait.
static bool waits_only_for_waiters(const run_state *state, int32_t task)
{
    if (!deadlock_could_hold(state, &state->actors.items[task]))
        return false;
    const semaphore_state *lock = awaited(state, task);
    for (size_t index = 0; index < lock->holds.count; index++) {
        const actor_state *holder = &state->actors.items[lock->holds.items[index].task];
        if (holder->is_deadlocked || !deadlock_could_hold(state, holder))
            return false;
    }
    return lock->count == 0 && lock->holds.count > 0;
}

// A counting lock has several holders, so this follows all of them, breadth first.
declared_deadlock deadlock_find(const run_state *state, int32_t task)
{
    if (!waits_only_for_waiters(state, task))
        return (declared_deadlock){0};
    ARRAY(deadlock_link) links = {0};
    bool *is_member = memory_zeroed(state->actors.count, sizeof(bool));
    bool is_closed = true, comes_back = false;
    is_member[task] = true;
    ARRAY_PUSH(links, (deadlock_link){task, NONE, NONE});
    for (size_t at = 0; is_closed && at < links.count; at++) {
        int32_t waiter = links.items[at].task;
        const semaphore_state *lock = awaited(state, waiter);
        is_closed = waits_only_for_waiters(state, waiter);
        links.items[at].lock = state->actors.items[waiter].queued_at;
        for (size_t index = 0; index < lock->holds.count; index++) {
            int32_t holder = lock->holds.items[index].task;
            if (links.items[at].holder == NONE || links.items[at].holder == waiter)
                links.items[at].holder = holder;
            comes_back |= holder == task;
            if (!is_member[holder])
                ARRAY_PUSH(links, (deadlock_link){holder, NONE, NONE});
            is_member[holder] = true;
        }
    }
    free(is_member);
    if (is_closed && comes_back)
        return (declared_deadlock){links.items, links.count};
    free(links.items);
    return (declared_deadlock){0};
}

static bool will_never_be_given(const run_state *state, const semaphore_state *lock,
                                const bool *is_stuck)
{
    for (size_t index = 0; index < lock->holds.count; index++) {
        int32_t id = lock->holds.items[index].task;
        const actor_state *holder = &state->actors.items[id];
        if (holder->status != STATUS_ENDED && !holder->is_deadlocked && !is_stuck[id])
            return false;
    }
    return lock->count == 0 && lock->holds.count > 0;
}

void deadlock_find_stuck(const run_state *state, bool is_at_rest, bool *is_stuck)
{
    for (bool found = true; found;) {
        found = false;
        for (int32_t id = 0; (size_t)id < state->actors.count; id++) {
            const actor_state *task = &state->actors.items[id];
            if (is_stuck[id] || task->is_deadlocked || !deadlock_could_hold(state, task))
                continue;
            is_stuck[id] = is_at_rest || will_never_be_given(state, awaited(state, id), is_stuck);
            found |= is_stuck[id];
        }
    }
}
