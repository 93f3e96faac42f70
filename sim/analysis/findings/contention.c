// Tasks that want the same thing: locks in opposite orders or with no owner, and stolen tokens.
#include "sim/analysis/findings/ordering.h"

#include <stdlib.h>

enum {
    HARMFUL_LOSSES = 3, // of tokens, within one wait
};

// RT-Thread has no binary kind, so there a lock is a counting semaphore that starts at 1.
static bool admits_one(const run_state *state, int32_t semaphore)
{
    const declared_semaphore *declared = &state->decls->semaphores.items[semaphore];
    return declared->limit == 1 || declared->initial == 1;
}

static void note_order(finding_list *self, const run_state *state, const event *call)
{
    const index_list *held = &state->actors.items[call->actor].held;
    size_t count = held->count;
    if (count && call->kind == EVENT_TAKE && held->items[count - 1] == call->object)
        count--;
    if (!count || !admits_one(state, call->object))
        return;
    size_t known = self->order.edges.count;
    ordering_note_edges(
        self, call->actor,
        lock_order_note(&self->order, call->actor, held->items, count, call->object, call->t_ns));
    while (known < self->order.edges.count)
        self->order.edges.items[known++].pair.step = call->step;
}

static void note_taker(finding_list *self, const run_state *state, const event *take)
{
    actor_history *taker = &self->actors.items[take->actor];
    semaphore_history *token = &self->semaphores.items[take->object];
    // A holder that nests its mutex has not got it again.
    token->takes += !state->semaphores.items[take->object].is_mutex || take->number == 1;
    token->taker = take->actor;
    if (!taker->is_waiting && token->thief == NONE) {
        token->thief = take->actor;
        token->theft_ns = take->t_ns;
    }
    // A call with a time limit backs off, and one that has waited was noted then.
    if (!taker->is_waiting && !take->value)
        note_order(self, state, take);
    taker->woken_for = NONE;
    if (!state->semaphores.items[take->object].is_lock)
        ordering_note_take(self, state, take);
}

// Losing a token now and then is ordinary contention. It does harm if the waiter times out, keeps
// losing, or has the higher priority.
static void note_empty_handed(finding_list *self, const run_state *state, const event *call)
{
    actor_history *waiter = &self->actors.items[call->actor];
    semaphore_history *token = &self->semaphores.items[call->object];
    if (waiter->woken_for == call->object && token->thief != NONE && token->taker != NONE) {
        findings_note(self, finding_make(FINDING_TOKEN_TAKEN, token->theft_ns, token->thief,
                                         call->actor, call->object));
        token->has_harmful_theft |=
            ++waiter->tokens_lost >= HARMFUL_LOSSES ||
            state_base_urgency(state, token->thief) < state_base_urgency(state, call->actor);
    }
    token->has_harmful_theft |= waiter->tokens_lost && call->kind == EVENT_RETURN;
    waiter->woken_for = NONE;
}

static void note_block(finding_list *self, const run_state *state, const event *block)
{
    actor_history *waiter = &self->actors.items[block->actor];
    const semaphore_history *token = &self->semaphores.items[block->object];
    const declarations *decls = state->decls;
    if (semaphore_kind_is_object(decls->semaphores.items[block->object].kind))
        return; // no return will tell when this wait is over
    if (waiter->is_waiting) {
        note_empty_handed(self, state, block);
        return;
    }
    waiter->is_waiting = true;
    if (block->value == TIME_NEVER)
        note_order(self, state, block);
    if (token->taker != NONE && token->taker != block->actor && admits_one(state, block->object) &&
        !semaphore_kind_is_mutex(decls->semaphores.items[block->object].kind) &&
        state_base_urgency(state, token->taker) < state_base_urgency(state, block->actor))
        findings_note(self, finding_make(FINDING_SEMAPHORE_AS_LOCK, block->t_ns, token->taker,
                                         block->actor, block->object));
}

static void note_giver(finding_list *self, const run_state *state, const event *happened)
{
    if (!state->semaphores.items[happened->object].is_lock)
        ordering_note_give(self, state, happened);
    self->actors.items[happened->actor].giving = happened->object;
    if (happened->detail == RESULT_OK)
        self->semaphores.items[happened->object].taker = NONE;
}

static void note_call_ends(finding_list *self, const run_state *state, const event *call)
{
    actor_history *caller = &self->actors.items[call->actor];
    if (call->detail == RESULT_TIMEOUT)
        note_empty_handed(self, state, call);
    caller->giving = caller->woken_for = NONE;
    caller->is_waiting = false;
    caller->tokens_lost = 0;
}

static void note_retry(finding_list *self, const run_state *state, const event *happened)
{
    (void)state;
    if (happened->detail == WAKE_RETRY && happened->object != NONE) {
        self->actors.items[happened->actor].woken_for = happened->object;
        self->semaphores.items[happened->object].thief = NONE;
    }
}

static bool has_deadlocked(const run_state *state, const lock_cycle *cycle)
{
    for (size_t index = 0; index < cycle->count; index++) {
        const actor_state *task = &state->actors.items[cycle->items[index].task];
        if (!task->is_deadlocked || task->wants != cycle->items[index].wanted)
            return false;
    }
    return true;
}

