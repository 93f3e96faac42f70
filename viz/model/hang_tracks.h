// Most hangs are known only at the end of a run, so they are put on the lanes afterwards.
#ifndef VIZ_MODEL_HANG_TRACKS_H
#define VIZ_MODEL_HANG_TRACKS_H

#include "viz/model/timeline.h"

// Turns each hung task's last wait, which is still open, into TRACK_STUCK or TRACK_DEADLOCKED.
void hang_tracks_add(timeline *line);

// Whether that EVENT_DEADLOCK tells of an earlier moment.
static inline bool hang_is_told_late(const event *deadlock)
{
    return deadlock->value < deadlock->t_ns;
}

// Marks such a deadlock, the event at `index`, where it formed.
void hang_tracks_mark(timeline *line, int32_t index);

#endif
