// The heaviest choice of sections in which no task and no lock comes twice.
#ifndef SIM_TOOLS_ANALYZE_MATCHING_H
#define SIM_TOOLS_ANALYZE_MATCHING_H

#include "sim/tools/analyze/demand.h"

// Returns the sum of their lengths, or NONE if the search passes its budget. The lengths of each
// task's longest section must have a sum within TIME_LIMIT_NS.
int64_t matching_heaviest_ns(const section_list *sections, size_t task_count, size_t lock_count);

#endif
