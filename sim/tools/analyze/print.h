// What `semsim analyze` prints: each bound beside what a run of the scenario showed.
#ifndef SIM_TOOLS_ANALYZE_PRINT_H
#define SIM_TOOLS_ANALYZE_PRINT_H

#include "sim/analysis/measures.h"
#include "sim/support/json/writer.h"
#include "sim/support/terminal.h"
#include "sim/tools/analyze/bounds.h"

typedef struct {
    const bounds *found;
    const measures *observed;
    bool shows_iterations;
} analyzed_run;

void bounds_print_text(const analyzed_run *run, const terminal *screen, text *out);
void bounds_print_json(const analyzed_run *run, json_writer *json);

// The arithmetic behind one task's bounds.
void bounds_print_working(const bounds *found, int32_t task, const terminal *screen, text *out);

// Where the period of each looping task comes from, and what makes releases late.
void bounds_print_paces(const bounds *found, const index_list *order, const terminal *screen,
                        text *out);

// The keyword for JSON of why a task lacks a bound, or NULL if it has one.
const char *bounds_obstacle_word(const task_bound *bound);

// Why a task lacks a bound, or why lower-priority tasks count as ahead of it, as a clause with no
// full stop. Names are not escaped.
void bounds_describe_obstacle(const bounds *found, int32_t task, text *out);

// "92.9%"
void bounds_add_percent(text *out, double share);

#endif
