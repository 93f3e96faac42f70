#include "viz/window/regions.h"

#include <math.h>

// In pixels of the usual size.
enum {
    TOOLBAR_HEIGHT = 38,
    OVERVIEW_HEIGHT = 46,
    CAPTION_HEIGHT = 80,
    LEAST_SIDE_WIDTH = 350,
    MOST_SIDE_WIDTH = 480,
    BELOW_ROW_HEIGHT = 22,
    LEAST_WIDTH = 900, // panels grow with the text only while the window is this large
    LEAST_HEIGHT = 600,
    ROOMY_BAR_HEIGHT = 24,
    LEAST_SIDE_HEIGHT = 520, // a side panel that would have less takes the room of the others
};

enum {
    FEW_LANES = 8,
    LEAST_ROWS_BELOW = 8,
    MOST_ROWS_BELOW = 12,
};

static int px(double scale, int length)
{
    return (int)lround(length * scale);
}

static box cut_top(box *from, int height)
{
    box cut = {from->x, from->y, from->width, int_min(height, from->height)};
    from->y += cut.height;
    from->height -= cut.height;
    return cut;
}

static box cut_bottom(box *from, int height)
{
    box rest = cut_top(from, int_max(from->height - height, 0));
    box cut = *from;
    *from = rest;
    return cut;
}

static box cut_right(box *from, int width)
{
    from->width -= width;
    return (box){box_right(*from), from->y, width, from->height};
}

// A few lanes in a large window are for an audience, so they grow with it.
static double picture_scale(const viewer *self)
{
    size_t lanes = document_lane_count(self->files.shown);
    double filling =
        fmin((double)self->width / VIEWER_USUAL_WIDTH, (double)self->height / VIEWER_USUAL_HEIGHT);
    return self->text_scale * fmax(self->density, lanes <= FEW_LANES ? filling : 0);
}

// The height that the picture takes across the window, or 0 if it needs more than `most`.
static int height_needed(viewer *self, int width, int most, int least_bar_height)
{
    layout *picture = &self->frame.picture;
    layout_view view = self->view;
    view.area = (box){0, 0, width, int_max(most, 1)};
    view.hides_after_cursor = false; // which shortens the legend
    layout_build(picture, self->files.shown, &view, self->letters);
    if (picture->most_scroll > 0 ||
        (picture->rows.count && picture->rows.items[0].bar.height < least_bar_height))
        return 0;
    int bottom = box_bottom(picture->graph);
    for (size_t i = 0; i < picture->drawn.list.count; i++)
        if (picture->drawn.list.items[i].kind == SHAPE_TEXT)
            bottom = int_max(bottom, box_bottom(picture->drawn.list.items[i].at));
    return int_min(bottom + px(view.scale, 18), most);
}

// For the two columns of the kernel's state, with headings and, in the shorter, a few that wait.
static int rows_below(const timeline *line)
{
    int first = 4 + (int)line->semaphore_lanes.count;
    int second = 1 + (int)line->actor_lanes.count;
    int waits = int_min((int)line->actor_lanes.count, 4);
    int rows = int_max(int_max(first, second), int_min(first, second) + waits) + 1;
    return (int)int64_clamp(rows, LEAST_ROWS_BELOW, MOST_ROWS_BELOW);
}

// How high the panels can be below the picture, or 0 if they are better beside it.
static int height_below(viewer *self, int width, int room, double scale)
{
    int least = px(scale, BELOW_ROW_HEIGHT) * rows_below(self->files.shown->runs.items[0].line);
    int least_bar_height = px(self->view.scale, ROOMY_BAR_HEIGHT);
    // Another kernel makes the lanes a little higher or lower, which must not move the panels.
    if (self->keeps_sides && box_is_empty(self->frame.regions.state[1]))
        return 0;
    if (self->side && room - least < px(scale, LEAST_SIDE_HEIGHT - OVERVIEW_HEIGHT))
        return 0;
    int needed = height_needed(self, width, room - least, self->keeps_sides ? 0 : least_bar_height);
    if (self->side && needed > 0)
        return least;
    return needed > 0 ? room - needed : 0;
}

static void put_panels_below(viewer_regions *out, box below)
{
    out->events = cut_right(&below, below.width * 38 / 100);
    out->state[1] = cut_right(&below, below.width / 2);
    out->state[0] = below;
}

static int side_width(const viewer *self, double scale)
{
    int width = (int)int64_clamp(self->width * 28 / 100, px(scale, LEAST_SIDE_WIDTH),
                                 px(scale, MOST_SIDE_WIDTH));
    return int_min(width, self->width / 3);
}

static void put_panels_beside(viewer_regions *out, box side)
{
    out->events = cut_bottom(&side, side.height * 36 / 100);
    out->state[0] = side;
}

// A few lanes get the whole width, with the panels below; many get the whole height.
void regions_arrange(viewer *self)
{
    double scale = self->view.scale = picture_scale(self);
    double most = fmin((double)self->width / LEAST_WIDTH, (double)self->height / LEAST_HEIGHT);
    bool has_panels = !self->hides_panels && most >= 0.8 * fmin(scale, self->density);
    scale = fmin(scale, fmax(most, 0.8 * self->density));
    viewer_regions out = {.scale = scale};
    box rest = {0, 0, self->width, self->height};
    out.toolbar = cut_top(&rest, px(scale, TOOLBAR_HEIGHT));

    int room = rest.height - px(scale, OVERVIEW_HEIGHT) - px(scale, CAPTION_HEIGHT);
    int side = side_width(self, scale);
    int below =
        has_panels ? height_below(self, self->width - (self->side ? side : 0), room, scale) : 0;
    if (below)
        put_panels_below(&out, cut_bottom(&rest, below));
    out.caption = cut_bottom(&rest, px(scale, CAPTION_HEIGHT));
    if (self->side)
        out.side = cut_right(&rest, side);
    else if (has_panels && !below)
        put_panels_beside(&out, cut_right(&rest, side));
    out.overview = cut_bottom(&rest, px(scale, OVERVIEW_HEIGHT));
    rest.height = int_max(rest.height, 1);
    out.picture = self->view.area = rest;
    self->frame.regions = out;
}
