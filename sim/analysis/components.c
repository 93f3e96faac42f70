// Tarjan's algorithm, with a stack of its own, since a chain can be thousands of tasks long.
#include "sim/analysis/components.h"

#include <stdlib.h>

typedef struct {
    size_t order, lowest; // from 1; 0 until it is found
    size_t next_edge;
    bool is_open, has_loop;
} node;

typedef struct {
    const index_list *edges;
    node *nodes;
    index_list path, open;
    size_t found;
    int32_t *roots;
} search;

static void enter(search *self, int32_t id)
{
    self->found++;
    self->nodes[id] = (node){.order = self->found, .lowest = self->found, .is_open = true};
    ARRAY_PUSH(self->path, id);
    ARRAY_PUSH(self->open, id);
}

static void close_component(search *self, int32_t root)
{
    bool has_cycle = self->nodes[root].has_loop || self->open.items[self->open.count - 1] != root;
    for (int32_t member = NONE; member != root;) {
        member = self->open.items[--self->open.count];
        self->nodes[member].is_open = false;
        self->roots[member] = has_cycle ? root : NONE;
    }
}

// An edge to a new node is looked at twice: on the way there, and on the way back.
static void advance(search *self)
{
    int32_t id = self->path.items[self->path.count - 1];
    node *here = &self->nodes[id];
    if (here->next_edge == self->edges[id].count) {
        self->path.count--;
        if (here->lowest == here->order)
            close_component(self, id);
        return;
    }
    int32_t to = self->edges[id].items[here->next_edge];
    const node *there = &self->nodes[to];
    if (!there->order) {
        enter(self, to);
        return;
    }
    here->has_loop |= to == id;
    if (there->is_open && there->lowest < here->lowest)
        here->lowest = there->lowest;
    here->next_edge++;
}

int32_t *components_with_cycles(const index_list *edges, size_t count)
{
    search self = {.edges = edges,
                   .nodes = memory_zeroed(count, sizeof(node)),
                   .roots = memory_zeroed(count, sizeof(int32_t))};
    for (int32_t id = 0; (size_t)id < count; id++) {
        if (!self.nodes[id].order)
            enter(&self, id);
        while (self.path.count)
            advance(&self);
    }
    free(self.nodes);
    free(self.path.items);
    free(self.open.items);
    return self.roots;
}
