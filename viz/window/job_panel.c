// The job in focus: its parts, its story, and the finding that led to it.
#include "viz/layout/breakdown.h"
#include "viz/window/cursor.h"
#include "viz/window/side_panel.h"

static int draw_job(const pen *with, box room)
{
    const viewer *self = with->self;
    breakdown told = {.episode = self->view.episode,
                      .marked_part = self->view.episode_part,
                      .colours = with->colours,
                      .scale = with->scale,
                      .letters = self->letters,
                      .out = with->out};
    int height = breakdown_draw(&told, room);
    for (int32_t i = 0; (size_t)i < told.episode->parts.count; i++)
        if (pen_spot(with, told.parts[i], SPOT_SIDE, i))
            shapes_frame(with->out, told.parts[i], pen_px(with, 1), with->colours->outline);
    room.y += height;
    return height + pen_paragraph(with, room, "Click a part to mark it on the lanes.",
                                  pen_font(with, PEN_SMALL_TEXT, false), with->colours->faint_ink);
}

static int draw(const pen *with, box room, box sight)
{
    (void)sight;
    const viewer *self = with->self;
    font face = pen_font(with, 13, false);
    const char *excuse = self->view.hides_after_cursor
                             ? "This would tell what comes next. H shows the rest."
                             : "Select a task and press J, or go to a finding with N.";
    if (self->view.hides_after_cursor || (!self->view.episode && !self->focus.finding.length))
        return pen_paragraph(with, room, excuse, face, with->colours->faint_ink);
    int height = self->view.episode ? draw_job(with, room) : 0;
    if (!self->focus.finding.length)
        return height;
    if (height)
        height += pen_heading(with, (box){room.x, room.y + height, room.width, 0}, "Finding");
    room.y += height;
    return height + pen_paragraph(with, room, self->focus.finding.chars, face, with->colours->ink);
}

// Each further click goes to the part's next stretch.
static void click(viewer *self, int32_t part)
{
    const job_episode *episode = self->view.episode;
    const track *stretches = &episode->parts.items[part].stretches;
    int64_t cursor_ns = self->view.cursor_ns;
    size_t next =
        track_seek(stretches, 0, cursor_ns + 1) + (track_at(stretches, cursor_ns) != NULL);
    if (self->view.episode_part != part || next >= stretches->spans.count)
        next = 0;
    self->view.episode_part = part;
    self->playback.is_on = false;
    if (next < stretches->spans.count)
        cursor_to_time(self, episode->run, stretches->spans.items[next].from_ns);
}

const side_panel job_panel = {"What happened", "Esc closes", draw, NULL, click};
