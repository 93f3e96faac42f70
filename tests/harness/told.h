// A run as short strings that a test can compare. Times are in milliseconds, and each string lasts
// until the next call.
#ifndef TESTS_HARNESS_TOLD_H
#define TESTS_HARNESS_TOLD_H

#include "tests/harness/captured.h"

#include <check.h>

// Who had the CPU, without idle time and stretches of no length: "low 0-2, high 2-2.5".
const char *told_schedule(const captured *run);

// Each call as it returns: "2 high take bus ok, 3 high give bus ok".
const char *told_returns(const captured *run);

// Each event of one kind, with the new number where it is a priority: "2 low 3, 4 low 1".
const char *told_events(const captured *run, event_kind kind);

#define MS INT64_C(1000000)

#endif
