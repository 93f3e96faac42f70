// What happens at one instant, as marks on a lane.
#include "sim/analysis/describe_objects.h"
#include "sim/trace/words.h"
#include "viz/layout/looks.h"
#include "viz/layout/parts.h"

// The least room, on average, at which everyday marks are worth drawing. Findings always are.
enum {
    PIXELS_PER_JOB = 30,
    PIXELS_PER_MARK = 22,
    PIXELS_PER_NOTE = 8,
};

static void add_target(sheet *on, const strip *in, track_kind kind, const span *found, box at)
{
    int reach = sheet_px(on, 2);
    layout_hit hit = {in->spot->run, in->spot->lane, found->from_ns, kind, found, NULL};
    ARRAY_PUSH(on->out->targets, (layout_target){box_inset(at, -reach, -reach), hit});
    labels_keep_clear(&on->words, in->zone, at);
}

static bool open_beside(sheet *on, const strip *in, box mark, box band, label said)
{
    said.zone = in->zone;
    said.anchor = mark;
    said.room = (box){in->bar.x - sheet_px(on, 4), band.y, on->page.width, band.height};

    said.face.size = on->sizes.small_size;
    said.paper = in->paper;
    said.is_afloat = true;
    return labels_open(&on->words, said);
}

int marks_job_top(const sheet *on, const strip *in)
{
    return int_max(in->spot->at.y + sheet_px(on, 1), in->bar.y - on->sizes.bare_note * 4 / 5);
}

static bool shows_jobs(const sheet *on, const strip *in)
{
    size_t releases = sheet_count(on, in, TRACK_RELEASE);
    size_t deadlines = sheet_count(on, in, TRACK_DEADLINE);
    return !sheet_is_crowded(on, releases > deadlines ? releases : deadlines,
                             (actor_lane_is_dense(on, in) ? 3 : 1) * PIXELS_PER_JOB);
}

// Releases point up and deadlines down, as in the textbooks.
static void draw_job_marks(sheet *on, const strip *in, track_kind kind)
{
    int top = marks_job_top(on, in);
    int bottom = box_bottom(in->bar);
    int reach = on->sizes.symbol * 3 / 10;
    bool is_release = kind == TRACK_RELEASE;
    track_walk walk = sheet_walk(on, in, (int)kind, sheet_px(on, 3));
    // A deadline is known from the release on, so hiding the future does not hide it.
    if (!is_release) {
        walk.to_ns = on->view->to_ns;
        walk.last_event = in->last_event;
    }
    for (track_piece piece; track_next(&walk, &piece);) {
        int x = layout_x_of(on->out, piece.from_ns);
        labels_add_line(
            &on->words, in->zone,
            looks_arrow(on, kind, x, is_release ? bottom : top, is_release ? top : bottom));
        add_target(on, in, kind, piece.first,
                   (box){x - reach, is_release ? top : bottom - 2 * reach, 2 * reach, 2 * reach});
    }
}

// On the top corner of the bar, since a give is often at the bottom one.
static void draw_completions(sheet *on, const strip *in)
{
    track_walk walk = sheet_walk(on, in, TRACK_COMPLETE, sheet_px(on, 3));
    for (track_piece piece; track_next(&walk, &piece);)
        add_target(on, in, TRACK_COMPLETE, piece.first,
                   looks_mark(on, TRACK_COMPLETE, layout_x_of(on->out, piece.from_ns), in->bar.y));
}

// Calls of different kinds at one instant stand side by side, in the order made.
static int call_shift(const sheet *on, const strip *in, track_kind kind, const span *call)
{
    int places = 0;
    for (int other = TRACK_TAKE; other <= TRACK_REFUSED; other++) {
        const track *calls = &in->row->tracks[other];
        if (other != (int)kind && track_count(calls, call->from_ns, call->from_ns))
            places += call->event < calls->spans.items[track_seek(calls, 0, call->from_ns)].event
                          ? -1
                          : 1;
    }
    return places * on->sizes.symbol * 2 / 5;
}

