// Reads a trace back, one event at a time. Most callers want sim/source/source.h instead.
#ifndef SIM_TRACE_READER_H
#define SIM_TRACE_READER_H

#include "sim/support/diagnostics.h"
#include "sim/trace/declarations.h"

#include <stdio.h>

typedef struct trace_reader trace_reader;

// Whether a file that begins with these bytes is meant to be a trace, in whichever encoding.
bool trace_is_trace(const char *bytes, size_t size);

// Reads the header from `stream`, which stays the caller's (use fmemopen for bytes in memory).
// Clears `decls`, and fills it as events come. NULL after adding to `problems`.
trace_reader *trace_reader_new(FILE *stream, const char *path, declarations *decls,
                               diagnostics *problems);

// Every index in `happened` is valid in the declarations, and time never goes back. The last event
// is EVENT_END, made up with a warning if the trace was cut short. False after adding an error.
bool trace_reader_next(trace_reader *reader, event *happened);

// Leaves out warnings, for a trace that has been read before.
void trace_reader_skip_warnings(trace_reader *reader);

void trace_reader_free(trace_reader *reader); // takes NULL too

#endif
