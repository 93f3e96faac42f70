// A run's findings as JSON, the same in every command.
#ifndef SIM_TOOLS_REPORT_FINDINGS_H
#define SIM_TOOLS_REPORT_FINDINGS_H

#include "sim/analysis/analysis.h"
#include "sim/source/scenario/scenario.h"
#include "sim/support/json/writer.h"

// Adds "findings" to an object that is open. `plan` gives a step its place in the file, and may be
// NULL.
void report_json_findings(const measures *figures, const scenario *plan, json_writer *json);

// The keys of one finding, in an object that is open.
void report_json_finding(const finding *found, const measures *figures, const scenario *plan,
                         json_writer *json);

#endif
