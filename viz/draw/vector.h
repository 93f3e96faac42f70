// What each shape looks like. SVG and PDF use this directly, and the SDL2 painter for its textures.
#ifndef VIZ_DRAW_VECTOR_H
#define VIZ_DRAW_VECTOR_H

#include "viz/draw/fonts.h"

void vector_draw(cairo_t *onto, const shapes *list, const shape *drawn, fonts *letters);

// How far beyond its box a shape may put ink: accents, and the rim around a symbol.
int vector_overhang(const shape *drawn);

#endif
