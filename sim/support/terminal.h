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
    STYLE_MAGENTA,
    STYLE_CYAN,
} terminal_style;

// Whatever may hold a name goes through one of these, a table or encoding_add_printable. All spell
// out control characters, newlines too, and broken UTF-8: "\u001b".
void terminal_add_styled(text *out, const terminal *screen, terminal_style style,
                         const char *chars);

// An empty line, and then `chars` in bold on a line of its own.
void terminal_add_heading(text *out, const terminal *screen, const char *chars);
// Adds `chars` as lines that fit, the first after `lead` and the others indented to match.
void terminal_add_wrapped(text *out, const terminal *screen, const char *lead, const char *chars);

// The columns that it takes when printed: two for a Chinese character, none for an accent.
size_t terminal_width(const char *chars);

// Adds exactly `columns` columns: `chars` padded with spaces, or cut and ending in "~".
void terminal_add_fitted(text *out, const char *chars, size_t columns);

// The same, but the "~" replaces the middle, since names often differ only at one end.
void terminal_add_name(text *out, const char *chars, size_t columns);

#endif
