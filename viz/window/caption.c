#include "viz/window/panels.h"

#include "sim/analysis/describe.h"
#include "viz/window/cursor.h"
#include "viz/window/wording.h"

// In pixels of the usual size.
enum {
    SENTENCE_TEXT = 20,
    LEAST_SENTENCE_TEXT = 16,
    CLOCK_WIDTH = 150,
};

enum {
    MANY_EVENTS = 1000 // too many to step through
};

colour caption_ink(const theme *colours, const event *happened)
{
    bool is_bad = happened->kind == EVENT_MISS || happened->kind == EVENT_LOST ||
                  happened->kind == EVENT_DEADLOCK || happened->kind == EVENT_FAULT ||
                  (happened->kind == EVENT_GIVE && happened->detail == RESULT_FULL);
    return is_bad ? colours->danger : colours->ink;
}

static bool suffers(const lane *row, track_kind kind, int64_t t_ns)
{
    return track_at(&row->tracks[kind], t_ns) != NULL;
}

// The selected lane if it is in inversion at the cursor, or else the highest-priority one that is.
static const lane *find_sufferer(const viewer *self)
{
    const timeline *line = viewer_line(self);
    const lane *found = NULL;
    for (int32_t i = 0; (size_t)i < line->actor_lanes.count; i++) {
        const lane *row = &line->lanes.items[i];
        bool is_selected =
            self->view.selected_run == self->view.cursor_run && self->view.selected_lane == i;
        if ((!found || is_selected) && (suffers(row, TRACK_BLOCKING, self->view.cursor_ns) ||
                                        suffers(row, TRACK_UNBOUNDED, self->view.cursor_ns)))
            found = row;
    }
    return found;
}

static const finding *find_untracked(const timeline *line, int64_t t_ns)
{
    for (size_t i = 0; i < line->findings.count; i++) {
        const timeline_finding *each = &line->findings.items[i];
        if (each->untracked && line->events.items[each->event].t_ns == t_ns)
            return each->untracked;
    }
    return NULL;
}

// At the miss or the end of the job in focus.
static bool add_main_cause(const viewer *self, text *out)
{
    const job_episode *episode = self->view.episode;
    if (!episode || episode->run != self->view.cursor_run || self->view.hides_after_cursor)
        return false;
    const event *happened = &viewer_line(self)->events.items[self->view.cursor_event];
    if (self->view.cursor_event == episode->job.end_event ||
        (happened->kind == EVENT_MISS && happened->value == episode->number &&
         viewer_line(self)->actor_lanes.items[happened->actor] == episode->lane))
        text_add(out, text_chars(&episode->main_cause));
    return out->length > 0;
}

// A finding's event may not be the one that tells of it, so this says what has come of the instant.
static colour add_remark(const pen *with, text *out)
{
    const viewer *self = with->self;
    const document_run *run = viewer_run(self);
    if (cursor_is_at_start(self)) {
        if (run->line->decls->description && !self->view.hides_after_cursor)
            text_add(out, run->line->decls->description);
        return with->colours->ink;
    }
    if (add_main_cause(self, out))
        return with->colours->ink;
    if (!cursor_ends_instant(self))
        return 0;
    if (run->difference && run->differs_ns == self->view.cursor_ns) {
        text_add(out, run->difference);
        return with->colours->accent;
    }
    const lane *row = find_sufferer(self);
    const finding *found = find_untracked(run->line, self->view.cursor_ns);
    if (row)
        wording_inversion(out, &self->frame.state, row->actor);
    // Its sentences may tell of what comes later.
    if (found && !self->view.hides_after_cursor) {
        text_add(out, row ? " " : "");
        finding_message(found, run->line->figures, out);
    }
    bool is_grave = (row && suffers(row, TRACK_UNBOUNDED, self->view.cursor_ns)) ||
                    (found && found->severity == SEVERITY_ERROR);
    return is_grave ? with->colours->danger : with->colours->blocking;
}

static void add_sentence(const viewer *self, const event *happened, text *out)
{
    const timeline *line = viewer_line(self);
    bool is_long = line->events.count > MANY_EVENTS && !self->view.hides_after_cursor;
    if (cursor_is_at_start(self) && is_long && findings_count(findings_of(line->figures)))
        text_add(out, "Press O and then Enter for the worst finding, or \u2192 to step.");
    else if (cursor_is_at_start(self))
        text_add(out, "Press \u2192 to step, or Space to play.");
    else if (happened->kind == EVENT_END && viewer_line(self)->is_cut)
        text_add(out, "The run goes on. Ctrl+Right loads its next part.");
    else
        describe_event(out, &self->frame.state, happened);
}

// Returns the width used.
static int draw_clock(const pen *with, box room, int64_t t_ns)
{
    const viewer *self = with->self;
    font large = pen_font(with, SENTENCE_TEXT, true);
    font small = pen_font(with, PEN_SMALL_TEXT, false);
    text count = {0};
    text_printf(&count, "event %d of %zu", self->view.cursor_event + 1,
                viewer_line(self)->events.count);
    room.width = int_max(pen_px(with, CLOCK_WIDTH), pen_width(with, TIME_TEXT(t_ns), large));
    room.width = int_max(room.width, pen_width(with, text_chars(&count), small));
    room.y += pen_paragraph(with, room, TIME_TEXT(t_ns), large, with->colours->accent);
    room.y += pen_paragraph(with, room, text_chars(&count), small, with->colours->faint_ink);
    if (self->files.shown->runs.count > 1) {
        text_clear(&count);
        text_printf(&count, "run %d of %zu", self->view.cursor_run + 1,
                    self->files.shown->runs.count);
        pen_paragraph(with, room, text_chars(&count), small, with->colours->faint_ink);
    }
    text_free(&count);
    return room.width + pen_px(with, PEN_MARGIN);
}

void caption_draw(const pen *with)
{
    const viewer *self = with->self;
    const event *happened = &viewer_line(self)->events.items[self->view.cursor_event];
    box area = self->frame.regions.caption;
    shapes_fill(with->out, area, with->colours->selection);
    box room = box_inset(area, pen_px(with, PEN_MARGIN), pen_px(with, 7));
    int clock_width = draw_clock(with, room, happened->t_ns);
    room.x += clock_width;
    room.width -= clock_width;

    text words = {0};
    add_sentence(self, happened, &words);
    font face = pen_font(with, SENTENCE_TEXT, false);
    if (pen_width(with, text_chars(&words), face) > room.width)
        face = pen_font(with, LEAST_SENTENCE_TEXT, false);
    int used =
        pen_paragraph(with, room, text_chars(&words), face, caption_ink(with->colours, happened));
    room.y += used + pen_px(with, 2);
    room.height -= used;

    text_clear(&words);
    colour ink = add_remark(with, &words);
    pen_paragraph(with, room, text_chars(&words), pen_font(with, PEN_TEXT, false), ink);
    text_free(&words);
}
