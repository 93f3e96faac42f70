// Saves the picture as it is on screen, without the panels.
#ifndef VIZ_WINDOW_SNAPSHOT_H
#define VIZ_WINDOW_SNAPSHOT_H

#include "viz/window/viewer.h"

// Writes NAME-1.png, or the first number that is free, in the current folder. A `direction` of -1
// writes SVG. The notice says how it went.
void snapshot_save(viewer *self, int direction);

// For other things to save: such a path, and the notice.
void snapshot_choose_path(text *out, const char *source_path, const char *ending);
void snapshot_tell(viewer *self, const char *path, const diagnostics *problems);

#endif
