#include "viz/layout/sheet.h"

#include "viz/layout/parts.h"

#include <math.h>

int sheet_px(const sheet *self, double length)
{
    return int_max(1, (int)lround(length * self->view->scale));
}

font sheet_font(const sheet *self, double size, bool is_bold)
{
    return (font){sheet_px(self, size), is_bold};
}

void sheet_use(sheet *self, int kind)
{
    self->used |= UINT64_C(1) << kind;
}

int64_t sheet_horizon_ns(const sheet *self)
{
    const layout_view *view = self->view;
    return view->hides_after_cursor && view->cursor_event != NONE ? view->cursor_ns : TIME_NEVER;
}

strip sheet_strip(const sheet *self, const layout_row *spot)
{
    const timeline *line = self->shown->runs.items[spot->run].line;
    const lane *row = &line->lanes.items[spot->lane];
    int64_t horizon_ns = sheet_horizon_ns(self);
    bool is_stepped = horizon_ns != TIME_NEVER && spot->run == self->view->cursor_run;
    box bar = spot->bar;
    int boost = rows_boost_height(&self->sizes, row);
    return (strip){
        .line = line,
        .decls = line->decls,
        .row = row,
        .spot = spot,
        .zone = (int)(spot - self->out->rows.items),
        .note = {bar.x, spot->at.y, bar.width, bar.y - boost - spot->at.y},
        .boost = {bar.x, bar.y - boost, bar.width, boost},
        .bar = bar,
        .paper = rows_paper(self, spot),
        .foot = {bar.x, box_bottom(bar), bar.width, box_bottom(spot->at) - box_bottom(bar)},
        .from_ns = self->view->from_ns,
        .to_ns = int64_min(horizon_ns, self->view->to_ns),
        .last_event = is_stepped ? self->view->cursor_event : timeline_event_at(line, horizon_ns),
    };
}

bool sheet_in_sight(const sheet *self, box at)
{
    return at.y < box_bottom(self->out->plot) && box_bottom(at) > self->out->plot.y;
}

int64_t sheet_grain_ns(const sheet *self, int pixels)
{
    double pixel_ns = (double)(self->view->to_ns - self->view->from_ns) / self->out->plot.width;
    return (int64_t)fmin(fmax(1, pixel_ns * pixels), (double)TIME_LIMIT_NS);
}

track_walk sheet_walk(const sheet *self, const strip *on, int kind, int grain)
{
    return (track_walk){.over = &on->row->tracks[kind],
                        .from_ns = on->from_ns,
                        .to_ns = on->to_ns,
                        .grain_ns = sheet_grain_ns(self, grain),
                        .last_event = on->to_ns < on->from_ns ? NONE : on->last_event};
}

bool sheet_shows_whole(const strip *on, const track_piece *piece)
{
    const span *whole = piece->first;
    return piece->count == 1 && piece->from_ns == whole->from_ns && whole->to_ns < on->to_ns &&
           whole->to_ns < on->line->end_ns &&
           (whole->from_ns > on->line->begin_ns || whole->from_ns == 0);
}

box sheet_between(const sheet *self, box band, int64_t from_ns, int64_t to_ns)
{
    int left = layout_x_of(self->out, from_ns);
    return (box){left, band.y, int_max(1, layout_x_of(self->out, to_ns) - left), band.height};
}

size_t sheet_count(const sheet *self, const strip *on, int kind)
{
    return track_count(&on->row->tracks[kind], self->view->from_ns, self->view->to_ns);
}

bool sheet_is_crowded(const sheet *self, size_t count, int pixels_each)
{
    return count > (size_t)(self->out->plot.width / sheet_px(self, pixels_each));
}

label sheet_label(const sheet *self, const strip *on, box room, colour ink, colour paper)
{
    return (label){.zone = on->zone,
                   .rank = RANK_STATE,
                   .room = box_inset(room, sheet_px(self, 1), 0),
                   .face = {self->sizes.text_size, false},
                   .ink = ink,
                   .paper = paper};
}