// In a small lane, the marks at the ends of a short hold would hide it.
static bool hides_hold(const sheet *on, const strip *in, track_kind kind, const span *call)
{
    if (on->sizes.is_roomy || kind == TRACK_REFUSED ||
        !in->decls->semaphores.items[call->what].is_lock)
        return false;
    int64_t near_ns = sheet_walk(on, in, (int)kind, 2 * on->sizes.symbol).grain_ns;
    if (kind == TRACK_TAKE)
        return track_count(&in->row->tracks[TRACK_GIVE], call->from_ns + 1,
                           call->from_ns + near_ns);
    return track_count(&in->row->tracks[TRACK_TAKE], call->from_ns - near_ns, call->from_ns - 1);
}

static void offer_use(sheet *on, const event *use, const char *name, size_t count)
{
    const char *opening = use->detail == RESULT_OK ? "" : "cannot ";
    if (count > 1) {
        labels_offer(&on->words, "%zu calls", count);
        return;
    }
    labels_offer(&on->words, "%s%s %s", opening, describe_use_verb(use), name);
    labels_offer(&on->words, "%s%s", opening, use_words[use->op]);
}

static void offer_call(sheet *on, const strip *in, track_kind kind, const track_piece *piece)
{
    const char *verb = kind == TRACK_TAKE ? "takes" : "gives";
    const char *name = name_of_semaphore(in->decls, piece->first->what);
    const event *call = &in->line->events.items[piece->first->event];
    if (call->kind == EVENT_USE) {
        offer_use(on, call, name, piece->count);
        return;
    }
    if (kind == TRACK_REFUSED) {
        bool is_give = call->kind == EVENT_GIVE;
        labels_offer(&on->words, "cannot %s %s", is_give ? "give" : "take", name);
        labels_offer(&on->words, "refused");
        return;
    }
    if (piece->count == 1)
        labels_offer(&on->words, "%s %s", verb, name);
    else if (piece->count == 2 && piece->first[1].what != piece->first->what)
        labels_offer(&on->words, "%s %s, %s", verb, name,
                     name_of_semaphore(in->decls, piece->first[1].what));
    else
        labels_offer(&on->words, "%zu %s", piece->count, verb);
    labels_offer(&on->words, "%s", verb);
}

static void draw_calls(sheet *on, const strip *in, track_kind kind, bool has_words)
{
    label said = {.rank = RANK_DETAIL, .alignment = LABEL_BESIDE, .ink = on->colours->ink};
    box band = in->foot;
    band.y += sheet_px(on, 3);
    band.height -= sheet_px(on, 4);
    track_walk walk = sheet_walk(on, in, (int)kind, sheet_px(on, 3));
    for (track_piece piece; track_next(&walk, &piece);) {
        if (hides_hold(on, in, kind, piece.first))
            continue;
        int x = layout_x_of(on->out, piece.from_ns) + call_shift(on, in, kind, piece.first);
        box at =
            looks_mark(on, kind, x, on->sizes.is_roomy ? band.y + band.height / 2 : in->foot.y);
        add_target(on, in, kind, piece.first, at);
        if (has_words && open_beside(on, in, at, band, said))
            offer_call(on, in, kind, &piece);
    }
}

static void offer_finding(sheet *on, const strip *in, track_kind kind, size_t count)
{
    static const char *const words[TRACK_KINDS][3] = {
        [TRACK_MISS] = {"deadline missed", "missed", "misses"},
        [TRACK_LOST] = {"give lost", "lost", "lost"},
        [TRACK_LOST_UPDATE] = {"update lost", "lost", "lost"},
        [TRACK_TIMEOUT] = {"times out", "timeout", "timeouts"},
        [TRACK_KILLED] = {"killed", "killed", "kills"},
        [TRACK_RESET] = {"reset", "reset", "resets"},
        [TRACK_DEADLOCK] = {"deadlock", "deadlock", "deadlocks"},
        [TRACK_FAULT] = {"fault", "fault", "faults"},
    };
    if (count > 1) {
        labels_offer(&on->words, "%zu %s", count, words[kind][2]);
        return;
    }
    bool is_interrupt = kind == TRACK_LOST && in->row->actor != NONE;
    labels_offer(&on->words, "%s", is_interrupt ? "interrupt lost" : words[kind][0]);
    labels_offer(&on->words, "%s", words[kind][1]);
}

