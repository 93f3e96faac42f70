#include "sim/analysis/inversion.h"

#include "sim/support/hot.h"

void inversion_add_actor(measures *figures)
{
    int32_t id = (int32_t)figures->by_urgency.count;
    ARRAY_PUSH(figures->by_urgency, id);
    ARRAY_PUSH(figures->rank_of, id);
    if (id % 64 == 0)
        ARRAY_PUSH(figures->exposed, 0);
    figures->first_word = 0;
    figures->is_ranked = false;
}

INLINED void inversion_expose(measures *figures, int32_t task, bool is_exposed)
{
    uint32_t rank = (uint32_t)figures->rank_of.items[task];
    if (!is_exposed) {
        figures->exposed.items[rank / 64] &= ~(UINT64_C(1) << rank % 64);
        return;
    }
    figures->exposed.items[rank / 64] |= UINT64_C(1) << rank % 64;
    if (RARELY(rank / 64 < figures->first_word))
        figures->first_word = rank / 64;
}

// An insertion sort, since it mostly follows one change to an order that was right.
static void rank_actors(measures *figures)
{
    const run_state *state = &figures->state;
    index_list *order = &figures->by_urgency;
    for (size_t next = 1; next < order->count; next++) {
        int32_t id = order->items[next];
        size_t at = next;
        for (;
             at && state_base_urgency(state, order->items[at - 1]) < state_base_urgency(state, id);
             at--)
            order->items[at] = order->items[at - 1];
        order->items[at] = id;
    }
    for (size_t rank = 0; rank < order->count; rank++) {
        int32_t id = order->items[rank];
        const actor_state *task = &state->actors.items[id];
        figures->rank_of.items[id] = (int32_t)rank;
        inversion_expose(figures, id,
                         !task->is_interrupt &&
                             (task->status == STATUS_READY || state_waits_for_lock(state, task)));
    }
    figures->is_ranked = true;
}

static void add_inversion(measures *figures, int32_t id, int64_t length_ns)
{
    wait_cause cause = cause_of_wait(&figures->state, id);
    if (!cause.is_inversion)
        return;
    job_inversion *inversion = &figures->actors.items[id].inversion;
    if (inversion->total_ns == 0) {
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
    if (inversion->total_ns > figures->actors.items[id].worst_inversion.total_ns)
        figures->actors.items[id].worst_inversion = *inversion;
}

static APART void find_sufferers(measures *figures, int64_t length_ns)
{
    const run_state *state = &figures->state;
    int32_t running = state->running;
    if (length_ns == 0 || !state_is_task(state, running))
        return;
    if (!figures->is_ranked)
        rank_actors(figures);
    uint32_t own_rank = (uint32_t)figures->rank_of.items[running];
    while (figures->first_word < own_rank / 64 && !figures->exposed.items[figures->first_word])
        figures->first_word++;
    for (uint32_t word = figures->first_word; word <= own_rank / 64; word++) {
        for (uint64_t bits = figures->exposed.items[word]; bits; bits &= bits - 1) {
            int32_t id = figures->by_urgency.items[word * 64 + (uint32_t)__builtin_ctzll(bits)];
            if (state_base_urgency(state, id) <= state_base_urgency(state, running))
                return;
            add_inversion(figures, id, length_ns);
        }
    }
}

INLINED void inversion_pass_time(measures *figures, int64_t length_ns)
{
    uint64_t bits = figures->exposed.items[figures->first_word];
    bool runs_first = bits && (int32_t)figures->first_word * 64 + __builtin_ctzll(bits) ==
                                  figures->rank_of.items[figures->state.running];
    if (RARELY(!runs_first || !figures->is_ranked))
        find_sufferers(figures, length_ns);
}
