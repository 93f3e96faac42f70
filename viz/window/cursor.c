#include "viz/window/cursor.h"

#include "viz/window/camera.h"
#include "viz/window/focus.h"
#include "viz/window/lane_keys.h"

#include <math.h>

enum {
    SLOWEST = -2,
    FASTEST = 16,
    FASTEST_FOLLOWED = 1, // any faster, and scrolling to each event's lane would only flicker
    LONGEST_STALL_MS = 250,
};

int32_t cursor_first_event(const timeline *line)
{
    const event *events = line->events.items;
    int32_t first = 0;
    while (events[first].kind == EVENT_CREATE && events[first + 1].kind == EVENT_CREATE &&
           events[first + 1].t_ns == events[0].t_ns)
        first++;
    return first;
}

static int32_t last_event(const timeline *line)
{
    return (int32_t)line->events.count - 1;
}

static void put(viewer *self, int32_t run, int32_t event_index, int64_t t_ns)
{
    self->view.cursor_run = run;
    self->view.cursor_event = event_index;
    self->view.cursor_ns = t_ns;
    self->playback.from_ns = t_ns;
    self->playback.progress = 0;
    self->lane_to_show = NONE;
    self->is_stale = self->needs_cursor_listed = true;
}

void cursor_to_event(viewer *self, int32_t run, int32_t event_index)
{
    const timeline *line = self->files.shown->runs.items[run].line;
    int32_t index = (int32_t)int64_clamp(event_index, cursor_first_event(line), last_event(line));
    put(self, run, index, line->events.items[index].t_ns);
    camera_reveal(self, self->view.cursor_ns);
}

void cursor_to_time(viewer *self, int32_t run, int64_t t_ns)
{
    const timeline *line = self->files.shown->runs.items[run].line;
    t_ns = int64_clamp(t_ns, line->events.items[0].t_ns,
                       int64_max(self->files.shown->end_ns, line->end_ns));
    put(self, run, timeline_event_at(line, t_ns), t_ns);
    if (t_ns < self->view.from_ns || t_ns > self->view.to_ns)
        camera_centre(self, t_ns);
}

bool cursor_is_at_start(const viewer *self)
{
    return self->view.cursor_ns == 0 &&
           self->view.cursor_event == cursor_first_event(viewer_line(self));
}

bool cursor_ends_instant(const viewer *self)
{
    return timeline_event_at(viewer_line(self), self->view.cursor_ns) == self->view.cursor_event;
}

void cursor_select(viewer *self, int32_t run, int32_t lane_index)
{
    if (run != self->view.cursor_run)
        cursor_to_time(self, run, self->view.cursor_ns);
    lane_keys_show(self, run, lane_index);
    self->view.selected_run = run;
    self->view.selected_lane = self->lane_to_show = lane_index;
    self->is_stale = true;
}

// A selected lane stays where it is; otherwise the lanes scroll to whoever acts.
static void go_and_follow(viewer *self, int32_t event_index)
{
    const timeline *line = viewer_line(self);
    cursor_to_event(self, self->view.cursor_run, event_index);
    int32_t actor = line->events.items[self->view.cursor_event].actor;
    if (actor != NONE && self->view.selected_lane == NONE)
        self->lane_to_show = line->actor_lanes.items[actor];
}

static bool is_between_events(const viewer *self)
{
    return self->view.cursor_ns > viewer_line(self)->events.items[self->view.cursor_event].t_ns;
}

// From between two events, a step back leads to the one that has just happened.
static int32_t neighbour(const viewer *self, int direction)
{
    return self->view.cursor_event + (direction < 0 && is_between_events(self) ? 0 : direction);
}

void cursor_step(viewer *self, int direction)
{
    self->playback.is_on = false;
    go_and_follow(self, neighbour(self, direction));
}

void cursor_step_instant(viewer *self, int direction)
{
    const timeline *line = viewer_line(self);
    int64_t t_ns = self->view.cursor_ns - 1;
    if (direction > 0)
        t_ns = line->events.items[int_min(self->view.cursor_event + 1, last_event(line))].t_ns;
    self->playback.is_on = false;
    go_and_follow(self, timeline_event_at(line, t_ns));
}

void cursor_to_end(viewer *self, int direction)
{
    self->playback.is_on = false;
    cursor_to_event(self, self->view.cursor_run, direction < 0 ? 0 : INT32_MAX);
}

static const char *earlier_or_later(int direction)
{
    return direction < 0 ? "earlier" : "later";
}

void cursor_step_in_lane(viewer *self, int direction)
{
    self->playback.is_on = false;
    if (self->view.selected_lane == NONE) {
        viewer_notify(self, "Select a lane first: click it, or press Up or Down.");
        return;
    }
    cursor_select(self, self->view.selected_run, self->view.selected_lane);
    const timeline *line = viewer_line(self);
    const lane *row = &line->lanes.items[self->view.selected_lane];
    int32_t first = cursor_first_event(line);
    for (int32_t i = neighbour(self, direction); i > first && i <= last_event(line); i += direction)
        if (timeline_concerns(row, &line->events.items[i])) {
            cursor_to_event(self, self->view.cursor_run, i);
            self->lane_to_show = self->view.selected_lane;
            return;
        }
    viewer_notify(self, "This lane has no %s event.", earlier_or_later(direction));
}

// A place among the events of all runs, which are ordered by time, then run, then index.
typedef struct {
    int64_t t_ns;
    int32_t run, event;
    const timeline_finding *found;
} position;

static int compare(position a, position b)
{
    if (a.t_ns != b.t_ns)
        return a.t_ns < b.t_ns ? -1 : 1;
    if (a.run != b.run)
        return a.run < b.run ? -1 : 1;
    return (a.event > b.event) - (a.event < b.event);
}

