// A run's findings, the worst first, each with the moment that shows it best.
#ifndef VIZ_MODEL_RANKING_H
#define VIZ_MODEL_RANKING_H

#include "viz/model/timeline.h"

typedef struct {
    const finding *found;
    size_t index;    // in the run's own list
    int64_t t_ns;    // of its worst occasion, or else its first
    int64_t cost_ns; // how late or how long, or 0 if it has no length
    int32_t lane;    // of whoever suffers, or else whoever or whatever it is about; or NONE
} ranked_finding;

typedef ARRAY(ranked_finding) ranking;

// Errors, warnings and then notes; within each, by cost. Free its items.
ranking ranking_of(const timeline *line);

#endif
