#include "viz/window/frame.h"

#include "viz/window/overview.h"
#include "viz/window/panels.h"
#include "viz/window/regions.h"
#include "viz/window/side_panel.h"

// How far to scroll so that the lane is in sight, and the heading above a run's first lane too.
static int scroll_to_lane(const viewer *self)
{
    const layout *picture = &self->frame.picture;
    const layout_row *row = layout_find_row(picture, self->view.cursor_run, self->lane_to_show);
    if (!row)
        return 0;
    int top = row->at.y;
    bool is_first = row == layout_first_row(picture, row->run);
    if (row == picture->rows.items && !viewer_line(self)->pinned_count)
        return -picture->view.scroll;
    if (is_first && row->run > 0)
        top = box_bottom(row[-1].at);
    else if (self->files.shown->runs.count > 1)
        top -= picture->run_heading_height;
    if (top < picture->plot.y)
        return top - picture->plot.y;
    box rows = layout_run_box(picture, row->run);
    bool shows_run = is_first && self->files.shown->runs.count > 1 &&
                     box_bottom(rows) - top <= picture->plot.height;
    int bottom = box_bottom(shows_run ? rows : row->at);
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
        regions_arrange(self);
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
    side_panel_draw(&with);
    overlays_draw(&with);
    self->is_stale = self->needs_arranging = self->keeps_sides = self->needs_cursor_listed = false;
    frame->number++;
}
