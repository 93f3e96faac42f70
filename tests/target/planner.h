// Turns a scenario into a plan for the interpreter image, and its events back into the scenario's
// terms.
#ifndef TESTS_TARGET_PLANNER_H
#define TESTS_TARGET_PLANNER_H

#include "sim/source/scenario/scenario.h"
#include "tests/target/plan.h"

typedef struct {
    const scenario *from;
    int64_t slot_ns;
    int32_t least_urgency;
    plan made;
} planner;

// A scenario that is too large or too finely timed for the interpreter fails the test.
void planner_make(planner *self, const scenario *from, int64_t duration_ns);

event planner_translate(const planner *self, event from_target);

#endif
