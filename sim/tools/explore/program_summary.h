// What the summary of a search says of a C program alone.
#ifndef SIM_TOOLS_EXPLORE_PROGRAM_SUMMARY_H
#define SIM_TOOLS_EXPLORE_PROGRAM_SUMMARY_H

#include "sim/tools/explore/space.h"

void summary_add_program_limits(const space *grid, text *out); // each ends with "; "
void summary_add_program_probe(const space *grid, const int64_t *point, text *out);

#endif
