// Paints shapes with an SDL2 renderer, a window's or the software one.
#ifndef VIZ_DRAW_PAINTER_H
#define VIZ_DRAW_PAINTER_H

#include "viz/draw/fonts.h"

#include <SDL.h>

typedef struct painter painter; // keeps textures of text, symbols and patterns between frames

// Both must outlive it. Make a new one after SDL_RENDER_DEVICE_RESET.
painter *painter_new(SDL_Renderer *renderer, fonts *letters);
void painter_free(painter *self);

// Neither clears nor presents. False if SDL or Cairo failed, and SDL_GetError says why.
bool painter_paint(painter *self, const shapes *list);

#endif
