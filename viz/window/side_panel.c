#include "viz/window/side_panel.h"

void side_panel_open(viewer *self, const side_panel *which)
{
    self->needs_arranging |= !self->side != !which;
    self->side = which;
    self->side_scroll = 0;
    self->is_stale = self->needs_side_revealed = true;
}

void side_panel_toggle(viewer *self, const side_panel *which)
{
    side_panel_open(self, self->side == which ? NULL : which);
}

void side_panel_reveal(viewer *self, box at, box sight)
{
    if (self->needs_side_revealed)
        self->side_scroll +=
            int_min(at.y - sight.y, int_max(box_bottom(at) - box_bottom(sight), 0));
    self->needs_side_revealed = false;
}

// Backgrounds are cut to the sight, but letters and symbols are whole or absent.
static void keep_in_sight(const pen *with, size_t first_shape, size_t first_spot, box sight)
{
    size_t kept = first_shape;
    for (size_t i = first_shape; i < with->out->list.count; i++) {
        shape each = with->out->list.items[i];
        box seen = box_intersect(each.at, sight);
        bool may_be_cut = each.kind == SHAPE_FILL || each.kind == SHAPE_PATTERN;
        if (box_is_empty(seen) || (!may_be_cut && seen.height < each.at.height))
            continue;
        each.at = may_be_cut ? seen : each.at;
        with->out->list.items[kept++] = each;
    }
    with->out->list.count = kept;
    viewer_frame *frame = &with->self->frame;
    for (size_t i = first_spot; i < frame->spots.count; i++)
        frame->spots.items[i].at = box_intersect(frame->spots.items[i].at, sight);
}

// Returns the height of all that there is to see. It draws again if that moves the scroll.
static int draw_contents(const pen *with, box room)
{
    viewer *self = with->self;
    box sight = box_inset(room, -pen_px(with, PEN_MARGIN) / 2, 0);
    size_t first_shape = with->out->list.count, first_spot = self->frame.spots.count;
    int height = 0;
    for (int tries = 0, scroll = NONE; tries < 2 && scroll != self->side_scroll; tries++) {
        scroll = self->side_scroll = int_max(self->side_scroll, 0);
        with->out->list.count = first_shape;
        self->frame.spots.count = first_spot;
        height = self->side->draw(with, (box){room.x, room.y - scroll, room.width, 1 << 24}, sight);
        self->side_scroll = int_max(int_min(self->side_scroll, height - room.height), 0);
    }
    keep_in_sight(with, first_shape, first_spot, sight);
    return height;
}

void side_panel_draw(const pen *with)
{
    viewer *self = with->self;
    box area = self->frame.regions.side;
    if (!self->side || box_is_empty(area))
        return;
    box room = pen_list(with, area);
    int heading = pen_heading(with, room, self->side->title);
    font face = pen_font(with, PEN_SMALL_TEXT, false);
    const char *hint = self->side->hint ? self->side->hint : "";
    int width = pen_width(with, hint, face);
    int title = pen_width(with, self->side->title, pen_font(with, PEN_SMALL_TEXT, true));
    if (title + pen_px(with, PEN_MARGIN) + width <= room.width)
        pen_line(with, (box){box_right(room) - width, room.y, width, heading}, hint, face,
                 with->colours->faint_ink);
    room.y += heading;
    room.height -= heading;
    if (room.height < 1)
        return;
    int height = draw_contents(with, room);
    pen_scrollbar(with, area, (size_t)self->side_scroll, (size_t)room.height, (size_t)height);
}
