// Carries a scenario's steps and choices over to an editable copy of its file.
#ifndef SIM_SOURCE_SCENARIO_REDRAFT_H
#define SIM_SOURCE_SCENARIO_REDRAFT_H

#include "sim/source/scenario/scenario.h"
#include "sim/support/json/draft.h"

// The file of `original`, with the seed and the picks of `settled`, an edited copy of it, written
// in. Every task in it has "steps", even one that was written with "work".
json_draft redraft_scenario(const scenario *original, const scenario *settled);

// The list that holds the `body` of a step, given that step's own part of the draft; or NULL.
json_draft *redraft_body(json_draft *written, step_kind kind);

#endif
