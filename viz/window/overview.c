#include "viz/window/overview.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

// In pixels of the usual size.
enum {
    COLUMN_WIDTH = 2,
    FINDINGS_HEIGHT = 8,
    LEAST_ROW_HEIGHT = 3,
    MOST_ROW_HEIGHT = 7,
};

// What a column of a row shows. The last that applies wins.
typedef enum {
    SHADE_NONE,
    SHADE_SOME_WORK,
    SHADE_WORK,
    SHADE_BLOCKING,
    SHADE_DANGER,
} shade;

typedef struct {
    const pen *with;
    const document *shown;
    box strip;
    int columns;
    uint8_t *shades;
} painting;

static double share_of(const document *shown, int64_t t_ns)
{
    return (double)(t_ns - shown->begin_ns) / (double)(shown->end_ns - shown->begin_ns);
}

static int x_of(const document *shown, box strip, int64_t t_ns)
{
    return strip.x + (int)lround(fmax(0, fmin(share_of(shown, t_ns), 1)) * strip.width);
}

int64_t overview_time_at(const viewer *self, int x)
{
    const document *shown = self->files.shown;
    box strip = self->frame.miniature.strip;
    double share = fmax(0, fmin((double)(x - strip.x) / int_max(strip.width, 1), 1));
    return shown->begin_ns + llround(share * (double)(shown->end_ns - shown->begin_ns));
}

static void shade_times(painting *job, int64_t from_ns, int64_t to_ns, shade which)
{
    int first = (int)int64_clamp(llround(share_of(job->shown, from_ns) * job->columns), 0,
                                 job->columns - 1);
    int end = (int)int64_clamp(llround(share_of(job->shown, to_ns) * job->columns), first + 1,
                               job->columns);
    for (int i = first; i < end; i++)
        if (job->shades[i] < which)
            job->shades[i] = (uint8_t)which;
}

static void shade_track(painting *job, const track *over, shade which)
{
    const document *shown = job->shown;
    int64_t grain_ns = (shown->end_ns - shown->begin_ns) / job->columns + 1;
    track_walk walk = {over, shown->begin_ns, shown->end_ns, grain_ns, INT32_MAX, 0};
    for (track_piece piece; track_next(&walk, &piece);) {
        bool is_slight = which == SHADE_WORK && piece.covered_ns < grain_ns / 2;
        shade_times(job, piece.from_ns, piece.to_ns, is_slight ? SHADE_SOME_WORK : which);
    }
}

// Draws what has been shaded, and clears it for the next row.
static void draw_row(painting *job, int y, int height)
{
    const theme *colours = job->with->colours;
    const colour inks[] = {0, colour_mix(colours->paper, colours->running, 0.45), colours->running,
                           colour_mix(colours->blocking, colours->blocking_paper, 0.45),
                           colours->danger};
    for (int first = 0, end = 1; first < job->columns; first = end++) {
        while (end < job->columns && job->shades[end] == job->shades[first])
            end++;
        int left = first * job->strip.width / job->columns;
        int right = end * job->strip.width / job->columns;
        if (job->shades[first] != SHADE_NONE)
            shapes_fill(job->with->out, (box){job->strip.x + left, y, right - left, height},
                        inks[job->shades[first]]);
    }
    memset(job->shades, SHADE_NONE, (size_t)job->columns);
}

static void shade_findings(painting *job, const timeline *line)
{
    for (size_t i = 0; i < line->lanes.count; i++) {
        shade_track(job, &line->lanes.items[i].tracks[TRACK_BLOCKING], SHADE_BLOCKING);
        shade_track(job, &line->lanes.items[i].tracks[TRACK_UNBOUNDED], SHADE_DANGER);
    }
    int64_t reach_ns = (job->shown->end_ns - job->shown->begin_ns) / job->columns * 2;
    for (size_t i = 0; i < line->findings.count; i++) {
        const timeline_finding *found = &line->findings.items[i];
        int64_t t_ns = line->events.items[found->event].t_ns;
        bool is_mild = found->untracked && found->untracked->severity != SEVERITY_ERROR;
        if (found->kind != FINDING_BLOCKING && found->kind != FINDING_UNBOUNDED_INVERSION)
            shade_times(job, t_ns - reach_ns, t_ns + reach_ns,
                        is_mild ? SHADE_BLOCKING : SHADE_DANGER);
    }
}

