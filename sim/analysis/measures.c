#include "sim/analysis/measures.h"

#include "sim/analysis/deadlock.h"

#include <stdlib.h>

void measures_reset(measures *figures, const cast *who)
{
    state_reset(&figures->state, who);
    figures->actors.count = figures->semaphores.count = figures->deadlock_ns.count = 0;
    figures->has_fault = figures->is_ranked = false;
    figures->end = END_CUT_SHORT;
    figures->events = figures->switches = 0;
}

void measures_free(measures *figures)
{
    state_free(&figures->state);
    free(figures->actors.items);
    free(figures->semaphores.items);
    free(figures->deadlock_ns.items);
    free(figures->by_urgency.items);
    free(figures->rank_of.items);
    free(figures->exposed.items);
    *figures = (measures){0};
}

static void keep_longest(int64_t *longest_ns, int64_t length_ns)
{
    if (length_ns > *longest_ns)
        *longest_ns = length_ns;
}

static void renew_exposure(measures *figures, int32_t id)
{
    if (!figures->is_ranked)
        return;
    const actor_state *task = &figures->state.actors.items[id];
    uint32_t rank = (uint32_t)figures->rank_of.items[id];
    uint64_t bit = UINT64_C(1) << rank % 64;
    if (state_has_job(task) &&
        (task->status == STATUS_READY || state_waits_for_lock(&figures->state, task)))
        figures->exposed.items[rank / 64] |= bit;
    else
        figures->exposed.items[rank / 64] &= ~bit;
}

static int32_t base_urgency(const measures *figures, int32_t id)
{
    return cast_urgency(figures->state.who, figures->state.actors.items[id].base);
}

// An insertion sort, since it mostly follows one change to an order that was right.
static void rank_actors(measures *figures)
{
    size_t count = figures->state.actors.count;
    index_list *order = &figures->by_urgency;
    while (order->count < count)
        ARRAY_PUSH(*order, (int32_t)order->count);
    for (size_t next = 1; next < count; next++) {
        int32_t id = order->items[next];
        size_t at = next;
        for (; at && base_urgency(figures, order->items[at - 1]) < base_urgency(figures, id); at--)
            order->items[at] = order->items[at - 1];
        order->items[at] = id;
    }
    ARRAY_RESIZE(figures->rank_of, count);
    for (figures->exposed.count = 0; figures->exposed.count * 64 < count;)
        ARRAY_PUSH(figures->exposed, 0);
    figures->is_ranked = true;
    for (size_t rank = 0; rank < count; rank++) {
        figures->rank_of.items[order->items[rank]] = (int32_t)rank;
        renew_exposure(figures, order->items[rank]);
    }
}

static void add_inversion(measures *figures, int32_t id, int64_t length_ns)
{
    job_inversion *inversion = &figures->actors.items[id].inversion;
    wait_cause cause = cause_of_wait(&figures->state, id);
    if (inversion->total_ns == 0) {
        inversion->job = figures->state.actors.items[id].jobs_closed;
        inversion->first_ns = figures->state.now_ns;
    }
    bool is_unbounded = cause.kind == CAUSE_UNBOUNDED, was_unbounded = inversion->unbounded_ns > 0;
    if (is_unbounded == was_unbounded ? length_ns > inversion->longest_ns : is_unbounded) {
        inversion->longest_ns = length_ns;
        inversion->longest = cause;
    }
    inversion->total_ns += length_ns;
    inversion->unbounded_ns += is_unbounded ? length_ns : 0;
    if (inversion->total_ns > figures->actors.items[id].worst_inversion.total_ns)
        figures->actors.items[id].worst_inversion = *inversion;
}

static void pass_time(measures *figures, int64_t length_ns)
{
    int32_t running = figures->state.running;
    if (running == NONE)
        return;
    figures->actors.items[running].cpu_ns += length_ns;
    if (!state_is_task(&figures->state, running))
        return;
    if (!figures->is_ranked)
        rank_actors(figures);
    uint32_t own_rank = (uint32_t)figures->rank_of.items[running];
    for (uint32_t word = 0; word <= own_rank / 64; word++) {
        for (uint64_t bits = figures->exposed.items[word]; bits; bits &= bits - 1) {
            int32_t id = figures->by_urgency.items[word * 64 + (uint32_t)__builtin_ctzll(bits)];
            if (id == running || base_urgency(figures, id) <= base_urgency(figures, running))
                return;
            add_inversion(figures, id, length_ns);
        }
    }
}

// The wait or hold may go on, and is then measured again.
static void measure_wait(measures *figures, int32_t id, int64_t now_ns)
{
    const actor_state *task = &figures->state.actors.items[id];
    if (task->wants != NONE)
        keep_longest(&figures->semaphores.items[task->wants].longest_wait_ns,
                     now_ns - task->wants_since_ns);
}

static void measure_hold(measures *figures, int32_t id, int64_t now_ns)
{
    const semaphore_state *lock = &figures->state.semaphores.items[id];
    if (lock->holds.count)
        keep_longest(&figures->semaphores.items[id].longest_hold_ns,
                     now_ns - lock->holds.items[0].since_ns);
}

