#include "sim/tools/explore/climb.h"

#include "sim/support/hash.h"
#include "sim/support/numbers.h"

#include <stdlib.h>

enum {
    MOST_REMEMBERED = 1 << 22,
    SLOTS_SEARCHED = 8,
    TRIES_NEARBY = 4,
    MOST_TRIES = 32,
};

void climb_start(climb *self, const space *grid, uint64_t seed, shard part, int64_t runs)
{
    size_t slots = 1024;
    while (slots < MOST_REMEMBERED && (int64_t)slots / 4 < runs)
        slots *= 2;
    *self = (climb){.grid = grid,
                    .part = part,
                    .state = hash_mix(hash_mix(seed) + (uint64_t)part.index),
                    .next_hint = (size_t)part.index,
                    .tried = memory_zeroed(slots, sizeof *self->tried),
                    .tried_mask = slots - 1};
}

static int64_t draw(climb *self, int64_t below)
{
    return (int64_t)(hash_mix(self->state++) % (uint64_t)below);
}

// Remembers the point too.
static bool is_new(climb *self, const int64_t *point)
{
    uint64_t hash = 0;
    for (size_t i = 0; i < self->grid->axes.count; i++)
        hash = hash_mix(hash ^ (uint64_t)point[i]);
    uint64_t *slot = NULL;
    for (size_t i = 0; i < SLOTS_SEARCHED && (!slot || *slot != 0); i++) {
        slot = &self->tried[(hash + i) & self->tried_mask];
        if (*slot == hash)
            return false;
    }
    *slot = hash;
    return true;
}

static bool take_hint(climb *self, int64_t *point)
{
    const space *grid = self->grid;
    while (self->next_hint <= grid->hints.count / grid->axes.count) {
        if (self->next_hint == 0)
            space_point_at(grid, 0, point);
        else
            space_copy_point(grid, point,
                             &grid->hints.items[(self->next_hint - 1) * grid->axes.count]);
        self->next_hint += (size_t)self->part.count;
        if (is_new(self, point))
            return true;
    }
    return false;
}

// Probes tell nothing about the worst case, so few runs are spent on them.
static void pick_at_random(climb *self, int64_t *point)
{
    bool may_probe = draw(self, 4) == 0;
    for (size_t i = 0; i < self->grid->axes.count; i++) {
        const axis *along = &self->grid->axes.items[i];
        point[i] = along->is_probe && !may_probe ? along->home : draw(self, along->count);
    }
}

// A step of any size is as likely as one of half that size, so it serves both to find a hill and
// to reach its top.
static int64_t step_along(climb *self, const axis *along, int64_t index)
{
    int bits = 64 - __builtin_clzll((unsigned long long)along->count);
    int64_t length = 1 + draw(self, INT64_C(1) << draw(self, bits));
    index += draw(self, 2) == 0 ? length : -length;
    return int64_clamp(index, 0, along->count - 1);
}

// The worst cases are mostly those in which one thing comes just as another does.
static int64_t line_up(climb *self, const axis *along, const int64_t *point)
{
    int64_t other = draw(self, (int64_t)self->grid->axes.count);
    const axis *leader = &self->grid->axes.items[other];
    if (along->kind != AXIS_START || leader->kind != AXIS_START || leader == along)
        return draw(self, along->count);
    return axis_nearest(along, axis_value(leader, point[other]));
}

static void change(climb *self, int64_t *point)
{
    do {
        int64_t chosen = draw(self, (int64_t)self->grid->axes.count);
        const axis *along = &self->grid->axes.items[chosen];
        point[chosen] = draw(self, 4) == 0 ? line_up(self, along, point)
                                           : step_along(self, along, point[chosen]);
    } while (draw(self, 2) == 0);
}

// Three times in four, the worst run so far by one of the measures.
static const int64_t *pick_parent(climb *self, const tally *so_far)
{
    int64_t count = (int64_t)trial_measure_count(self->grid->plan);
    if (count == 0 || draw(self, 4) == 0)
        return NULL;
    size_t measure = (size_t)draw(self, count);
    if (so_far->worst[measure].value <= 0)
        measure -= measure % 2;
    return so_far->worst[measure].point;
}

void climb_next(climb *self, const tally *so_far, int64_t *point)
{
    if (take_hint(self, point))
        return;
    for (int tries = 0; tries < MOST_TRIES; tries++) {
        const int64_t *parent = tries < TRIES_NEARBY ? pick_parent(self, so_far) : NULL;
        if (parent) {
            space_copy_point(self->grid, point, parent);
            change(self, point);
        } else {
            pick_at_random(self, point);
        }
        if (is_new(self, point))
            return;
    }
}

void climb_free(climb *self)
{
    free(self->tried);
}
