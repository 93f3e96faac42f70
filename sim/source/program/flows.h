// Follows values through one function's x86-64 code, to tell a read-modify-write from a plain
// store.
#ifndef SIM_SOURCE_PROGRAM_FLOWS_H
#define SIM_SOURCE_PROGRAM_FLOWS_H

#include "sim/source/program/code_map.h"

#ifdef __x86_64__
#define FLOWS_ARE_FOLLOWED true
#else
#define FLOWS_ARE_FOLLOWED false
#endif

typedef struct flow_tracker flow_tracker;

flow_tracker *flows_new(code_map *map);
void flows_begin_function(flow_tracker *self);

// Takes an instruction in AT&T syntax, and cuts it up. A call must already be the map's last site.
void flows_add(flow_tracker *self, uint64_t address, char *instruction);
void flows_free(flow_tracker *self);

#endif
