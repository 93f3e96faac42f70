// A looping task that comes round with a lock that it never gave back. Nesting looks the same for a
// while, so the verdict waits for the end of the run: a leaked hold never ends.
#include "sim/analysis/findings/detectors.h"

#include <string.h>

// The task's oldest hold, or NULL.
static const lock_hold *hold_of(const run_state *state, int32_t lock, int32_t task)
{
    const semaphore_state *now = &state->semaphores.items[lock];
    for (size_t index = 0; index < now->holds.count; index++)
        if (now->holds.items[index].task == task)
            return &now->holds.items[index];
    return NULL;
}

static int64_t depth_of(const run_state *state, int32_t lock, int32_t task)
{
    const semaphore_state *now = &state->semaphores.items[lock];
    int64_t depth = 0;
    for (size_t index = 0; index < now->holds.count; index++)
        depth += now->holds.items[index].task == task;
    return now->is_mutex ? now->depth : depth;
}

static bool still_lasts(const run_state *state, int32_t lock, const leak_history *leak)
{
    const lock_hold *hold = hold_of(state, lock, leak->task);
    return hold && hold->since_ns == leak->since_ns;
}

// Whether a repeat within the task's round may be nesting its takes, to give them all afterwards.
static bool may_be_nesting(const run_state *state, const leak_history *leak, const event *call)
{
    if (call->kind != EVENT_TAKE || leak->has_unwound ||
        leak->job != state->actors.items[call->actor].jobs_closed)
        return false;
    const char *path = state->decls->steps.items[call->step];
    int repeats = 0;
    for (const char *at = strstr(path, ".steps["); at; at = strstr(at + 1, ".steps["))
        repeats++;
    return repeats > (state->decls->actors.items[call->actor].period_ns ? 0 : 1);
}

// The task asks for a lock that it holds. `depth` counts this call too.
static void note_again(finding_list *self, const run_state *state, const event *call, int64_t depth)
{
    leak_history *leak = &self->semaphores.items[call->object].leak;
    const lock_hold *hold = hold_of(state, call->object, call->actor);
    int64_t rests = self->actors.items[call->actor].requests.rests;
    if (!hold || !state_is_task(state, call->actor) ||
        state->decls->actors.items[call->actor].runs_once)
        return;
    bool knows_step = state->decls->semaphores.items[call->object].limit == 1 &&
                      finding_is_scenario_step(state->decls, call->step);
    if (knows_step ? call->step != leak->step || may_be_nesting(state, leak, call)
                   : rests == leak->rests)
        return;
    leak->rests = rests;
    if (leak->is_open && !still_lasts(state, call->object, leak)) {
        leak->is_open = false;
        leak->is_habit = true;
    }
    if (!leak->is_open) {
        leak->is_open = true;
        leak->is_same_step = knows_step;
        leak->task = call->actor;
        leak->since_ns = hold->since_ns;
        leak->again_ns = call->t_ns;
        leak->first_depth = depth;
        leak->rounds = 0;
    }
    if (leak->task == call->actor) {
        leak->rounds++;
        leak->depth = depth;
    }
}

static void note_take(finding_list *self, const run_state *state, const event *take)
{
    const semaphore_state *lock = &state->semaphores.items[take->object];
    if (!lock->is_lock)
        return;
    int64_t depth = lock->is_mutex ? lock->depth : depth_of(state, take->object, take->actor);
    if (depth > 1) {
        note_again(self, state, take, depth);
        return;
    }
    leak_history *leak = &self->semaphores.items[take->object].leak;
    leak->step = take->step;
    leak->job = state->actors.items[take->actor].jobs_closed;
    leak->has_unwound = false;
    leak->rests = self->actors.items[take->actor].requests.rests;
}

static void note_give(finding_list *self, const run_state *state, const event *give)
{
    (void)state;
    self->semaphores.items[give->object].leak.has_unwound |= give->detail == RESULT_OK;
}

// Of a block, or a take that fails at once.
static void note_refusal(finding_list *self, const run_state *state, const event *call)
{
    if (state->actors.items[call->actor].held.count &&
        (call->kind == EVENT_BLOCK || call->detail == RESULT_BUSY))
        note_again(self, state, call, depth_of(state, call->object, call->actor) + 1);
}

// Where no step shows that the loop came round, the hold must have done some harm.
static bool is_leaked(const measures *figures, int32_t lock, const leak_history *leak)
{
    const semaphore_state *now = &figures->state.semaphores.items[lock];
    const declared_semaphore *declared = &figures->state.decls->semaphores.items[lock];
    if (!leak->is_open || leak->is_habit || !still_lasts(&figures->state, lock, leak))
        return false;
    if (leak->is_same_step || (leak->rounds > 2 && leak->depth > leak->first_depth))
        return true;
    if (declared->limit > 1)
        return depth_of(&figures->state, lock, leak->task) >= declared->initial &&
               figures->state.actors.items[leak->task].wants == lock;
    bool is_wanted = now->waiters.count || figures->semaphores.items[lock].timeouts;
    return is_wanted && (leak->rounds > 2 || figures->state.actors.items[leak->task].wants == lock);
}

static void finish_leaks(finding_list *self, const measures *figures)
{
    for (int32_t id = 0; (size_t)id < self->semaphores.count; id++) {
        const semaphore_history *lock = &self->semaphores.items[id];
        if (!is_leaked(figures, id, &lock->leak) || lock->slots[FINDING_ENDS_HOLDING])
            continue;
        const index_list *waiters = &figures->state.semaphores.items[id].waiters;
        finding seen =
            finding_make(FINDING_LOCK_LEAKED, lock->leak.since_ns, lock->leak.task, NONE, id);
        for (size_t index = waiters->count; index-- > 0;)
            seen.victim = waiters->items[index] != seen.actor ? waiters->items[index] : seen.victim;
        seen.other_ns = lock->leak.again_ns;
        findings_note(self, seen);
    }
}

static void tell_leak(const finding *found, const finding_names *name, text *out)
{
    text_printf(out,
                "%s took %s at %s and did not give it back. At %s it came round, and asked for it "
                "again while it still held it.",
                name->actor, name->semaphore, name->at.chars, TIME_TEXT(found->other_ns));
    if (found->victim != NONE)
        text_printf(out, " %s never got %s again.", name->victim, name->semaphore);
}

const finding_family family_leaks = {
    .rows[FINDING_LOCK_LEAKED] =
        {"lock_leaked", SEVERITY_WARNING, PER_SEMAPHORE, "Lock leaked", tell_leak,
         .advice = "Give the lock on every path through the loop, also where a call has failed."},
    .on[EVENT_TAKE] = note_take,
    .on[EVENT_GIVE] = note_give,
    .on[EVENT_BLOCK] = note_refusal,
    .on[EVENT_RETURN] = note_refusal,
    .finish = finish_leaks,
};
