// Sentences under a figure, on the findings in view and on where stacked runs part.
#include "sim/trace/describe.h"
#include "viz/layout/looks.h"
#include "viz/layout/parts.h"

#include <stdlib.h>
#include <string.h>

enum {
    MOST_NOTES = 6,
    MOST_LINES = 3,
};

typedef struct {
    sheet *on;
    int y;
    bool draws;
    size_t count; // with those that found no room
    run_state state;
    text words;
} writer;

static font note_font(const sheet *on)
{
    return sheet_font(on, 14, false);
}

// Prints `words` after a sample of that kind, or after nothing for NONE.
static void print(writer *self, int kind)
{
    sheet *on = self->on;
    int line = font_height(note_font(on));
    box sample = {on->page.x, self->y + sheet_px(on, 1), sheet_px(on, 24), line - sheet_px(on, 2)};
    int indent = sample.width + sheet_px(on, 6);
    if (self->draws && (kind == TRACK_BLOCKING || kind == TRACK_UNBOUNDED))
        looks_span(on, (track_kind)kind, sample, 0);
    else if (self->draws && kind == USED_DIFFERENCE)
        looks_difference(on, sample.x + sample.width / 2, self->y + line / 2);
    else if (self->draws && kind != NONE)
        looks_mark(on, (track_kind)kind, sample.x + sample.width / 2, self->y + line / 2);
    box room = {on->page.x + indent, self->y, on->page.width - indent, MOST_LINES * line};
    self->y += fonts_add_paragraph(on->letters, self->draws ? on->drawn : NULL, room,
                                   text_chars(&self->words), note_font(on), on->colours->ink) +
               sheet_px(on, 5);
    text_clear(&self->words);
}

static void tell_wait(text *out, const cast *who, const actor_state *task, wait_cause cause)
{
    if (task->status != STATUS_BLOCKED) {
        text_add(out, "is ready");
        return;
    }
    text_printf(out, "waits for %s", cast_semaphore_name(who, task->wants));
    if (cause.holder != NONE && cause.semaphore == task->wants)
        text_printf(out, ", which %s holds", cast_actor_name(who, cause.holder));
}

static void tell_inversion(writer *self, const timeline *line, const lane *row, const span *worst)
{
    const cast *who = line->who;
    text *out = &self->words;
    timeline_state_at(line, timeline_event_at(line, worst->from_ns), &self->state);
    wait_cause cause = cause_of_wait(&self->state, row->actor);
    const char *victim = cast_actor_name(who, row->actor);
    const char *culprit = cast_actor_name(who, worst->what);
    text_printf(out, "From %s %s ", TIME_TEXT(worst->from_ns), victim);
    tell_wait(out, who, &self->state.actors.items[row->actor], cause);
    time_text length = time_format(worst->to_ns - worst->from_ns);
    if (cause.kind == CAUSE_UNBOUNDED && cause.last != NONE)
        text_printf(out,
                    ". But %s cannot go on, since %s runs. So %s holds up the more urgent %s for "
                    "%s, though it has no part in the lock.",
                    cast_actor_name(who, cause.last), culprit, culprit, victim, length.chars);
    else
        text_printf(out, ", while the less urgent %s runs for %s.", culprit, length.chars);
}

// One note for each lane and kind: the longest inversion, or the first mark.
static void note_track(writer *self, const document_run *run, const lane *row, track_kind kind)
{
    const layout_view *view = self->on->view;
    const track *over = &row->tracks[kind];
    track_walk walk = {over, view->from_ns, view->to_ns, 1, INT32_MAX, 0};
    const span *worst = NULL;
    size_t count = 0;
    for (track_piece piece; track_next(&walk, &piece); count += piece.count)
        if (!worst || piece.first->to_ns - piece.first->from_ns > worst->to_ns - worst->from_ns)
            worst = piece.first;
    const event *happened = worst ? &run->line->events.items[worst->event] : NULL;
    if (!worst || (kind == TRACK_DEADLOCK && happened->actor != row->actor) ||
        self->count++ >= MOST_NOTES)
        return;
    bool is_inversion = kind == TRACK_BLOCKING || kind == TRACK_UNBOUNDED;
    if (is_inversion) {
        tell_inversion(self, run->line, row, worst);
    } else {
        text_printf(&self->words, "At %s: ", TIME_TEXT(happened->t_ns));
        timeline_state_at(run->line, worst->event, &self->state);
        describe_event(&self->words, &self->state, happened);
    }
    if (count > 1)
        text_printf(&self->words, " It is the %s of %zu.", is_inversion ? "longest" : "first",
                    count);
    print(self, (int)kind);
}

static void note_findings(writer *self, const document_run *run)
{
    static const track_kind gravest_first[] = {TRACK_FAULT, TRACK_DEADLOCK, TRACK_UNBOUNDED,
                                               TRACK_MISS,  TRACK_LOST,     TRACK_BLOCKING};
    for (size_t i = 0; i < COUNT_OF(gravest_first); i++) {
        // Plain blocking is the price of any lock, and is told only where nothing worse is.
        if (gravest_first[i] == TRACK_BLOCKING && self->count > 0)
            break;
        for (size_t j = 0; j < run->line->lanes.count; j++)
            note_track(self, run, &run->line->lanes.items[j], gravest_first[i]);
    }
}

static void note_differences(writer *self)
{
    const sheet *on = self->on;
    for (size_t i = 1; i < on->shown->runs.count; i++) {
        const document_run *run = &on->shown->runs.items[i];
        if (run->differs_ns < on->view->from_ns || run->differs_ns > on->view->to_ns ||
            self->count++ >= MOST_NOTES)
            continue;
        text_add(&self->words, run->difference);
        print(self, USED_DIFFERENCE);
    }
}

int notes_draw(sheet *on, int top, bool draws)
{
    if (!on->view->has_notes || on->view->hides_after_cursor)
        return 0;
    writer self = {.on = on, .y = top + sheet_px(on, 16), .draws = draws};
    if (on->shown->runs.count > 1)
        note_differences(&self);
    else
        note_findings(&self, &on->shown->runs.items[0]);
    if (self.count > MOST_NOTES) {
        text_printf(&self.words, "And %zu more.", self.count - MOST_NOTES);
        print(&self, NONE);
    }
    state_free(&self.state);
    text_free(&self.words);
    return self.count ? self.y - sheet_px(on, 5) - top : 0;
}
