// Finds where in a run an expectation went wrong, and what happened just before and after.
#ifndef SIM_TOOLS_EXPECT_MOMENT_H
#define SIM_TOOLS_EXPECT_MOMENT_H

#include "sim/source/scenario/run/runner.h"
#include "sim/tools/expect/checker.h"

enum {
    MOMENT_BEFORE = 5,
    MOMENT_AFTER = 2,
    MOMENT_LINES = MOMENT_BEFORE + 1 + MOMENT_AFTER
};

typedef struct {
    int64_t t_ns;
    text words; // names are raw
} moment_line;

// All zeroes but for `failed` is ready for moment_find.
typedef struct {
    const verdict *failed;
    int64_t t_ns;
    moment_line lines[MOMENT_LINES];
    size_t count, marked; // the marked line is the event itself, or the last before the moment

    int64_t number; // of the marked event, counting those that are shown
    bool is_found;
} moment;

// Runs the checker's scenario twice more, so that the run itself need keep no events.
void moment_find(const checker *check, moment *moments, size_t count);
void moment_free(moment *found);

#endif
