#include "sim/analysis/findings/detectors.h"
#include "sim/support/numbers.h"

#include <stdlib.h>

enum {
    STARVING_TAKES = 3,  // how often others must get a lock first for its waiter to be starved
    STARVING_TICKS = 10, // a shorter wait says more about the run's length than about the task
};

finding_list *findings_new(void)
{
    finding_list *finder = memory_zeroed(1, sizeof *finder);
    finder->running = finder->last_victim = NONE;
    return finder;
}

void findings_reset(finding_list *finder)
{
    for (size_t index = 0; index < finder->semaphores.count; index++) {
        free(finder->semaphores.items[index].tokens.stamps.items);
        free(finder->semaphores.items[index].debts.items);
    }
    free(finder->actors.items);
    free(finder->semaphores.items);
    free(finder->found.items);
    free(finder->suspects.items);
    free(finder->watched.items);
    lock_order_free(&finder->order);
    *finder = (finding_list){.running = NONE, .last_victim = NONE};
}

void findings_free(finding_list *finder)
{
    if (finder)
        findings_reset(finder);
    free(finder);
}

size_t findings_count(const finding_list *finder)
{
    return finder->found.count;
}

const finding *findings_at(const finding_list *finder, size_t index)
{
    return &finder->found.items[index].what;
}

static uint32_t *slot_of(finding_list *finder, const finding *seen)
{
    switch (seen->kind) {
    case FINDING_SEMAPHORE_AS_LOCK:
    case FINDING_LOST_GIVE:
    case FINDING_TOKEN_TAKEN:
    case FINDING_ENDS_HOLDING:
    case FINDING_NOT_OWNER:
    case FINDING_STARTS_TAKEN:
    case FINDING_LATE_TOKEN:
    case FINDING_BACKLOG:
        return &finder->semaphores.items[seen->semaphore].slots[seen->kind];
    case FINDING_STARVED:
        return &finder->actors.items[seen->victim].slots[seen->kind];
    default:
        return &finder->actors.items[seen->actor].slots[seen->kind];
    }
}

static finding_record *record_of(finding_list *finder, const finding *seen)
{
    uint32_t *slot = slot_of(finder, seen);
    if (!*slot) {
        ARRAY_PUSH(finder->found, (finding_record){*seen, NONE});
        *slot = (uint32_t)finder->found.count;
    }
    return &finder->found.items[*slot - 1];
}

void finding_count_occasion(finding_list *finder, finding seen)
{
    record_of(finder, &seen)->what.count++;
}

// A stretch that goes on from the last one is the same occasion.
static void record_stretch(finding_list *finder, const finding *seen, int64_t from_ns,
                           int64_t until_ns)
{
    finding_record *known = record_of(finder, seen);
    known->what.count += known->until_ns < from_ns;
    known->what.lasted_ns += until_ns - (known->until_ns < from_ns ? from_ns : known->until_ns);
    known->until_ns = until_ns;
}

static void confirm_suspects(finding_list *finder, int64_t now_ns)
{
    for (size_t index = 0; index < finder->suspects.count; index++)
        record_stretch(finder, &finder->suspects.items[index], finder->suspected_ns, now_ns);
    finder->suspected_ns = now_ns;
}

static void follow_declarations(finding_list *finder, const run_state *state)
{
    const finding_actor actor = {.woken_for = NONE,
                                 .giving = NONE,
                                 .boosted_over = NONE,
                                 .fell_ns = NONE,
                                 .waker = NONE,
                                 .failed_on = NONE};
    const finding_semaphore semaphore = {
        .taker = NONE, .thief = NONE, .first_refused = NONE, .tokens.server = NONE};
    while (finder->actors.count < state->actors.count)
        ARRAY_PUSH(finder->actors, actor);
    while (finder->semaphores.count < state->semaphores.count)
        ARRAY_PUSH(finder->semaphores, semaphore);
}

static bool admits_one(const run_state *state, int32_t semaphore)
{
    return state->decls->semaphores.items[semaphore].limit == 1;
}

