// A C program as a source of events. It runs as a process of its own, so that nothing it does can
// harm semsim, and sends its trace through a pipe.
#ifndef SIM_SOURCE_PROGRAM_PROGRAM_H
#define SIM_SOURCE_PROGRAM_PROGRAM_H

#include "sim/analysis/analysis.h"
#include "sim/machine/run_options.h"
#include "sim/source/program/options.h"
#include "sim/source/program/setup.h"

#include <stdio.h>

typedef struct program program;

// The rule of the fault that stands for an exit status other than 0, in a quiet run.
#define PROGRAM_EXIT_RULE "exit_status"

// Compiles it, and sets the `built` of `setup`, which must outlive it. `path` is the file that
// names it. Returns NULL after adding to `problems`.
program *program_open(const char *path, program_setup *setup, const program_options *options,
                      diagnostics *problems);

// One run with no input or output, on any thread. However the process ends, the run has a result:
// a bad end is a fault. `setup` may be a copy with another timing, and `options` may be NULL.
void program_run_quietly(const program_setup *setup, analysis *run, declarations *decls,
                         const run_options *options);

// The trace of its run, which must be passed to program_finish. Only the first run prints; later
// ones are read from a copy, if that was small enough to keep. NULL after adding to `problems`.
FILE *program_start(program *self, const run_options *options, diagnostics *problems);

// `reason` is how the trace ended. False after adding to `problems`, if the process broke off.
bool program_finish(program *self, FILE *trace, end_reason reason, diagnostics *problems);

int program_status(const program *self);              // what it gave to exit or semsim_stop
const word_list *program_inputs(const program *self); // the files that it was built from

void program_close(program *self); // takes NULL too

#endif
