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
    return self->result.fits && self->result.grid_runs == space_size(self->grid);
}

static void choose_witness(exploration *self)
{
    const tally *found = &self->result.found;
    self->inverted = NONE;
    self->witness = found->runs > 0 ? self->original : NULL;
    int64_t worst_ns = 0;
    for (size_t task = 0; task < self->grid->task_count && tally_failures(found) == 0; task++) {
        const record *inversion = &found->worst[2 * task + 1];
        if (inversion->seen.value > worst_ns) {
            worst_ns = inversion->seen.value;
            self->inverted = (int32_t)task;
            self->witness = inversion->point;
        }
    }
    self->shows_finding = self->inverted == NONE && found->findings.count > 0 &&
                          found->findings.items[0].what.severity != SEVERITY_NOTE;
    if (self->shows_finding)
        self->witness = found->findings.items[0].nearest.point;
}

static size_t at_most_shrunk(size_t count)
{
    return count < MOST_SHRUNK ? count : MOST_SHRUNK;
}

// The witness gets the most runs. The others share as many again.
static bool shrink_one(void *context, size_t worker, int64_t index)
{
    (void)worker;
    exploration *self = context;
    tally *found = &self->result.found;
    size_t findings = at_most_shrunk(found->findings.count);
    size_t tasks = at_most_shrunk(self->grid->task_count);
    int64_t most = int64_clamp(self->result.budget / 20, LEAST_SHRINKING_RUNS, MOST_SHRINKING_RUNS);
    int64_t few = int64_max(2 * most / (int64_t)(findings + tasks + 1), LEAST_SHRINKING_RUNS / 5);
    trial attempt;
    trial_start(&attempt, self->grid, &self->options->stop, self->options->is_strict);
    size_t at = (size_t)index;
    if (at < findings) {
        shrink_finding(&attempt, &found->findings.items[at], at == 0 ? most : few);
    } else if (at < findings + tasks) {
        size_t response = 2 * (at - findings);
        shrink_worst(&attempt, &found->worst[response], response, few);
    } else if (self->inverted != NONE) {
        size_t inversion = 2 * (size_t)self->inverted + 1;
        shrink_worst(&attempt, &found->worst[inversion], inversion, most);
    }
    trial_free(&attempt);
    return true;
}

// A search of all the grid, and of nothing else, has kept the nearest points already.
static void shrink_all(exploration *self)
{
    const tally *found = &self->result.found;
    size_t count = at_most_shrunk(found->findings.count) + at_most_shrunk(self->grid->task_count);
    if (!exploration_is_exhaustive(self) || found->runs > self->result.grid_runs)
        parallel_run((int64_t)count + 1, 1, self->options->threads, shrink_one, self);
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
        self->witness_ns = i == 0 && self->shows_finding ? t_ns : self->witness_ns;
    }
    if (self->inverted != NONE && trial_run(attempt, self->witness))
        self->witness_ns = trial_measure(attempt, 2 * (size_t)self->inverted + 1).from_ns;
    attempt->options = self->options->stop;
}

void exploration_run(exploration *self, const space *grid, const search_options *options)
{
    *self = (exploration){.grid = grid,
                          .options = options,
                          .result = search_run(grid, options),
                          .original = space_new_point(grid)};
    choose_witness(self);
    shrink_all(self);
    trial attempt;
    trial_start(&attempt, grid, &options->stop, options->is_strict);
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
