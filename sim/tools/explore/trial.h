// Runs a scenario at one point after another, and lists what went wrong. One for each thread.
#ifndef SIM_TOOLS_EXPLORE_TRIAL_H
#define SIM_TOOLS_EXPLORE_TRIAL_H

#include "sim/source/scenario/run/runner.h"
#include "sim/tools/expect/checker.h"
#include "sim/tools/explore/variant.h"

// A finding that is an error, or a failed expectation. Two runs have the same if both fields agree.
typedef struct {
    finding_kind kind; // or FLAW_EXPECTATION
    uint64_t key;      // the finding's identity, or the number of the expectation
} flaw;

#define FLAW_EXPECTATION FINDING_KIND_COUNT

typedef struct {
    variant timing;
    runner *machine;
    checker check;
    run_options options;

    // Of the last run.
    const measures *figures;
    ARRAY(flaw) flaws;
    bool is_probe; // then its figures do not count
} trial;

// Only the `should_stop` of `options` is used.
void trial_start(trial *self, const space *grid, const run_options *options);
bool trial_run(trial *self, const int64_t *point); // false if it was stopped
void trial_free(trial *self);

// What a search makes worse: measure 2n is the response of task n, and 2n + 1 its inversion.
size_t trial_measure_count(const scenario *plan);
int64_t trial_measure(const trial *self, size_t measure); // NONE if the run has none

bool trial_has_flaw(const trial *self, flaw sought);

// A sentence on a flaw that the last run has. Returns its moment.
int64_t trial_describe(const trial *self, flaw sought, text *out);

#endif
