// How the outcome of one run differs from that of an earlier one, in a line.
#ifndef VIZ_MODEL_OUTCOME_H
#define VIZ_MODEL_OUTCOME_H

#include "sim/analysis/measures.h"
#include "sim/support/text.h"

// Adds "control's response: 14 ms to 6 ms, no longer late; radio's response: 8 ms to 12 ms." These
// are worst responses, and those that cross a deadline come first. False if none differ.
bool outcome_add_change(text *out, const measures *before, const measures *after);

#endif
