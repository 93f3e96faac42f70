#include "viz/layout/layout.h"

#include "viz/layout/looks.h"
#include "viz/layout/parts.h"

#include <math.h>
#include <stdlib.h>

enum {
    MARGIN = 16,
    SCROLLBAR_GAP = 6,
    PLOT_SCALE_WIDTH = 100,
    LEAST_LANES_HEIGHT = 120, // below this, the legend gives up its room
    SECOND_AXIS_HEIGHT = 600, // lanes taller than this get an axis below them too
    FEW_EVENTS = 1000,        // too few ever to be shown as shares of time
};

layout_view layout_default_view(const document *shown, box area)
{
    return (layout_view){.colours = theme_at(0),
                         .area = area,
                         .scale = 1,
                         .from_ns = shown->begin_ns,
                         .to_ns = shown->end_ns,
                         .cursor_event = NONE,
                         .selected_lane = NONE,
                         .episode_part = NONE,
                         .has_legend = true};
}

// Everything that some view of the document could show, so that the legend keeps still.
static uint64_t possible_kinds(const document *shown)
{
    uint64_t kinds = 0;
    for (size_t i = 0; i < shown->runs.count; i++) {
        const document_run *run = &shown->runs.items[i];
        kinds |= run->line->kinds | (uint64_t)(run->difference != NULL) << USED_DIFFERENCE |
                 (uint64_t)(run->line->events.count > FEW_EVENTS) << USED_SHARES;
    }
    return kinds;
}

// Returns the room that the lanes get out of `whole`. The legend and the notes give up theirs if
// the lanes would have too little, or if that lets stacked runs fit.
static int fit_lanes(sheet *on, int whole, bool *has_footer)
{
    int room =
        whole - legend_draw(on, 0, possible_kinds(on->shown), false) - notes_draw(on, 0, false);
    *has_footer = room >= sheet_px(on, LEAST_LANES_HEIGHT);
    room = int_max(1, *has_footer ? room : whole);
    rows_choose_sizes(on, room);
    if (on->lanes_height <= room || on->view->has_notes || rows_tighten(on, room) ||
        !rows_tighten(on, whole))
        return room;
    *has_footer = false;
    return whole;
}

static void place_plot(sheet *on, int top, int height)
{
    int left = on->page.x + on->names_width + sheet_px(on, 20);
    on->out->plot =
        (box){left, top, int_max(1, box_right(on->page) - sheet_px(on, 14) - left), height};
}

// Sets the plot and the rows, and leaves `below` for what follows them. Returns whether there is
// room for the legend and the notes.
static bool divide(sheet *on, int top, int below)
{
    layout *out = on->out;
    bool has_footer = true;
    rows_choose_sizes(on, 0);
    int room = on->view->area.height > 0
                   ? fit_lanes(on, box_bottom(on->page) - top - below, &has_footer)
                   : on->lanes_height;
    on->names_width = names_width(on);
    place_plot(on, top, int_min(room, on->lanes_height));
    out->most_scroll = on->lanes_height - out->plot.height;
    out->view.scroll = int_max(0, int_min(out->view.scroll, out->most_scroll));
    rows_place(on);
    return has_footer;
}

static void for_lanes_in_sight(sheet *on, void (*draw)(sheet *on, const strip *in))
{
    for (size_t i = 0; i < on->out->rows.count; i++)
        if (sheet_in_sight(on, on->out->rows.items[i].at)) {
            strip in = sheet_strip(on, &on->out->rows.items[i]);
            draw(on, &in);
        }
}

static void draw_gaps(sheet *on, const strip *in)
{
    box band = in->spot->at;
    band.height -= sheet_px(on, 1);
    track_walk walk = sheet_walk(on, in, TRACK_UNKNOWN, 1);
    for (track_piece piece; track_next(&walk, &piece);)
        looks_span(on, TRACK_UNKNOWN, sheet_between(on, band, piece.from_ns, piece.to_ns), 0);
}

static void draw_lane(sheet *on, const strip *in)
{
    names_draw(on, in);
    if (in->row->actor == NONE) {
        semaphore_lane_draw(on, in);
    } else {
        inversion_draw(on, in);
        actor_lane_draw(on, in);
    }
}

static void draw_scrollbar(sheet *on)
{
    layout *out = on->out;
    out->scrollbar = (box){0};
    if (out->most_scroll == 0)
        return;
    box trough = {box_right(on->page) + sheet_px(on, SCROLLBAR_GAP), out->plot.y, sheet_px(on, 6),
                  out->plot.height};
    out->scrollbar = trough;
    box thumb = trough;
    thumb.height =
        int_max(sheet_px(on, 12), (int)((int64_t)trough.height * trough.height / on->lanes_height));
    thumb.y += (int)((int64_t)(trough.height - thumb.height) * out->view.scroll / out->most_scroll);
    shapes_fill(on->drawn, trough, on->colours->grid);
    shapes_fill(on->drawn, thumb, on->colours->outline);
}

