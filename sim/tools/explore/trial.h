// Runs the subject at one point after another, and lists what it found. One for each thread.
// The search knows what it is running through this alone.
#ifndef SIM_TOOLS_EXPLORE_TRIAL_H
#define SIM_TOOLS_EXPLORE_TRIAL_H

#include "sim/source/scenario/run/runner.h"
#include "sim/tools/expect/checker.h"
#include "sim/tools/explore/marks.h"
#include "sim/tools/explore/variant.h"

// A finding, or a failed expectation. Two runs have the same if all the fields agree.
typedef struct {
    finding_kind kind; // or FLAW_EXPECTATION
    finding_severity severity;
    uint64_t key; // the finding's identity, or the number of the expectation. Notes all have 0
    bool fails;   // it makes the search fail
} flaw;

#define FLAW_EXPECTATION FINDING_KIND_COUNT

typedef struct {
    variant timing;
    scenario *renumbered; // the plan of `timing` for the checker, if a program needs that
    runner *machine;
    checker check;
    event_sink checking;
    marker watch;
    run_options options;
    bool is_strict;

    // Of the last run.
    const measures *figures;
    ARRAY(flaw) flaws;
    bool is_probe; // then its figures do not count
    bool has_failed;
} trial;

// Only the `should_stop` of `options` is used. With `is_strict`, warnings fail too.
void trial_start(trial *self, const space *grid, const run_options *options, bool is_strict);
bool trial_run(trial *self, const int64_t *point); // false if it was stopped
bool trial_watch(trial *self, const int64_t *point, mark_list *marks, int64_t focus_ns);
void trial_free(trial *self);

// What a search makes worse: measure 2n is the response of task n, and 2n + 1 its inversion.
typedef struct {
    int64_t value;   // NONE if the run has none
    int64_t from_ns; // when that job was released
    bool is_open;    // the job was not finished, so its response is at least this
} reading;

size_t trial_measure_count(const space *grid);
reading trial_measure(const trial *self, size_t measure);
int64_t trial_deadline_ns(const trial *self, size_t task); // 0 for none

bool trial_has_flaw(const trial *self, flaw sought);
const finding *trial_finding(const trial *self, flaw sought); // NULL if the last run lacks it

// A sentence on a flaw that the last run has. Returns its moment.
int64_t trial_describe(const trial *self, flaw sought, text *out);

#endif
