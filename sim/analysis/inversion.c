#include "sim/analysis/inversion.h"

#include "sim/support/host.h"

#include <stdlib.h>
#include <string.h>

static int compare_priority(const void *left, const void *right, void *state)
{
    int32_t one = state_base_urgency(state, *(const int32_t *)left);
    int32_t other = state_base_urgency(state, *(const int32_t *)right);
    return (one < other) - (one > other);
}

void inversion_expose(measures *figures, int32_t task, bool is_exposed)
{
    if (!figures->is_ranked)
        return;
    size_t rank = figures->actors.items[task].rank;
    uint64_t *word = &figures->exposed.items[rank / 64];
    uint64_t bit = UINT64_C(1) << rank % 64;
    *word = is_exposed ? *word | bit : *word & ~bit;
}

static void rank_actors(measures *figures)
{
    const run_state *state = &figures->state;
    index_list *order = &figures->by_priority;
    while (order->count < state->actors.count)
        ARRAY_PUSH(*order, (int32_t)order->count);
    host_sort(order->items, order->count, sizeof(int32_t), compare_priority, &figures->state);
    ARRAY_RESIZE(figures->exposed, order->count / 64 + 1);
    memset(figures->exposed.items, 0, figures->exposed.count * sizeof(uint64_t));
    figures->is_ranked = true;
    for (size_t rank = 0, first_equal = 0; rank < order->count; rank++) {
        int32_t id = order->items[rank];
        const actor_state *task = &state->actors.items[id];
        if (task->base != state->actors.items[order->items[first_equal]].base)
            first_equal = rank;
        figures->actors.items[id].rank = rank;
        figures->actors.items[id].higher_count = first_equal;
        inversion_expose(figures, id,
                         !task->is_interrupt && (task->status == STATUS_READY || task->is_overdue ||
                                                 state_waits_for_lock(state, task)));
    }
}

static void count_inverted(inverted_jobs *jobs, int64_t t_ns)
{
    if (jobs->count++ == 0)
        jobs->first_ns = t_ns;
}

static void add_inversion(measures *figures, int32_t id, int64_t length_ns)
{
    wait_cause cause = cause_of_wait(&figures->state, id);
    if (!cause.is_inversion)
        return;
    actor_measures *task = &figures->actors.items[id];
    job_inversion *inversion = &task->inversion;
    if (inversion->total_ns == 0) {
        count_inverted(&task->inverted, figures->state.now_ns);
        inversion->job = figures->state.actors.items[id].jobs_closed;
        inversion->first_ns = figures->state.now_ns;
    }
    if (inversion->latest_end_ns != figures->state.now_ns ||
        !cause_is_same(&inversion->latest, &cause))
        inversion->latest_ns = 0;
    inversion->latest = cause;
    inversion->latest_ns += length_ns;
    inversion->latest_end_ns = figures->state.now_ns + length_ns;
    bool is_unbounded = cause.kind == CAUSE_UNBOUNDED, was_unbounded = inversion->unbounded_ns > 0;
    if (is_unbounded == was_unbounded ? inversion->latest_ns > inversion->longest_ns
                                      : is_unbounded) {
        inversion->longest_ns = inversion->latest_ns;
        inversion->longest = cause;
    }
    inversion->total_ns += length_ns;
    inversion->unbounded_ns += is_unbounded ? length_ns : 0;
    if (is_unbounded && !was_unbounded)
        count_inverted(&task->unbounded, inversion->first_ns);
    if (inversion->total_ns > task->worst_inversion.total_ns)
        task->worst_inversion = *inversion;
    if (inversion->unbounded_ns && inversion->total_ns > task->worst_unbounded.total_ns)
        task->worst_unbounded = *inversion;
}

void inversion_pass_time(measures *figures, int64_t length_ns)
{
    if (!figures->is_ranked)
        rank_actors(figures);
    size_t higher_count = figures->actors.items[figures->state.running].higher_count;
    for (size_t first = 0; first < higher_count; first += 64) {
        for (uint64_t bits = figures->exposed.items[first / 64]; bits; bits &= bits - 1) {
            size_t rank = first + (size_t)__builtin_ctzll(bits);
            if (rank >= higher_count)
                return;
            add_inversion(figures, figures->by_priority.items[rank], length_ns);
        }
    }
}
