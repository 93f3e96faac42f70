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
    if (self->sought)
        return trial_has_flaw(self->attempt, *self->sought);
    reading seen = trial_measure(self->attempt, self->measure);
    return seen.value == self->best->seen.value && seen.is_open == self->best->seen.is_open;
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

static bool try_value(shrinker *self, size_t moved, int64_t value)
{
    if (!axis_allows(&self->grid->axes.items[moved], value))
        return false;
    self->point[moved] = value;
    return try_point(self);
}

static bool try_index(shrinker *self, size_t moved, int64_t index)
{
    const axis *along = &self->grid->axes.items[moved];
    return index >= 0 && index < along->count && try_value(self, moved, axis_value(along, index));
}

static int64_t home_of(const axis *along)
{
    return axis_value(along, along->home);
}

static void restore_axis(shrinker *self, size_t moved)
{
    try_value(self, moved, home_of(&self->grid->axes.items[moved]));
}

// Most choices do not matter, and one run tells so for all of their times.
static void restore_row(shrinker *self, size_t moved)
{
    const axis *row = &self->grid->axes.items[moved] - self->grid->axes.items[moved].time;
    for (const axis *along = row; row->times > 1 && along < row + row->times; along++)
        self->point[along - self->grid->axes.items] = home_of(along);
    try_point(self);
}

// What matters is mostly how starts lie to each other, so one goes home and the others follow.
static void restore_together(shrinker *self, size_t moved)
{
    const axis *leader = &self->grid->axes.items[moved];
    if (leader->kind != AXIS_START)
        return;
    int64_t shift_ns = home_of(leader) - self->point[moved];
    for (int all = 0; all <= 1 && self->point[moved] != home_of(leader); all++) {
        for (size_t i = 0; i < self->grid->axes.count; i++) {
            const axis *along = &self->grid->axes.items[i];
            if (along->kind != AXIS_START || (!all && self->point[i] == home_of(along)))
                continue;
            if (!axis_shift(along, &self->point[i], shift_ns))
                self->point[i] = axis_value(along, axis_nearest(along, self->point[i] + shift_ns));
        }
        try_point(self);
    }
}

// An aimed value is a nanosecond from a boundary, where a rounder one often does as well.
static void round_off(shrinker *self, size_t moved)
{
    const axis *along = &self->grid->axes.items[moved];
    int64_t value = self->point[moved];
    if (try_index(self, moved, axis_nearest(along, value)))
        return;
    int64_t unit = 1;
    while (unit <= along->stride / 10)
        unit *= 10;
    for (; value % unit != 0; unit /= 10)
        if (try_value(self, moved, value - value % unit) ||
            try_value(self, moved, value - value % unit + unit))
            return;
}

// The values that show it need not lie side by side, so the nearest are tried one by one first.
static void approach(shrinker *self, size_t moved)
{
    const axis *along = &self->grid->axes.items[moved];
    for (int64_t away = 1; away <= NEAREST_TRIED; away++)
        if (try_index(self, moved, along->home - away) ||
            try_index(self, moved, along->home + away))
            return;
    for (int64_t leap = (along->home - axis_nearest(along, self->point[moved])) / 2; leap != 0;
         leap /= 2)
        try_index(self, moved, axis_nearest(along, self->point[moved]) + leap);
}

static void shrink(shrinker self)
{
    void (*const moves[])(shrinker *, size_t) = {restore_row, restore_axis, restore_together,
                                                 round_off, approach};
    self.grid = self.attempt->timing.grid;
    self.point = space_new_point(self.grid);
    space_copy_point(self.grid, self.point, self.best->point);
    for (int64_t before = NONE; before != self.best->distance;) {
        before = self.best->distance;
        for (size_t move = 0; move < COUNT_OF(moves); move++)
            for (size_t i = 0; i < self.grid->axes.count && self.runs_left > 0; i++)
                if (self.point[i] != home_of(&self.grid->axes.items[i]))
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
