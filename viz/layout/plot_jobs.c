// The responses of one task's jobs: each at its release, or all of them as a histogram.
#include "viz/layout/plots.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>

// At scale 1.
enum {
    COLUMN_WIDTH = 3, // jobs closer than this share a stem
    BIN_WIDTH = 14,
    TICK_WIDTH = 90,
};

// The jobs that were released in view.
typedef struct {
    const listed_job *first, *end;
    int64_t deadline_ns, longest_ns;
    int64_t late, unfinished;
} job_range;

static job_range jobs_in_view(const sheet *on, const plot_band *band)
{
    const lane *row = &band->line->lanes.items[band->lane];
    job_range range = {.first = row->jobs.all.items + job_list_seek(&row->jobs, band->from_ns),
                       .end = row->jobs.all.items + job_list_seek(&row->jobs, band->to_ns + 1),
                       .deadline_ns = band->line->decls->actors.items[row->actor].deadline_ns};
    while (range.end > range.first && job_end_ns(range.end - 1) > sheet_horizon_ns(on))
        range.end--;
    // A job that is released as the run ends has had no time at all.
    while (range.end > range.first && !range.end[-1].is_finished && range.end[-1].response_ns == 0)
        range.end--;
    if (range.end < range.first)
        range.end = range.first;
    for (const listed_job *job = range.first; job < range.end; job++) {
        range.longest_ns = int64_max(range.longest_ns, job->response_ns);
        range.late += job_is_late(job, range.deadline_ns);
        range.unfinished += !job->is_finished;
    }
    return range;
}

static void add_title(sheet *on, const plot_band *band, const job_range *range, const char *what)
{
    text words = {0};
    text_printf(&words, "%s of %s: ", what,
                timeline_lane_name(band->line, &band->line->lanes.items[band->lane]));
    text_add_count(&words, range->end - range->first, "job");
    if (range->end > range->first)
        text_printf(&words, ", longest %s", TIME_TEXT(range->longest_ns));
    if (range->deadline_ns)
        text_printf(&words, ", %" PRId64 " late (deadline %s)", range->late,
                    TIME_TEXT(range->deadline_ns));
    if (range->unfinished)
        text_printf(&words, ", %" PRId64 " unfinished", range->unfinished);
    plot_title(on, band, &words);
    text_free(&words);
}

static void add_target(sheet *on, const plot_band *band, const listed_job *job, box at)
{
    layout_hit hit = {.run = band->run, .lane = band->lane, .t_ns = job->release_ns, .job = job};
    ARRAY_PUSH(on->out->targets, (layout_target){at, hit});
}

static int y_of(const plot_band *band, int64_t response_ns, int64_t top_ns)
{
    return box_bottom(band->graph) -
           (int)lround((double)response_ns / (double)top_ns * band->graph.height);
}

static bool is_in_focus(const sheet *on, const plot_band *band, const listed_job *job)
{
    const job_episode *episode = on->view->episode;
    return episode && episode->run == band->run && episode->lane == band->lane &&
           episode->job.release_event == job->release_event;
}

static void draw_stem(sheet *on, const plot_band *band, const job_range *range,
                      const listed_job *job, int64_t top_ns)
{
    const theme *colours = on->colours;
    bool is_late = job_is_late(job, range->deadline_ns);
    colour ink = is_late ? colours->danger : colours->running;
    int x = layout_x_of(on->out, job->release_ns), y = y_of(band, job->response_ns, top_ns);
    int width = sheet_px(on, 2), reach = sheet_px(on, 8);
    shapes_fill(on->drawn, (box){x - width / 2, y, width, box_bottom(band->graph) - y},
                is_late ? ink : colour_mix(colours->paper, ink, 0.4));
    bool is_sparse = !sheet_is_crowded(on, (size_t)(range->end - range->first), 8);
    int side = sheet_px(on, is_late ? 11 : 7);
    box head = {x - side / 2, y - side / 2, side, side};
    if (is_in_focus(on, band, job))
        shapes_frame(on->drawn, box_inset(head, -2 * width, -2 * width), width, colours->accent);
    if (is_sparse || !job->is_finished || (is_late && range->late < band->graph.width / side))
        shapes_symbol(on->drawn, head,
                      is_late            ? SYMBOL_CROSSED_DISC
                      : job->is_finished ? SYMBOL_DOT
                                         : SYMBOL_RING,
                      ink, colours->paper);
    else
        shapes_fill(on->drawn, (box){x - width / 2, y, width, width}, ink);
    add_target(on, band, job,
               (box){x - reach, y - reach, 2 * reach, box_bottom(band->graph) - y + 2 * reach});
}

void plot_draw_responses(sheet *on, const plot_band *band)
{
    job_range range = jobs_in_view(on, band);
    add_title(on, band, &range, "Responses");
    int64_t top_ns = int64_max(int64_max(range.longest_ns, range.deadline_ns), 1);
    int levels = int_max(band->graph.height / sheet_px(on, 24), 1);
    int64_t step_ns = plot_round_up(top_ns / levels + 1);
    for (int64_t level_ns = 0; level_ns <= top_ns; level_ns += step_ns)
        plot_level(on, band, y_of(band, level_ns, top_ns), level_ns ? TIME_TEXT(level_ns) : "0",
                   false);
    if (range.deadline_ns)
        plot_level(on, band, y_of(band, range.deadline_ns, top_ns), TIME_TEXT(range.deadline_ns),
                   true);
    // Of the jobs that share a column, the longest is drawn.
    int64_t grain_ns = sheet_grain_ns(on, sheet_px(on, COLUMN_WIDTH));
    for (const listed_job *job = range.first; job < range.end;) {
        const listed_job *longest = job;
        int64_t limit_ns = (job->release_ns / grain_ns + 1) * grain_ns;
        for (; job < range.end && job->release_ns < limit_ns; job++)
            if (job->response_ns > longest->response_ns)
                longest = job;
        draw_stem(on, band, &range, longest, top_ns);
    }
}

