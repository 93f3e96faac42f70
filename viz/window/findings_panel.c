// The list of the findings of the cursor's run, the worst first.
#include "sim/analysis/describe_recording.h"
#include "viz/model/ranking.h"
#include "viz/window/focus.h"
#include "viz/window/keys.h"
#include "viz/window/side_panel.h"

#include <stdlib.h>

enum {
    BRIEF_LINES = 2, // of words, on each but the chosen finding
    MOST_LINES = 20,
};

static colour colour_of(const theme *colours, finding_severity severity)
{
    return severity == SEVERITY_ERROR     ? colours->danger
           : severity == SEVERITY_WARNING ? colours->blocking
                                          : colours->faint_ink;
}

static void draw_title(const pen *with, const ranked_finding *each, box at)
{
    const timeline *line = viewer_line(with->self);
    font small = pen_font(with, PEN_SMALL_TEXT, false);
    const char *severity = severity_words[each->found->severity];
    int width = pen_width(with, severity, small);
    colour ink = colour_of(with->colours, each->found->severity);
    pen_line(with, (box){box_right(at) - width, at.y, width, at.height}, severity, small, ink);
    text title = {0};
    if (each->lane != NONE)
        text_printf(&title, "%s: ", timeline_lane_name(line, &line->lanes.items[each->lane]));
    text_add(&title, finding_title(each->found));
    at.width -= width + pen_px(with, 8);
    pen_line(with, at, text_chars(&title), pen_font(with, 13, true), ink);
    text_free(&title);
}

// Returns its height. One that is out of sight is only measured.
static int draw_finding(const pen *with, const ranked_finding *each, int32_t position, box room,
                        box sight)
{
    viewer *self = with->self;
    font face = pen_font(with, 13, false);
    int line = font_height(face), gap = pen_px(with, 5);
    bool is_chosen = position == self->focus.chosen_finding;
    box words_at = {room.x, room.y + gap + line, room.width,
                    (is_chosen ? MOST_LINES : BRIEF_LINES) * line};
    if (!is_chosen && (box_bottom(words_at) < sight.y || room.y > box_bottom(sight)))
        return box_bottom(words_at) + gap - room.y;
    text words = {0};
    finding_describe(each->found, viewer_line(self)->figures, &words);
    if (is_chosen)
        words_at.height = pen_paragraph_height(with, words_at, text_chars(&words), face);
    box whole = {sight.x, room.y, sight.width, box_bottom(words_at) + gap - room.y};
    if (pen_spot(with, whole, SPOT_SIDE, position) || is_chosen)
        shapes_fill(with->out, whole, with->colours->selection);
    shapes_fill(with->out, (box){whole.x, whole.y, whole.width, pen_px(with, 1)},
                with->colours->rule);
    if (is_chosen) {
        shapes_frame(with->out, whole, pen_px(with, 1), with->colours->accent);
        side_panel_reveal(self, whole, sight);
    }
    draw_title(with, each, (box){room.x, room.y + gap, room.width, line});
    pen_paragraph(with, words_at, text_chars(&words), face, with->colours->ink);
    text_free(&words);
    return whole.height;
}

// What a board's recording cannot show. Returns the height.
static int draw_limits(const pen *with, box room)
{
    sentence_list limits = describe_recording(viewer_line(with->self)->figures);
    int top = room.y;
    if (limits.count)
        room.y += pen_heading(with, room, "The recording");
    for (size_t i = 0; i < limits.count; i++)
        room.y += pen_paragraph(with, room, limits.items[i], pen_font(with, 13, false),
                                with->colours->ink) +
                  pen_px(with, PEN_ROW_GAP);
    sentences_free(&limits);
    return room.y - top;
}

static int draw(const pen *with, box room, box sight)
{
    viewer *self = with->self;
    font face = pen_font(with, 13, false);
    if (self->view.hides_after_cursor)
        return pen_paragraph(with, room, "This would tell what comes next. H shows the rest.", face,
                             with->colours->faint_ink);
    ranking all = ranking_of(viewer_line(self));
    int32_t *chosen = &self->focus.chosen_finding;
    *chosen = int_max(int_min(*chosen, (int)all.count - 1), 0);
    int top = room.y;
    if (viewer_line(self)->is_cut)
        room.y += pen_paragraph(with, room, "The run goes on, and its later findings are not here.",
                                face, with->colours->blocking);
    if (!all.count)
        room.y += pen_paragraph(with, room, describe_no_findings(viewer_line(self)->decls), face,
                                with->colours->faint_ink);
    for (int32_t i = 0; (size_t)i < all.count; i++)
        room.y += draw_finding(with, &all.items[i], i, room, sight);
    free(all.items);
    return room.y + draw_limits(with, room) - top;
}

static void click(viewer *self, int32_t position)
{
    self->focus.chosen_finding = position;
    focus_ranked_finding(self, (size_t)position);
}

static bool press(viewer *self, int key)
{
    if (self->view.hides_after_cursor)
        return false;
    if (key == KEY_ENTER)
        click(self, self->focus.chosen_finding);
    else if (key == KEY_UP || key == KEY_DOWN)
        self->focus.chosen_finding += key == KEY_UP ? -1 : 1;
    else
        return false;
    self->needs_side_revealed = true;
    return true;
}

const side_panel findings_panel = {"Findings, worst first", "Enter goes there", draw, press, click};
