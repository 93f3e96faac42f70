// Fills in a timeline's lanes, findings and checkpoints from its events.
#ifndef VIZ_MODEL_LANES_H
#define VIZ_MODEL_LANES_H

#include "viz/model/timeline.h"

// The timeline has its events, its empty lanes, and one checkpoint: the state before any event.
void lanes_build(timeline *line);

#endif