static void note_order(finding_list *finder, const run_state *state, const event *call)
{
    const index_list *held = &state->actors.items[call->actor].held;
    size_t count = held->count;
    if (count && call->kind == EVENT_TAKE && held->items[count - 1] == call->object)
        count--;
    if (count && admits_one(state, call->object))
        lock_order_note(&finder->order, call->actor, held->items, count, call->object, call->t_ns);
}

static void note_take(finding_list *finder, const run_state *state, const event *take)
{
    finding_actor *taker = &finder->actors.items[take->actor];
    finding_semaphore *token = &finder->semaphores.items[take->object];
    // A holder that nests its mutex has not got it again.
    token->takes += !state->semaphores.items[take->object].is_mutex || take->number == 1;
    token->taker = take->actor;
    if (!taker->is_waiting && token->thief == NONE) {
        token->thief = take->actor;
        token->theft_ns = take->t_ns;
    }
    // A call with a time limit backs off, and one that has waited was noted then.
    if (!taker->is_waiting && !take->value)
        note_order(finder, state, take);
    taker->woken_for = NONE;
}

static void note_empty_handed(finding_list *finder, const event *call)
{
    finding_actor *waiter = &finder->actors.items[call->actor];
    const finding_semaphore *token = &finder->semaphores.items[call->object];
    if (waiter->woken_for == call->object && token->thief != NONE && token->taker != NONE)
        finding_count_occasion(finder, finding_make(FINDING_TOKEN_TAKEN, token->theft_ns,
                                                    token->thief, call->actor, call->object));
    waiter->woken_for = NONE;
}

static void note_block(finding_list *finder, const run_state *state, const event *block)
{
    finding_actor *waiter = &finder->actors.items[block->actor];
    const finding_semaphore *token = &finder->semaphores.items[block->object];
    const declarations *decls = state->decls;
    if (waiter->is_waiting) {
        note_empty_handed(finder, block);
        return;
    }
    waiter->is_waiting = true;
    waiter->takes_before = token->takes;
    if (block->value == TIME_NEVER)
        note_order(finder, state, block);
    if (token->taker != NONE && token->taker != block->actor && admits_one(state, block->object) &&
        !semaphore_kind_is_mutex(decls->semaphores.items[block->object].kind) &&
        state_base_urgency(state, token->taker) < state_base_urgency(state, block->actor))
        finding_count_occasion(finder, finding_make(FINDING_SEMAPHORE_AS_LOCK, block->t_ns,
                                                    token->taker, block->actor, block->object));
}

static void note_give(finding_list *finder, const event *give)
{
    finder->actors.items[give->actor].giving = give->object;
    if (give->detail == RESULT_OK)
        finder->semaphores.items[give->object].taker = NONE;
    if (give->detail == RESULT_FULL)
        finding_count_occasion(
            finder, finding_make(FINDING_LOST_GIVE, give->t_ns, give->actor, NONE, give->object));
}

static void note_return(finding_list *finder, const event *call)
{
    finding_actor *caller = &finder->actors.items[call->actor];
    if (call->detail == RESULT_TIMEOUT)
        note_empty_handed(finder, call);
    caller->giving = caller->woken_for = NONE;
    caller->is_waiting = false;
}

static void count_passing(finding_list *finder, int64_t now_ns)
{
    if (finder->running != NONE && finder->actors.items[finder->running].runs_once)
        finder->passing_ns += now_ns - finder->counted_ns;
    finder->counted_ns = now_ns;
}

static void note_ready(finding_list *finder, int32_t actor, int64_t now_ns)
{
    count_passing(finder, now_ns);
    if (actor == NONE)
        return;
    finder->actors.items[actor].ready_since_ns = now_ns;
    finder->actors.items[actor].passing_before_ns = finder->passing_ns;
}

