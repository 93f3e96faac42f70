#include "viz/draw/shapes.h"

#include <stdlib.h>
#include <string.h>

static void add(shapes *out, shape added)
{
    if (!box_is_empty(added.at))
        ARRAY_PUSH(out->list, added);
}

void shapes_fill(shapes *out, box at, colour ink)
{
    add(out, (shape){.kind = SHAPE_FILL, .at = at, .ink = ink});
}

void shapes_frame(shapes *out, box at, int thickness, colour ink)
{
    if (box_is_empty(box_inset(at, thickness, thickness))) {
        shapes_fill(out, at, ink);
        return;
    }
    shapes_fill(out, (box){at.x, at.y, at.width, thickness}, ink);
    shapes_fill(out, (box){at.x, box_bottom(at) - thickness, at.width, thickness}, ink);
    shapes_fill(out, (box){at.x, at.y, thickness, at.height}, ink);
    shapes_fill(out, (box){box_right(at) - thickness, at.y, thickness, at.height}, ink);
}

void shapes_pattern(shapes *out, box at, pattern which, int pitch, colour ink, colour paper)
{
    add(out, (shape){.kind = SHAPE_PATTERN,
                     .at = at,
                     .variant = (int)which,
                     .pitch = pitch < 2 ? 2 : pitch,
                     .ink = ink,
                     .paper = paper});
}

void shapes_symbol(shapes *out, box at, symbol which, colour ink, colour paper)
{
    add(out,
        (shape){.kind = SHAPE_SYMBOL, .at = at, .variant = (int)which, .ink = ink, .paper = paper});
}

void shapes_text(shapes *out, box at, const char *chars, font face, colour ink)
{
    size_t chars_at = out->strings.length;
    text_add_bytes(&out->strings, chars, strlen(chars) + 1);
    add(out, (shape){.kind = SHAPE_TEXT, .at = at, .face = face, .ink = ink, .chars_at = chars_at});
}

void shapes_clip(shapes *out, box at)
{
    ARRAY_PUSH(out->list, (shape){.kind = SHAPE_CLIP, .at = at});
}

void shapes_unclip(shapes *out)
{
    shapes_clip(out, (box){0, 0, 1 << 28, 1 << 28});
}

const char *shapes_chars(const shapes *from, const shape *label)
{
    return from->strings.chars + label->chars_at;
}

void shapes_clear(shapes *out)
{
    out->list.count = 0;
    text_clear(&out->strings);
}

void shapes_free(shapes *out)
{
    free(out->list.items);
    text_free(&out->strings);
    *out = (shapes){0};
}

box box_intersect(box a, box b)
{
    int x = int_max(a.x, b.x);
    int y = int_max(a.y, b.y);
    return (box){x, y, int_max(0, int_min(box_right(a), box_right(b)) - x),
                 int_max(0, int_min(box_bottom(a), box_bottom(b)) - y)};
}

box box_inset(box of, int dx, int dy)
{
    return (box){of.x + dx, of.y + dy, of.width - 2 * dx, of.height - 2 * dy};
}