static void draw_lanes(sheet *on)
{
    box sight = {on->view->area.x, on->out->plot.y, on->view->area.width, on->out->plot.height};
    on->words_top = heading_covered_until(on);
    shapes_clip(on->drawn, sight);
    rows_draw_backgrounds(on);
    for_lanes_in_sight(on, draw_gaps);
    highlight_draw_columns(on);
    for_lanes_in_sight(on, inversion_draw_links);
    axis_draw_grid(on, on->out->plot);
    heading_draw_runs(on);
    for_lanes_in_sight(on, draw_lane);
    highlight_draw_edges(on);
    heading_draw_differences(on);
    axis_draw_cursor(on);
    arrows_draw(on);
    for_lanes_in_sight(on, marks_draw);
    int short_of_scrollbar = sheet_px(on, MARGIN) - sheet_px(on, SCROLLBAR_GAP);
    box bounds = box_inset(sight, short_of_scrollbar, 0);
    labels_place(&on->words, on->drawn, on->letters,
                 (box){bounds.x, on->words_top, bounds.width, box_bottom(bounds) - on->words_top});
    heading_name_runs(on);
    labels_place(&on->words, on->drawn, on->letters, bounds);
    draw_scrollbar(on);
    shapes_unclip(on->drawn);
}

// Returns where it ends.
static int draw_footer(sheet *on, int top)
{
    bool is_fitted = on->view->area.height > 0;
    if (!is_fitted && on->lanes_height > sheet_px(on, SECOND_AXIS_HEIGHT)) {
        axis_draw(on, top, true);
        top += axis_height(on);
    }
    // With the future hidden, a full legend would give it away.
    bool is_exact = !is_fitted || on->view->hides_after_cursor || on->view->has_notes;
    top += legend_draw(on, top, is_exact ? on->used : possible_kinds(on->shown), true);
    return top + notes_draw(on, top, true);
}

// These two return where they end.
static int draw_timeline(sheet *on, int top)
{
    int graph_height = plots_height(on, box_bottom(on->page) - top);
    bool has_footer = divide(on, top + axis_height(on), folded_height(on) + graph_height);
    axis_draw(on, top, false);
    draw_lanes(on);
    folded_draw(on, box_bottom(on->out->plot));
    plots_draw_under_lanes(on, box_bottom(on->out->folded), graph_height);
    return has_footer ? draw_footer(on, box_bottom(on->out->graph)) : 0;
}

static int draw_plots(sheet *on, int top)
{
    bool has_axis = on->view->plot != PLOT_HISTOGRAM;
    int bands_top = top + (has_axis ? axis_height(on) : 0);
    on->names_width = sheet_px(on, PLOT_SCALE_WIDTH);
    on->out->most_scroll = 0;
    place_plot(on, bands_top, 0);
    if (has_axis)
        axis_draw(on, top, false);
    return bands_top + plots_draw_alone(on, bands_top);
}

static void check_view(layout_view *view, const document *shown)
{
    if (view->to_ns <= view->from_ns)
        view->to_ns = view->from_ns + 1;
    view->area.width = int_max(1, view->area.width);
    const timeline *line = (size_t)view->cursor_run < shown->runs.count
                               ? shown->runs.items[view->cursor_run].line
                               : NULL;
    if (!line || (size_t)view->cursor_event >= line->events.count)
        view->cursor_event = NONE;
    else if (view->cursor_ns < line->events.items[view->cursor_event].t_ns)
        view->cursor_ns = line->events.items[view->cursor_event].t_ns;
}

void layout_tell_names(const document *shown, const char *title, fonts *letters)
{
    fonts_know_name(letters, title);
    for (size_t run = 0; run < shown->runs.count; run++) {
        const timeline *line = shown->runs.items[run].line;
        fonts_know_name(letters, line->decls->name);
        fonts_know_name(letters, line->decls->description);
        for (size_t i = 0; i < line->lanes.count; i++)
            fonts_know_name(letters, timeline_lane_name(line, &line->lanes.items[i]));
    }
}

void layout_build(layout *out, const document *shown, const layout_view *view, fonts *letters)
{
    layout_tell_names(shown, view->title, letters);
    out->view = *view;
    check_view(&out->view, shown);
    shapes_clear(&out->drawn);
    out->rows.count = out->targets.count = out->row_indexes.count = out->run_starts.count = 0;
    sheet on = {.out = out,
                .drawn = &out->drawn,
                .shown = shown,
                .view = &out->view,
                .colours = view->colours,
                .letters = letters};
    box *area = &out->view.area;
    int margin = sheet_px(&on, MARGIN);
    on.page = box_inset(*area, margin, margin * 3 / 4);
    // The paper comes first, though its height may not be known until the end.
    shapes_fill(&out->drawn, (box){area->x, area->y, area->width, 1}, on.colours->paper);

    int top = on.page.y + heading_draw(&on, on.page.y);
    int bottom = view->has_only_plots ? draw_plots(&on, top) : draw_timeline(&on, top);
    if (area->height <= 0)
        area->height = bottom + margin - area->y;
    out->drawn.list.items[0].at = *area;
    labels_free(&on.words);
}

void layout_free(layout *self)
{
    shapes_free(&self->drawn);
    free(self->rows.items);
    free(self->row_indexes.items);
    free(self->run_starts.items);
    free(self->targets.items);
    *self = (layout){0};
}

int layout_x_of(const layout *self, int64_t t_ns)
{
    double x = (double)(t_ns - self->view.from_ns) * self->plot.width /
               (double)(self->view.to_ns - self->view.from_ns);
    if (fabs(x) > 1e7)
        x = copysign(1e7, x);
    return self->plot.x + (int)lrint(x);
}

int64_t layout_time_at(const layout *self, int x)
{
    double after_ns = (double)(x - self->plot.x) * (double)(self->view.to_ns - self->view.from_ns) /
                      self->plot.width;
    return self->view.from_ns +
           llrint(fmax(fmin(after_ns, (double)TIME_LIMIT_NS * 2), (double)-TIME_LIMIT_NS));
}
