#include "viz/window/pointer.h"

#include "viz/window/camera.h"
#include "viz/window/cursor.h"
#include "viz/window/focus.h"
#include "viz/window/frame.h"
#include "viz/window/keys.h"
#include "viz/window/overview.h"
#include "viz/window/side_panel.h"

#include <math.h>
#include <stdlib.h>

// In pixels of the usual size.
enum {
    DRAG_SLACK = 4,
    SNAP_REACH = 7,
    NOTCH_SCROLL = 48,
};

static const double notch_zoom = 1.25;

static bool is_over(const viewer *self, box area)
{
    return box_contains(area, self->pointer.x, self->pointer.y);
}

const viewer_spot *pointer_spot(const viewer *self)
{
    for (size_t i = 0; self->pointer.is_inside && i < self->frame.spots.count; i++)
        if (is_over(self, self->frame.spots.items[i].at))
            return &self->frame.spots.items[i];
    return NULL;
}

static int64_t time_under(const viewer *self, int x)
{
    const box plot = self->frame.picture.plot;
    return layout_time_at(&self->frame.picture, (int)int64_clamp(x, plot.x, box_right(plot)));
}

// The time of the nearest event within reach, or else a round time near the pointer.
static int64_t snapped_time(const viewer *self, int32_t run, int x)
{
    const timeline *line = self->files.shown->runs.items[run].line;
    int64_t t_ns = time_under(self, x);
    double reach_ns = camera_pixel_ns(self) * SNAP_REACH * self->density;
    int64_t best_ns = camera_round(self, t_ns);
    int32_t before = timeline_event_at(line, t_ns);
    for (int32_t i = int_max(before, 0); i <= before + 1 && (size_t)i < line->events.count; i++) {
        double gap_ns = (double)llabs(line->events.items[i].t_ns - t_ns);
        if (gap_ns <= reach_ns) {
            reach_ns = gap_ns;
            best_ns = line->events.items[i].t_ns;
        }
    }
    return best_ns;
}

static layout_hit hit_under(const viewer *self)
{
    layout_hit hit =
        layout_hit_test(&self->frame.picture, self->files.shown, self->pointer.x, self->pointer.y);
    if (hit.run == NONE)
        hit.run = self->view.cursor_run;
    return hit;
}

static void measure(viewer *self)
{
    int64_t from_ns = self->pointer.from_ns;
    int64_t to_ns = snapped_time(self, hit_under(self).run, self->pointer.x);
    self->view.measure_from_ns = int64_min(from_ns, to_ns);
    self->view.measure_to_ns = int64_max(from_ns, to_ns);
}

static void pan(viewer *self)
{
    const viewer_pointer *pointer = &self->pointer;
    double share =
        (double)(pointer->from_x - pointer->x) / int_max(self->frame.picture.plot.width, 1);
    int64_t by_ns = llround(fmax(-2, fmin(share, 2)) * (double)camera_length_ns(self));
    camera_show(self, pointer->from_ns + by_ns, pointer->from_ns + by_ns + camera_length_ns(self));
    self->view.scroll = pointer->from_scroll;
    camera_scroll(self, pointer->from_y - pointer->y);
}

// The middle of the thumb follows the pointer.
static void drag_scrollbar(viewer *self)
{
    const layout *picture = &self->frame.picture;
    double share = (double)(self->pointer.y - picture->scrollbar.y) / picture->scrollbar.height;
    self->view.scroll = 0;
    camera_scroll(self, (int)(share * (picture->most_scroll + picture->plot.height)) -
                            picture->plot.height / 2);
}

static void follow_drag(viewer *self)
{
    viewer_pointer *pointer = &self->pointer;
    int moved = int_max(abs(pointer->x - pointer->from_x), abs(pointer->y - pointer->from_y));
    if (pointer->drag == DRAG_UNDECIDED && moved > DRAG_SLACK * self->density)
        pointer->drag = DRAG_PAN;
    if (pointer->drag == DRAG_PAN)
        pan(self);
    else if (pointer->drag == DRAG_MEASURE)
        measure(self);
    else if (pointer->drag == DRAG_OVERVIEW)
        camera_centre(self, overview_time_at(self, pointer->x));
    else if (pointer->drag == DRAG_SCROLLBAR && !box_is_empty(self->frame.picture.scrollbar))
        drag_scrollbar(self);
}

void pointer_move(viewer *self, int x, int y)
{
    if (self->pointer.drag == DRAG_MEASURE)
        frame_update(self);
    self->pointer.x = x;
    self->pointer.y = y;
    self->pointer.is_inside = self->is_stale = true;
    follow_drag(self);
}

void pointer_leave(viewer *self)
{
    self->pointer.is_inside = false;
    self->is_stale = true;
}

