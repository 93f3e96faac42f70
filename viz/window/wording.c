#include "viz/window/wording.h"

#include "sim/analysis/cause.h"
#include "sim/analysis/describe_objects.h"

#include <stdlib.h>

enum {
    MOST_NAMED = 40,   // in one list
    MOST_LINKS = 8,    // of a chain of waits
    LOOK_AHEAD = 4096, // events
};

// Goes before item `index`; returns false if the rest must only be counted.
static bool add_comma(text *out, size_t index, size_t count)
{
    if (index == MOST_NAMED)
        text_printf(out, " and %zu more", count - index);
    else if (index > 0)
        text_add(out, ", ");
    return index < MOST_NAMED;
}

static void add_interrupt(text *out, const run_state *state, int32_t actor)
{
    const actor_state *now = &state->actors.items[actor];
    if (now->is_in_handler)
        text_printf(out, "%s%s", state->running == actor ? "running" : "preempted",
                    now->is_pending ? ", and pending again" : "");
    else
        text_add(out, now->is_pending ? "pending" : "quiet");
}

static const char *status_word(const actor_state *task, const char *plain)
{
    if (task->is_unknown)
        return task->status == STATUS_SLEEPING ? "waits, but not recorded for what" : "not known";
    if (task->is_killed)
        return "killed";
    if (task->is_suspended && task->status == STATUS_SLEEPING)
        return "suspended";
    return task->is_overdue ? "due, and waits for a late tick" : plain;
}

void wording_actor(text *out, const run_state *state, int32_t actor)
{
    static const char *const statuses[] = {
        [STATUS_UNSTARTED] = "not started",
        [STATUS_READY] = "ready",
        [STATUS_BLOCKED] = "waits",
        [STATUS_SLEEPING] = "sleeps",
        [STATUS_BETWEEN_JOBS] = "between jobs",
        [STATUS_ENDED] = "ended",
    };
    const actor_state *now = &state->actors.items[actor];
    if (!state_is_task(state, actor)) {
        add_interrupt(out, state, actor);
        return;
    }
    bool runs = state->running == actor && now->status == STATUS_READY;
    text_add(out, runs                 ? "running"
                  : now->is_deadlocked ? "deadlocked"
                                       : status_word(now, statuses[now->status]));
    if (now->status == STATUS_BLOCKED && now->wants != NONE)
        text_printf(out, " %s %s", now->is_deadlocked ? "on" : "for",
                    name_of_semaphore(state->decls, now->wants));
    bool waits = now->status == STATUS_BLOCKED || now->status == STATUS_SLEEPING;
    if (waits && TIME_IS_GIVEN(now->until_ns))
        text_printf(out, " until %s", TIME_TEXT(now->until_ns));
    if (now->masks || now->locks_scheduler)
        text_add(out, now->masks ? "; has interrupts masked" : "; has the scheduler locked");
    if (now->held.count)
        text_add(out, "; holds ");
    for (size_t i = 0; i < now->held.count && add_comma(out, i, now->held.count); i++)
        text_add(out, name_of_semaphore(state->decls, now->held.items[i]));
}

static void add_holders(text *out, const run_state *state, int32_t semaphore)
{
    const semaphore_state *now = &state->semaphores.items[semaphore];
    text_add(out, "held by ");
    for (size_t i = 0; i < now->holds.count && add_comma(out, i, now->holds.count); i++)
        text_add(out, name_of_actor(state->decls, now->holds.items[i].task));
}

void wording_semaphore(text *out, const run_state *state, int32_t semaphore)
{
    const declared_semaphore *declared = &state->decls->semaphores.items[semaphore];
    const semaphore_state *now = &state->semaphores.items[semaphore];
    if (now->is_deleted)
        text_add(out, "deleted");
    else if (!semaphore_kind_is_mutex(declared->kind))
        text_printf(out, "count %d of %d%s", now->count, declared->limit,
                    now->holds.count ? "; " : "");
    else if (!now->holds.count)
        text_add(out, "free");
    if (!now->is_deleted && now->holds.count)
        add_holders(out, state, semaphore);
    if (now->depth > 1)
        text_printf(out, ", %d deep", now->depth);
    if (now->waiters.count)
        text_add(out, "; queue:\u00a0");
    for (size_t i = 0; i < now->waiters.count && add_comma(out, i, now->waiters.count); i++)
        text_add(out, name_of_actor(state->decls, now->waiters.items[i]));
}

void wording_running(text *out, const run_state *state)
{
    if (!state_is_task(state, state->running)) {
        text_add(out, state->is_running_unknown ? "not recorded"
                      : state->running == NONE  ? "nothing: the CPU is idle"
                                                : name_of_actor(state->decls, state->running));
        return;
    }
    const actor_state *task = &state->actors.items[state->running];
    text_printf(out, "%s\u00a0(%d)%s", name_of_actor(state->decls, state->running), task->priority,
                task->status == STATUS_READY ? "" : ", about to stop");
}

typedef struct {
    int32_t task, urgency, turn;
} ready_task;

