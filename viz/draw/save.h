// Saves shapes as a file: PNG through SDL2's software renderer, SVG and PDF through Cairo.
#ifndef VIZ_DRAW_SAVE_H
#define VIZ_DRAW_SAVE_H

#include "sim/support/diagnostics.h"
#include "viz/draw/fonts.h"

typedef enum {
    IMAGE_PNG,
    IMAGE_SVG,
    IMAGE_PDF,
} image_format;

extern const char *const image_format_words[]; // ends with NULL

// The format that the path's ending names, in any letter case, or -1.
int image_format_of(const char *path);

// `page` is the part to save. It needs no display, and replaces the file whole or not at all.
// Returns false after adding to `problems`.
bool save_shapes(const shapes *list, box page, fonts *letters, image_format format,
                 const char *path, diagnostics *problems);

// The same for text, but it fails rather than replace a file.
bool save_new_text(const text *chars, const char *path, diagnostics *problems);

#endif
