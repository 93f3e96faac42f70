#include "sim/support/terminal.h"

#include "sim/support/encoding.h"
#include "sim/support/memory.h"
#include "sim/support/numbers.h"

#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

enum {
    USUAL_COLUMNS = 100,
    FEWEST_COLUMNS = 20,
    MOST_COLUMNS = 1000
};

static bool is_set(const char *value)
{
    return value && *value;
}

terminal terminal_of(int descriptor)
{
    const char *asked = getenv("COLUMNS"), *kind = getenv("TERM");
    long columns = asked ? strtol(asked, NULL, 10) : 0;
    struct winsize size;
    if (columns <= 0 && ioctl(descriptor, TIOCGWINSZ, &size) == 0)
        columns = size.ws_col;
    if (columns <= 0)
        columns = USUAL_COLUMNS;
    return (terminal){.columns = (size_t)int64_clamp(columns, FEWEST_COLUMNS, MOST_COLUMNS),
                      .has_colour = isatty(descriptor) && !is_set(getenv("NO_COLOR")) &&
                                    !(kind && strcmp(kind, "dumb") == 0)};
}

void terminal_add_styled(text *out, const terminal *screen, terminal_style style, const char *chars)
{
    static const int codes[] = {0, 1, 2, 31, 32, 33, 35, 36};
    bool is_styled = screen->has_colour && style != STYLE_PLAIN;
    if (is_styled)
        text_printf(out, "\x1b[%dm", codes[style]);
    encoding_add_printable(out, chars);
    if (is_styled)
        text_add(out, "\x1b[0m");
}

void terminal_add_heading(text *out, const terminal *screen, const char *chars)
{
    text_add(out, "\n");
    terminal_add_styled(out, screen, STYLE_BOLD, chars);
    text_add(out, "\n");
}

// wcwidth answers only in a UTF-8 locale, which a CI job often lacks.
static size_t character_width(uint32_t code)
{
    static const struct {
        uint32_t first, last;
        size_t width;
    } ranges[] = {
        {0x0300, 0x036f, 0},   {0x0483, 0x0489, 0},   {0x0591, 0x05bd, 0},   {0x064b, 0x065f, 0},
        {0x0e31, 0x0e31, 0},   {0x0e34, 0x0e3a, 0},   {0x0e47, 0x0e4e, 0},   {0x1100, 0x115f, 2},
        {0x1160, 0x11ff, 0},   {0x1ab0, 0x1aff, 0},   {0x1dc0, 0x1dff, 0},   {0x200b, 0x200f, 0},
        {0x20d0, 0x20ff, 0},   {0x23f0, 0x23f0, 2},   {0x26a1, 0x26a1, 2},   {0x2705, 0x2705, 2},
        {0x274c, 0x274c, 2},   {0x2b50, 0x2b50, 2},   {0x2e80, 0x303e, 2},   {0x3041, 0x3096, 2},
        {0x3099, 0x309a, 0},   {0x309b, 0xa4cf, 2},   {0xac00, 0xd7a3, 2},   {0xf900, 0xfaff, 2},
        {0xfe00, 0xfe0f, 0},   {0xfe20, 0xfe2f, 0},   {0xfe30, 0xfe6f, 2},   {0xfeff, 0xfeff, 0},
        {0xff01, 0xff60, 2},   {0xffe0, 0xffe6, 2},   {0x1f300, 0x1f64f, 2}, {0x1f680, 0x1f6ff, 2},
        {0x1f900, 0x1faff, 2}, {0x20000, 0x3fffd, 2},
    };
    for (size_t index = 0; index < COUNT_OF(ranges) && code >= ranges[index].first; index++)
        if (code <= ranges[index].last)
            return ranges[index].width;
    return 1;
}

// Moves `at` past as much of a printable string as fits, and returns the columns taken.
static size_t advance(const char **at, size_t columns)
{
    size_t used = 0;
    for (const char *next = *at; *next; *at = next) {
        size_t width = character_width(encoding_next(&next));
        if (used + width > columns)
            break;
        used += width;
    }
    return used;
}

static text printable(const char *chars)
{
    text safe = {0};
    text_add(&safe, "");
    encoding_add_printable(&safe, chars);
    return safe;
}

size_t terminal_width(const char *chars)
{
    size_t plain = encoding_plain_length(chars);
    if (!chars[plain])
        return plain;
    text safe = printable(chars);
    const char *end = safe.chars;
    size_t width = advance(&end, SIZE_MAX);
    text_free(&safe);
    return width;
}

void terminal_add_fitted(text *out, const char *chars, size_t columns)
{
    text safe = printable(chars);
    const char *end = safe.chars;
    size_t used = advance(&end, columns);
    bool is_cut = *end && columns;
    if (is_cut) {
        end = safe.chars;
        used = advance(&end, columns - 1) + 1;
    }
    text_add_bytes(out, safe.chars, (size_t)(end - safe.chars));
    text_printf(out, "%s%*s", is_cut ? "~" : "", (int)(columns - used), "");
    text_free(&safe);
}

void terminal_add_name(text *out, const char *chars, size_t columns)
{
    size_t width = terminal_width(chars);
    if (width <= columns || columns < 3) {
        terminal_add_fitted(out, chars, columns);
        return;
    }
    text safe = printable(chars);
    const char *tail = safe.chars;
    size_t head = advance(&tail, columns / 2);
    text_add_bytes(out, safe.chars, (size_t)(tail - safe.chars));
    size_t room = columns - head - 1, rest = width - head;
    rest -= advance(&tail, rest - room);
    if (rest > room)
        rest -= advance(&tail, 2); // the cut fell within a wide character
    text_printf(out, "~%s%*s", tail, (int)(room - rest), "");
    text_free(&safe);
}

// A number stays with its unit.
static bool can_break_at(const char *space)
{
    if (*space != ' ')
        return false;
    const char *unit = space + 1 + (space[1] == 'm' || space[1] == 'u' || space[1] == 'n');
    return space[-1] < '0' || space[-1] > '9' || *unit != 's' || (unit[1] >= 'a' && unit[1] <= 'z');
}

// A word longer than a line is left whole, so that a path can still be copied.
static const char *end_of_line(const char *start, size_t columns)
{
    const char *end = start;
    advance(&end, columns);
    if (!*end)
        return end;
    for (const char *at = end; at > start; at--)
        if (can_break_at(at))
            return at;
    return end + strcspn(end, " ");
}

void terminal_add_wrapped(text *out, const terminal *screen, const char *lead, const char *chars)
{
    size_t indent = terminal_width(lead);
    size_t room = screen->columns > indent + 10 ? screen->columns - indent : 10;
    text safe = printable(chars);
    encoding_add_printable(out, lead);
    for (const char *start = safe.chars; *start;) {
        const char *end = end_of_line(start, room);
        text_add_bytes(out, start, (size_t)(end - start));
        start = end + strspn(end, " ");
        if (*start)
            text_printf(out, "\n%*s", (int)indent, "");
    }
    text_add(out, "\n");
    text_free(&safe);
}
