// What many runs have shown. It comes out the same in whichever order they are added.
#ifndef SIM_TOOLS_EXPLORE_TALLY_H
#define SIM_TOOLS_EXPLORE_TALLY_H

#include "sim/tools/explore/trial.h"

// The run with the largest value; of several, the nearest to the original, and then the earliest.
typedef struct {
    int64_t value, distance, run;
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
    ARRAY(flaw_tally) findings; // the gravest first
} tally;

void tally_start(tally *self, const space *grid);
void tally_add(tally *self, const trial *done, const int64_t *point, int64_t run);
void tally_absorb(tally *self, tally *other); // leaves the counts of `other` at 0
void tally_free(tally *self);

#endif
