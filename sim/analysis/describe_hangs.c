#include "sim/analysis/describe_hangs.h"

#include "sim/analysis/describe_objects.h"

static wait_purpose purpose_of(const run_state *state, int32_t task, int32_t object)
{
    const actor_state *waiter = &state->actors.items[task];
    return waiter->wants == object ? waiter->purpose : WAIT_TOKEN;
}

static const char *relief_of(const run_state *state, int32_t task, int32_t object)
{
    if (object == NONE && state_joined_by(&state->actors.items[task]) != NONE)
        return "end";
    if (object == NONE)
        return state->actors.items[task].is_unknown ? "end that wait" : "resume it";
    return describe_relief(purpose_of(state, task, object));
}

static bool is_lock(const run_state *state, int32_t object)
{
    return object != NONE && state->decls->semaphores.items[object].is_lock;
}

void describe_awaited(text *out, const run_state *state, int32_t task, int32_t object)
{
    describe_wait(out, state->decls, object, purpose_of(state, task, object));
}

void describe_vain_wait(text *out, const run_state *state, int32_t task, int32_t object)
{
    int32_t joined = state_joined_by(&state->actors.items[task]);
    if (object == NONE && joined != NONE) {
        text_printf(out, "waits for %s to end", name_of_actor(state->decls, joined));
        return;
    }
    if (object == NONE) {
        text_add(out, state->actors.items[task].is_suspended ? "is suspended"
                      : state->actors.items[task].is_unknown
                          ? "waits for something that was not recorded"
                          : "sleeps with no time limit");
        return;
    }
    text_add(out, "waits for ");
    describe_awaited(out, state, task, object);
}

void describe_link(text *out, const run_state *state, const deadlock_link *link)
{
    const char *holder =
        link->holder == link->task ? "it itself" : name_of_actor(state->decls, link->holder);
    text_printf(out, "%s ", name_of_actor(state->decls, link->task));
    describe_vain_wait(out, state, link->task, link->lock);
    if (is_lock(state, link->lock))
        text_printf(out, ", which %s holds", holder);
    else if (state_joined_by(&state->actors.items[link->task]) == NONE)
        text_printf(out, ", and needs %s to %s", link->holder == link->task ? "itself" : holder,
                    relief_of(state, link->task, link->lock));
}

void describe_deadlock(text *out, const run_state *state, const declared_deadlock *cycle)
{
    for (size_t index = 0; index < cycle->count; index++) {
        text_add(out, index ? "; " : "");
        describe_link(out, state, &cycle->links[index]);
    }
}

static const char *why_spent(const run_state *state, const hang *verdict)
{
    const actor_state *cause = &state->actors.items[verdict->cause];
    if (cause->status == STATUS_ENDED)
        return cause->is_killed ? "was killed" : "has ended";
    if (verdict->kind == HANG_PROBABLY_STUCK && !task_needs_resume(cause))
        return "does not come to that step";
    return "will not do so again";
}

static void tell_nobody(text *out, const measures *figures, int32_t task)
{
    const run_state *state = &figures->state;
    const hang *verdict = &figures->actors.items[task].verdict;
    bool is_sure = verdict->kind == HANG_STUCK;
    int32_t locked_out = hang_locked_out_by(state, task);
    if (verdict->cause != NONE && state_joined_by(&state->actors.items[task]) == verdict->cause) {
        text_printf(out, "%s has stopped without ending",
                    name_of_actor(state->decls, verdict->cause));
        return;
    }
    text_printf(out, "nobody %s to %s", is_sure ? "is left" : "seems to be left",
                relief_of(state, task, verdict->object));
    if (verdict->object == NONE && figures->habits.actors.items[task].missed_resume)
        text_add(out, ": the last resume came too early");
    else if (verdict->cause != NONE)
        text_printf(out, ": %s %s", name_of_actor(state->decls, verdict->cause),
                    why_spent(state, verdict));
    else if (locked_out != NONE)
        text_printf(out, ". If %s was meant to, this is a deadlock",
                    name_of_actor(state->decls, locked_out));
}

static void name_cause(text *out, const run_state *state, int32_t task, const hang *verdict)
{
    const char *name = name_of_actor(state->decls, verdict->cause);
    if (state_joined_by(&state->actors.items[task]) == verdict->cause)
        text_printf(out, "%s ", name);
    else if (!is_lock(state, verdict->object))
        text_printf(out, "%s, which would %s, ", name, relief_of(state, task, verdict->object));
    else if (state->actors.items[task].wants == verdict->object)
        text_printf(out, "%s, which holds it, ", name);
    else
        text_printf(out, "%s, which blocks it with the ceiling of %s, ", name,
                    name_of_semaphore(state->decls, verdict->object));
}

// Of a cause that is not stuck itself.
static void tell_fate(text *out, const run_state *state, const hang *verdict)
{
    const actor_state *cause = &state->actors.items[verdict->cause];
    if (cause->status == STATUS_ENDED)
        text_add(out, cause->is_killed ? "was killed" : "has ended");
    else if (cause->is_deadlocked)
        text_add(out, "is deadlocked");
    else if (verdict->barrier != NONE)
        text_printf(out, "%s get %s", verdict->kind == HANG_STUCK ? "will never" : "does not",
                    name_of_semaphore(state->decls, verdict->barrier));
    else if (verdict->kind == HANG_PROBABLY_STUCK)
        text_add(out, is_lock(state, verdict->object) ? "runs on without giving it back"
                                                      : "has stopped doing so");
    else
        text_add(out, is_lock(state, verdict->object) ? "will never give it back" : "never will");
}

static bool is_among(const int32_t *tasks, size_t count, int32_t task)
{
    for (size_t index = 0; index < count; index++)
        if (tasks[index] == task)
            return true;
    return false;
}

void describe_chain(text *out, const measures *figures, int32_t task)
{
    const run_state *state = &figures->state;
    int32_t told[CHAIN_MOST_LINKS];
    for (size_t count = 1;; count++) {
        const hang *verdict = &figures->actors.items[task].verdict;
        told[count - 1] = task;
        if (verdict->cause == NONE || verdict->is_spent) {
            tell_nobody(out, figures, task);
            return;
        }
        const hang *next = &figures->actors.items[verdict->cause].verdict;
        name_cause(out, state, task, verdict);
        task = verdict->cause;
        if (next->kind == HANG_NONE) {
            tell_fate(out, state, verdict);
            return;
        }
        if (next->kind == HANG_PROBABLY_STUCK && next->cycle != NONE) {
            text_add(out, "is probably deadlocked");
            return;
        }
        if (is_among(told, count, task) || count == CHAIN_MOST_LINKS) {
            text_add(out, is_among(told, count, task) ? "closes the cycle" : "is stuck too");
            return;
        }
        describe_vain_wait(out, state, task, next->object);
        text_add(out, "; ");
    }
}
