// Provides the report of a C program.
#include "sim/source/firmware/report_port.h"
#include "sim/tools/report/report.h"

#include <stdio.h>
#include <unistd.h>

port_report *port_report_new(const measures *figures)
{
    return report_new(figures);
}

void port_report_add(port_report *summary, const event *happened)
{
    report_add(summary, happened);
}

void port_report_print(port_report *summary)
{
    terminal screen = terminal_of(STDERR_FILENO);
    text out = {0};
    report_text(summary, &screen, &out);
    fputs(text_chars(&out), stderr);
    text_free(&out);
}