static void create(measures *figures, const event *happened)
{
    while ((int64_t)figures->actors.count <= happened->actor)
        ARRAY_PUSH(figures->actors, (actor_measures){.worst_response_ns = NONE});
    while ((int64_t)figures->semaphores.count <= happened->object)
        ARRAY_PUSH(figures->semaphores, (semaphore_measures){0});
    if (happened->actor != NONE) {
        figures->is_ranked = false;
        figures->by_urgency.count = 0;
    }
}

static void give(measures *figures, const event *happened)
{
    semaphore_measures *semaphore = &figures->semaphores.items[happened->object];
    measure_hold(figures, happened->object, happened->t_ns);
    semaphore->gives += happened->detail == RESULT_OK;
    if (happened->detail == RESULT_FULL && semaphore->lost_gives++ == 0)
        semaphore->first_lost_ns = happened->t_ns;
}

static void close_job(measures *figures, const event *happened)
{
    const actor_state *state = &figures->state.actors.items[happened->actor];
    actor_measures *task = &figures->actors.items[happened->actor];
    if (task->inversion.total_ns)
        task->inversion = (job_inversion){0};
    if (happened->kind != EVENT_COMPLETE || !state_has_job(state))
        return;
    task->jobs++;
    if (happened->t_ns - state->release_ns > task->worst_response_ns) {
        task->worst_response_ns = happened->t_ns - state->release_ns;
        task->worst_job = state->jobs_closed;
        task->worst_release_ns = state->release_ns;
    }
}

static void end(measures *figures, const event *happened)
{
    const run_state *state = &figures->state;
    figures->end = (end_reason)happened->detail;
    bool *is_stuck = memory_zeroed(state->actors.count, sizeof(bool));
    deadlock_find_stuck(state, figures->end == END_FINISHED || figures->end == END_DEADLOCK,
                        is_stuck);
    for (int32_t id = 0; (size_t)id < state->actors.count; id++) {
        const actor_state *task = &state->actors.items[id];
        figures->actors.items[id].unfinished = task->jobs_released - task->jobs_closed;
        figures->actors.items[id].is_stuck = is_stuck[id];
        measure_wait(figures, id, happened->t_ns);
    }
    free(is_stuck);
    for (int32_t id = 0; (size_t)id < state->semaphores.count; id++)
        measure_hold(figures, id, happened->t_ns);
}

static void count_before(measures *figures, const event *happened)
{
    switch (happened->kind) {
    case EVENT_CREATE:
        create(figures, happened);
        break;
    case EVENT_RUN:
        figures->switches++;
        break;
    case EVENT_TAKE:
        figures->semaphores.items[happened->object].takes++;
        measure_wait(figures, happened->actor, happened->t_ns);
        break;
    case EVENT_GIVE:
        give(figures, happened);
        break;
    case EVENT_RESET:
    case EVENT_DELETE:
        measure_hold(figures, happened->object, happened->t_ns);
        break;
    case EVENT_RETURN:
        if (happened->detail == RESULT_TIMEOUT)
            figures->semaphores.items[happened->object].timeouts++;
        measure_wait(figures, happened->actor, happened->t_ns);
        break;
    case EVENT_WAKE:
    case EVENT_TIMEOUT:
    case EVENT_EXIT:
        measure_wait(figures, happened->actor, happened->t_ns);
        break;
    case EVENT_COMPLETE:
    case EVENT_WITHDRAW:
        close_job(figures, happened);
        break;
    case EVENT_MISS:
        if (figures->actors.items[happened->actor].misses++ == 0)
            figures->actors.items[happened->actor].first_miss_ns = happened->t_ns;
        break;
    case EVENT_RAISE:
        figures->actors.items[happened->actor].raised++;
        break;
    case EVENT_LOST:
        figures->actors.items[happened->actor].raised++;
        if (figures->actors.items[happened->actor].lost++ == 0)
            figures->actors.items[happened->actor].first_lost_ns = happened->t_ns;
        break;
    case EVENT_BASE:
    case EVENT_UPDATE:
        figures->is_ranked = false;
        break;
    case EVENT_DEADLOCK:
        while (figures->deadlock_ns.count <= (size_t)happened->number)
            ARRAY_PUSH(figures->deadlock_ns, happened->t_ns);
        break;
    case EVENT_FAULT:
        figures->has_fault = true;
        figures->fault = *happened;
        break;
    case EVENT_END:
        end(figures, happened);
        break;
    default:
        break;
    }
}

void measures_add(measures *figures, const event *happened)
{
    const uint32_t changes_exposure = 1U << EVENT_BLOCK | 1U << EVENT_TIMEOUT | 1U << EVENT_SLEEP |
                                      1U << EVENT_WAKE | 1U << EVENT_EXIT | 1U << EVENT_RELEASE |
                                      1U << EVENT_COMPLETE | 1U << EVENT_WITHDRAW;
    figures->events++;
    if (happened->t_ns > figures->state.now_ns)
        pass_time(figures, happened->t_ns - figures->state.now_ns);
    count_before(figures, happened);
    state_apply(&figures->state, happened);
    if (changes_exposure >> happened->kind & 1)
        renew_exposure(figures, happened->actor);
}