static void draw_findings(sheet *on, const strip *in, track_kind kind)
{
    bool is_alarm = kind != TRACK_TIMEOUT && kind != TRACK_RESET && kind != TRACK_KILLED;
    // Before a miss stands the inversion that caused it, which needs the room.
    label said = {.rank = RANK_ALARM,
                  .alignment = kind == TRACK_MISS ? LABEL_AFTER : LABEL_BESIDE,
                  .face = {.is_bold = is_alarm},
                  .ink = is_alarm ? on->colours->danger : on->colours->ink,
                  .has_plate = true};
    box band = in->note;
    band.y += sheet_px(on, 3);
    band.height -= sheet_px(on, 3);
    int y = int_max(in->note.y + on->sizes.symbol / 2 + sheet_px(on, 1), band.y + band.height / 2);
    track_walk walk = sheet_walk(on, in, (int)kind, on->sizes.symbol);
    for (track_piece piece; track_next(&walk, &piece);) {
        int x = layout_x_of(on->out, piece.from_ns);
        int line = sheet_px(on, on->sizes.is_roomy ? 2 : 1);
        box stem = {
            x - line / 2, y, line,
            (in->row->actor == NONE ? in->bar.y + in->bar.height / 6 : box_bottom(in->bar)) - y};
        if (kind != TRACK_MISS) {
            shapes_fill(on->drawn, stem, said.ink);
            labels_add_line(&on->words, in->zone, stem);
        }
        box at = looks_mark(on, kind, x, y);
        add_target(on, in, kind, piece.first, at);
        if (open_beside(on, in, at, band, said))
            offer_finding(on, in, kind, piece.count);
    }
}

// What the program has printed or marked, in its own words where they fit.
static void draw_notes(sheet *on, const strip *in)
{
    if (sheet_is_crowded(on, sheet_count(on, in, TRACK_NOTE), PIXELS_PER_NOTE))
        return;
    label said = {.rank = RANK_DETAIL, .alignment = LABEL_AFTER, .ink = on->colours->ink};
    box band = in->note;
    band.y += sheet_px(on, 3);
    band.height -= sheet_px(on, 3);
    track_walk walk = sheet_walk(on, in, TRACK_NOTE, on->sizes.symbol);
    for (track_piece piece; track_next(&walk, &piece);) {
        box at = looks_mark(on, TRACK_NOTE, layout_x_of(on->out, piece.from_ns),
                            band.y + band.height / 2);
        add_target(on, in, TRACK_NOTE, piece.first, at);
        if (!open_beside(on, in, at, band, said))
            continue;
        const event *first = &in->line->events.items[piece.first->event];
        const char *words = in->decls->texts.items[first->number];
        if (piece.count > 1)
            labels_offer(&on->words, "%s (and %zu more)", words, piece.count - 1);
        else if (first->detail == MARK_PIN)
            labels_offer(&on->words, "%s = %d", words, (int)first->value);
        else
            labels_offer(&on->words, "%s", words);
    }
}

void marks_draw(sheet *on, const strip *in)
{
    static const track_kind findings[] = {TRACK_KILLED,   TRACK_RESET,       TRACK_TIMEOUT,
                                          TRACK_LOST,     TRACK_LOST_UPDATE, TRACK_MISS,
                                          TRACK_DEADLOCK, TRACK_FAULT};
    if (shows_jobs(on, in)) {
        draw_job_marks(on, in, TRACK_RELEASE);
        draw_job_marks(on, in, TRACK_DEADLINE);
        draw_completions(on, in);
    }
    size_t calls = sheet_count(on, in, TRACK_TAKE) + sheet_count(on, in, TRACK_GIVE) +
                   sheet_count(on, in, TRACK_REFUSED);
    if (!sheet_is_crowded(on, calls, PIXELS_PER_MARK)) {
        bool has_words = on->sizes.is_roomy && !sheet_is_crowded(on, calls, 3 * PIXELS_PER_MARK);
        draw_calls(on, in, TRACK_REFUSED, has_words);
        draw_calls(on, in, TRACK_TAKE, has_words);
        draw_calls(on, in, TRACK_GIVE, has_words);
    }
    draw_notes(on, in);
    for (size_t i = 0; i < COUNT_OF(findings); i++)
        draw_findings(on, in, findings[i]);
}
