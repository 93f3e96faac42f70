// What fonts.c asks of a text engine: Pango in typesetter.c, or the browser's in viz/web.
// Every `chars` is valid UTF-8 with no control characters but isolates, and runs from left to
// right.
#ifndef VIZ_DRAW_TYPESETTER_H
#define VIZ_DRAW_TYPESETTER_H

#include "viz/draw/shapes.h"

#include <cairo.h>

typedef struct typesetter typesetter;
typedef ARRAY(size_t) offset_list;

typesetter *typesetter_new(void);
void typesetter_free(typesetter *self);

int typesetter_width(typesetter *self, const char *chars, font face);
bool typesetter_lacks_letters(const typesetter *self);

// Adds the offsets at which a letter ends, with its accents. A space is no letter.
void typesetter_letter_ends(typesetter *self, const char *chars, font face, offset_list *ends);

// Adds the offset at which each line starts, 0 first. No line starts at one of `ties`, which are
// offsets just after a space.
void typesetter_wrap(typesetter *self, const char *chars, font face, int width,
                     const offset_list *ties, offset_list *starts);

// The current point is the start of the baseline.
void typesetter_draw(typesetter *self, cairo_t *onto, const char *chars, font face);

#endif
