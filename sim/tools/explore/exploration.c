#include "sim/tools/explore/exploration.h"

#include "sim/support/numbers.h"
#include "sim/tools/explore/shrink.h"

#include <stdlib.h>

enum {
    LEAST_SHRINKING_RUNS = 50,
    MOST_SHRINKING_RUNS = 5000,
    MOST_SHRUNK = 20, // findings, and tasks
    LONG_RUN_EVENTS = 1000000,
};

bool exploration_is_exhaustive(const exploration *self)
{
    return self->result.fits && self->result.found.runs == space_size(self->grid);
}

static int64_t shrinking_runs(const exploration *self)
{
    return int64_clamp(self->result.budget / 20, LEAST_SHRINKING_RUNS, MOST_SHRINKING_RUNS);
}

static void choose_witness(exploration *self)
{
    const tally *found = &self->result.found;
    self->inverted = NONE;
    self->witness = found->runs > 0 ? self->original : NULL;
    if (found->findings.count > 0) {
        self->witness = found->findings.items[0].nearest.point;
        return;
    }
    int64_t worst_ns = 0;
    for (size_t task = 0; task < self->grid->plan->tasks.count; task++) {
        const record *inversion = &found->worst[2 * task + 1];
        if (inversion->value > worst_ns) {
            worst_ns = inversion->value;
            self->inverted = (int32_t)task;
            self->witness = inversion->point;
        }
    }
}

// An exhaustive search has kept the nearest of all the points already.
static void shrink_all(exploration *self, trial *attempt)
{
    tally *found = &self->result.found;
    if (exploration_is_exhaustive(self))
        return;
    for (size_t i = 0; i < found->findings.count && i < MOST_SHRUNK; i++)
        shrink_finding(attempt, &found->findings.items[i], shrinking_runs(self));
    for (size_t task = 0; task < self->grid->plan->tasks.count; task++) {
        if (task < MOST_SHRUNK)
            shrink_worst(attempt, &found->worst[2 * task], 2 * task, shrinking_runs(self) / 5);
        if ((int32_t)task == self->inverted)
            shrink_worst(attempt, &found->worst[2 * task + 1], 2 * task + 1, shrinking_runs(self));
    }
}

typedef struct {
    const run_options *stop;
    const measures *figures;
} patience;

// After Ctrl-C the findings still deserve their words, unless the runs that give them are long.
static bool is_too_late(void *context, int64_t now_ns)
{
    const patience *self = context;
    return self->figures->events > LONG_RUN_EVENTS && self->stop->should_stop &&
           self->stop->should_stop(self->stop->stop_context, now_ns);
}

static void put_into_words(exploration *self, trial *attempt)
{
    const tally *found = &self->result.found;
    patience limit = {&self->options->stop, runner_measures(attempt->machine)};
    attempt->options = (run_options){.should_stop = is_too_late, .stop_context = &limit};
    self->sentences = memory_zeroed(found->findings.count + 1, sizeof *self->sentences);
    for (size_t i = 0; i < found->findings.count; i++) {
        const flaw_tally *each = &found->findings.items[i];
        if (!trial_run(attempt, each->nearest.point))
            break;
        int64_t t_ns = trial_describe(attempt, each->what, &self->sentences[i]);
        self->witness_ns = i == 0 ? t_ns : self->witness_ns;
    }
    if (self->inverted != NONE && trial_run(attempt, self->witness))
        self->witness_ns = attempt->figures->actors.items[self->inverted].worst_inversion.first_ns;
    attempt->options = self->options->stop;
}

void exploration_run(exploration *self, const space *grid, const search_options *options)
{
    *self = (exploration){.grid = grid,
                          .options = options,
                          .result = search_run(grid, options),
                          .original = space_new_point(grid)};
    choose_witness(self);
    trial attempt;
    trial_start(&attempt, grid, &options->stop);
    shrink_all(self, &attempt);
    put_into_words(self, &attempt);
    trial_free(&attempt);
}

void exploration_free(exploration *self)
{
    for (size_t i = 0; i < self->result.found.findings.count; i++)
        text_free(&self->sentences[i]);
    free(self->sentences);
    free(self->original);
    tally_free(&self->result.found);
}
