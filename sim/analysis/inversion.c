#include "sim/analysis/inversion.h"

#include <stdlib.h>
#include <string.h>

// The last two bits of busy_words. The first is always set, and stands for all further words.
enum {
    LATE_WORD = 62
};
#define STALE_ORDER (UINT64_C(1) << 63)

void inversion_forget_order(measures *figures)
{
    figures->busy_words |= STALE_ORDER;
}

void inversion_add_actor(measures *figures)
{
    int32_t id = (int32_t)figures->by_urgency.count;
    ARRAY_PUSH(figures->by_urgency, id);
    figures->actors.items[id].place =
        (exposure){.word = &figures->unranked, .urgent_words = STALE_ORDER};
    inversion_forget_order(figures);
}

void inversion_expose(measures *figures, const actor_measures *task, bool is_exposed)
{
    const exposure *own = &task->place;
    if (is_exposed) {
        *own->word |= own->bit;
        figures->busy_words |= own->word_bit;
    } else {
        *own->word &= ~own->bit;
        figures->busy_words &= ~(*own->word ? 0 : own->word_bit);
    }
}

static uint64_t first_bits(size_t count)
{
    return (UINT64_C(1) << count) - 1;
}

// The first `urgent_count` ranks are those of more urgent tasks.
static exposure place_of(const measures *figures, size_t rank, size_t urgent_count)
{
    size_t word = rank / 64;
    size_t words_before = urgent_count / 64 < word ? (urgent_count + 63) / 64 : word;
    return (exposure){.word = &figures->exposed.items[word],
                      .bit = UINT64_C(1) << rank % 64,
                      .word_bit = word < LATE_WORD ? UINT64_C(1) << word : 0,
                      .urgent_bits = urgent_count / 64 == word ? first_bits(urgent_count % 64) : 0,
                      .urgent_words = words_before > LATE_WORD
                                          ? UINT64_MAX
                                          : first_bits(words_before) | STALE_ORDER};
}

static int compare_urgency(const void *left, const void *right, void *state)
{
    int32_t one = state_base_urgency(state, *(const int32_t *)left);
    int32_t other = state_base_urgency(state, *(const int32_t *)right);
    return (one < other) - (one > other);
}

static void rank_actors(measures *figures)
{
    const run_state *state = &figures->state;
    index_list *order = &figures->by_urgency;
    qsort_r(order->items, order->count, sizeof(int32_t), compare_urgency, &figures->state);
    ARRAY_RESIZE(figures->exposed, order->count / 64 + 1);
    memset(figures->exposed.items, 0, figures->exposed.count * sizeof(uint64_t));
    figures->busy_words = UINT64_C(1) << LATE_WORD;
    for (size_t rank = 0, first_equal = 0; rank < order->count; rank++) {
        int32_t id = order->items[rank];
        const actor_state *task = &state->actors.items[id];
        if (task->base != state->actors.items[order->items[first_equal]].base)
            first_equal = rank;
        figures->actors.items[id].place = place_of(figures, rank, first_equal);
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

static void find_sufferers(measures *figures, int64_t length_ns)
{
    const run_state *state = &figures->state;
    int32_t running = state->running;
    if (length_ns == 0 || !state_is_task(state, running))
        return;
    if (figures->busy_words & STALE_ORDER)
        rank_actors(figures);
    size_t last = (size_t)(figures->actors.items[running].place.word - figures->exposed.items);
    for (size_t word = (size_t)__builtin_ctzll(figures->busy_words); word <= last; word++) {
        const int32_t *ids = &figures->by_urgency.items[word * 64];
        for (uint64_t bits = figures->exposed.items[word]; bits; bits &= bits - 1) {
            int32_t id = ids[__builtin_ctzll(bits)];
            if (state_base_urgency(state, id) <= state_base_urgency(state, running))
                return;
            add_inversion(figures, id, length_ns);
        }
    }
}

void inversion_pass_time(measures *figures, int64_t length_ns)
{
    const exposure *own = &figures->actors.items[figures->state.running].place;
    if ((figures->busy_words & own->urgent_words) | (*own->word & own->urgent_bits))
        find_sufferers(figures, length_ns);
}
