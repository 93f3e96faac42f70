// The names of golden traces: NAME.KERNEL[.PROTOCOL].golden.jsonl, beside NAME.json.
#ifndef SIM_TOOLS_TEST_GOLDEN_H
#define SIM_TOOLS_TEST_GOLDEN_H

#include "sim/source/source.h"

#define GOLDEN_ENDING ".golden.jsonl"

// A run under the file's own protocol has two names, with the protocol and without.
typedef struct {
    text own;  // the one that the command line spells
    text twin; // the other, if there is such a file
} golden_paths;

golden_paths golden_find(const char *path, const source *from, const scenario *plan,
                         const scenario_overrides *overrides);
void golden_free(golden_paths *found);

bool golden_exists(const text *path);

// Adds the runs that the scenario at `path` has golden traces of: "zephyr and textbook/ceiling".
void golden_add_runs(const char *path, text *out);

// Warns if no test can ever be compared with the golden trace at `path`.
void golden_check_owner(const char *path, diagnostics *problems);

#endif
