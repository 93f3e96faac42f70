// Writes one point of a search as an ordinary scenario.
#ifndef SIM_TOOLS_EXPLORE_WITNESS_H
#define SIM_TOOLS_EXPLORE_WITNESS_H

#include "sim/support/json/draft.h"
#include "sim/tools/explore/space.h"

// Sets `out` to the original's JSON with the timing of `point`, and with `overrides` written into
// it. Returns the overrides that it still needs, which is none unless no file of that kernel can
// say what this one does, as with a negative priority moved to FreeRTOS.
scenario_overrides witness_write(const space *grid, const int64_t *point,
                                 const scenario_overrides *overrides, text *out);

// Adds the timing to its "comment", which also marks the file as a witness.
void witness_add_comment(const space *grid, const int64_t *point, json_draft *root);

#endif
