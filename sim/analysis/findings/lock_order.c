#include "sim/analysis/findings/lock_order.h"

#include <stdlib.h>
#include <string.h>

enum {
    SEARCH_BUDGET = 4000000
};

static int32_t *bucket_of(const lock_order *order, const lock_pair *pair)
{
    uint32_t hash = ((uint32_t)pair->task * 7919U + (uint32_t)pair->held) * 104729U;
    hash = (hash + (uint32_t)pair->wanted) * 2654435761U;
    return &order->buckets.items[(uint64_t)hash * order->buckets.count >> 32U];
}

static void chain_edge(lock_order *order, size_t index)
{
    int32_t *bucket = bucket_of(order, &order->edges.items[index].pair);
    order->edges.items[index].next = *bucket;
    *bucket = (int32_t)index;
}

static void rehash(lock_order *order)
{
    size_t size = order->edges.count * 4 + 16;
    order->buckets.count = 0;
    while (order->buckets.count < size)
        ARRAY_PUSH(order->buckets, NONE);
    for (size_t index = 0; index < order->edges.count; index++)
        chain_edge(order, index);
}

static lock_edge *find_edge(const lock_order *order, const lock_pair *pair)
{
    for (int32_t index = *bucket_of(order, pair); index != NONE;) {
        lock_edge *edge = &order->edges.items[index];
        if (edge->pair.task == pair->task && edge->pair.held == pair->held &&
            edge->pair.wanted == pair->wanted)
            return edge;
        index = edge->next;
    }
    return NULL;
}

static bool is_among(int32_t lock, const int32_t *held, size_t count)
{
    for (size_t index = 0; index < count; index++)
        if (held[index] == lock)
            return true;
    return false;
}

static uint64_t set_of(size_t edge)
{
    return edge < 64 ? UINT64_C(1) << edge : 0;
}

// Returns the edge's index.
static size_t note_pair(lock_order *order, lock_pair pair, const int32_t *held, size_t count)
{
    if (order->edges.count >= order->buckets.count)
        rehash(order);
    lock_edge *known = find_edge(order, &pair);
    if (known) {
        for (size_t index = 0; index < LOCK_ORDER_DEPTH; index++)
            if (!is_among(known->always_held[index], held, count))
                known->always_held[index] = NONE;
        return (size_t)(known - order->edges.items);
    }
    lock_edge edge = {.pair = pair};
    for (size_t index = 0; index < LOCK_ORDER_DEPTH; index++)
        edge.always_held[index] = index < count ? held[index] : NONE;
    ARRAY_PUSH(order->edges, edge);
    chain_edge(order, order->edges.count - 1);
    return order->edges.count - 1;
}

uint64_t lock_order_note(lock_order *order, int32_t task, const int32_t *held, size_t held_count,
                         int32_t wanted, int64_t t_ns)
{
    size_t count = held_count < LOCK_ORDER_DEPTH ? held_count : LOCK_ORDER_DEPTH;
    held += held_count - count;
    if (is_among(wanted, held, count))
        return 0;
    uint64_t edges = 0;
    for (size_t index = 0; index < count; index++)
        edges |= set_of(
            note_pair(order, (lock_pair){task, held[index], wanted, t_ns, NONE}, held, count));
    return edges;
}

typedef struct {
    int32_t first_out; // the first edge that holds it
    int32_t entries;   // edges that want it
    int32_t holders;   // on the path
} search_lock;

typedef struct {
    int32_t next_out;
    bool is_done;
} search_edge;

typedef struct {
    lock_order *order;
    const int32_t *tokens;
    search_lock *locks;
    search_edge *edges;
    bool *task_is_on_path;
    index_list path;
    int64_t budget;
} search;

static const lock_pair *pair_at(const search *self, int32_t edge)
{
    return &self->order->edges.items[edge].pair;
}

static void link_edges(search *self, size_t lock_count)
{
    for (size_t lock = 0; lock < lock_count; lock++)
        self->locks[lock].first_out = NONE;
    for (int32_t edge = (int32_t)self->order->edges.count - 1; edge >= 0; edge--) {
        search_lock *held = &self->locks[pair_at(self, edge)->held];
        self->edges[edge].next_out = held->first_out;
        held->first_out = edge;
        self->locks[pair_at(self, edge)->wanted].entries++;
    }
}

