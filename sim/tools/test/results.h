// The results of tests: for a person, as TAP version 13, and as JUnit XML.
#ifndef SIM_TOOLS_TEST_RESULTS_H
#define SIM_TOOLS_TEST_RESULTS_H

#include "sim/support/terminal.h"
#include "sim/tools/test/case.h"

typedef struct {
    size_t of[CASE_OUTCOME_COUNT];
    size_t written, unwritten; // golden traces
    size_t uncompared;         // tests whose scenario has golden traces of other runs only
} result_counts;

result_counts results_count(const test_case *cases, size_t count);

void results_add_case(const test_case *done, const terminal *screen, text *out);

// The last of these lines is "N passed, N failed". Each begins with `lead`.
void results_add_totals(const result_counts *counts, const char *lead, text *out);

void results_add_tap_plan(size_t count, text *out);
void results_add_tap_case(const test_case *done, size_t number, text *out); // from 1

void results_add_junit(const test_case *cases, size_t count, text *out);

#endif
