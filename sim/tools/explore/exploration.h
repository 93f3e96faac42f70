// A whole search, with its findings shrunk and put into words.
#ifndef SIM_TOOLS_EXPLORE_EXPLORATION_H
#define SIM_TOOLS_EXPLORE_EXPLORATION_H

#include "sim/support/json/writer.h"
#include "sim/support/terminal.h"
#include "sim/tools/explore/search.h"

typedef struct {
    const space *grid;
    const search_options *options;
    search_result result;
    text *sentences; // one for each flaw_tally; empty if Ctrl-C left no time for it

    // The first failure, or else the worst inversion, or else the first warning. NULL if no run
    // was made.
    const int64_t *witness;
    bool shows_finding; // the first one
    int32_t inverted;   // the task with that inversion; NONE for a finding, or if there is none
    int64_t witness_ns; // the moment to look at

    // For the caller to fill in, if it has written the witness.
    const char *witness_path;
    scenario_overrides witness_needs;
    int64_t *original; // the point nearest to it
} exploration;

void exploration_run(exploration *self, const space *grid, const search_options *options);
void exploration_free(exploration *self);

// Whether every point of the grid was run, by this process.
bool exploration_is_exhaustive(const exploration *self);

// For a terminal: what is about to be searched, and what came of it.
void exploration_add_grid(const space *grid, bool is_derived, const terminal *screen, text *out);
void exploration_add_summary(const exploration *self, const terminal *screen, text *out);

void exploration_add_json(const exploration *self, text *out);

#endif
