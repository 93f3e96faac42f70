// Writes events as a trace, in constant memory. docs/trace-format.md has the format.
#ifndef SIM_TRACE_WRITER_H
#define SIM_TRACE_WRITER_H

#include "sim/support/outfile.h"
#include "sim/trace/declarations.h"

#define TRACE_FORMAT "semsim-trace"
enum {
    TRACE_VERSION = 1
};

typedef struct trace_writer trace_writer;

// For one run. `file` stays the caller's, to commit after trace_writer_close.
trace_writer *trace_writer_new(outfile *file);

// The first event brings the header with it.
void trace_writer_add(trace_writer *writer, const declarations *decls, const event *happened);
event_sink trace_writer_sink(trace_writer *writer);

// Frees the writer. Takes NULL too.
void trace_writer_close(trace_writer *writer);

#endif
