// The part of a report that says what a board recorded. Each adds nothing for a simulated run.
#ifndef SIM_TOOLS_REPORT_RECORDING_H
#define SIM_TOOLS_REPORT_RECORDING_H

#include "sim/analysis/measures.h"
#include "sim/support/json/writer.h"
#include "sim/support/terminal.h"

void report_add_recording(const measures *figures, const terminal *screen, text *out);
void report_json_recording(const measures *figures, json_writer *json); // the member "recording"

#endif
