// The verdict of --strict: an error or a warning fails a run, unless its "expect" demands it.
#ifndef SIM_TOOLS_EXPECT_STRICT_H
#define SIM_TOOLS_EXPECT_STRICT_H

#include "sim/analysis/analysis.h"
#include "sim/source/scenario/expect.h"

// All of these come after EVENT_END. `wanted` may be NULL, as for a trace or a C program.

// Whether a check would fail without findings like this one. A check with a subject demands only
// those that concern it.
bool finding_is_demanded(const finding *found, const measures *figures, const expectations *wanted);

bool strict_fails(const finding *found, const measures *figures, const expectations *wanted);
size_t strict_count(const measures *figures, const expectations *wanted); // of those that fail

// A line for each that fails, such as "FILE: warning [starved]: ...". Safe to print on a terminal.
void strict_report(const measures *figures, const expectations *wanted, const char *path,
                   text *out);

#endif
