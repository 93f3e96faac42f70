// Which nested sections a signal keeps apart, such as those of a start-up task and of a task that
// waits for it. Their locks may be taken in opposite orders. It is the contention family's helper.
#ifndef SIM_ANALYSIS_FINDINGS_ORDERING_H
#define SIM_ANALYSIS_FINDINGS_ORDERING_H

#include "sim/analysis/findings/detectors.h"

// `edges` have just occurred in `task`: see lock_order_note.
void ordering_note_edges(finding_list *self, int32_t task, uint64_t edges);

// Of a semaphore that is no lock.
void ordering_note_give(finding_list *self, const run_state *state, const event *give);
void ordering_note_take(finding_list *self, const run_state *state, const event *take);

void ordering_note_create(finding_list *self, const run_state *state, const event *create);

// Leaves the result in the lock order's `overlaps`.
void ordering_finish(finding_list *self, const run_state *state);

#endif
