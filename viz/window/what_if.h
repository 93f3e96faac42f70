// Changes a setting of the scenario on show, and stacks the new run under that of the file.
#ifndef VIZ_WINDOW_WHAT_IF_H
#define VIZ_WINDOW_WHAT_IF_H

#include "viz/window/viewer.h"

// The scenario as its file has it, or NULL if what is on show is not one scenario.
const scenario *what_if_scenario(const viewer *self);

// `written`, one of that scenario's settings, as it now is. It borrows the name.
setting what_if_present(const viewer *self, const setting *written);

// Moves it by so many steps, up or down.
void what_if_nudge(viewer *self, const setting *written, int steps);

// What the changes do to the cursor's run, in a line. Nothing if there are none.
void what_if_add_outcome(text *out, const viewer *self);

// For keys.
void what_if_undo(viewer *self, int direction);
void what_if_save(viewer *self, int direction);

#endif
