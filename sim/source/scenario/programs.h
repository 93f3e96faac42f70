// Scenarios that run a C program in place of tasks.
#ifndef SIM_SOURCE_SCENARIO_PROGRAMS_H
#define SIM_SOURCE_SCENARIO_PROGRAMS_H

#include "sim/source/scenario/scenario.h"

// For a source that the command line names. NULL after adding to `problems`.
scenario *scenario_of_program(const char *path, const scenario_overrides *overrides,
                              diagnostics *problems);

// A program's names are known only once it has run. This takes them and the kernel from that run,
// and reads "expect". Call it once. False after adding to `problems`.
bool scenario_learn_names(scenario *plan, const declarations *decls, diagnostics *problems);

// A copy of such a plan whose "expect" fits another run, which has made things in another order.
// It borrows the document and the program. NULL if there can be none.
scenario *scenario_renumber(const scenario *plan, const declarations *decls);
void scenario_free_renumbered(scenario *copy); // takes NULL too

#endif
