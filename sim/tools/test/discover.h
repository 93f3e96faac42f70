// Finds the scenarios that some paths stand for.
#ifndef SIM_TOOLS_TEST_DISCOVER_H
#define SIM_TOOLS_TEST_DISCOVER_H

#include "sim/support/diagnostics.h"

typedef ARRAY(char *) path_list;

// A file stands for itself, and a folder for every *.json below it, in byte order and without what
// is hidden. Schemas and golden traces are passed over, and a file that is reached twice is listed
// once. A path that cannot be read is an error in `problems`, and a golden trace with no
// scenario is a warning.
path_list discover_scenarios(const char *const *paths, size_t count, diagnostics *problems);
void discover_free(path_list *found);

// Whether it can have a golden trace beside it: not standard input, and not an example.
bool discover_is_file(const char *path);

// Without ".json", in any letter case.
size_t discover_stem_length(const char *path);

#endif
