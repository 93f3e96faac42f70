// A C program as a source of events. It runs as a process of its own, so that nothing it does can
// harm semsim, and sends its trace through a pipe.
#ifndef SIM_SOURCE_PROGRAM_PROGRAM_H
#define SIM_SOURCE_PROGRAM_PROGRAM_H

#include "sim/machine/run_options.h"
#include "sim/source/program/options.h"
#include "sim/support/diagnostics.h"

#include <stdio.h>

typedef struct program program;

// Compiles it. `duration` is as typed, or NULL. Returns NULL after adding to `problems`.
program *program_open(const char *path, const program_options *options, const char *duration,
                      diagnostics *problems);

// The trace of its run, which must be passed to program_finish. Only the first run prints; later
// ones are read from a copy, if that was small enough to keep. NULL after adding to `problems`.
FILE *program_start(program *self, const run_options *options, diagnostics *problems);

// `reason` is how the trace ended. False after adding to `problems`, if the process broke off.
bool program_finish(program *self, FILE *trace, end_reason reason, diagnostics *problems);

int program_status(const program *self);              // what it gave to exit or semsim_stop
const word_list *program_inputs(const program *self); // the files that it was built from

void program_close(program *self); // takes NULL too

#endif
