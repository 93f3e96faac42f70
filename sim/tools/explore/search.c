#include "sim/tools/explore/search.h"

#include "sim/support/numbers.h"
#include "sim/tools/explore/climb.h"

#include <stdatomic.h>
#include <stdlib.h>

enum {
    DEFAULT_MOST_RUNS = 100000,
    DEFAULT_LEAST_RUNS = 20,
    DEFAULT_EVENTS = 100000000,
    ROUNDS = 50, // a climb learns from its runs only between rounds
    LEAST_ROUND = 16,
    MOST_ROUND = 4096,
    MOST_BATCH = 64,
};

typedef struct {
    bool is_started;
    trial attempt;
    tally found;
    int64_t *point;
    char apart[64]; // keeps neighbours off each other's cache lines
} searcher;

typedef struct {
    const space *grid;
    const search_options *options;
    searcher *crew;
    int64_t total, first_run;
    int64_t *points; // of this round of a climb; NULL to go through the grid
    atomic_int_least64_t done, failed;
    atomic_bool is_stopped;
} search;

static searcher *searcher_of(search *self, size_t worker)
{
    searcher *own = &self->crew[worker];
    if (!own->is_started) {
        trial_start(&own->attempt, self->grid, &self->options->stop);
        tally_start(&own->found, self->grid);
        own->point = space_new_point(self->grid);
        own->is_started = true;
    }
    return own;
}

// Counts events and not seconds, so that every machine gives the same answer.
static int64_t default_budget(search *self)
{
    searcher *own = searcher_of(self, 0);
    trial_run(&own->attempt, own->point);
    return int64_clamp(DEFAULT_EVENTS / (own->attempt.figures->events + 1), DEFAULT_LEAST_RUNS,
                       DEFAULT_MOST_RUNS);
}

static bool run_one(void *context, size_t worker, int64_t index)
{
    search *self = context;
    const search_options *options = self->options;
    searcher *own = searcher_of(self, worker);
    const int64_t *point = own->point;
    if (self->points)
        point = &self->points[(size_t)index * self->grid->axes.count];
    else
        space_point_at(self->grid, index * options->part.count + options->part.index, own->point);

    if ((options->stop.should_stop && options->stop.should_stop(options->stop.stop_context, 0)) ||
        !trial_run(&own->attempt, point)) {
        self->is_stopped = true;
        return false;
    }
    tally_add(&own->found, &own->attempt, point, self->first_run + index);
    self->done++;
    if (own->attempt.flaws.count > 0)
        self->failed++;
    if (worker == 0 && options->show_progress)
        options->show_progress(options->context, self->done, self->total, self->failed);
    return true;
}

static void run_round(search *self, int64_t runs, tally *found)
{
    size_t threads = self->options->threads;
    parallel_run(runs, int64_clamp(runs / (int64_t)(32 * threads), 1, MOST_BATCH), threads, run_one,
                 self);
    self->first_run += runs;
    for (size_t i = 0; i < threads; i++)
        if (self->crew[i].is_started)
            tally_absorb(found, &self->crew[i].found);
}

static void sample(search *self, tally *found)
{
    size_t axes = self->grid->axes.count;
    int64_t round = int64_clamp(self->total / ROUNDS, LEAST_ROUND, MOST_ROUND);
    self->points = memory_zeroed((size_t)round * axes, sizeof *self->points);
    climb chooser;
    climb_start(&chooser, self->grid, self->options->seed, self->options->part, self->total);
    while (self->first_run < self->total && !self->is_stopped) {
        int64_t runs = int64_clamp(self->total - self->first_run, 1, round);
        for (size_t i = 0; i < (size_t)runs; i++)
            climb_next(&chooser, found, &self->points[i * axes]);
        run_round(self, runs, found);
    }
    climb_free(&chooser);
    free(self->points);
}

search_result search_run(const space *grid, const search_options *options)
{
    search self = {.grid = grid,
                   .options = options,
                   .crew = memory_zeroed(options->threads, sizeof *self.crew)};
    search_result result = {.budget = options->budget ? options->budget : default_budget(&self)};
    tally_start(&result.found, grid);
    result.fits = space_size(grid) <= result.budget;
    self.total = shard_size(options->part, result.fits ? space_size(grid) : result.budget);
    if (result.fits)
        run_round(&self, self.total, &result.found);
    else
        sample(&self, &result.found);
    result.is_stopped = self.is_stopped;

    for (size_t i = 0; i < options->threads; i++) {
        if (self.crew[i].is_started) {
            trial_free(&self.crew[i].attempt);
            tally_free(&self.crew[i].found);
            free(self.crew[i].point);
        }
    }
    free(self.crew);
    return result;
}
