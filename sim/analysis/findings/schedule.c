// The traps in which the wrong task runs.
#include "sim/analysis/findings/detectors.h"

static bool is_mutex(const run_state *state, int32_t semaphore)
{
    return semaphore != NONE &&
           semaphore_kind_is_mutex(state->decls->semaphores.items[semaphore].kind);
}

static void watch(finding_list *finder, int32_t task)
{
    if (!finder->actors.items[task].is_watched)
        ARRAY_PUSH(finder->watched, task);
    finder->actors.items[task].is_watched = true;
}

static void watch_waiters(finding_list *finder, const run_state *state, int32_t mutex)
{
    const index_list *waiters = &state->semaphores.items[mutex].waiters;
    for (size_t index = 0; index < waiters->count && is_mutex(state, mutex); index++)
        watch(finder, waiters->items[index]);
}

static void note_priority(finding_list *finder, const run_state *state, const event *change)
{
    finding_actor *task = &finder->actors.items[change->actor];
    const actor_state *now = &state->actors.items[change->actor];
    if (state_urgency(state, change->actor) > urgency_of(state->decls, (int32_t)change->value)) {
        task->boosted_over = change->detail == PRIORITY_RESTORE ? NONE : change->object;
        if (now->status == STATUS_BLOCKED)
            watch(finder, change->actor);
        return;
    }
    task->fell_ns = change->t_ns;
    task->fell_from = (int32_t)change->value;
    for (size_t index = 0; index < now->held.count; index++)
        watch_waiters(finder, state, now->held.items[index]);
}

static void note_wake(finding_list *finder, const run_state *state, const event *wake)
{
    if (!state->decls->kernel->has_manual_yield || wake->other == NONE || wake->object == NONE ||
        state_is_task(state, wake->other))
        return;
    finding_actor *task = &finder->actors.items[wake->actor];
    task->waker = wake->other;
    task->woken_by = wake->object;
    task->woken_ns = wake->t_ns;
    watch(finder, wake->actor);
}

void finding_schedule_watch(finding_list *finder, const run_state *state, const event *happened)
{
    if (happened->kind == EVENT_PRIORITY)
        note_priority(finder, state, happened);
    else if (happened->kind == EVENT_WAKE)
        note_wake(finder, state, happened);
    else if (happened->kind == EVENT_TAKE)
        watch_waiters(finder, state, happened->object);
    else if (is_mutex(state, happened->object))
        watch(finder, happened->actor);
}

// The holder of the mutex that `task` is blocked on, or NONE.
static int32_t holder_for(const run_state *state, int32_t task)
{
    const actor_state *waiter = &state->actors.items[task];
    if (waiter->status != STATUS_BLOCKED || !is_mutex(state, waiter->wants))
        return NONE;
    const semaphore_state *mutex = &state->semaphores.items[waiter->wants];
    return mutex->holds.count ? mutex->holds.items[0].task : NONE;
}

static bool is_kept_from_cpu(const run_state *state, int32_t holder)
{
    for (size_t left = state->actors.count; left && holder_for(state, holder) != NONE; left--)
        holder = holder_for(state, holder);
    return holder != state->running && state->actors.items[holder].status == STATUS_READY;
}

// Returns whether the task's priority has still not reached the holder of its mutex.
static bool inspect_waiter(finding_list *finder, const run_state *state, int32_t task)
{
    int32_t holder = holder_for(state, task);
    int32_t urgency = state_urgency(state, task);
    if (holder == NONE || state_urgency(state, holder) >= urgency)
        return false;
    if (state->running == NONE || state_urgency(state, state->running) >= urgency ||
        !is_kept_from_cpu(state, holder))
        return true;
    const finding_actor *history = &finder->actors.items[holder];
    bool fell = history->fell_ns >= state->actors.items[task].wants_since_ns &&
                urgency_of(state->decls, history->fell_from) >= urgency;
    finding suspect = finding_make(fell ? FINDING_BOOST_DROPPED : FINDING_BOOST_NOT_PASSED,
                                   state->now_ns, holder, task, state->actors.items[task].wants);
    suspect.priority = state->actors.items[holder].priority;
    suspect.victim_priority = state->actors.items[task].priority;
    suspect.intruder = state->running;
    ARRAY_PUSH(finder->suspects, suspect);
    return true;
}

