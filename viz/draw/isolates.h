// Keeps Hebrew and Arabic names from reordering the English sentence around them.
#ifndef VIZ_DRAW_ISOLATES_H
#define VIZ_DRAW_ISOLATES_H

#include "sim/support/memory.h"
#include "sim/support/name_map.h"
#include "sim/support/text.h"

// All zeroes knows no names.
typedef struct {
    ARRAY(char *) names; // only those with right-to-left letters
    name_map known;
} isolates;

void isolates_know(isolates *self, const char *name);

// Adds `line` with Unicode's isolates around each known name, and around any other words that run
// from right to left.
void isolates_add(const isolates *self, const char *line, text *out);
void isolates_free(isolates *self);

#endif
