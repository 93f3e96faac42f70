// What `semsim explain` prints.
#ifndef SIM_TOOLS_EXPLAIN_PRINT_H
#define SIM_TOOLS_EXPLAIN_PRINT_H

#include "sim/support/json/writer.h"
#include "sim/support/terminal.h"
#include "sim/tools/explain/remedy.h"

typedef struct {
    const measures *figures;
    const explanation *found;
    remedy_list remedies;
    const derived_scenario *derived; // on which a trace's remedies were tried, or NULL
    int32_t task;                    // the only one to show, or NONE
} explained_run;

void explain_print_text(const explained_run *run, const terminal *screen, text *out);
void explain_print_json(const explained_run *run, json_writer *json);

#endif
