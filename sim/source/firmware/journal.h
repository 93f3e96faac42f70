// Passes a C program's events to the trace and the report, after a delay. A program names things
// after it has made them, and a semaphore shows that it is a lock only after its first hold. With
// the delay, such late facts also apply to the events before them.
#ifndef SIM_SOURCE_FIRMWARE_JOURNAL_H
#define SIM_SOURCE_FIRMWARE_JOURNAL_H

#include "sim/analysis/analysis.h"
#include "sim/source/firmware/report_port.h"
#include "sim/support/name_map.h"
#include "sim/trace/writer.h"

enum {
    JOURNAL_DELAY = 32768 // events, at the least
};

typedef struct {
    declarations *decls;
    ARRAY(event) backlog;
    size_t actor_count, semaphore_count; // that have been passed on
    int64_t now_ns;                      // of the latest event that has
    analysis analysis;                   // of those events, for the report
    port_report *summary;                // NULL for none
    outfile *trace;                      // NULL for none
    trace_writer *writer;
    name_map owners, last_numbers; // of the names in use, and of those that have been repeated
} journal;

void journal_open(journal *self, declarations *decls, outfile *trace, bool has_report);
void journal_add(journal *self, const event *happened);

// The names are copied, and made unique when they are passed on. NULL or "" gives `otherwise`.
const char *journal_keep_name(journal *self, const char *name, const char *otherwise);
void journal_rename_actor(journal *self, int32_t actor, const char *name);

// After any change to that semaphore's entry in the declarations.
void journal_semaphore_changed(journal *self, int32_t semaphore);

// After EVENT_END. Prints the report on standard error; false if the trace could not be written.
bool journal_close(journal *self);

#endif
