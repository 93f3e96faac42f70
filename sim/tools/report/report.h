// What `semsim run` prints. It is made from events alone, in memory that does not grow with them.
#ifndef SIM_TOOLS_REPORT_REPORT_H
#define SIM_TOOLS_REPORT_REPORT_H

#include "sim/analysis/measures.h"
#include "sim/source/scenario/scenario.h"
#include "sim/support/json/writer.h"
#include "sim/support/table.h"

typedef struct report report;

// For one run, whose events go to `figures` first and to the report next.
report *report_new(const measures *figures);
void report_free(report *self);

void report_add(report *self, const event *happened);

// The rest come after EVENT_END.
void report_text(report *self, const terminal *screen, text *out);

// Adds the figures and the findings to an object that is open.
// `plan` gives a fault its place in the file, and may be NULL.
void report_json(const measures *figures, const scenario *plan, json_writer *json);

// The name, the kernel and how the run ended, as the report opens.
void report_add_heading(const measures *figures, const terminal *screen, text *out);

// For other tables of the same figures. A negative time is "-".
void report_add_time(table *grid, int64_t time_ns);
void report_add_count(table *grid, int64_t count, terminal_style unless_zero);

#endif
