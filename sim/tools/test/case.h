// One test: a scenario on one kernel, against its expectations and its golden trace.
#ifndef SIM_TOOLS_TEST_CASE_H
#define SIM_TOOLS_TEST_CASE_H

#include "sim/source/source.h"

typedef enum {
    CASE_NOT_RUN, // not yet, or Ctrl-C came first
    CASE_PASSED,
    CASE_FAILED,
    CASE_UNCHECKED,
    CASE_RECORDED, // its golden trace was written, and it has no expectation to pass
    CASE_OUTCOME_COUNT
} case_outcome;

typedef struct {
    const char *path;
    scenario_overrides overrides;
    text label; // the path, and the kernel if that was chosen: "a/b.json [zephyr]"

    case_outcome outcome;
    text summary;   // one line: what was checked, or why it failed. Names are raw
    text remark;    // that it has golden traces, but none for this run; or empty
    text details;   // lines that are safe to print, on a failure
    text problems;  // errors and warnings, ready for standard error
    size_t written; // golden traces
    bool has_errors, cannot_write;
} test_case;

typedef struct {
    bool updates, is_strict;
    const source *piped; // what "-" stands for, since that can be read only once
    run_options stop;    // only its should_stop
} case_options;

// `machine` is this thread's.
void case_run(test_case *self, runner *machine, const case_options *options);
void case_free(test_case *self);

#endif
