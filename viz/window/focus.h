// Goes to a finding or a job: zooms to it, folds the lanes that have no part in it, and opens the
// panel that tells of it. While the future is hidden, it only moves the cursor.
#ifndef VIZ_WINDOW_FOCUS_H
#define VIZ_WINDOW_FOCUS_H

#include "viz/window/viewer.h"

void focus_finding(viewer *self, int32_t run, const timeline_finding *occasion);
void focus_ranked_finding(viewer *self, size_t position); // in the ranking of the cursor's run
void focus_job(viewer *self, int32_t run, int32_t lane_index, const listed_job *job);

// For keys: 1 takes the selected task's job at the cursor, and -1 its worst.
void focus_selected_job(viewer *self, int direction);

void focus_leave(viewer *self);

// After `earlier` has been replaced: keeps to the same job of the same task, if there is one.
void focus_follow(viewer *self, const document *earlier, int32_t run);

#endif
