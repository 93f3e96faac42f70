// Plays a file for a command: with progress, Ctrl-C, and its errors printed.
#ifndef SIM_CLI_PLAY_H
#define SIM_CLI_PLAY_H

#include "sim/run/source.h"

// Plays `from` into `sink`, which may be all zeroes, with progress on a terminal. Ctrl-C ends it
// as END_INTERRUPTED. NULL after printing the errors.
const measures *cli_play(source *from, event_sink sink);

// cli_play with more to say. Only `sink` is needed.
typedef struct {
    event_sink sink;
    int64_t sink_limit;   // as in run_options
    const bool *gives_up; // the run also ends once this is set, as after a failed write
    bool is_quiet;        // no progress line, which would get among what the sink prints
} cli_playing;

const measures *cli_play_with(source *from, const cli_playing *how);

#endif