static void click_spot(viewer *self, viewer_spot spot)
{
    if (spot.kind == SPOT_BUTTON) {
        keys_press(self, spot.value);
    } else if (spot.kind == SPOT_SIDE) {
        if (self->side->click)
            self->side->click(self, spot.value);
    } else if (spot.kind == SPOT_LANE) {
        cursor_select(self, self->view.cursor_run, spot.value);
    } else {
        self->playback.is_on = false;
        cursor_to_event(self, self->view.cursor_run, spot.value);
    }
}

static void begin_drag(viewer *self, int held)
{
    viewer_pointer *pointer = &self->pointer;
    box scrollbar = self->frame.picture.scrollbar;
    pointer->from_x = pointer->x;
    pointer->from_y = pointer->y;
    pointer->from_ns = self->view.from_ns;
    pointer->from_scroll = self->view.scroll;
    if (is_over(self, self->frame.regions.overview)) {
        pointer->drag = DRAG_OVERVIEW;
    } else if (!box_is_empty(scrollbar) && is_over(self, box_inset(scrollbar, -DRAG_SLACK, 0))) {
        pointer->drag = DRAG_SCROLLBAR;
    } else if (is_over(self, self->frame.regions.picture)) {
        pointer->drag = held & KEY_SHIFT ? DRAG_MEASURE : DRAG_UNDECIDED;
        if (held & KEY_SHIFT)
            pointer->from_ns = snapped_time(self, hit_under(self).run, pointer->x);
    }
    follow_drag(self);
}

void pointer_press(viewer *self, int held)
{
    frame_update(self);
    text_clear(&self->notice);
    self->is_stale = self->pointer.is_inside = true;
    self->prompt.kind = PROMPT_NONE;
    const viewer_spot *spot = pointer_spot(self);
    if (self->shows_keys)
        self->shows_keys = false;
    else if (spot)
        click_spot(self, *spot);
    else
        begin_drag(self, held);
}

static void click_lanes(viewer *self, layout_hit hit, int clicks)
{
    const box plot = self->frame.picture.plot;
    bool is_mark = hit.found && hit.found->from_ns == hit.found->to_ns;
    bool has_time = self->pointer.x >= plot.x && self->pointer.x < box_right(plot);
    self->playback.is_on &= !has_time;
    if (is_mark && hit.kind != TRACK_DEADLINE)
        cursor_to_event(self, hit.run, hit.found->event);
    else if (has_time)
        cursor_to_time(self, hit.run, snapped_time(self, hit.run, self->pointer.x));
    cursor_select(self, hit.run, hit.lane);
    camera_show(self, self->frame.picture.view.from_ns, self->frame.picture.view.to_ns);
    if (clicks > 1 && hit.found && !is_mark)
        camera_frame(self, hit.found->from_ns, hit.found->to_ns);
}

static void click_picture(viewer *self, int clicks)
{
    layout_hit hit = hit_under(self);
    if (hit.job)
        focus_job(self, hit.run, hit.lane, hit.job);
    else if (is_over(self, self->frame.picture.folded))
        keys_press(self, 'u');
    else if (!is_over(self, self->frame.picture.graph))
        click_lanes(self, hit, clicks);
    else if (self->view.plot != PLOT_HISTOGRAM && hit.t_ns != NONE)
        cursor_to_time(self, hit.run, camera_round(self, hit.t_ns));
}

void pointer_release(viewer *self, int clicks)
{
    frame_update(self);
    if (self->pointer.drag == DRAG_UNDECIDED)
        click_picture(self, clicks);
    self->pointer.drag = DRAG_NONE;
    self->is_stale = self->pointer.is_inside = true;
}

// A touchpad sends small parts of a notch, which add up.
static int whole_rows(viewer *self, double up)
{
    double rows = self->pointer.notches - up * 2;
    self->pointer.notches = fmod(rows, 1);
    return (int)rows;
}

static void wheel_over_picture(viewer *self, double right, double up, int held)
{
    if (held & KEY_SHIFT || self->pointer.x < self->frame.picture.plot.x)
        camera_scroll(self, (int)lround(-up * NOTCH_SCROLL * self->view.scale));
    else if (fabs(right) > fabs(up))
        camera_pan(self, right / 16);
    else
        camera_zoom(self, time_under(self, self->pointer.x), pow(notch_zoom, up));
}

void pointer_wheel(viewer *self, double right, double up, int held)
{
    if (self->pointer.drag != DRAG_NONE || self->shows_keys)
        return;
    frame_update(self);
    const viewer_regions *regions = &self->frame.regions;
    if (is_over(self, regions->picture))
        wheel_over_picture(self, right, up, held);
    else if (is_over(self, regions->overview))
        camera_zoom(self, self->view.from_ns + camera_length_ns(self) / 2, pow(notch_zoom, up));
    else if (is_over(self, regions->side))
        self->side_scroll -= (int)lround(up * NOTCH_SCROLL * regions->scale);
    else if (is_over(self, regions->events))
        self->events_top += whole_rows(self, up);
    for (int i = 0; i < VIEWER_STATE_COLUMNS; i++)
        if (is_over(self, regions->state[i]))
            self->state_tops[i] += whole_rows(self, up);
    self->is_stale = true;
}
