#include "viz/window/camera.h"

#include <math.h>

enum {
    SHORTEST_NS = 20,
    MOST_EVENTS_AT_A_GLANCE = 400,
    EVENTS_AROUND = 80, // on each side of the cursor, in a view that had more than that
};

static int64_t allowed_length_ns(const viewer *self, double wanted_ns)
{
    int64_t whole_ns = self->files.shown->end_ns - self->files.shown->begin_ns;
    wanted_ns = fmax(wanted_ns, SHORTEST_NS);
    return wanted_ns >= (double)whole_ns ? whole_ns : llround(wanted_ns);
}

void camera_show(viewer *self, int64_t from_ns, int64_t to_ns)
{
    const document *shown = self->files.shown;
    int64_t length_ns = to_ns - from_ns;
    if (length_ns < SHORTEST_NS || length_ns > shown->end_ns - shown->begin_ns)
        length_ns = allowed_length_ns(self, (double)length_ns);
    self->view.from_ns = int64_clamp(from_ns, shown->begin_ns, shown->end_ns - length_ns);
    self->view.to_ns = self->view.from_ns + length_ns;
    self->is_stale = true;
}

void camera_frame(viewer *self, int64_t from_ns, int64_t to_ns)
{
    int64_t margin_ns = (to_ns - from_ns) / 8;
    camera_show(self, from_ns - margin_ns, to_ns + margin_ns);
}

void camera_close_in(viewer *self)
{
    const timeline *line = viewer_line(self);
    int32_t cursor = self->view.cursor_event;
    const event *first = &line->events.items[int_max(cursor - EVENTS_AROUND, 0)];
    const event *last =
        &line->events.items[int_min(cursor + EVENTS_AROUND, (int)line->events.count - 1)];
    int32_t in_view =
        timeline_event_at(line, self->view.to_ns) - timeline_event_at(line, self->view.from_ns - 1);
    if (in_view > MOST_EVENTS_AT_A_GLANCE && last->t_ns > first->t_ns)
        camera_frame(self, first->t_ns, last->t_ns);
    camera_reveal(self, self->view.cursor_ns);
}

void camera_centre(viewer *self, int64_t t_ns)
{
    int64_t from_ns = t_ns - camera_length_ns(self) / 2;
    camera_show(self, from_ns, from_ns + camera_length_ns(self));
}

void camera_reveal(viewer *self, int64_t t_ns)
{
    int64_t edge_ns = camera_length_ns(self) / 50;
    if (t_ns < self->view.from_ns + edge_ns || t_ns > self->view.to_ns - edge_ns)
        camera_centre(self, t_ns);
}

void camera_zoom(viewer *self, int64_t fixed_ns, double factor)
{
    double before_ns = (double)camera_length_ns(self);
    double share = (double)(fixed_ns - self->view.from_ns) / before_ns;
    int64_t length_ns = allowed_length_ns(self, before_ns / factor);
    int64_t from_ns = fixed_ns - llround(share * (double)length_ns);
    camera_show(self, from_ns, from_ns + length_ns);
}

void camera_pan(viewer *self, double share)
{
    int64_t by_ns = llround(fmax(-1, fmin(share, 1)) * (double)camera_length_ns(self));
    camera_show(self, self->view.from_ns + by_ns, self->view.to_ns + by_ns);
}

void camera_scroll(viewer *self, int pixels)
{
    self->view.scroll =
        (int)int64_clamp((int64_t)self->view.scroll + pixels, 0, self->frame.picture.most_scroll);
    self->is_stale = true;
}

double camera_pixel_ns(const viewer *self)
{
    return (double)camera_length_ns(self) / int_max(self->frame.picture.plot.width, 1);
}

int64_t camera_round(const viewer *self, int64_t t_ns)
{
    int64_t unit_ns = llround(pow(10, ceil(log10(fmax(camera_pixel_ns(self) / 3, 1)))));
    return (t_ns + unit_ns / 2) / unit_ns * unit_ns;
}
