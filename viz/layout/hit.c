#include "viz/layout/layout.h"

#include <limits.h>
#include <stdlib.h>

const layout_row *layout_find_row(const layout *self, int32_t run, int32_t lane_index)
{
    if (run < 0 || (size_t)run + 1 >= self->run_starts.count || lane_index < 0)
        return NULL;
    int32_t at = self->run_starts.items[run] + lane_index;
    int32_t index = at < self->run_starts.items[run + 1] ? self->row_indexes.items[at] : NONE;
    return index == NONE ? NULL : &self->rows.items[index];
}

// How many rows belong to earlier runs.
static size_t rows_before(const layout *self, int32_t run)
{
    size_t low = 0;
    for (size_t high = self->rows.count; low < high;) {
        size_t middle = low + (high - low) / 2;
        if (self->rows.items[middle].run < run)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

const layout_row *layout_first_row(const layout *self, int32_t run)
{
    size_t first = rows_before(self, run);
    return first < rows_before(self, run + 1) ? &self->rows.items[first] : NULL;
}

box layout_run_box(const layout *self, int32_t run)
{
    const layout_row *first = layout_first_row(self, run);
    if (!first)
        return (box){0};
    const layout_row *last = &self->rows.items[rows_before(self, run + 1) - 1];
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
        // Among a plot's crowded stems, the pointer means the one whose head it is near.
        if (self->targets.items[i].hit.job)
            distance += abs(at.y + at.width / 2 - y);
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
    const layout_target *target =
        spot || box_contains(self->graph, x, y) ? target_at(self, x, y) : NULL;
    if (target)
        return target->hit;
    if (!spot)
        return hit;

    hit.run = spot->run;
    hit.lane = spot->lane;
    const lane *row = &shown->runs.items[hit.run].line->lanes.items[hit.lane];
    if (hit.t_ns == NONE || is_hidden(&self->view, hit.t_ns))
        return hit;
    if (y >= spot->bar.y || !find(&hit, row, TRACK_BOOST))
        find_span(&hit, row, y >= box_bottom(spot->bar));
    return hit;
}
