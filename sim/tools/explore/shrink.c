#include "sim/tools/explore/shrink.h"

#include <stdlib.h>

enum {
    NEAREST_TRIED = 64
};

typedef struct {
    trial *attempt;
    const space *grid;
    const flaw *sought; // or NULL, and then `measure` must keep the record's value
    size_t measure;
    record *best;
    int64_t *point; // the one to try next
    int64_t runs_left;
} shrinker;

static bool still_shows(shrinker *self)
{
    const run_options *options = &self->attempt->options;
    self->runs_left--;
    if ((options->should_stop && options->should_stop(options->stop_context, 0)) ||
        !trial_run(self->attempt, self->point)) {
        self->runs_left = 0;
        return false;
    }
    return self->sought ? trial_has_flaw(self->attempt, *self->sought)
                        : trial_measure(self->attempt, self->measure) == self->best->value;
}

// Keeps the point if it is nearer and will do. Either way the next try begins from the best.
static bool try_point(shrinker *self)
{
    int64_t distance = space_distance(self->grid, self->point);
    bool is_better = distance < self->best->distance && self->runs_left > 0 && still_shows(self);
    if (is_better) {
        self->best->distance = distance;
        space_copy_point(self->grid, self->best->point, self->point);
    }
    space_copy_point(self->grid, self->point, self->best->point);
    return is_better;
}

static bool try_index(shrinker *self, size_t moved, int64_t index)
{
    if (index < 0 || index >= self->grid->axes.items[moved].count)
        return false;
    self->point[moved] = index;
    return try_point(self);
}

static void restore_axis(shrinker *self, size_t moved)
{
    try_index(self, moved, self->grid->axes.items[moved].home);
}

// What matters is mostly how starts lie to each other, so one goes home and the others follow.
static void restore_together(shrinker *self, size_t moved)
{
    const axis *leader = &self->grid->axes.items[moved];
    if (leader->kind != AXIS_START)
        return;
    int64_t shift_ns = axis_value(leader, leader->home) - axis_value(leader, self->point[moved]);
    for (int all = 0; all <= 1 && self->point[moved] != leader->home; all++) {
        for (size_t i = 0; i < self->grid->axes.count; i++) {
            const axis *along = &self->grid->axes.items[i];
            if (along->kind == AXIS_START && (all || self->point[i] != along->home))
                self->point[i] = axis_nearest(along, axis_value(along, self->point[i]) + shift_ns);
        }
        try_point(self);
    }
}

// The values that show it need not lie side by side, so the nearest are tried one by one first.
static void approach(shrinker *self, size_t moved)
{
    int64_t home = self->grid->axes.items[moved].home;
    for (int64_t away = 1; away <= NEAREST_TRIED; away++)
        if (try_index(self, moved, home - away) || try_index(self, moved, home + away))
            return;
    for (int64_t leap = (home - self->point[moved]) / 2; leap != 0; leap /= 2)
        try_index(self, moved, self->point[moved] + leap);
}

static void shrink(shrinker self)
{
    void (*const moves[])(shrinker *, size_t) = {restore_axis, restore_together, approach};
    self.grid = self.attempt->timing.grid;
    self.point = space_new_point(self.grid);
    space_copy_point(self.grid, self.point, self.best->point);
    for (int64_t before = NONE; before != self.best->distance;) {
        before = self.best->distance;
        for (size_t move = 0; move < COUNT_OF(moves); move++)
            for (size_t i = 0; i < self.grid->axes.count && self.runs_left > 0; i++)
                if (self.point[i] != self.grid->axes.items[i].home)
                    moves[move](&self, i);
    }
    free(self.point);
}

void shrink_finding(trial *attempt, flaw_tally *found, int64_t runs)
{
    shrink((shrinker){
        .attempt = attempt, .sought = &found->what, .best = &found->nearest, .runs_left = runs});
}

void shrink_worst(trial *attempt, record *worst, size_t measure, int64_t runs)
{
    if (worst->point)
        shrink(
            (shrinker){.attempt = attempt, .measure = measure, .best = worst, .runs_left = runs});
}
