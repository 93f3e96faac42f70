// Pitfalls in which a lock's takes and gives do not pair up.
#include "sim/analysis/findings/detectors.h"

static bool is_mutex(const run_state *state, int32_t semaphore)
{
    return state->semaphores.items[semaphore].is_mutex;
}

// In a C program, one that starts with tokens may turn out to be a lock.
static bool may_be_plain_lock(const run_state *state, int32_t semaphore)
{
    const declared_semaphore *declared = &state->decls->semaphores.items[semaphore];
    return !is_mutex(state, semaphore) && (declared->is_lock || declared->initial > 0);
}

static token_debt *debt_of(const semaphore_history *lock, int32_t actor)
{
    for (size_t index = lock->debts.count; index-- > 0;)
        if (lock->debts.items[index].actor == actor)
            return &lock->debts.items[index];
    return NULL;
}

static void note_debt(finding_list *self, const run_state *state, const event *take)
{
    semaphore_history *lock = &self->semaphores.items[take->object];
    if (self->actors.items[take->actor].failed_on == take->object)
        self->actors.items[take->actor].failed_on = NONE;
    if (!may_be_plain_lock(state, take->object))
        return;
    token_debt *debt = debt_of(lock, take->actor);
    if (debt)
        debt->tokens++;
    else
        ARRAY_PUSH(lock->debts, (token_debt){take->actor, 1});
}

// A holder that asks again is waiting for just such a give, as for a signal.
static bool ends_own_wait(const semaphore_history *lock, const run_state *state, int32_t semaphore)
{
    return lock->debts.count == 1 && lock->debts.items[0].tokens == 1 &&
           state->actors.items[lock->debts.items[0].actor].wants == semaphore;
}

// A handler may end a task's hold, and a lock that starts closed has to be opened by someone.
static bool is_unpaired(finding_list *self, const run_state *state, const event *give)
{
    if (!may_be_plain_lock(state, give->object))
        return give->detail == RESULT_NOT_OWNER;
    semaphore_history *lock = &self->semaphores.items[give->object];
    token_debt *debt = debt_of(lock, give->actor);
    if (debt) {
        if (--debt->tokens == 0)
            *debt = lock->debts.items[--lock->debts.count];
        return false;
    }
    lock->was_given_for_another |= lock->debts.count > 0;
    if (ends_own_wait(lock, state, give->object)) {
        lock->debts.count = 0;
        return false;
    }
    int32_t initial = state->decls->semaphores.items[give->object].initial;
    return give->detail == RESULT_FULL ||
           (state_is_task(state, give->actor) &&
            (lock->debts.count > 0 || (initial > 0 && give->number > initial)));
}

static int32_t holder_of(const finding_list *self, const run_state *state, int32_t semaphore)
{
    const semaphore_state *mutex = &state->semaphores.items[semaphore];
    const semaphore_history *lock = &self->semaphores.items[semaphore];
    if (mutex->is_mutex)
        return mutex->holds.count ? mutex->holds.items[0].task : NONE;
    return lock->debts.count ? lock->debts.items[0].actor : NONE;
}

static void note_repayment(finding_list *self, const run_state *state, const event *give)
{
    self->semaphores.items[give->object].was_opened |= give->detail == RESULT_OK;
    if (!is_unpaired(self, state, give))
        return;
    const actor_history *giver = &self->actors.items[give->actor];
    finding seen = finding_make(FINDING_NOT_OWNER, give->t_ns, give->actor,
                                holder_of(self, state, give->object), give->object);
    seen.was_harmless = give->detail != RESULT_OK;
    seen.other_ns = giver->failed_on == give->object ? giver->failed_ns : NONE;
    findings_note(self, seen);
}

static void note_refusal(finding_list *self, const run_state *state, const event *call)
{
    (void)state;
    if (call->kind == EVENT_RETURN && (call->op != OP_TAKE || call->detail == RESULT_OK))
        return;
    semaphore_history *lock = &self->semaphores.items[call->object];
    if (lock->first_refused == NONE) {
        lock->first_refused = call->actor;
        lock->refused_ns = call->t_ns;
    }
    actor_history *taker = &self->actors.items[call->actor];
    // A take that timed out may return much later.
    if (call->kind == EVENT_TIMEOUT ||
        (call->kind == EVENT_RETURN &&
         (call->detail != RESULT_TIMEOUT || taker->failed_on != call->object))) {
        taker->failed_on = call->object;
        taker->failed_ns = lock->last_failure_ns = call->t_ns;
    }
}

// A give that never returned is the kernel's own, freeing what the task left behind.
static void note_end(finding_list *self, const run_state *state, const event *end)
{
    if (state->actors.items[end->actor].is_killed) // that is "killed_holding"
        return;
    if (end->kind == EVENT_COMPLETE && !state->decls->actors.items[end->actor].period_ns)
        return;
    const index_list *held = &state->actors.items[end->actor].held;
    int32_t freed = end->kind == EVENT_EXIT ? self->actors.items[end->actor].giving : NONE;
    for (size_t index = 0; index <= held->count; index++) {
        int32_t lock = index < held->count ? held->items[index] : freed;
        if (lock == NONE || !is_mutex(state, lock))
            continue;
        // A C task may hold a mutex over several periods, and "lock_leaked" tells if it is lost.
        if (end->kind == EVENT_COMPLETE &&
            !finding_is_scenario_step(state->decls, self->semaphores.items[lock].leak.step))
            continue;
        finding seen = finding_make(FINDING_ENDS_HOLDING, end->t_ns, end->actor, NONE, lock);
        seen.is_of_job = end->kind == EVENT_COMPLETE;
        seen.was_harmless = index == held->count;
        if (!seen.was_harmless || end->actor == state->running)
            findings_note(self, seen);
    }
}

