// Reads "expect". Like loader.h, it is for sim/source/scenario alone.
#ifndef SIM_SOURCE_SCENARIO_EXPECT_LOAD_H
#define SIM_SOURCE_SCENARIO_EXPECT_LOAD_H

#include "sim/source/scenario/expect.h"
#include "sim/source/scenario/loader.h"

// Call it once the plan is complete. Entries for other kernels are checked too, and then left out.
// NULL if `value` is.
expectations *expect_load(const loader *self, const json_value *value);

// Fills `vacuous`, once the plan is known to have no mistakes.
void expect_find_vacuous(scenario *plan);
void expect_note_vacuous(scenario *plan, expectations *all, place at, const char *what,
                         const char *why);

// Every key that an entry may have, by number; NULL after the last.
const char *expect_key(size_t index);

// Each reads the value of one key into `wanted`, whose kind and subject are set.
void expect_read_range(const loader *self, const json_value *value, expectation *wanted);
void expect_read_events(const loader *self, const json_value *value, expectation *wanted);

#endif