static void note_wake(finding_list *finder, const event *wake)
{
    note_ready(finder, wake->actor, wake->t_ns);
    if (wake->kind == EVENT_WAKE && wake->detail == WAKE_RETRY && wake->object != NONE) {
        finder->actors.items[wake->actor].woken_for = wake->object;
        finder->semaphores.items[wake->object].thief = NONE;
    }
}

static void note_run(finding_list *finder, const event *run)
{
    note_ready(finder, finder->running, run->t_ns);
    finder->running = run->actor;
}

// Starved if it has got nowhere for at least `patience_ns`.
static void check_starved(finding_list *finder, const run_state *state, int32_t task,
                          int64_t patience_ns)
{
    const actor_state *now = &state->actors.items[task];
    const finding_actor *history = &finder->actors.items[task];
    finding seen = finding_make(FINDING_STARVED, history->ready_since_ns, NONE, task, NONE);
    if (now->wants != NONE && state->decls->semaphores.items[now->wants].is_lock &&
        finder->semaphores.items[now->wants].takes >= history->takes_before + STARVING_TAKES) {
        seen.semaphore = now->wants;
        seen.t_ns = now->wants_since_ns;
    } else if (now->status != STATUS_READY || task == state->running) {
        return;
    } else if (!state->decls->actors.items[task].period_ns) {
        // Behind tasks that will end, its turn comes however early the run is stopped.
        count_passing(finder, state->now_ns);
        patience_ns += finder->passing_ns - history->passing_before_ns;
    }
    if (state->now_ns > seen.t_ns && state->now_ns - seen.t_ns >= patience_ns)
        record_stretch(finder, &seen, seen.t_ns, state->now_ns);
}

