// Tells a person, or a script, which expectations did not hold.
#ifndef SIM_TOOLS_EXPECT_FAILURE_H
#define SIM_TOOLS_EXPECT_FAILURE_H

#include "sim/support/json/writer.h"
#include "sim/tools/expect/checker.h"

// All of these take a checker after checker_finish, while its run's measures still last.

// One line with no place: "expected control's response to be at most 6 ms, but it was 14 ms".
void failure_sentence(const checker *check, const verdict *failed, text *out);

// For each failure: its place and sentence, the events around it, and the `semsim view` command
// that opens there. Runs the scenario again to find those events. Safe to print on a terminal.
// `overrides` are those that the scenario was loaded with, and may be NULL.
void failure_report(const checker *check, const scenario_overrides *overrides, text *out);

// As `key`: {"checked": N, "failed": [{"line", "column", "message"}, ...]}
void failure_json(const checker *check, json_writer *json, const char *key);

// The line that opens the viewer on `path` at a moment, quoted for a shell. No newline.
void failure_view_command(const char *path, const scenario_overrides *overrides, int64_t t_ns,
                          text *out);

#endif
