// Measures and draws plain text. Control characters show as escapes.
#ifndef VIZ_DRAW_FONTS_H
#define VIZ_DRAW_FONTS_H

#include "viz/draw/shapes.h"

#include <cairo.h>

typedef struct fonts fonts; // remembers what it has measured

fonts *fonts_new(void);
void fonts_free(fonts *self);

int fonts_width(fonts *self, const char *chars, font face);
int font_height(font face); // of a line, in any script

// NULL, or what to install if any text so far had a letter that no font has.
const char *fonts_complaint(const fonts *self);

// Lines run from left to right. In them, a name in a script that runs the other way is kept whole.
void fonts_know_name(fonts *self, const char *name); // takes NULL too

// The box of a line whose top left corner is there.
box fonts_box(fonts *self, const char *chars, font face, int x, int y);

// Sets `out` to `chars` or, if that is too wide, to as much as fits with an ellipsis, cut between
// letters. Returns its width, which is 0 if not even one letter fits.
int fonts_fit(fonts *self, const char *chars, font face, int most_width, text *out);

// The same, but the ellipsis goes in the middle, since long names often differ only at the end.
int fonts_fit_name(fonts *self, const char *chars, font face, int most_width, text *out);

// Adds one line, shortened as by fonts_fit, at the top left of `room`. Returns its width.
int fonts_add_line(fonts *self, shapes *out, box room, const char *chars, font face, colour ink);

// Adds `chars` wrapped to the width of `room`; if its height runs out, the last line ends with an
// ellipsis. Returns the height used. With `out` NULL it only measures.
int fonts_add_paragraph(fonts *self, shapes *out, box room, const char *chars, font face,
                        colour ink);

// For painters: draws a line with its box's top left corner at the current point.
void fonts_draw(fonts *self, cairo_t *onto, const char *chars, font face);

#endif
