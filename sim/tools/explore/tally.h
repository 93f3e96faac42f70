// What many runs have shown. It comes out the same in whichever order they are added.
#ifndef SIM_TOOLS_EXPLORE_TALLY_H
#define SIM_TOOLS_EXPLORE_TALLY_H

#include "sim/tools/explore/trial.h"

// The run with the largest value; of several, the nearest to the original, and then the earliest.
typedef struct {
    reading seen;
    int64_t distance, run;
    int64_t *point; // NULL until there is one
} record;

typedef struct {
    flaw what;
    int64_t runs;
    record nearest;
} flaw_tally;

typedef struct {
    const space *grid;
    int64_t runs, failed_runs;
    record *worst;              // for each of the trial's measures
    ARRAY(flaw_tally) findings; // those that fail first, and then the gravest
} tally;

void tally_start(tally *self, const space *grid);
void tally_add(tally *self, const trial *done, const int64_t *point, int64_t run);
// For a flaw of a run that is not one of the search's. It is kept with no run counted.
void tally_add_flaw(tally *self, flaw what, const int64_t *point);
const flaw_tally *tally_find(const tally *self, finding_kind kind, uint64_t key); // or NULL
size_t tally_failures(const tally *self); // how many of the findings fail

void tally_absorb(tally *self, tally *other); // leaves the counts of `other` at 0
void tally_free(tally *self);

#endif
