#include "viz/window/frame.h"

#include "viz/window/overview.h"
#include "viz/window/panels.h"

#include <math.h>

// In pixels of the usual size.
enum {
    TOOLBAR_HEIGHT = 38,
    OVERVIEW_HEIGHT = 46,
    CAPTION_HEIGHT = 80,
    SIDE_WIDTH = 350,
    LEAST_BELOW_HEIGHT = 170,
    LEAST_WIDTH = 900, // panels grow with the text only while the window is this large
    LEAST_HEIGHT = 600,
    LEAST_BAR_ABOVE = 24, // panels go below only while the lanes can be this roomy
};

static int px(double scale, int length)
{
    return (int)lround(length * scale);
}

static box cut_top(box *from, int height)
{
    box cut = {from->x, from->y, from->width, int_min(height, from->height)};
    from->y += cut.height;
    from->height -= cut.height;
    return cut;
}

static box cut_bottom(box *from, int height)
{
    box rest = cut_top(from, int_max(from->height - height, 0));
    box cut = *from;
    *from = rest;
    return cut;
}

static box cut_right(box *from, int width)
{
    from->width -= width;
    return (box){box_right(*from), from->y, width, from->height};
}

// The height that the picture takes across the whole window, or 0 if it needs more than `most`.
static int height_needed(viewer *self, int most)
{
    layout *picture = &self->frame.picture;
    layout_view view = self->view;
    view.area = (box){0, 0, self->width, int_max(most, 1)};
    view.hides_after_cursor = false; // which shortens the legend
    layout_build(picture, self->files.shown, &view, self->letters);
    if (picture->most_scroll > 0 || (picture->rows.count && picture->rows.items[0].bar.height <
                                                                px(view.scale, LEAST_BAR_ABOVE)))
        return 0;
    int bottom = box_bottom(picture->plot);
    for (size_t i = 0; i < picture->drawn.list.count; i++)
        if (picture->drawn.list.items[i].kind == SHAPE_TEXT)
            bottom = int_max(bottom, box_bottom(picture->drawn.list.items[i].at));
    return int_min(bottom + px(view.scale, 18), most);
}

static void put_panels_below(viewer_regions *out, box below)
{
    out->events = cut_right(&below, below.width * 40 / 100);
    out->state[1] = cut_right(&below, below.width / 2);
    out->state[0] = below;
}

static void put_panels_beside(viewer_regions *out, box side)
{
    out->events = cut_bottom(&side, side.height * 36 / 100);
    out->state[0] = side;
}

// A few lanes get the whole width, with the panels below; many get the whole height.
static void arrange(viewer *self)
{
    double scale = self->view.scale = self->text_scale * self->density;
    double most = fmin((double)self->width / LEAST_WIDTH, (double)self->height / LEAST_HEIGHT);
    bool has_panels = !self->hides_panels && most >= 0.7 * fmin(scale, self->density);
    scale = fmin(scale, fmax(most, 0.8 * self->density));
    viewer_regions out = {.scale = scale};
    box rest = {0, 0, self->width, self->height};
    out.toolbar = cut_top(&rest, px(scale, TOOLBAR_HEIGHT));

    int room = rest.height - px(scale, OVERVIEW_HEIGHT) - px(scale, CAPTION_HEIGHT);
    int needed = has_panels ? height_needed(self, room - px(scale, LEAST_BELOW_HEIGHT)) : 0;
    bool are_below = needed > 0;
    if (are_below)
        put_panels_below(&out, cut_bottom(&rest, room - needed));
    out.caption = cut_bottom(&rest, px(scale, CAPTION_HEIGHT));
    if (has_panels && !are_below)
        put_panels_beside(&out, cut_right(&rest, int_min(px(scale, SIDE_WIDTH), rest.width / 3)));
    out.overview = cut_bottom(&rest, px(scale, OVERVIEW_HEIGHT));
    rest.height = int_max(rest.height, 1);
    out.picture = self->view.area = rest;
    self->frame.regions = out;
}

// How far to scroll so that the lane is in sight, and the heading above a run's first lane too.
static int scroll_to_lane(const viewer *self)
{
    const layout *picture = &self->frame.picture;
    const layout_row *row = layout_find_row(picture, self->view.cursor_run, self->lane_to_show);
    if (!row)
        return 0;
    int top = row->at.y;
    if (row == picture->rows.items)
        return -picture->view.scroll;
    if (row->lane == 0)
        top = box_bottom(row[-1].at);
    if (top < picture->plot.y)
        return top - picture->plot.y;
    int bottom = box_bottom(row->at);
    if (row->lane == 0) {
        int32_t last = (int32_t)viewer_line(self)->lanes.count - 1;
        const layout_row *end = layout_find_row(picture, row->run, last);
        if (end && box_bottom(end->at) - top <= picture->plot.height)
            bottom = box_bottom(end->at);
    }
    return int_max(bottom - box_bottom(picture->plot), 0);
}

static void build_picture(viewer *self)
{
    layout *picture = &self->frame.picture;
    layout_build(picture, self->files.shown, &self->view, self->letters);
    int by = self->lane_to_show == NONE ? 0 : scroll_to_lane(self);
    if (by) {
        self->view.scroll = picture->view.scroll + by;
        layout_build(picture, self->files.shown, &self->view, self->letters);
    }
    self->view.scroll = picture->view.scroll;
    self->lane_to_show = NONE;
}

void frame_update(viewer *self)
{
    if (!self->is_stale)
        return;
    if (self->needs_arranging)
        arrange(self);
    build_picture(self);

    viewer_frame *frame = &self->frame;
    timeline_state_at(viewer_line(self), self->view.cursor_event, &frame->state);
    shapes_clear(&frame->panels);
    frame->spots.count = 0;
    const pen with = {self, &frame->panels, self->view.colours, frame->regions.scale};
    toolbar_draw(&with);
    overview_draw(&with);
    caption_draw(&with);
    state_panel_draw(&with);
    event_list_draw(&with);
    overlays_draw(&with);
    self->is_stale = self->needs_arranging = self->needs_cursor_listed = false;
    frame->number++;
}
