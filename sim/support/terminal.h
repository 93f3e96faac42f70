// Text for a terminal: colour, width and safety. None of it depends on the locale.
#ifndef SIM_SUPPORT_TERMINAL_H
#define SIM_SUPPORT_TERMINAL_H

#include "sim/support/text.h"

#include <stdbool.h>

typedef struct {
    size_t columns;
    bool has_colour;
} terminal;

// Colour only on a terminal that is not dumb, and not under NO_COLOR. The width is that of
// COLUMNS, or else the terminal's, or else 100.
terminal terminal_of(int descriptor);

typedef enum {
    STYLE_PLAIN,
    STYLE_BOLD,
    STYLE_DIM,
    STYLE_RED,
    STYLE_GREEN,
    STYLE_YELLOW,
    STYLE_BLUE,
    STYLE_MAGENTA,
    STYLE_CYAN,
} terminal_style;

// Adds `chars` with control characters, newlines too, and broken UTF-8 spelled out: "\u001b".
// Whatever may hold a name goes through this, or through the two below, or a table.
void terminal_add(text *out, const char *chars);
void terminal_add_styled(text *out, const terminal *screen, terminal_style style,
                         const char *chars);

// Adds `chars` as lines that fit, the first after `lead` and the others indented to match.
void terminal_add_wrapped(text *out, const terminal *screen, const char *lead, const char *chars);

// The columns that terminal_add's result takes: two for a Chinese character, none for an accent.
size_t terminal_width(const char *chars);

// Adds exactly `columns` columns: `chars` padded with spaces, or cut and ending in "~".
void terminal_add_fitted(text *out, const char *chars, size_t columns);

#endif
