#include "viz/window/lane_keys.h"

void lane_keys_apply(viewer *self)
{
    size_t before = document_lane_count(self->files.shown);
    lane_plan_apply(&self->lanes, self->files.shown);
    self->needs_arranging |= document_lane_count(self->files.shown) != before;
    self->is_stale = true;
}

void lane_keys_show(viewer *self, int32_t run, int32_t lane_index)
{
    const timeline *line = self->files.shown->runs.items[run].line;
    if (lane_index == NONE || timeline_place_of(line, lane_index) != NONE)
        return;
    lane_plan_show(&self->lanes, line, lane_index);
    lane_keys_apply(self);
}

// The timeline of the selected lane, or NULL after saying that there is none.
static const timeline *selected_line(viewer *self)
{
    if (self->view.selected_lane != NONE)
        return self->files.shown->runs.items[self->view.selected_run].line;
    viewer_notify(self, "Select a lane first: click it, or press Up or Down.");
    return NULL;
}

static void follow_selection(viewer *self)
{
    lane_keys_apply(self);
    if (self->view.selected_run == self->view.cursor_run)
        self->lane_to_show = self->view.selected_lane;
}

// The next lane is selected, so that the key can be pressed again.
void lane_keys_hide(viewer *self, int direction)
{
    (void)direction;
    const timeline *line = selected_line(self);
    if (!line)
        return;
    if (line->order.count == 1) {
        viewer_notify(self, "This is the last lane on show. U brings back the others.");
        return;
    }
    int32_t position = int_max(timeline_place_of(line, self->view.selected_lane), 0);
    lane_plan_hide(&self->lanes, line, self->view.selected_lane);
    lane_keys_apply(self);
    self->view.selected_lane = line->order.items[int_min(position, (int)line->order.count - 1)];
    follow_selection(self);
}

void lane_keys_pin(viewer *self, int direction)
{
    (void)direction;
    const timeline *line = selected_line(self);
    if (!line)
        return;
    lane_plan_toggle_pin(&self->lanes, line, self->view.selected_lane);
    follow_selection(self);
}

void lane_keys_move(viewer *self, int direction)
{
    const timeline *line = selected_line(self);
    if (line && lane_plan_move(&self->lanes, line, self->view.selected_lane, direction))
        follow_selection(self);
}

void lane_keys_unfold(viewer *self, int direction)
{
    lane_plan *plan = &self->lanes;
    if (direction < 0) {
        lane_plan_free(plan);
    } else if (plan->focus.count) {
        lane_names_clear(&plan->focus);
    } else {
        lane_names_clear(&plan->chosen);
        lane_names_clear(&plan->hidden);
    }
    follow_selection(self);
}
