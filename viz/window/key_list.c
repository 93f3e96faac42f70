#include "viz/window/panels.h"

#include "viz/window/keys.h"

// In pixels of the usual size.
enum {
    ROW_HEIGHT = 22,
    PADDING = 24,
    GAP = 16,
};

typedef struct {
    const key_binding *first, *end;
    int rows, label_width, help_width;
} column;

static bool is_heading(const key_binding *row)
{
    return row->label && !row->help;
}

// The second column starts at the first heading that has half of the rows before it.
static void split(column columns[2])
{
    const key_binding *end = key_bindings;
    int count = 0;
    for (; end->label || end->act; end++)
        count += end->label != NULL;
    const key_binding *middle = key_bindings;
    for (int before = 0; middle < end && (before < count / 2 || !is_heading(middle)); middle++)
        before += middle->label != NULL;
    columns[0] = (column){.first = key_bindings, .end = middle};
    columns[1] = (column){.first = middle, .end = end};
}

// Returns the size of the whole list.
static box measure(const pen *with, column columns[2])
{
    split(columns);
    box size = {0, 0, 3 * pen_px(with, PADDING), 0};
    for (column *each = columns; each < columns + 2; each++) {
        for (const key_binding *row = each->first; row < each->end; row++) {
            each->rows += is_heading(row) ? 3 : row->label ? 2 : 0; // in halves
            if (!row->label || !row->help)
                continue;
            each->label_width = int_max(
                each->label_width, pen_width(with, row->label, pen_font(with, PEN_TEXT, true)));
            each->help_width = int_max(each->help_width,
                                       pen_width(with, row->help, pen_font(with, PEN_TEXT, false)));
        }
        size.width += each->label_width + pen_px(with, GAP) + each->help_width;
        size.height = int_max(size.height, each->rows * pen_px(with, ROW_HEIGHT / 2));
    }
    size.height += pen_px(with, PADDING);
    return size;
}

static void draw_column(const pen *with, const column *shown, int x, int y)
{
    const theme *colours = with->colours;
    int half = pen_px(with, ROW_HEIGHT / 2);
    int help_x = x + shown->label_width + pen_px(with, GAP);
    for (const key_binding *row = shown->first; row < shown->end; row++) {
        if (!row->label)
            continue;
        y += is_heading(row) ? half : 0;
        pen_line(with, (box){x, y, shown->label_width, 2 * half}, row->label,
                 pen_font(with, PEN_TEXT, true), is_heading(row) ? colours->accent : colours->ink);
        if (row->help)
            pen_line(with, (box){help_x, y, shown->help_width, 2 * half}, row->help,
                     pen_font(with, PEN_TEXT, false), colours->ink);
        y += 2 * half;
    }
}

// It is all shown at once, in smaller letters if need be.
void key_list_draw(const pen *with)
{
    const viewer *self = with->self;
    box room = {0, box_bottom(self->frame.regions.toolbar), self->width, self->height};
    room.height -= room.y;
    pen fitted = *with;
    fitted.scale *= 1.25;
    column columns[2];
    box at = measure(&fitted, columns);
    while ((at.width > room.width || at.height > room.height) && fitted.scale > 0.2) {
        fitted.scale *= 0.95;
        at = measure(&fitted, columns);
    }
    at.x = (room.width - at.width) / 2;
    at.y = room.y + (room.height - at.height) / 2;
    shapes_fill(with->out, room, with->colours->paper);
    int padding = pen_px(&fitted, PADDING);
    int x = at.x + padding;
    for (size_t i = 0; i < 2; i++) {
        draw_column(&fitted, &columns[i], x, at.y + padding / 4);
        x += columns[i].label_width + pen_px(&fitted, GAP) + columns[i].help_width + padding;
    }
}
