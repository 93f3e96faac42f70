#include "sim/analysis/inversion.h"

#include "kernel/hot.h"

#include <string.h>

void inversion_add_actor(measures *figures)
{
    int32_t id = (int32_t)figures->by_urgency.count;
    ARRAY_PUSH(figures->by_urgency, id);
    figures->actors.items[id].place.word = &figures->unranked;
    figures->first_word = NULL;
}

INLINED void inversion_expose(measures *figures, const actor_measures *task, bool is_exposed)
{
    const exposure *own = &task->place;
    if (!is_exposed) {
        *own->word &= ~own->bit;
        return;
    }
    *own->word |= own->bit;
    if (RARELY((uintptr_t)own->word < (uintptr_t)figures->first_word))
        figures->first_word = own->word;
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
    ARRAY_RESIZE(figures->exposed, order->count / 64 + 1);
    memset(figures->exposed.items, 0, figures->exposed.count * sizeof(uint64_t));
    figures->first_word = figures->exposed.items;
    for (size_t rank = 0; rank < order->count; rank++) {
        int32_t id = order->items[rank];
        const actor_state *task = &state->actors.items[id];
        uint64_t bit = UINT64_C(1) << rank % 64;
        figures->actors.items[id].place =
            (exposure){&figures->exposed.items[rank / 64], bit, bit - 1};
        inversion_expose(figures, &figures->actors.items[id],
                         !task->is_interrupt &&
                             (task->status == STATUS_READY || state_waits_for_lock(state, task)));
    }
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
    if (!figures->first_word)
        rank_actors(figures);
    const uint64_t *own_word = figures->actors.items[running].place.word;
    while (figures->first_word < own_word && !*figures->first_word)
        figures->first_word++;
    for (const uint64_t *word = figures->first_word; word <= own_word; word++) {
        const int32_t *ids = &figures->by_urgency.items[(word - figures->exposed.items) * 64];
        for (uint64_t bits = *word; bits; bits &= bits - 1) {
            int32_t id = ids[__builtin_ctzll(bits)];
            if (state_base_urgency(state, id) <= state_base_urgency(state, running))
                return;
            add_inversion(figures, id, length_ns);
        }
    }
}

INLINED void inversion_pass_time(measures *figures, int64_t length_ns)
{
    const exposure *own = &figures->actors.items[figures->state.running].place;
    if (RARELY(own->word != figures->first_word || *own->word & own->more_urgent))
        find_sufferers(figures, length_ns);
}
