#include "sim/analysis/deadlock.h"

#include "sim/analysis/hindsight.h"
#include "sim/support/numbers.h"

#include <stdlib.h>

typedef ARRAY(deadlock_link) link_list;

static bool is_locked_out_endlessly(const run_state *state, const actor_state *task)
{
    return task->until_ns == TIME_NEVER && state_waits_for_lock(state, task);
}

static const semaphore_state *awaited(const run_state *state, int32_t task)
{
    return &state->semaphores.items[state->actors.items[task].queued_at];
}

// Whether only tasks that themselves wait forever could end this task's wait.
static bool waits_only_for_waiters(const run_state *state, int32_t task)
{
    if (!is_locked_out_endlessly(state, &state->actors.items[task]))
        return false;
    const semaphore_state *lock = awaited(state, task);
    for (size_t index = 0; index < lock->holds.count; index++) {
        const actor_state *holder = &state->actors.items[lock->holds.items[index].task];
        if (holder->is_deadlocked || !is_locked_out_endlessly(state, holder))
            return false;
    }
    return lock->count == 0 && lock->holds.count > 0;
}

// A counting lock has several holders, so this follows all of them, breadth first.
static declared_deadlock find_lock_cycle(const run_state *state, int32_t task)
{
    if (!waits_only_for_waiters(state, task))
        return (declared_deadlock){0};
    link_list links = {0};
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

// Only its holder can give a mutex, but anyone can give a semaphore that serves as a lock.
static bool is_certain(const analysis *run, const declared_deadlock *cycle)
{
    const run_state *state = &run->figures.state;
    bool is_closed = true;
    if (!run->foresight.foresee) {
        for (size_t index = 0; index < cycle->count; index++)
            is_closed &= state->semaphores.items[cycle->links[index].lock].is_mutex;
        return is_closed;
    }
    outlook view = outlook_new(state);
    run->foresight.foresee(run->foresight.context, state, &view);
    for (size_t index = 0; index < cycle->count; index++)
        is_closed &= view.actors[cycle->links[index].task].prospect == PROSPECT_NEVER;
    outlook_free(&view);
    return is_closed;
}

static void declare(analysis *run, declared_deadlock cycle, int64_t formed_ns)
{
    int64_t now_ns = run->figures.state.now_ns;
    event deadlock = event_make(EVENT_DEADLOCK, now_ns, cycle.links[0].task, NONE);
    deadlock.value = formed_ns < now_ns ? formed_ns : TIME_NEVER;
    deadlock.number = declarations_add_deadlock(run->decls, cycle);
    analysis_add(run, &deadlock);
}

void deadlock_look_for_cycle(analysis *run, int32_t task)
{
    declared_deadlock cycle = find_lock_cycle(&run->figures.state, task);
    if (cycle.count && is_certain(run, &cycle))
        declare(run, cycle, TIME_NEVER);
    else
        free(cycle.links);
}

// For a trace that has its job events, and so should have had a line for such a deadlock too.
static void declare_if_closed_by(analysis *run, int32_t task)
{
    const actor_state *tasks = run->figures.state.actors.items;
    declared_deadlock cycle = find_lock_cycle(&run->figures.state, task);
    bool was_last = cycle.count && !run->figures.actors.items[task].has_verdict;
    for (size_t index = 0; index < cycle.count; index++)
        was_last &= tasks[cycle.links[index].task].wants_since_ns <= tasks[task].wants_since_ns;
    if (was_last && is_certain(run, &cycle))
        declare(run, cycle, tasks[task].wants_since_ns);
    else
        free(cycle.links);
}

static void follow_causes(hang *hangs, int32_t cycle, int32_t id, link_list *links)
{
    for (; hangs[id].cycle == cycle; id = hangs[id].cause) {
        ARRAY_PUSH(*links, (deadlock_link){id, hangs[id].object, hangs[id].cause});
        hangs[id].cycle = NONE;
    }
}

declared_deadlock deadlock_take_cycle(const measures *figures, hang *hangs, int32_t member)
{
    int32_t count = (int32_t)figures->state.actors.count, cycle = hangs[member].cycle;
    int32_t last = member;
    int64_t formed_ns = NONE;
    for (int32_t id = 0; id < count; id++) {
        if (hangs[id].cycle != cycle)
            continue;
        int64_t since_ns = measures_waiting_since_ns(figures, id, hangs[id].object);
        last = since_ns > formed_ns ? id : last;
        formed_ns = int64_max(formed_ns, since_ns);
    }
    link_list links = {0};
    follow_causes(hangs, cycle, last, &links);
    for (int32_t id = 0; id < count; id++)
        follow_causes(hangs, cycle, id, &links);
    return (declared_deadlock){links.items, links.count};
}

static void declare_cycles(analysis *run, hang *hangs)
{
    for (int32_t id = 0; (size_t)id < run->figures.state.actors.count; id++) {
        if (hangs[id].cycle == NONE || hangs[id].kind != HANG_STUCK ||
            run->figures.actors.items[id].has_verdict)
            continue;
        declared_deadlock cycle = deadlock_take_cycle(&run->figures, hangs, id);
        declare(run, cycle,
                measures_waiting_since_ns(&run->figures, cycle.links[0].task, cycle.links[0].lock));
    }
}

static bool is_same_verdict(const hang *one, const hang *other)
{
    return one->kind == other->kind && one->cause == other->cause &&
           one->is_spent == other->is_spent && one->barrier == other->barrier &&
           other->cycle == NONE;
}

static bool is_on_lock_cycle(const run_state *state, int32_t task)
{
    declared_deadlock cycle = find_lock_cycle(state, task);
    free(cycle.links);
    return cycle.count > 0;
}

// So that a saved trace gives the verdict of its run.
static void correct_hindsight(analysis *run, const hang *known, end_reason reason)
{
    const run_state *state = &run->figures.state;
    hang *guessed = hindsight_judge(&run->figures, reason);
    for (int32_t id = 0; (size_t)id < state->actors.count; id++) {
        if (state->actors.items[id].is_deadlocked ||
            (is_same_verdict(&known[id], &guessed[id]) && !is_on_lock_cycle(state, id)))
            continue;
        event verdict = event_make(EVENT_VERDICT, state->now_ns, id, known[id].barrier);
        verdict.detail = (uint8_t)known[id].kind;
        verdict.other = known[id].cause;
        verdict.value = known[id].is_spent;
        analysis_add(run, &verdict);
    }
    free(guessed);
}

// A task that has asked for nothing, and is in nobody's way, may be there for a rare event.
static bool has_long_needed(const measures *figures, int32_t id, int32_t object)
{
    const run_state *state = &figures->state;
    const actor_state *task = &state->actors.items[id];
    return (task_is_blocked_endlessly(task) || task_needs_resume(task)) &&
           measures_waiting_since_ns(figures, id, object) <= state->now_ns / 2 &&
           (object == NONE ? task->stopped_by != id || task->held.count
                           : task->held.count || state->semaphores.items[object].is_lock ||
                                 figures->habits.actors.items[id].awaits_reply);
}

// A giver that could still come, but only on a branch that is not taken, may hide a hang.
static void add_probable(const analysis *run, const outlook *certain, hang *hangs)
{
    const run_state *state = &run->figures.state;
    outlook view = outlook_new(state);
    view.expects_usual = true;
    run->foresight.foresee(run->foresight.context, state, &view);
    hang *usual = hangs_judge(state, &run->figures.habits, &view);
    for (int32_t id = 0; (size_t)id < view.actor_count; id++) {
        if (usual[id].kind == HANG_NONE || certain->actors[id].prospect != PROSPECT_GOES_ON ||
            !has_long_needed(&run->figures, id, usual[id].object))
            continue;
        hangs[id] = usual[id];
        hangs[id].kind = HANG_PROBABLY_STUCK;
        hangs[id].cycle = NONE;
    }
    free(usual);
    outlook_free(&view);
}

static hang *judge_best(const analysis *run, end_reason reason)
{
    const run_state *state = &run->figures.state;
    if (!run->foresight.foresee)
        return hindsight_judge(&run->figures, run->is_at_rest ? END_FINISHED : reason);
    outlook view = outlook_new(state);
    run->foresight.foresee(run->foresight.context, state, &view);
    hang *hangs = hangs_judge(state, &run->figures.habits, &view);
    if (!run->is_at_rest && reason == END_DURATION)
        add_probable(run, &view, hangs);
    outlook_free(&view);
    return hangs;
}

end_reason deadlock_conclude(analysis *run, end_reason reason)
{
    const run_state *state = &run->figures.state;
    if (!hangs_are_possible(state))
        return reason;
    for (int32_t id = 0; run->has_job_events && (size_t)id < state->actors.count; id++)
        declare_if_closed_by(run, id);
    hang *known = judge_best(run, reason);
    declare_cycles(run, known);
    for (size_t id = 0; id < state->actors.count; id++)
        if (state->actors.items[id].is_deadlocked && (run->is_at_rest || reason == END_FINISHED))
            reason = END_DEADLOCK;
    if (run->foresight.foresee || run->is_at_rest)
        correct_hindsight(run, known, reason);
    free(known);
    return reason;
}
