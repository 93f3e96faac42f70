// Events in words. Names come out raw: pass the result through sim/support/terminal.h to print it.
#ifndef SIM_ANALYSIS_DESCRIBE_H
#define SIM_ANALYSIS_DESCRIBE_H

#include "sim/analysis/state.h"
#include "sim/support/text.h"

// Adds one sentence, with its full stop but not the time, on what happened and why:
// "control waits for bus, which logger holds." `after` has had `happened` applied, as in a sink.
void describe_event(text *out, const run_state *after, const event *happened);

// A clause to follow "until": "nothing more could happen"
const char *describe_end(end_reason reason);

// "FreeRTOS", or "textbook kernel, protocol ceiling"
void describe_kernel(text *out, const declarations *decls);

// The same, but with no protocol if there is no mutex, since that would suggest that it is at work.
void describe_kernel_at_work(text *out, const declarations *decls);

#endif
