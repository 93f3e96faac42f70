// Which plots there are, and where each stands.
#include "viz/layout/plots.h"

#include "sim/analysis/worst_job.h"
#include "viz/layout/parts.h"

// At scale 1.
enum {
    BAND_HEIGHT = 150,
    LEAST_BAND_HEIGHT = 84,
    LONE_BAND_HEIGHT = 300,
};

static font small_font(const sheet *on)
{
    return sheet_font(on, 12, false);
}

int64_t plot_round_up(int64_t least)
{
    int64_t power = 1;
    while (power <= least / 10)
        power *= 10;
    return least <= power       ? power
           : least <= 2 * power ? 2 * power
           : least <= 5 * power ? 5 * power
                                : 10 * power;
}

void plot_title(sheet *on, const plot_band *band, const text *words)
{
    const document_run *run = &on->shown->runs.items[band->run];
    text whole = {0};
    if (on->shown->runs.count > 1 && !heading_has_one_file(on->shown))
        text_printf(&whole, "%s, ", run->title);
    if (on->shown->runs.count > 1)
        text_printf(&whole, "%s: ", run->kernel);
    text_add(&whole, text_chars(words));
    fonts_add_line(on->letters, on->drawn, band->title, text_chars(&whole),
                   sheet_font(on, 13, false), on->colours->ink);
    text_free(&whole);
}

void plot_level(sheet *on, const plot_band *band, int y, const char *value, bool is_deadline)
{
    const theme *colours = on->colours;
    box line = {band->graph.x, y, band->graph.width, sheet_px(on, 1)};
    if (is_deadline)
        shapes_pattern(on->drawn, line, PATTERN_UPRIGHT, sheet_px(on, 8), colours->danger,
                       colours->paper);
    else
        shapes_fill(on->drawn, line, colours->rule);
    int height = font_height(small_font(on));
    label said = {.rank = is_deadline ? RANK_ALARM : RANK_DETAIL,
                  .room = {on->page.x, y - height / 2, line.x - on->page.x, height},
                  .anchor = {line.x - sheet_px(on, 2), y, 0, 0},
                  .alignment = LABEL_BESIDE,
                  .face = small_font(on),
                  .ink = is_deadline ? colours->danger : colours->faint_ink};
    if (!labels_open(&on->words, said))
        return;
    if (is_deadline)
        labels_offer(&on->words, "deadline %s", value);
    labels_offer(&on->words, "%s", value);
}

static bool has_jobs(const timeline *line, int32_t lane_index)
{
    return lane_index != NONE && line->lanes.items[lane_index].jobs.all.count > 0;
}

// The one that comes nearest to its deadline; of those that have none, the slowest.
static int32_t most_pressed(const timeline *line, bool may_look_ahead)
{
    int32_t best = NONE;
    double most = 0;
    for (size_t i = 0; i < line->order.count; i++) {
        int32_t index = line->order.items[i], task = line->lanes.items[index].actor;
        if (!has_jobs(line, index))
            continue;
        int64_t deadline_ns = line->decls->actors.items[task].deadline_ns;
        double pressure = (double)worst_job_of(line->figures, task).response_ns /
                          (double)(deadline_ns ? deadline_ns : TIME_LIMIT_NS);
        if (best == NONE || (may_look_ahead && pressure > most)) {
            best = index;
            most = pressure;
        }
    }
    return best;
}

// The plot under the lanes is about the selected task.
static plot_band band_under_lanes(const sheet *on)
{
    const layout_view *view = on->view;
    plot_band band = {.run = view->cursor_event == NONE ? 0 : view->cursor_run, .lane = NONE};
    band.line = on->shown->runs.items[band.run].line;
    if (view->selected_run == band.run && has_jobs(band.line, view->selected_lane))
        band.lane = view->selected_lane;
    else if (view->episode && view->episode->run == band.run)
        band.lane = view->episode->lane;
    else if (view->plot != PLOT_LOAD)
        band.lane = most_pressed(band.line, !view->hides_after_cursor);
    return band;
}

static void draw_band(sheet *on, plot_band band, box at)
{
    int line = font_height(sheet_font(on, 13, false)), gap = sheet_px(on, 8);
    int foot = on->view->plot == PLOT_HISTOGRAM ? line + gap / 2 : gap;
    band.title = (box){on->page.x + sheet_px(on, 6), at.y + gap / 2, on->page.width - gap, line};
    band.graph = (box){on->out->plot.x, box_bottom(band.title) + gap, on->out->plot.width, 0};
    band.graph.height = int_max(box_bottom(at) - foot - band.graph.y, 1);
    band.from_ns = on->view->from_ns;
    band.to_ns = int64_min(on->view->to_ns, sheet_horizon_ns(on));
    shapes_fill(on->drawn, (box){at.x, at.y, at.width, sheet_px(on, 1)}, on->colours->outline);
    if (on->view->plot != PLOT_HISTOGRAM)
        axis_draw_grid(on, band.graph);
    if (on->view->plot == PLOT_LOAD)
        plot_draw_load(on, &band);
    else if (band.lane == NONE)
        fonts_add_line(on->letters, on->drawn, band.title, "No task here has a job to plot.",
                       sheet_font(on, 13, false), on->colours->faint_ink);
    else if (on->view->plot == PLOT_RESPONSE)
        plot_draw_responses(on, &band);
    else
        plot_draw_histogram(on, &band);
    if (on->view->plot != PLOT_HISTOGRAM)
        axis_draw_cursor_over(on, band.graph);
    labels_place(&on->words, on->drawn, on->letters, at);
}

// A figure has one for each run, or for each task in each run. Returns how many.
static int draw_all(sheet *on, box at, bool draws)
{
    int count = 0;
    for (int32_t run = 0; (size_t)run < on->shown->runs.count; run++) {
        const timeline *line = on->shown->runs.items[run].line;
        int before = count;
        for (size_t i = 0; i <= line->order.count; i++) {
            int32_t index = i < line->order.count ? line->order.items[i] : NONE;
            if (index == NONE ? count > before
                              : on->view->plot == PLOT_LOAD || !has_jobs(line, index))
                continue;
            if (draws)
                draw_band(on, (plot_band){.run = run, .lane = index, .line = line}, at);
            at.y += at.height;
            count++;
        }
    }
    return count;
}

int plots_height(const sheet *on, int room)
{
    if (on->view->plot == PLOT_NONE)
        return 0;
    int usual = sheet_px(on, BAND_HEIGHT);
    return on->view->area.height > 0 ? int_min(usual, room * 2 / 5) : usual;
}

void plots_draw_under_lanes(sheet *on, int top, int height)
{
    on->out->graph = (box){on->page.x, top, on->page.width, height};
    if (height > 0)
        draw_band(on, band_under_lanes(on), on->out->graph);
}

int plots_draw_alone(sheet *on, int top)
{
    box at = {on->page.x, top, on->page.width, 0};
    int count = int_max(draw_all(on, at, false), 1);
    at.height = sheet_px(on, count == 1 ? LONE_BAND_HEIGHT : BAND_HEIGHT);
    if (on->view->area.height > 0) {
        int room = box_bottom(on->page) - top;
        at.height = int_max(room / count, sheet_px(on, LEAST_BAND_HEIGHT));
        on->out->most_scroll = int_max(at.height * count - room, 0);
    }
    draw_all(on, at, true);
    on->out->graph = (box){at.x, at.y, at.width, at.height * count};
    return on->out->graph.height;
}
