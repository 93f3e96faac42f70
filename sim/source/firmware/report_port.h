// The port through which a C program gets its report. A source cannot use a tool, so this header
// declares what it needs, and sim/tools/report/program_report.c provides it.
#ifndef SIM_SOURCE_FIRMWARE_REPORT_PORT_H
#define SIM_SOURCE_FIRMWARE_REPORT_PORT_H

#include "sim/analysis/measures.h"

typedef struct report port_report;

// For the program's one run, and kept until the program ends.
port_report *port_report_new(const measures *figures);

// Each event goes to `figures` first, and here next.
void port_report_add(port_report *summary, const event *happened);

// After EVENT_END. Prints on standard error.
void port_report_print(port_report *summary);

#endif
