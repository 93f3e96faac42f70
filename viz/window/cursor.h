// Moves the cursor and the selection. A `direction` is -1 for back or up, and 1 for on or down.
#ifndef VIZ_WINDOW_CURSOR_H
#define VIZ_WINDOW_CURSOR_H

#include "viz/window/viewer.h"

// Where stepping starts: after the declarations that open a run, and before anything happens.
int32_t cursor_first_event(const timeline *line);

// Both bring the cursor into view. At a time, it stands after all that happens then.
void cursor_to_event(viewer *self, int32_t run, int32_t event_index);
void cursor_to_time(viewer *self, int32_t run, int64_t t_ns);

bool cursor_is_at_start(const viewer *self);

// Whether no later event shares the cursor's instant, so that the kernel's state lasts a while.
bool cursor_ends_instant(const viewer *self);

void cursor_select(viewer *self, int32_t run, int32_t lane_index);

void cursor_step(viewer *self, int direction);
void cursor_step_instant(viewer *self, int direction);
void cursor_to_end(viewer *self, int direction);
void cursor_step_in_lane(viewer *self, int direction);
void cursor_step_finding(viewer *self, int direction);
void cursor_step_grave_finding(viewer *self, int direction);
void cursor_step_difference(viewer *self, int direction);
void cursor_step_run(viewer *self, int direction);
void cursor_step_selection(viewer *self, int direction);

void cursor_toggle_playing(viewer *self, int direction);
void cursor_change_speed(viewer *self, int direction);
void cursor_play_on(viewer *self, int elapsed_ms);

#endif
