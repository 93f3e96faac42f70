// Runs changed copies of a scenario for remedy.c, and keeps the changes that help.
#ifndef SIM_TOOLS_EXPLAIN_RERUN_H
#define SIM_TOOLS_EXPLAIN_RERUN_H

#include "sim/source/scenario/edit.h"
#include "sim/tools/explain/remedy.h"

typedef struct {
    const scenario *plan;
    const measures *figures;
    const explanation *found;
    index_list patients; // the tasks to help, those in most need first
    run_options options;
    runner *engine;
    int runs_left;
    remedy_list kept;

    scenario copy; // to change before each run
    text change;   // "With bus as a mutex"

    // Of the latest run.
    bool misuses_a_mutex;
    int32_t counted, highest_count; // a semaphore to watch, or NONE
} rerun_bench;

// Makes `copy` the original again, and empties `change`.
void rerun_reset(rerun_bench *bench);

// Runs the copy. NULL if it faults, misuses a mutex, adds a deadlock or is stopped, or if there
// have been too many runs.
const measures *rerun_simulate(rerun_bench *bench);

// Runs the copy and keeps it as a remedy if it helps a patient or cures `target`, which may be
// NULL. Resets the bench either way.
bool rerun_judge(rerun_bench *bench, remedy_kind kind, const finding *target);

// For a deadlock or a stuck task.
void remedy_try_for_hang(rerun_bench *bench, const finding *found);

// Adds a sentence on what the latest run made worse, if anything.
void rerun_tell_costs(const rerun_bench *bench, const measures *after, int32_t helped, text *out);

// Whether a deadlock is gone from the latest run though the copy's steps still allow it.
bool rerun_was_lucky(const rerun_bench *bench, const measures *after);

#endif
