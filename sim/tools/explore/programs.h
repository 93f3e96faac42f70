// The timings of a C program: when its interrupts come, its CPU's rate, and where it is preempted.
#ifndef SIM_TOOLS_EXPLORE_PROGRAMS_H
#define SIM_TOOLS_EXPLORE_PROGRAMS_H

#include "sim/tools/explore/program_survey.h"
#include "sim/tools/explore/space.h"

// The space borrows `seen`. Add its axes with one of the next two.
space programs_make_space(const scenario *plan, const program_survey *seen);
void programs_derive(space *grid);
bool programs_parse(space *grid, const char *typed, text *why); // one --vary

// Gives `setup`, a copy of the plan's with a `timing` of its own, the timing of `point`.
void programs_move(const space *grid, const int64_t *point, program_setup *setup);

// As finding_identity, but by names, since each run numbers things anew.
uint64_t programs_identity(const finding *found, const declarations *decls);

// Whether such a finding counts at a point that is a probe.
bool programs_probe_counts(const space *grid, const int64_t *point, const finding *found,
                           const declarations *decls);

// Sets `out` to a scenario that runs the program at `point`, for a file at `path`.
void programs_write_witness(const space *grid, const int64_t *point, const char *path, text *out);

#endif
