// The stretches of a board's recording in which it is not known who runs.
#ifndef VIZ_MODEL_GAP_TRACKS_H
#define VIZ_MODEL_GAP_TRACKS_H

#include "viz/model/timeline.h"

// Puts them on every lane, as TRACK_UNKNOWN. The last may still be open.
void gap_tracks_add(timeline *line);

#endif
