// Runs a file for a command: with progress, Ctrl-C, and its errors printed.
#ifndef SIM_CLI_RUNNING_H
#define SIM_CLI_RUNNING_H

#include "sim/source/source.h"

// Runs `from` into `sink`, which may be all zeroes, with progress on a terminal. Ctrl-C ends it
// as END_INTERRUPTED. NULL after printing the errors.
const measures *cli_run(source *from, event_sink sink);

// cli_run with more to say. Only `sink` is needed.
typedef struct {
    event_sink sink;
    const bool *gives_up; // the run also ends once this is set, as after a failed write
    bool is_quiet;        // no progress line, which would get among what the sink prints
} cli_running;

const measures *cli_run_with(source *from, const cli_running *how);

#endif