// Sets aside what no cycle leads to. In a design with one order, that is everything.
static void peel(search *self, size_t lock_count)
{
    index_list roots = {0};
    for (size_t lock = 0; lock < lock_count; lock++)
        if (self->locks[lock].entries == 0)
            ARRAY_PUSH(roots, (int32_t)lock);
    while (roots.count) {
        int32_t edge = self->locks[roots.items[--roots.count]].first_out;
        for (; edge != NONE; edge = self->edges[edge].next_out) {
            self->edges[edge].is_done = true;
            if (--self->locks[pair_at(self, edge)->wanted].entries == 0)
                ARRAY_PUSH(roots, pair_at(self, edge)->wanted);
        }
    }
    free(roots.items);
}

static bool are_kept_apart(const lock_order *order, size_t one, size_t other)
{
    return order->occurred & set_of(one) && order->occurred & set_of(other) &&
           !(order->overlaps[one] & set_of(other)) && !(order->overlaps[other] & set_of(one));
}

static bool can_join(const search *self, int32_t edge)
{
    for (size_t index = 0; index < self->path.count && set_of((size_t)edge); index++)
        if (are_kept_apart(self->order, (size_t)edge, (size_t)self->path.items[index]))
            return false;
    const int32_t *held = self->order->edges.items[edge].always_held;
    for (size_t index = 0; index < LOCK_ORDER_DEPTH; index++)
        if (held[index] != NONE && self->locks[held[index]].holders >= self->tokens[held[index]])
            return false;
    return !self->task_is_on_path[pair_at(self, edge)->task];
}

static void count_holders(search *self, int32_t edge, int32_t change)
{
    const int32_t *held = self->order->edges.items[edge].always_held;
    for (size_t index = 0; index < LOCK_ORDER_DEPTH; index++)
        if (held[index] != NONE)
            self->locks[held[index]].holders += change;
    self->task_is_on_path[pair_at(self, edge)->task] = change > 0;
}

// Returns the first edge that could follow.
static int32_t join(search *self, int32_t edge)
{
    ARRAY_PUSH(self->path, edge);
    count_holders(self, edge, 1);
    return self->locks[pair_at(self, edge)->wanted].first_out;
}

// Returns the next edge that could stand in its place.
static int32_t leave(search *self)
{
    int32_t edge = self->path.items[--self->path.count];
    count_holders(self, edge, -1);
    return self->edges[edge].next_out;
}

static void keep_cycle(search *self)
{
    lock_cycle cycle = {0};
    for (size_t index = 0; index < self->path.count; index++) {
        ARRAY_PUSH(cycle, *pair_at(self, self->path.items[index]));
        self->edges[self->path.items[index]].is_done = true;
    }
    ARRAY_PUSH(self->order->cycles, cycle);
}

static void search_from(search *self, int32_t first)
{
    int32_t edge = join(self, first);
    for (; self->path.count && self->budget > 0; self->budget--) {
        if (edge == NONE) {
            edge = leave(self);
        } else if (!can_join(self, edge)) {
            edge = self->edges[edge].next_out;
        } else if (pair_at(self, edge)->wanted != pair_at(self, first)->held) {
            edge = join(self, edge);
        } else {
            join(self, edge);
            keep_cycle(self);
            break;
        }
    }
    while (self->path.count)
        leave(self);
}

bool lock_order_find_cycles(lock_order *order, const index_list *tokens, size_t task_count)
{
    if (order->edges.count < 2)
        return true;
    search self = {.order = order,
                   .tokens = tokens->items,
                   .locks = memory_zeroed(tokens->count, sizeof(search_lock)),
                   .edges = memory_zeroed(order->edges.count, sizeof(search_edge)),
                   .task_is_on_path = memory_zeroed(task_count, sizeof(bool)),
                   .budget = SEARCH_BUDGET};
    link_edges(&self, tokens->count);
    peel(&self, tokens->count);
    for (size_t edge = 0; edge < order->edges.count; edge++)
        if (!self.edges[edge].is_done)
            search_from(&self, (int32_t)edge);
    free(self.locks);
    free(self.edges);
    free(self.task_is_on_path);
    free(self.path.items);
    return self.budget > 0;
}

void lock_order_clear(lock_order *order)
{
    for (size_t index = 0; index < order->cycles.count; index++)
        free(order->cycles.items[index].items);
    order->cycles.count = order->edges.count = order->buckets.count = 0;
    if (order->occurred)
        memset(order->overlaps, 0, sizeof order->overlaps);
    order->occurred = order->spread = 0;
}

void lock_order_free(lock_order *order)
{
    lock_order_clear(order);
    free(order->cycles.items);
    free(order->edges.items);
    free(order->buckets.items);
    *order = (lock_order){0};
}
