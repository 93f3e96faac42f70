// The strongly connected components of a graph.
#ifndef SIM_ANALYSIS_COMPONENTS_H
#define SIM_ANALYSIS_COMPONENTS_H

#include "sim/trace/declarations.h"

// `edges` has a list for each node. Returns for each node one member of its component, the same for
// all of them, or NONE if the node is on no cycle. The caller frees it.
int32_t *components_with_cycles(const index_list *edges, size_t count);

#endif
