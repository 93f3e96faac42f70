// Which stretch of time is in view. It never leaves the document.
#ifndef VIZ_WINDOW_CAMERA_H
#define VIZ_WINDOW_CAMERA_H

#include "viz/window/viewer.h"

// Keeps the length if it can.
void camera_show(viewer *self, int64_t from_ns, int64_t to_ns);

// The same, with some room on both sides.
void camera_frame(viewer *self, int64_t from_ns, int64_t to_ns);
// Zooms in on the cursor, if the view has too many events to tell apart.
void camera_close_in(viewer *self);
void camera_centre(viewer *self, int64_t t_ns);

// Pans only if `t_ns` is out of sight.
void camera_reveal(viewer *self, int64_t t_ns);

// Magnifies by `factor`, and `fixed_ns` stays where it is.
void camera_zoom(viewer *self, int64_t fixed_ns, double factor);
void camera_pan(viewer *self, double share); // of the width in view
void camera_scroll(viewer *self, int pixels);

// The length of a pixel in the last frame, and a time with no more digits than that can tell.
double camera_pixel_ns(const viewer *self);
int64_t camera_round(const viewer *self, int64_t t_ns);

static inline int64_t camera_length_ns(const viewer *self)
{
    return self->view.to_ns - self->view.from_ns;
}

#endif
