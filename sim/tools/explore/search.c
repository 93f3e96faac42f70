#include "sim/tools/explore/search.h"

#include "sim/support/numbers.h"
#include "sim/tools/explore/climb.h"
#include "sim/tools/explore/errands.h"
#include "sim/tools/explore/program_survey.h"

#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>

enum {
    DEFAULT_MOST_RUNS = 100000,
    DEFAULT_LEAST_RUNS = 20,
    DEFAULT_EVENTS = 100000000,
    PROGRAM_EVENTS = 5000000, // in place of that, since a program's pass through a trace
    PROCESS_EVENTS = 500,     // cost as much as one process
    ACCESSES_FOR_AN_EVENT = 100,
    RUNS_FOR_A_LINE = 4,
    PROGRAM_LEAST_RUNS = 100,
    PROGRAM_LEAST_RUNS_LIMIT = 2000,
    RUNS_FOR_A_PAIR = 1000, // of axes, between the points of a grid that fits
    ROUNDS = 50,            // a search learns from its runs only between rounds
    LEAST_ROUND = 16,
    LEAST_AIMED_ROUND = 256,
    MOST_ROUND = 4096,
    MOST_BATCH = 64,
    SAMPLED_SHARE = 5, // of an open space, one run in so many is not aimed
};

typedef struct search search;

typedef struct {
    search *whole; // NULL until it is started
    size_t worker;
    trial attempt;
    tally found;
    scout ahead;
    int64_t *point;
    char apart[64]; // keeps neighbours off each other's cache lines
} searcher;

struct search {
    const space *grid;
    const search_options *options;
    searcher *crew;
    tally *found;
    planner plans;
    int64_t total, first_run;
    int64_t *points; // of this round of a climb; NULL to go through the grid
    atomic_int_least64_t done, failed;
    atomic_bool is_stopped;
};

static bool run_point(void *context, const int64_t *point, int64_t number, mark_list *marks,
                      int64_t focus_ns)
{
    searcher *own = context;
    search *self = own->whole;
    const search_options *options = self->options;
    if ((options->stop.should_stop && options->stop.should_stop(options->stop.stop_context, 0)) ||
        !trial_watch(&own->attempt, point, marks, focus_ns)) {
        self->is_stopped = true;
        return false;
    }
    tally_add(&own->found, &own->attempt, point, number);
    self->done++;
    if (own->attempt.has_failed)
        self->failed++;
    if (own->worker == 0 && options->show_progress)
        options->show_progress(options->context, self->done, self->total, self->failed);
    return true;
}

static searcher *searcher_of(search *self, size_t worker)
{
    searcher *own = &self->crew[worker];
    if (!own->whole) {
        own->whole = self;
        own->worker = worker;
        trial_start(&own->attempt, self->grid, &self->options->stop, self->options->is_strict);
        tally_start(&own->found, self->grid);
        own->point = space_new_point(self->grid);
        own->ahead = (scout){.grid = self->grid,
                             .known = &self->plans.known,
                             .attempt = &own->attempt,
                             .run = run_point,
                             .context = own};
        scout_start(&own->ahead);
    }
    return own;
}

static bool run_one(void *context, size_t worker, int64_t index)
{
    search *self = context;
    shard part = self->options->part;
    searcher *own = searcher_of(self, worker);
    const int64_t *point = own->point;
    if (self->points)
        point = &self->points[(size_t)index * self->grid->axes.count];
    else
        space_point_at(self->grid, index * part.count + part.index, own->point);
    return run_point(own, point, self->first_run + index, NULL, 0);
}

static bool run_errand(void *context, size_t worker, int64_t index)
{
    search *self = context;
    scout_carry_out(&searcher_of(self, worker)->ahead, &self->plans.round.items[index]);
    return !self->is_stopped;
}

static void end_round(search *self, int64_t runs)
{
    self->first_run += runs;
    for (size_t i = 0; i < self->options->threads; i++)
        if (self->crew[i].whole)
            tally_absorb(self->found, &self->crew[i].found);
}

static void run_points(search *self, int64_t runs)
{
    size_t threads = self->options->threads;
    parallel_run(runs, int64_clamp(runs / (int64_t)(32 * threads), 1, MOST_BATCH), threads, run_one,
                 self);
    end_round(self, runs);
}

// Returns how many runs the scouts made, which may be fewer than they were given.
static int64_t run_errands(search *self, int64_t runs)
{
    int64_t before = self->found->runs;
    planner_plan(&self->plans, self->found, self->first_run, runs);
    parallel_run((int64_t)self->plans.round.count, 1, self->options->threads, run_errand, self);
    planner_learn(&self->plans);
    end_round(self, runs);
    return self->found->runs - before;
}

static int64_t runs_left(const search *self, int64_t most)
{
    return self->is_stopped ? 0 : int64_min(self->total - self->found->runs, most);
}