// Findings go along the top, and below them who runs, with several lanes to a row if need be.
static void draw_miniature(const pen *with, box strip)
{
    const timeline *line = viewer_line(with->self);
    painting job = {with, with->self->files.shown, strip,
                    int_max(strip.width / pen_px(with, COLUMN_WIDTH), 1), NULL};
    job.shades = memory_zeroed((size_t)job.columns, 1);
    int gap = pen_px(with, 1);
    int y = strip.y + pen_px(with, FINDINGS_HEIGHT) + 2 * gap;
    shade_findings(&job, line);
    draw_row(&job, strip.y + 2 * gap, pen_px(with, FINDINGS_HEIGHT) - 2 * gap);

    int actors = (int)line->actor_lanes.count;
    int room = box_bottom(strip) - y - gap;
    int rows = int_min(actors, room / pen_px(with, LEAST_ROW_HEIGHT));
    int height = int_min(room / int_max(rows, 1), pen_px(with, MOST_ROW_HEIGHT));
    for (int row = 0; row < rows; row++, y += height) {
        for (int i = row * actors / rows; i < (row + 1) * actors / rows; i++)
            shade_track(&job, &line->lanes.items[i].tracks[TRACK_RUNNING], SHADE_WORK);
        draw_row(&job, y, height - gap);
    }
    free(job.shades);
}

static const shapes *miniature(const pen *with, box strip)
{
    viewer_miniature *kept = &with->self->frame.miniature;
    if (kept->colours != with->colours || kept->run != with->self->view.cursor_run ||
        memcmp(&kept->strip, &strip, sizeof strip) != 0) {
        shapes_clear(&kept->drawn);
        pen keeper = *with;
        keeper.out = &kept->drawn;
        draw_miniature(&keeper, strip);
        *kept = (viewer_miniature){kept->drawn, strip, with->self->view.cursor_run, with->colours};
    }
    return &kept->drawn;
}

static box part_in_view(const pen *with, box strip)
{
    const viewer *self = with->self;
    int left = x_of(self->files.shown, strip, self->view.from_ns);
    int right = x_of(self->files.shown, strip, self->view.to_ns);
    box part = {left, strip.y, right - left, strip.height};
    int lacking = int_max(pen_px(with, 6) - part.width, 0);
    return box_inset(part, -lacking / 2 - pen_px(with, 2), -pen_px(with, 2));
}

void overview_draw(const pen *with)
{
    const viewer *self = with->self;
    const theme *colours = with->colours;
    box area = self->frame.regions.overview;
    box plot = self->frame.picture.plot;
    box strip = box_inset((box){plot.x, area.y, plot.width, area.height}, 0, pen_px(with, 6));
    shapes_fill(with->out, area, colours->paper);
    if (box_is_empty(strip))
        return;
    int margin = pen_px(with, PEN_MARGIN);
    pen_line(with, (box){margin, strip.y, strip.x - margin * 3 / 2, strip.height}, "Overview",
             pen_font(with, PEN_SMALL_TEXT, false), colours->faint_ink);

    box part = part_in_view(with, strip);
    shapes_fill(with->out, strip, colours->grid);
    shapes_fill(with->out, part, colours->paper);
    int cursor_x = x_of(self->files.shown, strip, self->view.cursor_ns);
    box told = strip;
    if (self->view.hides_after_cursor)
        told.width = cursor_x - strip.x;
    const shapes *kept = miniature(with, strip);
    for (size_t i = 0; i < kept->list.count; i++)
        shapes_fill(with->out, box_intersect(kept->list.items[i].at, told),
                    kept->list.items[i].ink);
    shapes_frame(with->out, part, pen_px(with, 1), colours->outline);
    int width = pen_px(with, 2);
    shapes_fill(with->out, (box){cursor_x - width / 2, part.y, width, part.height},
                colours->accent);
}
