// Words for the cycle of a deadlock, and for the chain behind a stuck task.
#ifndef SIM_ANALYSIS_DESCRIBE_HANGS_H
#define SIM_ANALYSIS_DESCRIBE_HANGS_H

#include "sim/analysis/measures.h"
#include "sim/support/text.h"

enum {
    CHAIN_MOST_LINKS = 4 // that are told; each later task has a finding of its own
};

// None of them ends with a full stop.

// "a waits for bus, which b holds"
void describe_link(text *out, const run_state *state, const deadlock_link *link);
void describe_deadlock(text *out, const run_state *state, const declared_deadlock *cycle);

// "room in queue samples"
void describe_awaited(text *out, const run_state *state, int32_t task, int32_t object);

// "waits for room in queue samples", or "is suspended"
void describe_vain_wait(text *out, const run_state *state, int32_t task, int32_t object);

// Why the stuck task's wait never ends, to follow ", and ": "a, which holds it, has ended"
void describe_chain(text *out, const measures *figures, int32_t task);

#endif