// Bin `i` has the responses above i * step_ns, up to and with the next step.
typedef struct {
    int64_t count, late;
    const listed_job *longest;
} bin;

typedef struct {
    bin *bins;
    int count;
    int64_t step_ns, most;
} histogram;

// A deadline far beyond every response would squeeze them all into one bin.
static int64_t near_deadline_ns(const job_range *range)
{
    return range->deadline_ns / 3 <= range->longest_ns ? range->deadline_ns : 0;
}

static histogram count_bins(const sheet *on, const plot_band *band, const job_range *range)
{
    int64_t top_ns = int64_max(int64_max(range->longest_ns, near_deadline_ns(range)), 1);
    int room = int_max(band->graph.width / sheet_px(on, BIN_WIDTH), 2);
    histogram out = {.step_ns = plot_round_up(top_ns / (room - 1) + 1), .most = 1};
    out.count = (int)(top_ns / out.step_ns) + 1;
    out.bins = memory_zeroed((size_t)out.count, sizeof(bin));
    for (const listed_job *job = range->first; job < range->end; job++) {
        bin *into = &out.bins[int64_max(job->response_ns - 1, 0) / out.step_ns];
        out.most = int64_max(out.most, ++into->count);
        into->late += job_is_late(job, range->deadline_ns);
        if (!into->longest || job->response_ns > into->longest->response_ns)
            into->longest = job;
    }
    return out;
}

static int x_of(const plot_band *band, const histogram *counts, int64_t response_ns)
{
    return band->graph.x + (int)lround((double)response_ns / (double)counts->step_ns /
                                       counts->count * band->graph.width);
}

// The scale is logarithmic, since the one late job among thousands is what matters.
static int count_y(const plot_band *band, const histogram *counts, int64_t count)
{
    double share = log10((double)count * 2) / log10((double)counts->most * 2);
    return box_bottom(band->graph) - (int)lround(share * band->graph.height);
}

static void add_tick(sheet *on, const plot_band *band, int x, int64_t t_ns, bool is_deadline)
{
    font face = sheet_font(on, 12, false);
    int reach = sheet_px(on, TICK_WIDTH);
    label said = {.rank = is_deadline ? RANK_ALARM : RANK_DETAIL,
                  .room = {x - reach, box_bottom(band->graph) + sheet_px(on, 3), 2 * reach,
                           font_height(face)},
                  .alignment = is_deadline ? LABEL_CENTRED : LABEL_FIXED,
                  .face = face,
                  .ink = is_deadline ? on->colours->danger : on->colours->faint_ink};
    shapes_fill(on->drawn, (box){x, box_bottom(band->graph), sheet_px(on, 1), sheet_px(on, 4)},
                said.ink);
    if (labels_open(&on->words, said))
        labels_offer(&on->words, "%s%s", is_deadline ? "deadline " : "",
                     t_ns ? TIME_TEXT(t_ns) : "0");
}

static void draw_scales(sheet *on, const plot_band *band, const histogram *counts)
{
    text value = {0};
    for (int64_t level = 1; level <= counts->most; level *= 10) {
        text_clear(&value);
        text_add_count(&value, level, "job");
        plot_level(on, band, count_y(band, counts, level), text_chars(&value), false);
    }
    text_free(&value);
    box graph = band->graph;
    shapes_fill(on->drawn, (box){graph.x, box_bottom(graph), graph.width, sheet_px(on, 1)},
                on->colours->outline);
    int64_t top_ns = counts->step_ns * counts->count;
    int64_t step_ns = plot_round_up(top_ns / int_max(graph.width / sheet_px(on, TICK_WIDTH), 1));
    for (int64_t t_ns = 0; t_ns <= top_ns; t_ns += step_ns)
        add_tick(on, band, x_of(band, counts, t_ns), t_ns, false);
}

static void draw_bin(sheet *on, const plot_band *band, const histogram *counts, int index)
{
    const bin *each = &counts->bins[index];
    int left = x_of(band, counts, index * counts->step_ns);
    box at = {left, count_y(band, counts, each->count),
              int_max(x_of(band, counts, (index + 1) * counts->step_ns) - left - 1, 1), 0};
    at.height = box_bottom(band->graph) - at.y;
    shapes_fill(on->drawn, at, on->colours->running);
    add_target(on, band, each->longest, at);
    if (!each->late)
        return;
    at.y = count_y(band, counts, each->late);
    at.height = box_bottom(band->graph) - at.y;
    shapes_pattern(on->drawn, at, PATTERN_HATCH, sheet_px(on, 6), on->colours->danger_paper,
                   on->colours->danger);
}

void plot_draw_histogram(sheet *on, const plot_band *band)
{
    job_range range = jobs_in_view(on, band);
    add_title(on, band, &range, "Histogram of the responses");
    histogram counts = count_bins(on, band, &range);
    draw_scales(on, band, &counts);
    for (int i = 0; i < counts.count; i++)
        if (counts.bins[i].count)
            draw_bin(on, band, &counts, i);
    if (near_deadline_ns(&range)) {
        int x = x_of(band, &counts, range.deadline_ns);
        shapes_pattern(on->drawn, (box){x, band->graph.y, sheet_px(on, 1), band->graph.height},
                       PATTERN_LEVEL, sheet_px(on, 8), on->colours->danger, on->colours->paper);
        add_tick(on, band, x, range.deadline_ns, true);
    }
    free(counts.bins);
}
