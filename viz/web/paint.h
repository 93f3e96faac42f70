// Draws shapes on the surface that the shell has begun.
#ifndef VIZ_WEB_PAINT_H
#define VIZ_WEB_PAINT_H

#include "viz/draw/fonts.h"

// The top left corner of `page` lands on that of the surface.
void paint_shapes(const shapes *list, box page, fonts *letters);

#endif