// Returns whether the task still lacks the switch that its handler did not ask for.
static bool inspect_woken(finding_list *finder, const run_state *state, int32_t task)
{
    finding_actor *woken = &finder->actors.items[task];
    // In a C program, that the handler forgot is known only once it has ended.
    if (woken->waker == NONE || !state->decls->actors.items[woken->waker].forgets_yield ||
        state_urgency(state, task) <= state_urgency(state, state->running)) {
        woken->waker = NONE;
        return false;
    }
    ARRAY_PUSH(finder->suspects, finding_make(FINDING_NO_YIELD, woken->woken_ns, woken->waker, task,
                                              woken->woken_by));
    return true;
}

static int32_t due_urgency(const run_state *state, int32_t task)
{
    const actor_state *holder = &state->actors.items[task];
    int32_t due = urgency_of(state->decls, holder->base);
    for (size_t index = 0; index < holder->held.count; index++) {
        int32_t lock = holder->held.items[index];
        const declared_semaphore *declared = &state->decls->semaphores.items[lock];
        const index_list *waiters = &state->semaphores.items[lock].waiters;
        if (declared->has_ceiling && urgency_of(state->decls, declared->ceiling) > due)
            due = urgency_of(state->decls, declared->ceiling);
        for (size_t at = 0; at < waiters->count && is_mutex(state, lock); at++)
            if (state_urgency(state, waiters->items[at]) > due)
                due = state_urgency(state, waiters->items[at]);
    }
    return due;
}

static bool is_held_back(const run_state *state, int32_t task, int32_t due)
{
    return task != NONE && task != state->running &&
           !state->decls->actors.items[task].is_interrupt &&
           state->actors.items[task].status == STATUS_READY && state_urgency(state, task) > due &&
           state_urgency(state, task) <= state_urgency(state, state->running);
}

static int32_t most_urgent_held_back(const run_state *state, int32_t due)
{
    int32_t victim = NONE;
    for (int32_t task = 0; (size_t)task < state->actors.count; task++)
        if (is_held_back(state, task, due) &&
            state_urgency(state, task) > state_urgency(state, victim))
            victim = task;
    return victim;
}

static void inspect_running(finding_list *finder, const run_state *state)
{
    int32_t task = state->running;
    if (task == NONE || state->actors.items[task].priority == state->actors.items[task].base)
        return;
    int32_t due = due_urgency(state, task);
    if (due >= state_urgency(state, task))
        return;
    if (!is_held_back(state, finder->last_victim, due))
        finder->last_victim = most_urgent_held_back(state, due);
    if (finder->last_victim == NONE)
        return;
    finding suspect = finding_make(FINDING_BOOST_KEPT, state->now_ns, task, finder->last_victim,
                                   finder->actors.items[task].boosted_over);
    suspect.priority = state->actors.items[task].priority;
    ARRAY_PUSH(finder->suspects, suspect);
}

void finding_schedule_inspect(finding_list *finder, const run_state *state)
{
    finder->suspects.count = 0;
    finder->suspected_ns = state->now_ns;
    if (state->running != NONE && state->decls->actors.items[state->running].is_interrupt)
        return;
    size_t kept = 0;
    for (size_t index = 0; index < finder->watched.count; index++) {
        int32_t task = finder->watched.items[index];
        bool stays = inspect_woken(finder, state, task) || inspect_waiter(finder, state, task);
        finder->actors.items[task].is_watched = stays;
        if (stays)
            finder->watched.items[kept++] = task;
    }
    finder->watched.count = kept;
    inspect_running(finder, state);
}
