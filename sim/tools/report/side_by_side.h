// The figures of several runs in one table, with tasks and semaphores matched by name.
#ifndef SIM_TOOLS_REPORT_SIDE_BY_SIDE_H
#define SIM_TOOLS_REPORT_SIDE_BY_SIDE_H

#include "sim/analysis/measures.h"
#include "sim/support/terminal.h"

typedef struct {
    const char *label;
    const measures *figures;
} labelled_run;

void side_by_side(const labelled_run *runs, size_t count, const terminal *screen, text *out);

#endif