static position cursor_position(const viewer *self)
{
    return (position){self->view.cursor_ns, self->view.cursor_run, self->view.cursor_event, NULL};
}

// Makes `candidate` the best if it lies in that direction from `start`, and is the nearest so far.
static void consider(position *best, position candidate, position start, int direction)
{
    if (compare(candidate, start) == direction &&
        (best->run == NONE || compare(*best, candidate) == direction))
        *best = candidate;
}

static void step_finding(viewer *self, int direction, bool counts_blocking)
{
    const document *shown = self->files.shown;
    position best = {.run = NONE};
    size_t count = 0;
    for (int32_t run = 0; (size_t)run < shown->runs.count; run++) {
        const timeline *line = shown->runs.items[run].line;
        for (size_t i = 0; i < line->findings.count; i++) {
            const timeline_finding *found = &line->findings.items[i];
            if (found->kind == FINDING_BLOCKING && !counts_blocking)
                continue;
            count++;
            position at = {line->events.items[found->event].t_ns, run, found->event, found};
            consider(&best, at, cursor_position(self), direction);
        }
    }
    self->playback.is_on = false;
    if (best.run != NONE) {
        focus_finding(self, best.run, best.found);
    } else if (count) {
        viewer_notify(self, "There is no %s finding%s.", earlier_or_later(direction),
                      counts_blocking ? "" : " worse than bounded blocking");
    } else {
        viewer_notify(self, "There is no error%s.",
                      counts_blocking ? ", warning or blocking" : " or warning");
    }
}

void cursor_step_finding(viewer *self, int direction)
{
    step_finding(self, direction, true);
}

// A long run has bounded blocking at every turn, which would bury its one miss.
void cursor_step_grave_finding(viewer *self, int direction)
{
    step_finding(self, direction, false);
}

static void show_top_of_run(viewer *self)
{
    const index_list *order = &viewer_line(self)->order;
    self->lane_to_show = order->count ? order->items[0] : NONE;
}

void cursor_step_difference(viewer *self, int direction)
{
    const document *shown = self->files.shown;
    int32_t count = (int32_t)shown->runs.count;
    self->playback.is_on = false;
    bool is_there = self->view.cursor_ns == viewer_run(self)->differs_ns;
    for (int32_t i = is_there; i < count + is_there; i++) {
        int32_t run = (self->view.cursor_run + count + i * direction) % count;
        if (shown->runs.items[run].difference) {
            cursor_to_time(self, run, shown->runs.items[run].differs_ns);
            show_top_of_run(self);
            return;
        }
    }
    viewer_notify(self, count > 1 ? "These runs do not differ."
                                  : "Only one run is on show. C stacks all the kernels.");
}

void cursor_step_run(viewer *self, int direction)
{
    int32_t count = (int32_t)self->files.shown->runs.count;
    if (count == 1)
        return;
    cursor_to_time(self, (self->view.cursor_run + count + direction) % count, self->view.cursor_ns);
    self->view.selected_lane = NONE;
    show_top_of_run(self);
}

void cursor_step_selection(viewer *self, int direction)
{
    const layout *picture = &self->frame.picture;
    if (!picture->rows.count)
        return;
    bool has_one = self->view.selected_lane != NONE;
    const layout_row *row =
        has_one ? layout_find_row(picture, self->view.selected_run, self->view.selected_lane)
                : layout_first_row(picture, self->view.cursor_run);
    int64_t index = row ? row - picture->rows.items + (has_one ? direction : 0) : 0;
    row = &picture->rows.items[int64_clamp(index, 0, (int64_t)picture->rows.count - 1)];
    cursor_select(self, row->run, row->lane);
}

void cursor_toggle_playing(viewer *self, int direction)
{
    (void)direction;
    bool starts = !self->playback.is_on;
    if (starts && self->view.cursor_event == last_event(viewer_line(self)))
        cursor_to_end(self, -1);
    put(self, self->view.cursor_run, self->view.cursor_event, self->view.cursor_ns);
    self->playback.is_on = starts;
}

void cursor_change_speed(viewer *self, int direction)
{
    int speed = (int)int64_clamp(self->playback.speed + direction, SLOWEST, FASTEST);
    self->playback.speed = speed;
    if (speed > 0)
        viewer_notify(self, "Space plays %d events a second.", 1 << speed);
    else if (speed == 0)
        viewer_notify(self, "Space plays one event a second.");
    else
        viewer_notify(self, "Space plays one event in %d seconds.", 1 << -speed);
}

// Each event gets the same time on screen, during which the cursor glides toward the next.
void cursor_play_on(viewer *self, int elapsed_ms)
{
    const timeline *line = viewer_line(self);
    viewer_playback *play = &self->playback;
    double progress =
        play->progress + ldexp(int_min(elapsed_ms, LONGEST_STALL_MS) / 1000.0, play->speed);
    if (progress >= 1)
        go_and_follow(self, self->view.cursor_event + (int32_t)progress);
    if (play->speed > FASTEST_FOLLOWED)
        self->lane_to_show = NONE;
    play->progress = fmod(progress, 1);
    if (self->view.cursor_event == last_event(line)) {
        play->is_on = false;
        self->is_stale = true;
        return;
    }
    int64_t gap_ns = line->events.items[self->view.cursor_event + 1].t_ns - play->from_ns;
    if (gap_ns > 0) {
        int64_t t_ns =
            camera_round(self, play->from_ns + (int64_t)(play->progress * (double)gap_ns));
        self->view.cursor_ns = int64_clamp(t_ns, play->from_ns, play->from_ns + gap_ns - 1);
        camera_reveal(self, self->view.cursor_ns);
        self->is_stale = true;
    }
}