static void spend_the_rest(search *self, search_result *result)
{
    size_t axes = self->grid->axes.count;
    bool aims = self->grid->is_open;
    int64_t round = int64_clamp(runs_left(self, INT64_MAX) / ROUNDS,
                                aims ? LEAST_AIMED_ROUND : LEAST_ROUND, MOST_ROUND);
    if (aims) // even a small budget has some of each kind of run
        round =
            int64_min(round, int64_max(runs_left(self, INT64_MAX) / 4, 2 * (int64_t)SAMPLED_SHARE));
    int64_t sampled = aims ? round / SAMPLED_SHARE : round;
    self->points = memory_zeroed((size_t)sampled * axes, sizeof *self->points);
    climb chooser;
    climb_start(&chooser, self->grid, self->options->seed, self->options->part, self->total);
    if (aims && runs_left(self, 1) > 0 && self->found->runs == 0) {
        searcher *own = searcher_of(self, 0);
        run_point(own, own->point, 0, NULL, 0);
        end_round(self, 1);
    }
    while (runs_left(self, 1) > 0) {
        if (aims)
            result->aimed_runs += run_errands(self, runs_left(self, round - sampled));
        int64_t runs = runs_left(self, sampled);
        for (size_t i = 0; i < (size_t)runs; i++)
            climb_next(&chooser, self->found, &self->points[i * axes]);
        run_points(self, runs);
    }
    climb_free(&chooser);
    free(self->points);
}

// The grid may leave out the file's own timing, or another shard may have it, but a file that
// fails under `run` must not pass. False if it was stopped.
static bool run_as_written(search *self)
{
    searcher *own = searcher_of(self, 0);
    space_set_original(self->grid, own->point);
    if (!trial_run(&own->attempt, own->point))
        return false;
    for (size_t i = 0; i < own->attempt.flaws.count; i++) {
        flaw seen = own->attempt.flaws.items[i];
        if (seen.kind == FLAW_EXPECTATION || seen.kind == FINDING_FAULT ||
            (seen.fails && self->options->is_strict))
            tally_add_flaw(self->found, seen, own->point);
    }
    planner_start(&self->plans, &own->attempt, self->options->seed, self->options->part);
    return true;
}

static int64_t program_budget(const program_survey *seen, const measures *plain)
{
    // It has failed already, and each further run could take the watchdog's whole time.
    if (plain->has_fault && strcmp(plain->state.decls->fault_rule, "spin") == 0)
        return 1;
    int64_t cost = plain->events + PROCESS_EVENTS + seen->accesses / ACCESSES_FOR_AN_EVENT;
    return int64_max(PROGRAM_EVENTS / cost,
                     int64_clamp(RUNS_FOR_A_LINE * (int64_t)seen->lines.count, PROGRAM_LEAST_RUNS,
                                 PROGRAM_LEAST_RUNS_LIMIT));
}

// Counts events and not seconds, so that every machine gives the same answer.
static int64_t default_budget(const trial *as_written)
{
    if (as_written->timing.grid->seen)
        return program_budget(as_written->timing.grid->seen, as_written->figures);
    return int64_clamp(DEFAULT_EVENTS / (as_written->figures->events + 1), DEFAULT_LEAST_RUNS,
                       DEFAULT_MOST_RUNS);
}

// A few axes need few runs between their points, and a grid must not crowd out the aiming.
static int64_t default_further_runs(const space *grid, int64_t budget)
{
    int64_t axes = (int64_t)grid->axes.count;
    return int64_min(RUNS_FOR_A_PAIR * axes * axes,
                     int64_max(budget - space_size(grid), budget / 4));
}

static void search_all(search *self, search_result *result)
{
    const search_options *options = self->options;
    int64_t size = space_size(self->grid);
    result->budget = options->budget ? options->budget : default_budget(&self->crew[0].attempt);
    // Most of a program's grid is probes, which must not crowd out the listed moves.
    result->fits = size <= result->budget / (self->grid->listed.count ? 2 : 1);
    int64_t wanted = result->budget;
    if (result->fits && !space_has_gaps(self->grid))
        wanted = size;
    else if (result->fits && !options->budget)
        wanted = size + default_further_runs(self->grid, result->budget);
    self->total = shard_size(options->part, wanted);

    if (result->fits) {
        run_points(self, shard_size(options->part, size));
        result->grid_runs = self->found->runs;
    }
    if (runs_left(self, 1) > 0)
        spend_the_rest(self, result);
}

search_result search_run(const space *grid, const search_options *options)
{
    search_result result = {0};
    search self = {.grid = grid,
                   .options = options,
                   .found = &result.found,
                   .crew = memory_zeroed(options->threads, sizeof *self.crew)};
    tally_start(&result.found, grid);
    if (run_as_written(&self))
        search_all(&self, &result);
    else
        self.is_stopped = true;
    result.is_stopped = self.is_stopped;

    for (size_t i = 0; i < options->threads; i++) {
        if (self.crew[i].whole) {
            trial_free(&self.crew[i].attempt);
            tally_free(&self.crew[i].found);
            scout_free(&self.crew[i].ahead);
            free(self.crew[i].point);
        }
    }
    planner_free(&self.plans);
    free(self.crew);
    return result;
}
