// The traps in which a lock's takes and gives do not pair up.
#include "sim/analysis/findings/detectors.h"

#include <stdlib.h>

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

static token_debt *debt_of(const finding_semaphore *lock, int32_t actor)
{
    for (size_t index = lock->debts.count; index-- > 0;)
        if (lock->debts.items[index].actor == actor)
            return &lock->debts.items[index];
    return NULL;
}

static void note_take(finding_list *finder, const run_state *state, const event *take)
{
    finding_semaphore *lock = &finder->semaphores.items[take->object];
    if (finder->actors.items[take->actor].failed_on == take->object)
        finder->actors.items[take->actor].failed_on = NONE;
    if (!may_be_plain_lock(state, take->object))
        return;
    token_debt *debt = debt_of(lock, take->actor);
    if (debt)
        debt->tokens++;
    else
        ARRAY_PUSH(lock->debts, (token_debt){take->actor, 1});
}

// A handler may end a task's hold, and a lock that starts closed has to be opened by someone.
static bool is_unpaired(finding_list *finder, const run_state *state, const event *give)
{
    if (!may_be_plain_lock(state, give->object))
        return give->detail == RESULT_NOT_OWNER;
    finding_semaphore *lock = &finder->semaphores.items[give->object];
    token_debt *debt = debt_of(lock, give->actor);
    if (debt) {
        if (--debt->tokens == 0)
            *debt = lock->debts.items[--lock->debts.count];
        return false;
    }
    int32_t initial = state->decls->semaphores.items[give->object].initial;
    return give->detail == RESULT_FULL ||
           (state_is_task(state, give->actor) &&
            (lock->debts.count > 0 || (initial > 0 && give->number > initial)));
}

static int32_t holder_of(const finding_list *finder, const run_state *state, int32_t semaphore)
{
    const semaphore_state *mutex = &state->semaphores.items[semaphore];
    const finding_semaphore *lock = &finder->semaphores.items[semaphore];
    if (mutex->is_mutex)
        return mutex->holds.count ? mutex->holds.items[0].task : NONE;
    return lock->debts.count ? lock->debts.items[0].actor : NONE;
}

static void note_give(finding_list *finder, const run_state *state, const event *give)
{
    finder->semaphores.items[give->object].was_opened |= give->detail == RESULT_OK;
    if (!is_unpaired(finder, state, give))
        return;
    const finding_actor *giver = &finder->actors.items[give->actor];
    finding seen = finding_make(FINDING_NOT_OWNER, give->t_ns, give->actor,
                                holder_of(finder, state, give->object), give->object);
    seen.was_harmless = give->detail != RESULT_OK;
    seen.other_ns = giver->failed_on == give->object ? giver->failed_ns : NONE;
    finding_count_occasion(finder, seen);
}

static void note_refusal(finding_list *finder, const event *call)
{
    finding_semaphore *lock = &finder->semaphores.items[call->object];
    if (lock->first_refused == NONE) {
        lock->first_refused = call->actor;
        lock->refused_ns = call->t_ns;
    }
    finding_actor *taker = &finder->actors.items[call->actor];
    // A take that timed out may return much later.
    if (call->kind == EVENT_TIMEOUT ||
        (call->kind == EVENT_RETURN &&
         (call->detail != RESULT_TIMEOUT || taker->failed_on != call->object))) {
        taker->failed_on = call->object;
        taker->failed_ns = call->t_ns;
    }
}

// A give that never returned is the kernel's own, freeing what the task left behind.
static void note_end(finding_list *finder, const run_state *state, const event *end)
{
    const index_list *held = &state->actors.items[end->actor].held;
    int32_t freed = end->kind == EVENT_EXIT ? finder->actors.items[end->actor].giving : NONE;
    for (size_t index = 0; index <= held->count; index++) {
        int32_t lock = index < held->count ? held->items[index] : freed;
        if (lock == NONE || !is_mutex(state, lock))
            continue;
        finding seen = finding_make(FINDING_ENDS_HOLDING, end->t_ns, end->actor, NONE, lock);
        seen.is_of_job = end->kind == EVENT_COMPLETE;
        seen.was_harmless = index == held->count;
        if (!seen.was_harmless || end->actor == state->running)
            finding_count_occasion(finder, seen);
    }
}

void finding_locks_watch(finding_list *finder, const run_state *state, const event *happened)
{
    event_kind kind = (event_kind)happened->kind;
    if (kind == EVENT_TAKE)
        note_take(finder, state, happened);
    else if (kind == EVENT_GIVE)
        note_give(finder, state, happened);
    else if (kind == EVENT_BLOCK || kind == EVENT_TIMEOUT ||
             (kind == EVENT_RETURN && happened->op == OP_TAKE && happened->detail != RESULT_OK))
        note_refusal(finder, happened);
    else if (kind == EVENT_EXIT ||
             (kind == EVENT_COMPLETE && state->decls->actors.items[happened->actor].period_ns))
        note_end(finder, state, happened);
    else if (kind == EVENT_RESET)
        finder->semaphores.items[happened->object].debts.count = 0;
}

void finding_locks_finish(finding_list *finder, const declarations *decls)
{
    for (int32_t id = 0; (size_t)id < finder->semaphores.count; id++) {
        const finding_semaphore *lock = &finder->semaphores.items[id];
        if (decls->semaphores.items[id].starts_taken && !lock->was_opened &&
            lock->first_refused != NONE)
            finding_count_occasion(finder, finding_make(FINDING_STARTS_TAKEN, lock->refused_ns,
                                                        NONE, lock->first_refused, id));
    }
}
