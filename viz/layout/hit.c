#include "viz/layout/layout.h"

#include <limits.h>
#include <stdlib.h>

const layout_row *layout_find_row(const layout *self, int32_t run, int32_t lane_index)
{
    // A run's rows stand together, in the order of its lanes.
    size_t low = 0;
    for (size_t high = self->rows.count; low < high;) {
        size_t middle = low + (high - low) / 2;
        if (self->rows.items[middle].run < run)
            low = middle + 1;
        else
            high = middle;
    }
    size_t index = low + (size_t)lane_index;
    bool exists = lane_index >= 0 && index < self->rows.count && self->rows.items[index].run == run;
    return exists ? &self->rows.items[index] : NULL;
}

box layout_run_box(const layout *self, const document *shown, int32_t run)
{
    const layout_row *first = layout_find_row(self, run, 0);
    const layout_row *last =
        layout_find_row(self, run, (int32_t)shown->runs.items[run].line->lanes.count - 1);
    if (!first || !last)
        return (box){0};
    return (box){first->at.x, first->at.y, first->at.width, box_bottom(last->at) - first->at.y};
}

static const layout_row *row_at(const layout *self, int x, int y)
{
    if (y < self->plot.y || y >= box_bottom(self->plot))
        return NULL;
    for (size_t i = 0; i < self->rows.count; i++)
        if (box_contains(self->rows.items[i].at, x, y))
            return &self->rows.items[i];
    return NULL;
}

// Of those that overlap there, the one whose middle is nearest, or else the one drawn last.
static const layout_target *target_at(const layout *self, int x, int y)
{
    const layout_target *best = NULL;
    int least = INT_MAX;
    for (size_t i = 0; i < self->targets.count; i++) {
        box at = self->targets.items[i].at;
        int distance = abs(at.x + at.width / 2 - x);
        if (box_contains(at, x, y) && distance <= least) {
            best = &self->targets.items[i];
            least = distance;
        }
    }
    return best;
}

static bool is_hidden(const layout_view *view, int64_t t_ns)
{
    return view->hides_after_cursor && view->cursor_event != NONE && t_ns >= view->cursor_ns;
}

static bool find(layout_hit *hit, const lane *row, int kind)
{
    hit->found = track_at(&row->tracks[kind], hit->t_ns);
    hit->kind = (track_kind)kind;
    return hit->found != NULL;
}

static void find_span(layout_hit *hit, const lane *row, bool is_below_bar)
{
    static const track_kind states[] = {
        TRACK_SECTION,    TRACK_RUNNING, TRACK_READY, TRACK_BLOCKED, TRACK_SLEEPING, TRACK_STUCK,
        TRACK_DEADLOCKED, TRACK_HOLDER,  TRACK_COUNT, TRACK_WAITERS, TRACK_DELETED,
    };
    if (find(hit, row, TRACK_UNBOUNDED) || find(hit, row, TRACK_BLOCKING) ||
        (is_below_bar && find(hit, row, TRACK_WAITERS)))
        return;
    for (int depth = HOLD_DEPTHS - 1; depth >= 0; depth--)
        if (find(hit, row, TRACK_HOLD + depth))
            return;
    for (size_t i = 0; i < COUNT_OF(states); i++)
        if (find(hit, row, (int)states[i]))
            return;
}

layout_hit layout_hit_test(const layout *self, const document *shown, int x, int y)
{
    layout_hit hit = {.run = NONE, .lane = NONE, .t_ns = NONE};
    if (x >= self->plot.x && x <= box_right(self->plot))
        hit.t_ns = layout_time_at(self, x);
    const layout_row *spot = row_at(self, x, y);
    if (!spot)
        return hit;
    const layout_target *target = target_at(self, x, y);
    if (target)
        return target->hit;

    hit.run = spot->run;
    hit.lane = spot->lane;
    const lane *row = &shown->runs.items[hit.run].line->lanes.items[hit.lane];
    if (hit.t_ns == NONE || is_hidden(&self->view, hit.t_ns))
        return hit;
    if (y >= spot->bar.y || !find(&hit, row, TRACK_BOOST))
        find_span(&hit, row, y >= box_bottom(spot->bar));
    return hit;
}
