#include "viz/window/pen.h"

#include <math.h>

int pen_px(const pen *with, int length)
{
    return int_max((int)lround(length * with->scale), 1);
}

font pen_font(const pen *with, int size, bool is_bold)
{
    return (font){pen_px(with, size), is_bold};
}

int pen_width(const pen *with, const char *chars, font face)
{
    return fonts_width(with->self->letters, chars, face);
}

int pen_line(const pen *with, box room, const char *chars, font face, colour ink)
{
    room.y += (room.height - font_height(face)) / 2;
    return fonts_add_line(with->self->letters, with->out, room, chars, face, ink);
}

int pen_paragraph(const pen *with, box room, const char *chars, font face, colour ink)
{
    return fonts_add_paragraph(with->self->letters, with->out, room, chars, face, ink);
}

int pen_paragraph_height(const pen *with, box room, const char *chars, font face)
{
    return fonts_add_paragraph(with->self->letters, NULL, room, chars, face, 0);
}

int pen_heading(const pen *with, box room, const char *chars)
{
    font face = pen_font(with, PEN_SMALL_TEXT, true);
    room.height = font_height(face) + pen_px(with, 10);
    pen_line(with, room, chars, face, with->colours->faint_ink);
    return room.height;
}

box pen_list(const pen *with, box area)
{
    int rule = pen_px(with, 1);
    shapes_fill(with->out, area, with->colours->panel);
    shapes_fill(with->out, (box){area.x, area.y, area.width, rule}, with->colours->rule);
    if (area.x > 0)
        shapes_fill(with->out, (box){area.x, area.y, rule, area.height}, with->colours->rule);
    return box_inset(area, pen_px(with, PEN_MARGIN), pen_px(with, 4));
}

void pen_scrollbar(const pen *with, box area, size_t first, size_t shown, size_t count)
{
    if (shown >= count)
        return;
    int width = pen_px(with, 4);
    box trough = box_inset(area, width / 2, width);
    int height = int_max((int)((double)shown / (double)count * trough.height), 5 * width);
    int above = (int)((double)first / (double)(count - shown) * (trough.height - height));
    shapes_fill(with->out, (box){box_right(trough) - width, trough.y + above, width, height},
                with->colours->outline);
}

bool pen_spot(const pen *with, box at, spot_kind kind, int32_t value)
{
    const viewer_pointer *pointer = &with->self->pointer;
    ARRAY_PUSH(with->self->frame.spots, (viewer_spot){at, kind, value});
    return pointer->is_inside && pointer->drag == DRAG_NONE && !with->self->shows_keys &&
           box_contains(at, pointer->x, pointer->y);
}
