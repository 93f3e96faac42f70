// "Did you mean": the known word that is nearest to one that was mistyped.
#ifndef SIM_SUPPORT_SUGGEST_H
#define SIM_SUPPORT_SUGGEST_H

#include "sim/support/text.h"

// Start with {.typed = ...}, and offer every candidate.
typedef struct {
    const char *typed;
    const char *best; // NULL while nothing is near enough
    size_t distance;
} suggestion;

void suggest_offer(suggestion *search, const char *candidate);

// The nearest of `words`, which ends with NULL, or NULL if none is near.
const char *suggest_word(const char *typed, const char *const *words);

// Adds `; did you mean "x"?`, or else `; expected a, b or c`.
void suggest_add_hint(text *out, const char *typed, const char *const *words);

#endif