// A job that is merely late is a miss. One that has not moved for a period more is starved.
static int64_t patience_ns(const run_state *state, int32_t task)
{
    const declared_actor *declared = &state->decls->actors.items[task];
    if (declared->period_ns)
        return declared->deadline_ns + declared->period_ns;
    int64_t tick_ns = int64_min(state->decls->tick_ns, TIME_LIMIT_NS / STARVING_TICKS);
    return int64_max(int64_max(declared->deadline_ns, state->now_ns / 2 + 1),
                     STARVING_TICKS * tick_ns);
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

static void check_order(finding_list *finder, const run_state *state)
{
    index_list tokens = {0};
    for (size_t index = 0; index < state->semaphores.count; index++) {
        int32_t initial = state->decls->semaphores.items[index].initial;
        ARRAY_PUSH(tokens, initial > 1 ? initial : 1);
    }
    lock_order_find_cycles(&finder->order, &tokens, state->actors.count);
    free(tokens.items);
    for (size_t index = 0; index < finder->order.cycles.count; index++) {
        finding seen = finding_make(FINDING_LOCK_ORDER, 0, NONE, NONE, NONE);
        seen.cycle = &finder->order.cycles.items[index];
        seen.count = 1;
        seen.was_harmless = !has_deadlocked(state, seen.cycle);
        for (size_t link = 0; link < seen.cycle->count; link++)
            if (seen.cycle->items[link].t_ns > seen.t_ns)
                seen.t_ns = seen.cycle->items[link].t_ns;
        if (!seen.was_harmless || !is_guarded(state->decls, seen.cycle))
            ARRAY_PUSH(finder->found, (finding_record){seen, NONE});
    }
}

static int compare_records(const void *first, const void *second)
{
    const finding *one = first, *other = second;
    const int64_t keys[] = {one->t_ns - other->t_ns,
                            (int64_t)one->kind - other->kind,
                            one->actor - other->actor,
                            one->victim - other->victim,
                            one->semaphore - other->semaphore,
                            one->cycle && other->cycle ? one->cycle - other->cycle : 0};
    for (size_t index = 0; index < COUNT_OF(keys); index++)
        if (keys[index])
            return keys[index] < 0 ? -1 : 1;
    return 0;
}

// Only at the end is it known which semaphores of a C program are locks. Of two traps with one
// cause, the one that names it stands.
static bool stands(const finding_list *finder, const declarations *decls, const finding *seen)
{
    if (seen->semaphore == NONE)
        return true;
    bool is_lock = decls->semaphores.items[seen->semaphore].is_lock;
    const uint32_t *slots = finder->semaphores.items[seen->semaphore].slots;
    if (seen->kind == FINDING_SEMAPHORE_AS_LOCK || seen->kind == FINDING_NOT_OWNER)
        return is_lock;
    if (seen->kind == FINDING_LOST_GIVE)
        return !is_lock || !slots[FINDING_NOT_OWNER];
    if (seen->kind == FINDING_LATE_TOKEN)
        return !is_lock && !slots[FINDING_BACKLOG];
    return true;
}

static void finish(finding_list *finder, const run_state *state, end_reason reason)
{
    for (int32_t task = 0; (size_t)task < state->actors.count && reason != END_FAULT; task++)
        if (!state->decls->actors.items[task].is_interrupt)
            check_starved(finder, state, task, patience_ns(state, task));
    check_order(finder, state);
    finding_locks_finish(finder, state->decls);
    finding_tokens_finish(finder, state);
    size_t kept = 0;
    for (size_t index = 0; index < finder->found.count; index++) {
        if (stands(finder, state->decls, findings_at(finder, index)))
            finder->found.items[kept++] = finder->found.items[index];
    }
    finder->found.count = kept;
    if (kept)
        qsort(finder->found.items, kept, sizeof(finding_record), compare_records);
    finder->suspects.count = 0;
}

static void note_event(finding_list *finder, const run_state *state, const event *happened)
{
    switch ((event_kind)happened->kind) {
    case EVENT_CREATE:
        follow_declarations(finder, state);
        if (happened->actor != NONE)
            finder->actors.items[happened->actor].runs_once =
                state->decls->actors.items[happened->actor].runs_once;
        break;
    case EVENT_RUN:
        note_run(finder, happened);
        break;
    case EVENT_TAKE:
        note_take(finder, state, happened);
        break;
    case EVENT_GIVE:
        note_give(finder, happened);
        break;
    case EVENT_RETURN:
        note_return(finder, happened);
        break;
    case EVENT_BLOCK:
        note_block(finder, state, happened);
        break;
    case EVENT_WAKE:
    case EVENT_TIMEOUT:
        note_wake(finder, happened);
        break;
    case EVENT_MISS:
        if (state->decls->actors.items[happened->actor].period_ns)
            check_starved(finder, state, happened->actor, patience_ns(state, happened->actor));
        break;
    case EVENT_LOST:
        finding_count_occasion(finder, finding_make(FINDING_LOST_INTERRUPT, happened->t_ns,
                                                    happened->actor, NONE, NONE));
        break;
    case EVENT_END:
        finish(finder, state, (end_reason)happened->detail);
        break;
    default:
        break;
    }
}

void findings_add(finding_list *finder, const measures *figures, const event *happened)
{
    const run_state *state = &figures->state;
    const uint32_t watched =
        1U << EVENT_PRIORITY | 1U << EVENT_WAKE | 1U << EVENT_TAKE | 1U << EVENT_BLOCK;
    // Time can pass only after one of these, or after an event that leaves the schedule alone.
    const uint32_t settling = 1U << EVENT_RUN | 1U << EVENT_RETURN | 1U << EVENT_WAKE |
                              1U << EVENT_TIMEOUT | 1U << EVENT_PRIORITY | 1U << EVENT_BASE;
    if (finder->suspects.count && happened->t_ns > finder->suspected_ns)
        confirm_suspects(finder, happened->t_ns);
    note_event(finder, state, happened);
    finding_locks_watch(finder, state, happened);
    finding_tokens_watch(finder, state, happened);
    // A kernel with protocols always runs exactly what its protocol says.
    if (state->decls->kernel->has_protocols)
        return;
    if (watched >> happened->kind & 1U)
        finding_schedule_watch(finder, state, happened);
    if (settling >> happened->kind & 1U)
        finding_schedule_inspect(finder, state);
}
