// What `semsim run` prints. It is made from events alone, in memory that does not grow with them.
#ifndef SIM_REPORT_REPORT_H
#define SIM_REPORT_REPORT_H

#include "sim/analysis/measures.h"
#include "sim/scenario/scenario.h"
#include "sim/support/json_writer.h"
#include "sim/support/terminal.h"

typedef struct report report;

// For one run, whose events go to `figures` first and to the report next.
report *report_new(const measures *figures);
void report_free(report *self);

void report_add(report *self, const event *happened);
event_sink report_sink(report *self);

// After EVENT_END. `plan` gives a fault its place in the file, and may be NULL.
void report_text(report *self, const scenario *plan, const terminal *screen, text *out);

// Adds the report's keys to an object that is open.
void report_json(const measures *figures, const scenario *plan, json_writer *json);

#endif
