// Searches a space on several threads. Their number makes no difference to the result.
#ifndef SIM_TOOLS_EXPLORE_SEARCH_H
#define SIM_TOOLS_EXPLORE_SEARCH_H

#include "sim/support/parallel.h"
#include "sim/tools/explore/tally.h"

typedef struct {
    int64_t budget; // runs, over all shards; 0 chooses by how long one run is
    uint64_t seed;
    bool is_strict; // warnings fail too
    shard part;
    size_t threads;
    run_options stop; // only its should_stop, which any thread may call

    // Called now and then on the calling thread. May be NULL.
    void (*show_progress)(void *context, int64_t done, int64_t total, int64_t failed);
    void *context;
} search_options;

typedef struct {
    tally found;
    int64_t budget;
    int64_t grid_runs, aimed_runs; // the rest were sampled
    bool fits;       // the grid is within the budget, so it was gone through and not sampled
    bool is_stopped; // before the end
} search_result;

// End the result with tally_free(&result.found).
search_result search_run(const space *grid, const search_options *options);

#endif
