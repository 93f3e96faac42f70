// Reads off a run the value that an expectation is about.
#ifndef SIM_TOOLS_EXPECT_OBSERVE_H
#define SIM_TOOLS_EXPECT_OBSERVE_H

#include "sim/analysis/analysis.h"
#include "sim/source/scenario/expect.h"

int64_t observe_figure(const expectation *wanted, const measures *figures);
int64_t observe_moment(const expectation *wanted, const run_state *state);

// The first of that kind that befalls `task`, which may be ANY; or NULL.
const finding *observe_finding(const measures *figures, finding_kind kind, int32_t task);

// Whether the finding names the check's subject, if it has one.
bool observe_concerns(const expectation *wanted, const finding *found, const measures *figures);

// The first finding that an EXPECT_FINDING counts, or NULL.
const finding *observe_first_counted(const expectation *wanted, const measures *figures);

// The same, before a program has made or first used the subject.
int64_t observe_unmade(const expectation *wanted, const declarations *decls);

#endif
