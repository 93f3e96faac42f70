// Pitfalls in which the wrong task runs. A kernel with protocols has none: it always runs exactly
// what its protocol says.
#include "sim/analysis/findings/detectors.h"

static bool names_a_mutex(const run_state *state, int32_t semaphore)
{
    return semaphore != NONE &&
           semaphore_kind_is_mutex(state->decls->semaphores.items[semaphore].kind);
}

static void watch(finding_list *self, int32_t task)
{
    if (!self->actors.items[task].is_watched)
        ARRAY_PUSH(self->watched, task);
    self->actors.items[task].is_watched = true;
}

static void watch_waiters(finding_list *self, const run_state *state, int32_t mutex)
{
    const index_list *waiters = &state->semaphores.items[mutex].waiters;
    for (size_t index = 0; index < waiters->count && names_a_mutex(state, mutex); index++)
        watch(self, waiters->items[index]);
}

static void note_priority(finding_list *self, const run_state *state, const event *change)
{
    actor_history *task = &self->actors.items[change->actor];
    const actor_state *now = &state->actors.items[change->actor];
    if (state_urgency(state, change->actor) > urgency_of(state->decls, (int32_t)change->value)) {
        task->boosted_over = change->detail == PRIORITY_RESTORE ? NONE : change->object;
        if (now->status == STATUS_BLOCKED)
            watch(self, change->actor);
        return;
    }
    task->fell_ns = change->t_ns;
    task->fell_from = (int32_t)change->value;
    for (size_t index = 0; index < now->held.count; index++)
        watch_waiters(self, state, now->held.items[index]);
}

static void note_waker(finding_list *self, const run_state *state, const event *wake)
{
    if (!state->decls->kernel->has_manual_yield || wake->other == NONE || wake->object == NONE ||
        state_is_task(state, wake->other))
        return;
    actor_history *task = &self->actors.items[wake->actor];
    task->waker = wake->other;
    task->woken_by = wake->object;
    task->woken_ns = wake->t_ns;
    watch(self, wake->actor);
}

