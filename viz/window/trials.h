// Runs the files again, changed or on another kernel, and keeps the user's place.
#ifndef VIZ_WINDOW_TRIALS_H
#define VIZ_WINDOW_TRIALS_H

#include "viz/window/viewer.h"

// Shows the whole document, with the cursor at its start and nothing selected.
void trials_start_afresh(viewer *self);

// After a change of the request. False if that did not load, and then the errors are on show.
bool trials_run_again(viewer *self);

// Shows these files in place of those on show, as they are written.
void trials_open(viewer *self, const char *const *paths, size_t count);

// Puts the cursor at `t_ns`, in the part of a long run that has it.
void trials_go_to(viewer *self, int64_t t_ns);

// The same for a time that the user has given: it also scrolls to whoever acts then.
void trials_visit(viewer *self, int64_t t_ns, bool may_zoom);

// For keys. `direction` is -1 or 1.
void trials_reload(viewer *self, int direction);
void trials_step_kernel(viewer *self, int direction);
void trials_step_protocol(viewer *self, int direction);
void trials_stack(viewer *self, int direction); // all kernels for 1, and all protocols for -1
void trials_as_written(viewer *self, int direction);
void trials_step_part(viewer *self, int direction);

#endif
