#include "sim/analysis/findings/ordering.h"

enum {
    MOST_FOLLOWED = 256 // actors and semaphores; in a larger system nothing counts as kept apart
};

static bool is_too_large(const finding_list *self)
{
    return self->actors.count + self->semaphores.count > MOST_FOLLOWED;
}

static void forget(finding_list *self, uint64_t edges)
{
    for (size_t id = 0; id < self->actors.count; id++)
        self->actors.items[id].edges_before &= ~edges;
    for (size_t id = 0; id < self->semaphores.count; id++) {
        self->semaphores.items[id].order.of_first &= ~edges;
        self->semaphores.items[id].order.of_all &= ~edges;
    }
    self->order.spread &= ~edges;
}

void ordering_note_edges(finding_list *self, int32_t task, uint64_t edges)
{
    lock_order *order = &self->order;
    uint64_t unordered = order->occurred & ~self->actors.items[task].edges_before;
    for (uint64_t left = edges; left; left &= left - 1)
        order->overlaps[__builtin_ctzll(left)] |= unordered;
    if (order->spread & edges && !is_too_large(self))
        forget(self, edges);
    order->occurred |= edges;
    self->actors.items[task].edges_before |= edges;
}

void ordering_note_give(finding_list *self, const run_state *state, const event *give)
{
    signal_order *signal = &self->semaphores.items[give->object].order;
    uint64_t known = self->actors.items[give->actor].edges_before;
    // A task that passes a turnstile only hands on the token that it took.
    signal->is_shared |=
        signal->is_given && signal->giver != give->actor && signal->taker != give->actor;
    signal->is_fed_by_interrupt |= !state_is_task(state, give->actor);
    signal->has_lost |= give->detail != RESULT_OK;
    signal->is_given = true;
    signal->giver = give->actor;
    signal->taker = NONE;
    if (give->number <= 1 && give->detail == RESULT_OK)
        signal->of_first = signal->of_all = known;
    else if (give->detail == RESULT_OK)
        signal->of_all |= known;
    self->order.spread |= known;
}

// A take with a time limit could have gone on without the give. So could one that finds tokens from
// the start. A lock that is held across the wait was taken before it.
void ordering_note_take(finding_list *self, const run_state *state, const event *take)
{
    signal_order *signal = &self->semaphores.items[take->object].order;
    signal->taker = take->actor;
    if (!signal->of_all || take->value || state->actors.items[take->actor].held.count ||
        state->decls->semaphores.items[take->object].initial > 0)
        return;
    uint64_t learnt = take->number == 0 ? signal->of_all : signal->of_first;
    self->actors.items[take->actor].edges_before |= learnt;
    signal->carried |= learnt;
}

void ordering_note_create(finding_list *self, const run_state *state, const event *create)
{
    if (create->actor == NONE || !state_is_task(state, state->running))
        return;
    uint64_t known = self->actors.items[state->running].edges_before;
    self->actors.items[create->actor].edges_before = known;
    self->order.spread |= known;
}

// With other timing, a token that was to spare could have let the taker go on sooner.
void ordering_finish(finding_list *self, const run_state *state)
{
    uint64_t unsure = is_too_large(self) ? UINT64_MAX : 0;
    for (size_t id = 0; id < self->semaphores.count; id++) {
        const signal_order *signal = &self->semaphores.items[id].order;
        bool has_spare = signal->has_lost || state->semaphores.items[id].count > 0;
        if (signal->is_fed_by_interrupt || (signal->is_shared && has_spare))
            unsure |= signal->carried;
    }
    for (size_t edge = 0; edge < COUNT_OF(self->order.overlaps); edge++)
        self->order.overlaps[edge] |= unsure;
}
