// How much of the CPU a set of lanes takes: the plot of the load, and the row for folded lanes.
#include "viz/layout/parts.h"
#include "viz/layout/plots.h"

#include <math.h>
#include <stdlib.h>

// At scale 1.
enum {
    LOAD_COLUMN_WIDTH = 5,
    FOLDED_COLUMN_WIDTH = 2,
};

// Equal steps that count from time 0, so that the picture does not shimmer as it pans.
typedef struct {
    int64_t from_ns, to_ns, step_ns;
    int64_t *busy_ns;
    size_t count;
} columns;

static columns columns_new(const timeline *line, int64_t from_ns, int64_t to_ns, int64_t step_ns)
{
    columns out = {int64_max(from_ns, line->begin_ns), int64_min(to_ns, line->end_ns), step_ns,
                   NULL, 0};
    if (out.to_ns > out.from_ns)
        out.count = (size_t)((out.to_ns - 1) / step_ns - out.from_ns / step_ns + 1);
    out.busy_ns = memory_zeroed(out.count + 1, sizeof *out.busy_ns);
    return out;
}

static int64_t edge_ns(const columns *self, size_t index)
{
    return int64_clamp((self->from_ns / self->step_ns + (int64_t)index) * self->step_ns,
                       self->from_ns, self->to_ns);
}

static void add_lane(columns *self, const lane *row)
{
    const track *running = &row->tracks[TRACK_RUNNING];
    size_t next = 0;
    int64_t before_ns = track_covered_until(running, &next, self->from_ns);
    int64_t t_ns = self->from_ns / self->step_ns * self->step_ns;
    for (size_t i = 0; i < self->count && next < running->spans.count; i++) {
        t_ns = int64_min(t_ns + self->step_ns, self->to_ns);
        if (running->spans.items[next].from_ns >= t_ns)
            continue;
        int64_t until_ns = track_covered_until(running, &next, t_ns);
        self->busy_ns[i] += until_ns - before_ns;
        before_ns = until_ns;
    }
}

// Returns the share of the whole time that is busy.
static double draw_columns(sheet *on, const columns *self, box band, colour ink)
{
    int64_t total_ns = 0;
    for (size_t i = 0; i < self->count; i++) {
        if (!self->busy_ns[i])
            continue;
        int64_t from_ns = edge_ns(self, i), to_ns = edge_ns(self, i + 1);
        box at = sheet_between(on, band, from_ns, to_ns);
        double part = (double)self->busy_ns[i] / (double)(to_ns - from_ns);
        at.height = int_max((int)lround(part * band.height), 1);
        at.y = box_bottom(band) - at.height;
        shapes_fill(on->drawn, at, ink);
        total_ns += self->busy_ns[i];
    }
    return self->count ? (double)total_ns / (double)(self->to_ns - self->from_ns) : 0;
}

// The lanes from `first` up to `end`, in front of what has been drawn.
static double draw_layer(sheet *on, const plot_band *band, size_t first, size_t end, colour ink)
{
    int64_t step_ns = plot_round_up(sheet_grain_ns(on, sheet_px(on, LOAD_COLUMN_WIDTH)));
    columns load = columns_new(band->line, band->from_ns, band->to_ns, step_ns);
    for (size_t i = first; i < end; i++) {
        const lane *row = &band->line->lanes.items[i];
        if (!band->line->decls->actors.items[row->actor].is_idle)
            add_lane(&load, row);
    }
    double part = draw_columns(on, &load, band->graph, ink);
    free(load.busy_ns);
    return part * 100;
}

void plot_draw_load(sheet *on, const plot_band *band)
{
    const timeline *line = band->line;
    const theme *colours = on->colours;
    box graph = band->graph;
    plot_level(on, band, graph.y, "100%", false);
    plot_level(on, band, box_bottom(graph), "0", false);
    plot_level(on, band, graph.y + graph.height / 2, "50%", false);
    size_t actors = line->actor_lanes.count, interrupts = 0;
    while (interrupts < actors &&
           line->decls->actors.items[line->lanes.items[interrupts].actor].is_interrupt)
        interrupts++;
    text words = {0};
    text_printf(&words, "CPU load in steps of %s: mean %.1f%%",
                TIME_TEXT(plot_round_up(sheet_grain_ns(on, sheet_px(on, LOAD_COLUMN_WIDTH)))),
                draw_layer(on, band, 0, actors, colour_mix(colours->paper, colours->running, 0.4)));
    if (line->figures->gaps)
        text_add(&words, " or more, since the recording has gaps");
    if (band->lane != NONE)
        text_printf(
            &words, "; in front, %s: %.1f%%",
            timeline_lane_name(line, &line->lanes.items[band->lane]),
            draw_layer(on, band, (size_t)band->lane, (size_t)band->lane + 1, colours->running));
    else if (interrupts)
        text_printf(&words, "; in front, interrupts: %.1f%%",
                    draw_layer(on, band, 0, interrupts, colours->interrupt));
    plot_title(on, band, &words);
    text_free(&words);
}

static size_t folded_count(const document *shown)
{
    size_t most = 0;
    for (size_t i = 0; i < shown->runs.count; i++) {
        const timeline *line = shown->runs.items[i].line;
        if (line->lanes.count - line->order.count > most)
            most = line->lanes.count - line->order.count;
    }
    return most;
}

int folded_height(const sheet *on)
{
    return folded_count(on->shown) ? font_height(sheet_font(on, 12, false)) + sheet_px(on, 6) : 0;
}

// Without it, the time that the folded lanes take would look idle.
static void draw_folded_load(sheet *on, box bar)
{
    const timeline *line = on->shown->runs.items[0].line;
    columns load =
        columns_new(line, on->view->from_ns, int64_min(on->view->to_ns, sheet_horizon_ns(on)),
                    sheet_grain_ns(on, sheet_px(on, FOLDED_COLUMN_WIDTH)));
    for (int32_t i = 0; (size_t)i < line->actor_lanes.count; i++)
        if (!layout_find_row(on->out, 0, i) &&
            !line->decls->actors.items[line->lanes.items[i].actor].is_idle)
            add_lane(&load, &line->lanes.items[i]);
    draw_columns(on, &load, bar, colour_mix(on->colours->panel, on->colours->running, 0.45));
    free(load.busy_ns);
}

void folded_draw(sheet *on, int top)
{
    box at = on->out->folded = (box){on->page.x, top, on->page.width, folded_height(on)};
    if (!at.height)
        return;
    shapes_fill(on->drawn, at, on->colours->panel);
    box bar =
        box_inset((box){on->out->plot.x, top, on->out->plot.width, at.height}, 0, sheet_px(on, 4));
    if (on->shown->runs.count == 1)
        draw_folded_load(on, bar);
    label said = {.room = {at.x + sheet_px(on, 3), top, bar.x - at.x, at.height},
                  .rank = RANK_STATE,
                  .alignment = LABEL_LEFT,
                  .face = sheet_font(on, 12, false),
                  .ink = on->colours->faint_ink};
    size_t count = folded_count(on->shown);
    if (labels_open(&on->words, said)) {
        labels_offer(&on->words, "%zu other lane%s", count, count == 1 ? "" : "s");
        labels_offer(&on->words, "%zu more", count);
    }
    labels_place(&on->words, on->drawn, on->letters, at);
}
