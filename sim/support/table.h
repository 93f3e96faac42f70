// Columns of text for a terminal. Cells are escaped, so they may hold any name.
#ifndef SIM_SUPPORT_TABLE_H
#define SIM_SUPPORT_TABLE_H

#include "sim/support/memory.h"
#include "sim/support/terminal.h"

typedef struct {
    char *chars;
    terminal_style style;
    bool is_right; // set on a heading, for its column
} table_cell;

// All zeroes is an empty table. Add all the columns, then the cells row by row.
typedef struct {
    size_t columns;
    ARRAY(table_cell) cells;
} table;

void table_left_column(table *grid, const char *heading);
void table_right_column(table *grid, const char *heading); // for numbers

void table_add(table *grid, const char *format, ...) __attribute__((format(printf, 2, 3)));
void table_style(table *grid, terminal_style style); // of the last cell added

// Adds the table to `out` and frees it. One that is too wide is split, repeating its first column.
// If every heading is "" there is no row of headings.
void table_finish(table *grid, const terminal *screen, text *out);

#endif
