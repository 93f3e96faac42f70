// Makes systems of 8 to 15 tasks, each with one bug that only a narrow timing shows.
#ifndef TESTS_BENCH_PLANTED_PLANT_H
#define TESTS_BENCH_PLANTED_PLANT_H

#include "sim/analysis/findings/findings.h"

typedef enum {
    BUG_RING,
    BUG_LOST_WAKE_UP,
    BUG_LATE_REPLY,
    BUG_TWO_INTERRUPTS,
    BUG_FAMILIES
} bug_family;

// Writes the scenario of that number. With `is_witness` it has the timing that shows the bug, which
// is worked out from the design and not searched for. Returns the finding that task 0 then has.
finding_kind plant_bug(bug_family family, int number, bool is_witness, text *out);

#endif