static int by_turn(const void *a, const void *b)
{
    const ready_task *first = a;
    const ready_task *second = b;
    if (first->urgency != second->urgency)
        return second->urgency - first->urgency;
    return first->turn != second->turn ? first->turn - second->turn : first->task - second->task;
}

// Events do not tell a task's place among its equals, but who runs first shows it.
static int32_t *find_turns(const timeline *line, int32_t event_index)
{
    int32_t *turns = memory_zeroed(line->decls->actors.count + 1, sizeof *turns);
    for (int32_t ahead = LOOK_AHEAD; ahead > 0; ahead--) {
        size_t index = (size_t)event_index + (size_t)ahead;
        const event *later = index < line->events.count ? &line->events.items[index] : NULL;
        if (later && later->kind == EVENT_RUN && later->actor != NONE)
            turns[later->actor] = ahead - LOOK_AHEAD - 1;
    }
    return turns;
}

void wording_ready(text *out, const run_state *state, const timeline *line, int32_t event_index)
{
    ARRAY(ready_task) ready = {0};
    int32_t *turns = find_turns(line, event_index);
    for (int32_t i = 0; (size_t)i < state->actors.count; i++) {
        const actor_state *task = &state->actors.items[i];
        if (task->status == STATUS_READY && i != state->running && state_is_task(state, i))
            ARRAY_PUSH(ready, (ready_task){i, urgency_of(state->decls, task->priority), turns[i]});
    }
    if (ready.count)
        qsort(ready.items, ready.count, sizeof *ready.items, by_turn);
    else
        text_add(out, "none");
    for (size_t i = 0; i < ready.count && add_comma(out, i, ready.count); i++)
        text_printf(out, "%s\u00a0(%d)", name_of_actor(state->decls, ready.items[i].task),
                    state->actors.items[ready.items[i].task].priority);
    free(ready.items);
    free(turns);
}

// Adds one link of a chain, and returns the only holder, or NONE.
static int32_t add_link(text *out, const run_state *state, const actor_state *waiter)
{
    int32_t queue = waiter->queued_at == NONE ? waiter->wants : waiter->queued_at;
    const semaphore_state *lock = &state->semaphores.items[queue];
    text_add(out, "waits for ");
    describe_wait(out, state->decls, waiter->wants, waiter->purpose);
    if (queue != waiter->wants)
        text_printf(out, ", blocked by the ceiling of %s", name_of_semaphore(state->decls, queue));
    if (!lock->holds.count)
        return NONE;
    text_add(out, ", ");
    add_holders(out, state, queue);
    return lock->holds.count == 1 ? lock->holds.items[0].task : NONE;
}

void wording_wait(text *out, const run_state *state, int32_t task)
{
    if (state->actors.items[task].wants != NONE)
        add_link(out, state, &state->actors.items[task]);
}

void wording_chain(text *out, const run_state *state, int32_t task)
{
    int32_t seen[MOST_LINKS];
    for (size_t links = 0; task != NONE && links < MOST_LINKS; links++) {
        const actor_state *waiter = &state->actors.items[task];
        if (waiter->status != STATUS_BLOCKED || waiter->wants == NONE)
            return;
        for (size_t i = 0; i < links; i++)
            if (seen[i] == task)
                return;
        seen[links] = task;
        text_add(out, links ? ", which " : "");
        task = add_link(out, state, waiter);
    }
}

void wording_inversion(text *out, const run_state *state, int32_t task)
{
    static const char *const titles[CAUSE_COUNT] = {
        [CAUSE_DIRECT] = "Direct blocking",
        [CAUSE_CHAIN] = "Blocking through a chain",
        [CAUSE_PUSH_THROUGH] = "Push-through blocking",
        [CAUSE_CEILING] = "Ceiling blocking",
        [CAUSE_UNBOUNDED] = "Unbounded inversion",
    };
    static const char *const reasons[CAUSE_COUNT] = {
        [CAUSE_PUSH_THROUGH] = " at an inherited priority",
        [CAUSE_UNBOUNDED] = ", though it has nothing to do with that lock",
        [CAUSE_HOLDER_SLEEPS] = "; the holder is not ready",
        [CAUSE_SWITCH_PUT_OFF] = "; the kernel has not switched yet",
        [CAUSE_MASKED] = " with interrupts masked",
        [CAUSE_SCHEDULER_LOCKED] = " with the scheduler locked",
    };
    wait_cause cause = cause_of_wait(state, task);
    const char *title = cause_is_non_preemptive(state->decls, cause.kind) ? "Non-preemptive section"
                                                                          : titles[cause.kind];
    text_printf(out, "%s: %s ", title ? title : "Inversion", name_of_actor(state->decls, task));
    if (state->actors.items[task].status == STATUS_BLOCKED)
        wording_chain(out, state, task);
    else
        text_add(out, state->actors.items[task].is_overdue ? "is due" : "is ready");
    text_printf(out, ". The lower-priority %s runs%s.", name_of_actor(state->decls, cause.running),
                reasons[cause.kind] ? reasons[cause.kind] : "");
}
