// A file named by a user, scenario, C program or trace, as a source of events.
#ifndef SIM_SOURCE_SOURCE_H
#define SIM_SOURCE_SOURCE_H

#include "sim/source/scenario/run/runner.h"
#include "sim/support/word_list.h"

typedef struct source source;

// `path` is a file, "-" for standard input, or "example:NAME". Returns NULL after adding to
// `problems`. Overrides cannot apply to a trace, and are an error there. `overrides` may be NULL.
// A C source is compiled, but only if the overrides have `programs`.
source *source_open(const char *path, const scenario_overrides *overrides, diagnostics *problems);

// The same, but anything else is an error that says so.
source *source_open_scenario(const char *path, const scenario_overrides *overrides,
                             diagnostics *problems);

// The same as source_open for bytes in memory, which are copied. `path` names them in messages.
source *source_open_bytes(const char *bytes, size_t size, const char *path,
                          const scenario_overrides *overrides, diagnostics *problems);

// The scenario as first read, with other overrides. Standard input can be read only once.
source *source_reopen(const source *first, const scenario_overrides *overrides,
                      diagnostics *problems);

const scenario *source_scenario(const source *from);  // NULL for a program or a trace
const text *source_scenario_text(const source *from); // as it was read; NULL likewise

// What to check or to search: a scenario, or one that runs a program, which first runs quietly to
// learn its names. NULL after adding to `problems`, as for a trace, or if `options` stop that run.
const scenario *source_plan(source *from, const run_options *options, diagnostics *problems);
bool source_has_checks(const source *from); // it is a scenario, with "expect" if it names a program

// The sources, headers and settings that a program was built from. NULL if it is no program.
const word_list *source_program_files(const source *from);
int source_exit_status(const source *from); // what a program gave to exit or semsim_stop, or 0

// Runs through all the events, the last being EVENT_END, and can be called again. Returns NULL
// after adding to `problems` if a trace is damaged. The result and its declarations last until the
// next run or the close.
const measures *source_run(source *from, const run_options *options, diagnostics *problems);

// The same object as source_run returns, for a sink that wants the state at each event.
const measures *source_measures(const source *from);

void source_close(source *from); // takes NULL too

#endif
