#include "sim/support/table.h"

#include <stdlib.h>

enum {
    GAP = 2
};

static void add_column(table *grid, const char *heading, bool is_right)
{
    ARRAY_PUSH(grid->cells, (table_cell){memory_copy_text(heading), STYLE_BOLD, is_right});
    grid->columns++;
}

void table_left_column(table *grid, const char *heading)
{
    add_column(grid, heading, false);
}

void table_right_column(table *grid, const char *heading)
{
    add_column(grid, heading, true);
}

void table_add(table *grid, const char *format, ...)
{
    text cell = {0};
    va_list arguments;
    va_start(arguments, format);
    text_add(&cell, "");
    text_vprintf(&cell, format, arguments);
    va_end(arguments);
    ARRAY_PUSH(grid->cells, (table_cell){.chars = cell.chars});
}

void table_style(table *grid, terminal_style style)
{
    grid->cells.items[grid->cells.count - 1].style = style;
}

// The first column and those from `first` up to `end`.
typedef struct {
    const size_t *widths;
    size_t first, end;
} table_part;

static void add_row(const table *grid, const table_part *part, const table_cell *row,
                    const terminal *screen, text *out)
{
    size_t owed = 0; // spaces wait for the next text, so that no line ends in them
    for (size_t column = 0; column < part->end; column = column ? column + 1 : part->first) {
        size_t width = terminal_width(row[column].chars);
        size_t spare = part->widths[column] > width ? part->widths[column] - width : 0;
        bool is_right = grid->cells.items[column].is_right;
        owed += is_right ? spare : 0;
        if (width) {
            text_printf(out, "%*s", (int)owed, "");
            terminal_add_styled(out, screen, row[column].style, row[column].chars);
            owed = 0;
        }
        owed += GAP + (is_right ? 0 : spare);
    }
    text_add(out, "\n");
}

// One very long name pushes its own row aside, and leaves the others as they are.
static size_t *measure_columns(const table *grid, const terminal *screen)
{
    size_t *widths = memory_zeroed(grid->columns, sizeof *widths);
    for (size_t index = 0; index < grid->cells.count; index++) {
        size_t width = terminal_width(grid->cells.items[index].chars);
        if (width > widths[index % grid->columns] && width <= screen->columns / 2)
            widths[index % grid->columns] = width;
    }
    return widths;
}

static bool has_headings(const table *grid)
{
    for (size_t column = 0; column < grid->columns; column++)
        if (*grid->cells.items[column].chars)
            return true;
    return false;
}

void table_finish(table *grid, const terminal *screen, text *out)
{
    size_t *widths = measure_columns(grid, screen);
    size_t start = has_headings(grid) ? 0 : grid->columns;
    table_part part = {widths, 1, 1};
    do {
        size_t used = widths[0];
        while (part.end < grid->columns &&
               (part.end == part.first || used + GAP + widths[part.end] <= screen->columns))
            used += GAP + widths[part.end++];
        if (part.first > 1)
            text_add(out, "\n");
        for (size_t at = start; at + grid->columns <= grid->cells.count; at += grid->columns)
            add_row(grid, &part, &grid->cells.items[at], screen, out);
        part.first = part.end;
    } while (part.end < grid->columns);

    for (size_t index = 0; index < grid->cells.count; index++)
        free(grid->cells.items[index].chars);
    free(grid->cells.items);
    free(widths);
    *grid = (table){0};
}
