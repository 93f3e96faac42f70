// Sentences under a figure, on the findings in view and on where stacked runs diverge.
#include "sim/analysis/describe.h"
#include "sim/analysis/describe_recording.h"
#include "viz/layout/looks.h"
#include "viz/layout/parts.h"
#include "viz/model/hang_tracks.h"

#include <stdlib.h>
#include <string.h>

enum {
    MOST_NOTES = 6,
    MOST_LINES = 6,
};

// A mark, or the spans of one kind of inversion between two turns of the task.
typedef struct {
    const span *first, *last, *longest;
    int64_t to_ns, covered_ns;
    bool has_one_culprit;
} episode;

// There is one for each lane and kind of finding.
typedef struct {
    const lane *row;
    track_kind kind;
    episode worst;
    size_t episodes;
} note;

typedef struct {
    sheet *on;
    ARRAY(note) chosen;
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

static void tell_wait(text *out, const declarations *decls, const actor_state *task,
                      wait_cause cause)
{
    if (task->status != STATUS_BLOCKED && cause_section_words(cause.kind)) {
        text_printf(out, "is %s, but finds %s", task->is_overdue ? "due" : "ready",
                    cause_section_words(cause.kind));
        return;
    }
    if (task->status != STATUS_BLOCKED) {
        text_add(out, cause.kind == CAUSE_SWITCH_PUT_OFF
                          ? "is ready, but the kernel has not switched to it"
                          : "is ready");
        return;
    }
    const char *wanted = name_of_semaphore(decls, task->wants);
    if (task->queued_at == task->wants || task->queued_at == NONE)
        text_printf(out, "waits for %s", wanted);
    else
        text_printf(out, "is blocked from %s by the ceiling of %s", wanted,
                    name_of_semaphore(decls, task->queued_at));
    if (cause.holder != NONE)
        text_printf(out, ", which %s holds", name_of_actor(decls, cause.holder));
}

// The task may have waited in another way for the rest of the episode, as after a timeout.
static void tell_extent(text *out, const lane *row, const episode *told)
{
    const span *wait = track_at(&row->tracks[TRACK_BLOCKED], told->longest->from_ns);
    if (!wait)
        wait = track_at(&row->tracks[TRACK_READY], told->longest->from_ns);
    if (!wait)
        return;
    if (wait->from_ns > told->first->from_ns || wait->to_ns < told->to_ns)
        text_add(out, ",");
    if (wait->from_ns > told->first->from_ns)
        text_printf(out, " from %s", TIME_TEXT(wait->from_ns));
    if (wait->to_ns < told->to_ns)
        text_printf(out, " until %s", TIME_TEXT(wait->to_ns));
    if (wait->to_ns < told->to_ns && track_covered_ns(&row->tracks[TRACK_READY], wait->to_ns,
                                                      told->to_ns) == told->to_ns - wait->to_ns)
        text_add(out, ", and is then ready");
}

// Names the task that runs for longest in an episode with several.
static void tell_main_culprit(text *out, const declarations *decls, const episode *told)
{
    int64_t *costs_ns = memory_zeroed(decls->actors.count, sizeof *costs_ns);
    int32_t most = told->first->what;
    for (const span *part = told->first; part <= told->last; part++) {
        costs_ns[part->what] += part->to_ns - part->from_ns;
        if (costs_ns[part->what] > costs_ns[most])
            most = part->what;
    }
    text_printf(out, " Of that, %s runs for %s.", name_of_actor(decls, most),
                TIME_TEXT(costs_ns[most]));
    free(costs_ns);
}

static void tell_inversion(writer *self, const timeline *line, const lane *row, const episode *told)
{
    const declarations *decls = line->decls;
    text *out = &self->words;
    timeline_state_at(line, timeline_event_at(line, told->longest->from_ns), &self->state);
    wait_cause cause = cause_of_wait(&self->state, row->actor);
    const char *victim = name_of_actor(decls, row->actor);
    const char *culprit = name_of_actor(decls, told->longest->what);
    text_printf(out, "%s to %s: %s ", TIME_TEXT(told->first->from_ns), TIME_TEXT(told->to_ns),
                victim);
    tell_wait(out, decls, &self->state.actors.items[row->actor], cause);
    tell_extent(out, row, told);
    time_text length = time_format(told->covered_ns);
    if (cause.kind != CAUSE_UNBOUNDED || cause.last == NONE)
        text_printf(out, "; lower-priority %s%s for %s.",
                    told->has_one_culprit ? culprit : "tasks run",
                    told->has_one_culprit ? " runs" : "", length.chars);
    else if (told->has_one_culprit)
        text_printf(out,
                    ". %s has nothing to do with the lock, but it keeps %s from running, and so "
                    "holds up the higher-priority %s for %s.",
                    culprit, name_of_actor(decls, cause.last), victim, length.chars);
    else
        text_printf(out,
                    ". Tasks that have nothing to do with the lock keep %s from running, and so "
                    "hold up the higher-priority %s for %s.",
                    name_of_actor(decls, cause.last), victim, length.chars);
    if (!told->has_one_culprit)
        tell_main_culprit(out, decls, told);
}

static void extend(episode *whole, const span *part)
{
    if (part->to_ns - part->from_ns > whole->longest->to_ns - whole->longest->from_ns)
        whole->longest = part;
    whole->last = part;
    whole->to_ns = part->to_ns;
    whole->covered_ns += part->to_ns - part->from_ns;
    whole->has_one_culprit &= part->what == whole->first->what;
}

// Finds the longest episode in view, or for marks the first. Returns how many there are.
static size_t find_worst(const layout_view *view, const lane *row, track_kind kind, episode *worst)
{
    track_walk walk = {&row->tracks[kind], view->from_ns, view->to_ns, 1, INT32_MAX, 0};
    size_t count = 0;
    episode now = {0};
    for (track_piece piece; track_next(&walk, &piece);) {
        const span *part = piece.first;
        if (!now.first || part->from_ns == part->to_ns ||
            track_count(&row->tracks[TRACK_RUNNING], now.to_ns, part->from_ns)) {
            now = (episode){part, part, part, .has_one_culprit = true};
            count += piece.count;
        }
        extend(&now, part);
        if (!worst->first || now.covered_ns > worst->covered_ns)
            *worst = now;
    }
    return count;
}

static void choose(writer *self, const timeline *line, const lane *row, track_kind kind)
{
    note found = {.row = row, .kind = kind};
    found.episodes = find_worst(self->on->view, row, kind, &found.worst);
    if (!found.worst.first)
        return;
    // A deadlock marks each task in its cycle, and is told once.
    const event *cause = &line->events.items[found.worst.first->event];
    if (kind == TRACK_DEADLOCK && (cause->actor != row->actor || hang_is_told_late(cause)))
        return;
    ARRAY_PUSH(self->chosen, found);
}

static void tell(writer *self, const timeline *line, const note *told)
{
    bool is_inversion = told->kind == TRACK_BLOCKING || told->kind == TRACK_UNBOUNDED;
    if (is_inversion) {
        tell_inversion(self, line, told->row, &told->worst);
    } else {
        const event *happened = &line->events.items[told->worst.first->event];
        bool has_colon = told->kind == TRACK_DEADLOCK || told->kind == TRACK_FAULT;
        text_printf(&self->words, "%s%s", TIME_TEXT(happened->t_ns), has_colon ? ". " : ": ");
        timeline_state_at(line, told->worst.first->event, &self->state);
        describe_event(&self->words, &self->state, happened);
    }
    if (told->episodes > 1)
        text_printf(&self->words, " This is the %s of %zu.", is_inversion ? "longest" : "first",
                    told->episodes);
    print(self, (int)told->kind);
}

static int gravity_of(const note *told)
{
    if (told->kind == TRACK_FAULT || told->kind == TRACK_DEADLOCK)
        return 3;
    return told->kind == TRACK_MISS || told->kind == TRACK_LOST_UPDATE ? 2
                                                                       : told->kind == TRACK_LOST;
}

// What went wrong comes first, and then the causes by how much each cost.
static int by_cost(const void *a, const void *b)
{
    const note *first = a;
    const note *second = b;
    if (gravity_of(first) != gravity_of(second))
        return gravity_of(second) - gravity_of(first);
    if (first->worst.covered_ns != second->worst.covered_ns)
        return first->worst.covered_ns > second->worst.covered_ns ? -1 : 1;
    if (first->worst.first->from_ns != second->worst.first->from_ns)
        return first->worst.first->from_ns < second->worst.first->from_ns ? -1 : 1;
    return first->row != second->row ? (int)(first->row - second->row)
                                     : (int)first->kind - (int)second->kind;
}

// Plain blocking is the price of any lock. Beside worse things, it is told only for a task that is
// in trouble, and only if it cost that task more than any unbounded inversion did.
static bool is_main_cause(const writer *self, size_t graver, const note *blocking)
{
    bool is_in_trouble = false;
    for (size_t i = 0; i < graver; i++) {
        const note *other = &self->chosen.items[i];
        if (other->row != blocking->row ||
            (other->kind != TRACK_MISS && other->kind != TRACK_UNBOUNDED))
            continue;
        if (other->worst.covered_ns >= blocking->worst.covered_ns)
            return false;
        is_in_trouble = true;
    }
    return is_in_trouble;
}

static void note_findings(writer *self, const timeline *line)
{
    static const track_kind grave[] = {TRACK_FAULT,     TRACK_DEADLOCK, TRACK_LOST_UPDATE,
                                       TRACK_UNBOUNDED, TRACK_MISS,     TRACK_LOST};
    for (size_t i = 0; i < COUNT_OF(grave); i++)
        for (size_t j = 0; j < line->lanes.count; j++)
            choose(self, line, &line->lanes.items[j], grave[i]);
    size_t graver = self->chosen.count, kept = graver;
    for (size_t j = 0; j < line->order.count; j++)
        choose(self, line, &line->lanes.items[line->order.items[j]], TRACK_BLOCKING);
    for (size_t i = graver; i < self->chosen.count; i++)
        if (!graver || is_main_cause(self, graver, &self->chosen.items[i]))
            self->chosen.items[kept++] = self->chosen.items[i];
    if (kept)
        qsort(self->chosen.items, kept, sizeof(note), by_cost);
    for (size_t i = 0; i < kept && i < MOST_NOTES; i++)
        tell(self, line, &self->chosen.items[i]);
    self->count = kept;
}

static void note_untracked(writer *self, const timeline *line)
{
    const layout_view *view = self->on->view;
    for (size_t i = 0; i < line->findings.count; i++) {
        const finding *found = line->findings.items[i].untracked;
        if (!found || found->t_ns < view->from_ns || found->t_ns > view->to_ns ||
            self->count++ >= MOST_NOTES)
            continue;
        finding_message(found, line->figures, &self->words);
        print(self, found->deadlock ? TRACK_DEADLOCK : NONE);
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

static void note_limits(writer *self, const timeline *line)
{
    sentence_list limits = describe_recording(line->figures);
    for (size_t i = 0; i < limits.count; i++)
        text_printf(&self->words, "%s%s", i ? " " : "", limits.items[i]);
    if (limits.count)
        print(self, NONE);
    sentences_free(&limits);
}

int notes_draw(sheet *on, int top, bool draws)
{
    if (!on->view->has_notes || on->view->hides_after_cursor)
        return 0;
    if (on->view->episode)
        return highlight_draw_breakdown(on, top, draws);
    writer self = {.on = on, .y = top + sheet_px(on, 16), .draws = draws};
    if (on->shown->runs.count > 1)
        note_differences(&self);
    else
        note_findings(&self, on->shown->runs.items[0].line);
    if (on->shown->runs.count == 1)
        note_untracked(&self, on->shown->runs.items[0].line);
    if (self.count > MOST_NOTES) {
        text_printf(&self.words, "And %zu more.", self.count - MOST_NOTES);
        print(&self, NONE);
    }
    if (on->shown->runs.count == 1)
        note_limits(&self, on->shown->runs.items[0].line);
    free(self.chosen.items);
    state_free(&self.state);
    text_free(&self.words);
    return self.y > top + sheet_px(on, 16) ? self.y - sheet_px(on, 5) - top : 0;
}