// Whether a ceiling protocol guards every lock in it.
static bool is_guarded(const declarations *decls, const lock_cycle *cycle)
{
    for (size_t index = 0; index < cycle->count; index++)
        if (!semaphore_kind_is_mutex(decls->semaphores.items[cycle->items[index].held].kind))
            return false;
    return decls->kernel->has_protocols && decls->protocol != PROTOCOL_NONE &&
           decls->protocol != PROTOCOL_INHERIT;
}

static void check_order(finding_list *self, const measures *figures)
{
    const run_state *state = &figures->state;
    if (self->order.edges.count < 2)
        return;
    ordering_finish(self, state);
    index_list tokens = {0};
    for (size_t index = 0; index < state->semaphores.count; index++) {
        int32_t initial = state->decls->semaphores.items[index].initial;
        ARRAY_PUSH(tokens, initial > 1 ? initial : 1);
    }
    lock_order_find_cycles(&self->order, &tokens, state->actors.count);
    free(tokens.items);
    for (size_t index = 0; index < self->order.cycles.count; index++) {
        finding seen = finding_make(FINDING_LOCK_ORDER, 0, NONE, NONE, NONE);
        seen.cycle = &self->order.cycles.items[index];
        seen.was_harmless = !has_deadlocked(state, seen.cycle);
        for (size_t link = 0; link < seen.cycle->count; link++)
            if (seen.cycle->items[link].t_ns > seen.t_ns)
                seen.t_ns = seen.cycle->items[link].t_ns;
        if (!seen.was_harmless || !is_guarded(state->decls, seen.cycle))
            findings_note(self, seen);
    }
}

static void tell_order(const finding *found, const finding_names *name, text *out)
{
    for (size_t index = 0; index < found->cycle->count; index++) {
        const lock_pair *pair = &found->cycle->items[index];
        text_printf(out, "%s%s held %s and asked for %s at %s", index ? "; " : "",
                    name_of_actor(name->decls, pair->task),
                    name_of_semaphore(name->decls, pair->held),
                    name_of_semaphore(name->decls, pair->wanted), TIME_TEXT(pair->t_ns));
    }
    text_add(out, found->was_harmless
                      ? ". They did not deadlock in this run, but with other timing they could."
                      : ". That is the deadlock.");
}

static void add_cycle(const finding *found, const measures *figures, finding_parties *parties)
{
    (void)figures;
    for (size_t index = 0; index < found->cycle->count; index++) {
        finding_add_party(&parties->actors, found->cycle->items[index].task);
        finding_add_party(&parties->semaphores, found->cycle->items[index].held);
    }
}

static void tell_as_lock(const finding *found, const finding_names *name, text *out)
{
    text_printf(
        out,
        "At %s %s waited for %s, held by the lower-priority %s. A semaphore has no owner, so "
        "the kernel could not raise %s's priority.",
        name->at.chars, name->victim, name->semaphore, name->actor, name->actor);
    finding_add_times(found, out);
}

static void finish_contention(finding_list *self, const measures *figures)
{
    for (int32_t id = 0; (size_t)id < self->actors.count; id++) {
        int32_t wanted = figures->state.actors.items[id].wants;
        if (self->actors.items[id].tokens_lost && wanted != NONE &&
            measures_hung_since_ns(figures, id) != TIME_NEVER)
            self->semaphores.items[wanted].has_harmful_theft = true;
    }
    check_order(self, figures);
}

static bool did_harm(const finding_list *self, const declarations *decls, const finding *found)
{
    (void)decls;
    return self->semaphores.items[found->semaphore].has_harmful_theft;
}

static void tell_token_taken(const finding *found, const finding_names *name, text *out)
{
    text_printf(out, "At %s %s took %s, which %s had been woken for. When %s ran, it was gone.",
                name->at.chars, name->actor, name->semaphore, name->victim, name->victim);
    finding_add_times(found, out);
}

const finding_family family_contention = {
    .rows[FINDING_SEMAPHORE_AS_LOCK] =
        {"semaphore_as_lock", SEVERITY_WARNING, PER_SEMAPHORE, "Binary semaphore used as a lock",
         tell_as_lock, .advice = "Use a mutex for a lock, and keep semaphores for signals.",
         .stands = finding_is_of_a_lock},
    .rows[FINDING_TOKEN_TAKEN] =
        {"token_taken", SEVERITY_WARNING, PER_SEMAPHORE, "Token taken before the woken waiter ran",
         tell_token_taken,
         .advice = "This kernel does not hand a token over, so let the waiter run "
                   "before taking it again.",
         .stands = did_harm},
    .rows[FINDING_LOCK_ORDER] = {"lock_order", SEVERITY_WARNING, EACH_ALONE,
                                 "Locks taken in opposite orders", tell_order,
                                 .advice = "Take the locks in one order in every task.",
                                 .add_parties = add_cycle},
    .on[EVENT_CREATE] = ordering_note_create,
    .on[EVENT_TAKE] = note_taker,
    .on[EVENT_GIVE] = note_giver,
    .on[EVENT_RETURN] = note_call_ends,
    .on[EVENT_BLOCK] = note_block,
    .on[EVENT_WAKE] = note_retry,
    .finish = finish_contention,
};