static void forget_debts(finding_list *self, const run_state *state, const event *happened)
{
    (void)state;
    self->semaphores.items[happened->object].debts.count = 0;
}

// Another could give a semaphore for the task that ended, so this needs a task that went without.
static void note_abandoned(finding_list *self, const measures *figures, int32_t id)
{
    const run_state *state = &figures->state;
    const semaphore_state *lock = &state->semaphores.items[id];
    const semaphore_history *past = &self->semaphores.items[id];
    if (lock->is_mutex || lock->holds.count != 1 || lock->count || past->was_given_for_another)
        return;
    int32_t holder = lock->holds.items[0].task;
    int64_t ended_ns = figures->actors.items[holder].ended_ns;
    bool is_missed = past->last_failure_ns > ended_ns;
    for (size_t index = 0; index < lock->waiters.count; index++)
        is_missed |= figures->actors.items[lock->waiters.items[index]].verdict.kind != HANG_NONE;
    if (is_missed && state->actors.items[holder].status == STATUS_ENDED &&
        !state->actors.items[holder].is_killed)
        findings_note(self, finding_make(FINDING_ENDS_HOLDING, ended_ns, holder, NONE, id));
}

static void finish_locks(finding_list *self, const measures *figures)
{
    for (int32_t id = 0; (size_t)id < self->semaphores.count; id++) {
        const semaphore_history *lock = &self->semaphores.items[id];
        note_abandoned(self, figures, id);
        if (figures->state.decls->semaphores.items[id].starts_taken && !lock->was_opened &&
            lock->first_refused != NONE)
            findings_note(self, finding_make(FINDING_STARTS_TAKEN, lock->refused_ns, NONE,
                                             lock->first_refused, id));
    }
}

static void tell_not_owner(const finding *found, const finding_names *name, text *out)
{
    text_printf(out, "At %s %s gave %s, which ", name->at.chars, name->actor, name->semaphore);
    if (found->victim == NONE)
        text_add(out, "nobody held");
    else
        text_printf(out, "%s held", name->victim);
    if (found->other_ns != NONE)
        text_printf(out, ", though its own take had failed at %s", TIME_TEXT(found->other_ns));
    text_add(out, found->was_harmless
                      ? ". The kernel refused the give."
                      : ". A semaphore has no owner, so the lock then had a token too many.");
    finding_add_times(found, out);
}

static void tell_ends_holding(const finding *found, const finding_names *name, text *out)
{
    text_printf(out, "At %s %s%s ended while it held %s", name->at.chars,
                found->is_of_job ? "a job of " : "", name->actor, name->semaphore);
    if (found->is_of_job)
        text_add(out, ".");
    else if (found->was_harmless)
        text_printf(out, ". %s freed it, in whatever state it was left.",
                    name->decls->kernel->title);
    else
        text_add(out, ", which no task can now take.");
    finding_add_times(found, out);
}

static void tell_starts_taken(const finding *found, const finding_names *name, text *out)
{
    text_printf(out,
                "At %s %s asked for %s, which starts at 0. Whoever gives it takes it first, so "
                "nobody can ever get it.",
                name->at.chars, name->victim, name->semaphore);
    (void)found;
}

static void reword_locks(const finding *found, const char **title, const char **advice)
{
    if (found->is_of_job) {
        *title = "Job ended holding a mutex";
        *advice = "Give the mutex on every path through the job.";
    } else if (found->kind == FINDING_NOT_OWNER && found->other_ns != NONE) {
        *advice =
            "Check the result of the take, and skip the section and its give if it failed. In "
            "a scenario, put them in the take's \"then\".";
    }
}

const finding_family family_locks = {
    .rows[FINDING_ENDS_HOLDING] = {"ends_holding", SEVERITY_WARNING, PER_SEMAPHORE,
                                   "Task ended holding a lock", tell_ends_holding,
                                   .advice = "Give the lock on every path out of the task.",
                                   .reword = reword_locks},
    .rows[FINDING_NOT_OWNER] =
        {"not_owner", SEVERITY_WARNING, PER_SEMAPHORE, "Lock given without being held",
         tell_not_owner,
         .advice = "Give a lock once for each take that succeeded, from the task that took it.",
         .reword = reword_locks, .stands = finding_is_of_a_lock},
    .rows[FINDING_STARTS_TAKEN] =
        {"starts_taken", SEVERITY_WARNING, PER_SEMAPHORE, "Lock that starts taken",
         tell_starts_taken,
         .advice = "Set its \"initial\" to the number of tasks that it admits, or use a mutex."},
    .on[EVENT_TAKE] = note_debt,
    .on[EVENT_GIVE] = note_repayment,
    .on[EVENT_BLOCK] = note_refusal,
    .on[EVENT_TIMEOUT] = note_refusal,
    .on[EVENT_RETURN] = note_refusal,
    .on[EVENT_EXIT] = note_end,
    .on[EVENT_COMPLETE] = note_end,
    .on[EVENT_RESET] = forget_debts,
    .finish = finish_locks,
};
