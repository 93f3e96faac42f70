#include "viz/window/panels.h"

#include "viz/window/pointer.h"
#include "viz/window/prompt.h"
#include "viz/window/wording.h"

#include <string.h>

// In pixels of the usual size.
enum {
    TOOLTIP_WIDTH = 440,
    CARD_PADDING = 10,
};

// A box of words. With a title, that is the first of its lines.
typedef struct {
    const char *lines;
    bool has_title;
    colour paper, edge, title_ink, ink;
    int most_width, most_height;
} card;

// Returns the box that the words take. With `with->out` NULL it only measures.
static box set_lines(const pen *with, const card *shown, box room)
{
    box used = {room.x, room.y, 0, 0};
    text line = {0};
    for (const char *at = shown->lines; *at;) {
        bool is_title = shown->has_title && at == shown->lines;
        size_t length = strcspn(at, "\n");
        text_clear(&line);
        text_add_bytes(&line, at, length);
        at += length + (at[length] == '\n');
        font face = pen_font(with, PEN_TEXT, is_title);
        box rest = {room.x, box_bottom(used), room.width, room.height - used.height};
        int height = pen_paragraph(with, rest, text_chars(&line), face,
                                   is_title ? shown->title_ink : shown->ink);
        if (height == 0)
            break;
        used.height += height + (*at ? pen_px(with, 3) : 0);
        used.width = int_max(used.width, pen_width(with, text_chars(&line), face));
    }
    text_free(&line);
    used.width = int_min(used.width, room.width);
    return used;
}

static box measure_card(const pen *with, const card *shown)
{
    pen dry = *with;
    dry.out = NULL;
    int padding = pen_px(with, CARD_PADDING);
    box room = box_inset((box){0, 0, shown->most_width, shown->most_height}, padding, padding);
    return box_inset(set_lines(&dry, shown, room), -padding, -padding);
}

static void draw_card(const pen *with, const card *shown, box at)
{
    int padding = pen_px(with, CARD_PADDING);
    shapes_fill(with->out, at, shown->paper);
    shapes_frame(with->out, at, pen_px(with, 1), shown->edge);
    set_lines(with, shown, box_inset(at, padding, padding));
}

// At the foot of the picture, where it covers the legend and the overview rather than lanes.
static void draw_at_foot(const pen *with, card shown)
{
    const viewer_regions *regions = &with->self->frame.regions;
    int margin = pen_px(with, PEN_MARGIN) / 2;
    shown.most_width = regions->picture.width - 2 * margin;
    shown.most_height = (regions->picture.height + regions->overview.height) * 2 / 3;
    int height = int_max(measure_card(with, &shown).height, regions->overview.height - margin);
    int bottom = box_bottom(regions->overview) - margin / 2;
    int top = bottom - height;
    // Better to cover the legend than to cut through it.
    int legend_top = box_bottom(with->self->frame.picture.graph) + margin;
    if (top < box_bottom(regions->picture) && top - legend_top < height)
        top = int_min(top, legend_top);
    draw_card(with, &shown, (box){margin, top, shown.most_width, bottom - top});
}

static void draw_errors(const pen *with)
{
    enum {
        MOST_LISTED = 5
    };
    const theme *colours = with->colours;
    text lines = {0};
    text_add(&lines,
             "The file does not load, so this is the last good picture (Esc closes this box).\n");
    size_t count = 0;
    for (const char *at = text_chars(&with->self->files.errors); *at; count++) {
        size_t length = strcspn(at, "\n");
        length += at[length] == '\n';
        if (count < MOST_LISTED)
            text_add_bytes(&lines, at, length);
        at += length;
    }
    if (count > MOST_LISTED)
        text_printf(&lines, "And %zu more, which \"semsim run\" lists.", count - MOST_LISTED);
    draw_at_foot(with, (card){text_chars(&lines), true, colours->danger_paper, colours->danger,
                              colours->danger, colours->ink, 0, 0});
    text_free(&lines);
}

static void add_tooltip(const viewer *self, text *out)
{
    const viewer_pointer *pointer = &self->pointer;
    const viewer_spot *spot = pointer_spot(self);
    if (spot && spot->kind == SPOT_EVENT) {
        wording_event(out, viewer_line(self), spot->value);
    } else if (box_contains(self->frame.picture.folded, pointer->x, pointer->y)) {
        text_add(out, "The lanes that are not on show, and the CPU time that they take\nClick, or "
                      "press U, to show them");
    } else if (box_contains(self->frame.regions.picture, pointer->x, pointer->y)) {
        const document *shown = self->files.shown;
        layout_hit hit = layout_hit_test(&self->frame.picture, shown, pointer->x, pointer->y);
        wording_hit(out, shown, &hit,
                    self->view.hides_after_cursor ? self->view.cursor_ns : TIME_NEVER);
    }
}

static void draw_tooltip(const pen *with)
{
    const viewer *self = with->self;
    const theme *colours = with->colours;
    text lines = {0};
    add_tooltip(self, &lines);
    card shown = {text_chars(&lines),
                  true,
                  colours->paper,
                  colours->outline,
                  colours->ink,
                  colours->ink,
                  int_min(pen_px(with, TOOLTIP_WIDTH), self->width),
                  self->height / 2};
    if (lines.length) {
        int gap = pen_px(with, 18);
        box at = measure_card(with, &shown);
        at.x = int_max(int_min(self->pointer.x + gap / 2, self->width - at.width), 0);
        at.y = self->pointer.y + gap;
        if (box_bottom(at) > self->height)
            at.y = self->pointer.y - gap - at.height;
        draw_card(with, &shown, at);
    }
    text_free(&lines);
}

// A bar in the margin shows which of the stacked runs the caption and the panels are about.
static void mark_run(const pen *with)
{
    const viewer *self = with->self;
    const layout *picture = &self->frame.picture;
    if (self->files.shown->runs.count == 1)
        return;
    box bar = layout_run_box(picture, self->view.cursor_run);
    bar.x = bar.width = bar.x / 3;
    box sight = {0, picture->plot.y, self->width, picture->plot.height};
    shapes_fill(with->out, box_intersect(bar, sight), with->colours->accent);
}

void overlays_draw(const pen *with)
{
    const viewer *self = with->self;
    const theme *colours = with->colours;
    mark_run(with);
    if (self->files.errors.length)
        draw_errors(with);
    if (self->notice.length)
        draw_at_foot(with, (card){text_chars(&self->notice), .paper = colours->ink,
                                  .edge = colours->ink, .ink = colours->paper});
    if (prompt_is_open(self))
        prompt_draw(with);
    if (self->shows_keys)
        key_list_draw(with);
    else if (self->pointer.is_inside && self->pointer.drag == DRAG_NONE)
        draw_tooltip(with);
}
