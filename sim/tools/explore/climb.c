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
                    .chance = {hash_mix(hash_mix(seed) + (uint64_t)part.index)},
                    .is_begun = part.index > 0 || grid->is_open,
                    .tried = memory_zeroed(slots, sizeof *self->tried),
                    .tried_mask = slots - 1};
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

const axis *climb_any_axis(dice *chance, const space *grid)
{
    const axis *along = NULL;
    do
        along = &grid->axes.items[dice_pick(chance, grid->axes.count)];
    while (along->times > 1 && !dice_one_in(chance, along->times));
    return along;
}

// The grid has the ends of each range, where the worst case often is.
int64_t climb_any_value(dice *chance, const axis *along)
{
    if (along->grain == 0 || dice_roll(chance, 4) == 0)
        return axis_value(along, dice_roll(chance, along->count));
    return axis_spot(along, dice_roll(chance, axis_width(along)));
}

// Probes tell nothing about the worst case, so few runs are spent on them.
static void pick_at_random(climb *self, int64_t *point)
{
    bool may_probe = dice_roll(&self->chance, 4) == 0;
    for (size_t i = 0; i < self->grid->axes.count; i++) {
        const axis *along = &self->grid->axes.items[i];
        point[i] =
            along->is_probe && !may_probe ? along->original : climb_any_value(&self->chance, along);
        if (along->times > 1 && along->time == along->times - 1 && dice_one_in(&self->chance, 2))
            space_pick_always(self->grid, point, i);
    }
}

// A step of any size is as likely as one of half that size, so it serves both to find a hill and
// to reach its top.
static int64_t step_along(climb *self, const axis *along, int64_t value)
{
    int bits = 64 - __builtin_clzll((unsigned long long)axis_width(along));
    int64_t length = 1 + dice_roll(&self->chance, INT64_C(1) << dice_roll(&self->chance, bits));
    int64_t number = axis_spot_near(along, value);
    number += dice_roll(&self->chance, 2) == 0 ? length : -length;
    return axis_spot(along, int64_clamp(number, 0, axis_width(along) - 1));
}

// The worst cases are mostly those in which one thing comes just as another does.
static int64_t line_up(climb *self, const axis *along, const int64_t *point)
{
    int64_t other = dice_roll(&self->chance, (int64_t)self->grid->axes.count);
    const axis *leader = &self->grid->axes.items[other];
    if (along->kind != AXIS_START || leader->kind != AXIS_START || leader == along)
        return climb_any_value(&self->chance, along);
    return axis_spot(along, axis_spot_near(along, point[other]));
}

static void change(climb *self, int64_t *point)
{
    do {
        const axis *along = climb_any_axis(&self->chance, self->grid);
        size_t chosen = (size_t)(along - self->grid->axes.items);
        point[chosen] = dice_roll(&self->chance, 4) == 0 ? line_up(self, along, point)
                                                         : step_along(self, along, point[chosen]);
        if (along->times > 1 && dice_one_in(&self->chance, 3))
            space_pick_always(self->grid, point, chosen);
    } while (dice_roll(&self->chance, 2) == 0);
}

// Three times in four, the worst run so far by one of the measures.
static const int64_t *pick_parent(climb *self, const tally *so_far)
{
    int64_t count = (int64_t)trial_measure_count(self->grid);
    if (count == 0 || dice_roll(&self->chance, 4) == 0)
        return NULL;
    size_t measure = (size_t)dice_roll(&self->chance, count);
    if (so_far->worst[measure].seen.value <= 0)
        measure -= measure % 2;
    return so_far->worst[measure].point;
}

void climb_next(climb *self, const tally *so_far, int64_t *point)
{
    if (!self->is_begun) {
        self->is_begun = true;
        space_point_at(self->grid, 0, point);
        is_new(self, point);
        return;
    }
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