// The holder of the mutex that `task` is blocked on, or NONE.
static int32_t holder_for(const run_state *state, int32_t task)
{
    const actor_state *waiter = &state->actors.items[task];
    if (waiter->status != STATUS_BLOCKED || !names_a_mutex(state, waiter->wants))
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
static bool inspect_waiter(finding_list *self, const run_state *state, int32_t task)
{
    int32_t holder = holder_for(state, task);
    int32_t urgency = state_urgency(state, task);
    if (holder == NONE || state_urgency(state, holder) >= urgency)
        return false;
    if (state->running == NONE || state_urgency(state, state->running) >= urgency ||
        !is_kept_from_cpu(state, holder))
        return true;
    const actor_history *history = &self->actors.items[holder];
    bool fell = history->fell_ns >= state->actors.items[task].wants_since_ns &&
                urgency_of(state->decls, history->fell_from) >= urgency;
    finding suspect = finding_make(fell ? FINDING_BOOST_DROPPED : FINDING_BOOST_NOT_PASSED,
                                   state->now_ns, holder, task, state->actors.items[task].wants);
    suspect.priority = state->actors.items[holder].priority;
    suspect.victim_priority = state->actors.items[task].priority;
    suspect.intruder = state->running;
    ARRAY_PUSH(self->suspects, suspect);
    return true;
}

// Returns whether the task still lacks the switch that its handler did not ask for.
static bool inspect_woken(finding_list *self, const run_state *state, int32_t task)
{
    actor_history *woken = &self->actors.items[task];
    // In a C program, that the handler forgot is known only once it has ended.
    if (woken->waker == NONE || !state->decls->actors.items[woken->waker].forgets_yield ||
        state_urgency(state, task) <= state_urgency(state, state->running)) {
        woken->waker = NONE;
        return false;
    }
    ARRAY_PUSH(self->suspects, finding_make(FINDING_NO_YIELD, woken->woken_ns, woken->waker, task,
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
        for (size_t at = 0; at < waiters->count && names_a_mutex(state, lock); at++)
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

static bool is_boosted(const run_state *state, int32_t task)
{
    return task != NONE && state->actors.items[task].priority != state->actors.items[task].base;
}

static void inspect_running(finding_list *self, const run_state *state)
{
    int32_t task = state->running;
    if (!is_boosted(state, task))
        return;
    int32_t due = due_urgency(state, task);
    if (due >= state_urgency(state, task))
        return;
    if (!is_held_back(state, self->last_victim, due))
        self->last_victim = most_urgent_held_back(state, due);
    if (self->last_victim == NONE)
        return;
    finding suspect = finding_make(FINDING_BOOST_KEPT, state->now_ns, task, self->last_victim,
                                   self->actors.items[task].boosted_over);
    suspect.priority = state->actors.items[task].priority;
    ARRAY_PUSH(self->suspects, suspect);
}

static void confirm_suspects(finding_list *self, int64_t now_ns)
{
    for (size_t index = 0; index < self->suspects.count && now_ns > self->suspected_ns; index++)
        findings_note_stretch(self, &self->suspects.items[index], self->suspected_ns, now_ns);
}

static void inspect_schedule(finding_list *self, const run_state *state)
{
    confirm_suspects(self, state->now_ns);
    self->suspects.count = 0;
    self->suspected_ns = state->now_ns;
    if (state->running != NONE && state->decls->actors.items[state->running].is_interrupt)
        return;
    size_t kept = 0;
    for (size_t index = 0; index < self->watched.count; index++) {
        int32_t task = self->watched.items[index];
        bool stays = inspect_woken(self, state, task) || inspect_waiter(self, state, task);
        self->actors.items[task].is_watched = stays;
        if (stays)
            self->watched.items[kept++] = task;
    }
    self->watched.count = kept;
    inspect_running(self, state);
}

// Time can pass only after an event that comes here, or one that leaves the schedule alone.
static void settle(finding_list *self, const run_state *state, const event *happened)
{
    if (state->decls->kernel->has_protocols)
        return;
    if (happened->kind == EVENT_PRIORITY)
        note_priority(self, state, happened);
    else if (happened->kind == EVENT_WAKE)
        note_waker(self, state, happened);
    if (self->suspects.count || self->watched.count || is_boosted(state, state->running))
        inspect_schedule(self, state);
}

static void watch_mutex(finding_list *self, const run_state *state, const event *happened)
{
    if (!state->semaphores.items[happened->object].is_mutex || state->decls->kernel->has_protocols)
        return;
    if (happened->kind == EVENT_TAKE)
        watch_waiters(self, state, happened->object);
    else
        watch(self, happened->actor);
}

static void finish_schedule(finding_list *self, const measures *figures)
{
    confirm_suspects(self, figures->state.now_ns);
}

// On a board the right task runs only after the kernel's switch, which takes time.
static bool outlasts_a_switch(const finding_list *self, const declarations *decls,
                              const finding *found)
{
    enum {
        LONGEST_SWITCH_NS = 50000
    };
    (void)self;
    return !decls->recording.recorder || found->lasted_ns > found->count * LONGEST_SWITCH_NS;
}

static void tell_kept(const finding *found, const finding_names *name, text *out)
{
    text_printf(out, "At %s %s was still at priority %d", name->at.chars, name->actor,
                found->priority);
    if (name->semaphore)
        text_printf(out, ", inherited over %s", name->semaphore);
    text_printf(out,
                ", though no task of that priority was waiting for it any more. So it ran ahead of "
                "%s. In all, it held others up for %s.",
                name->victim, name->lasted.chars);
}

static void tell_unboosted(const finding *found, const finding_names *name, text *out)
{
    if (found->kind == FINDING_BOOST_DROPPED)
        text_printf(out, "%s fell to priority %d while it still held %s, which %s was waiting for.",
                    name->actor, found->priority, name->semaphore, name->victim);
    else
        text_printf(out, "%s waited for %s at priority %d, but the holder, %s, was left at %d.",
                    name->victim, name->semaphore, found->victim_priority, name->actor,
                    found->priority);
    text_printf(out, " So at %s %s ran instead of %s. In all, that cost %s.", name->at.chars,
                name->intruder, name->actor, name->lasted.chars);
}

static void tell_no_yield(const finding *found, const finding_names *name, text *out)
{
    text_printf(out,
                "At %s %s gave %s and woke %s, but asked for no switch, so %s had to wait for the "
                "next one. In all, that cost %s.",
                name->at.chars, name->actor, name->semaphore, name->victim, name->victim,
                name->lasted.chars);
    (void)found;
}

const finding_family family_schedule = {
    .rows[FINDING_BOOST_KEPT] =
        {"boost_kept", SEVERITY_WARNING, PER_ACTOR, "Boost kept too long", tell_kept,
         .stands = outlasts_a_switch,
         .advice = "Hold one mutex at a time, for a short time, and wait for it with no "
                   "timeout."},
    .rows[FINDING_BOOST_DROPPED] =
        {"boost_dropped", SEVERITY_WARNING, PER_ACTOR, "Boost dropped too early", tell_unboosted,
         .stands = outlasts_a_switch,
         .advice = "Hold one mutex at a time, and do not set the priority of a task "
                   "that holds one."},
    .rows[FINDING_BOOST_NOT_PASSED] =
        {"boost_not_passed", SEVERITY_WARNING, PER_ACTOR, "Boost not passed along the chain",
         tell_unboosted, .stands = outlasts_a_switch,
         .advice = "Do not wait for one mutex while holding another, or guard both "
                   "things with one mutex."},
    .rows[FINDING_NO_YIELD] = {"no_yield", SEVERITY_WARNING, PER_ACTOR, "ISR did not yield",
                               tell_no_yield, .advice = "End the ISR with portYIELD_FROM_ISR."},
    .on[EVENT_TAKE] = watch_mutex,
    .on[EVENT_BLOCK] = watch_mutex,
    .on[EVENT_RUN] = settle,
    .on[EVENT_RETURN] = settle,
    .on[EVENT_WAKE] = settle,
    .on[EVENT_TIMEOUT] = settle,
    .on[EVENT_PRIORITY] = settle,
    .on[EVENT_BASE] = settle,
    .on[EVENT_GAP] = settle,
    .finish = finish_schedule,
};
