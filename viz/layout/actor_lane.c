// The bar of a task or an interrupt: its state, the locks that it holds and its priority.
#include "sim/analysis/describe_objects.h"
#include "viz/layout/looks.h"
#include "viz/layout/parts.h"

static const declared_actor *actor_of(const strip *in)
{
    return &in->decls->actors.items[in->row->actor];
}

static colour running_colour(const sheet *on, const strip *in)
{
    return actor_of(in)->is_interrupt ? on->colours->interrupt : on->colours->running;
}

// Each lock that is held is a stripe along the bottom of the bar, the outermost lowest.
static int stripe_height(const sheet *on)
{
    return int_max(3, on->sizes.bar / 7);
}

static int depth_at(const strip *in, int64_t t_ns)
{
    int depth = 0;
    while (depth < HOLD_DEPTHS && track_at(&in->row->tracks[TRACK_HOLD + depth], t_ns))
        depth++;
    return depth;
}

static const char *held_name(const strip *in, int depth, int64_t t_ns)
{
    return name_of_semaphore(in->decls, track_at(&in->row->tracks[TRACK_HOLD + depth], t_ns)->what);
}

static void add_held_names(text *out, const strip *in, int64_t t_ns)
{
    int depth = depth_at(in, t_ns);
    for (int i = 0; i < depth; i++) {
        text_add(out, text_separator((size_t)i, (size_t)depth));
        text_add(out, held_name(in, i, t_ns));
    }
}

// While it runs, the innermost lock fills the bar above the stripes of the others.
static box hold_box(const sheet *on, const strip *in, int depth)
{
    int rim = int_max(2, on->sizes.bar / 7);
    box at = box_inset(in->bar, 0, rim);
    at.height -= depth * stripe_height(on);
    return at;
}

// A stretch of running with exactly `depth` locks held.
static void name_running(sheet *on, const strip *in, int depth, int64_t from_ns, int64_t to_ns,
                         colour paper)
{
    box room = sheet_between(on, depth ? hold_box(on, in, depth - 1) : in->bar, from_ns, to_ns);
    label said =
        sheet_label(on, in, room, depth ? on->colours->on_lock : on->colours->on_running, paper);
    said.face.size = int_min(said.face.size, int_max(room.height - 1, sheet_px(on, 9)));
    said.may_shorten = depth > 0;
    if (from_ns >= to_ns || !labels_open(&on->words, said))
        return;
    const span *section = track_at(&in->row->tracks[TRACK_SECTION], from_ns);
    if (depth == 0 && section) {
        labels_offer(&on->words, section->what ? "masks interrupts" : "locks the scheduler");
        labels_offer(&on->words, section->what ? "masked" : "locked");
        return;
    }
    if (depth == 0) {
        labels_offer(&on->words, "runs");
        return;
    }
    text names = {0};
    add_held_names(&names, in, from_ns);
    if (section)
        labels_offer(&on->words, "%s, holding %s",
                     section->what ? "masks interrupts" : "locks the scheduler",
                     text_chars(&names));
    labels_offer(&on->words, "runs, holding %s", text_chars(&names));
    labels_offer(&on->words, "holds %s", text_chars(&names));
    labels_offer(&on->words, "%s", text_chars(&names));
    labels_offer(&on->words, "%s", held_name(in, depth - 1, from_ns));
    text_free(&names);
}

static void draw_holds(sheet *on, const strip *in, int depth, const track_piece *within,
                       colour paper)
{
    int64_t free_ns = within->from_ns;
    if (depth < HOLD_DEPTHS) {
        track_walk walk = sheet_walk(on, in, TRACK_HOLD + depth, sheet_px(on, 2));
        walk.from_ns = within->from_ns;
        walk.to_ns = within->to_ns;
        for (track_piece piece; track_next(&walk, &piece);) {
            colour ink = theme_lock(on->colours, piece.first->what);
            box at = sheet_between(on, hold_box(on, in, depth), piece.from_ns, piece.to_ns);
            int rim = sheet_px(on, 1);
            if (at.width > 6 * rim) {
                shapes_fill(on->drawn, (box){at.x, at.y, at.width, at.height + rim},
                            running_colour(on, in));
                at = box_inset(at, rim, 0);
            }
            looks_span(on, TRACK_HOLD, at, ink);
            name_running(on, in, depth, free_ns, piece.from_ns, paper);
            if (piece.count == 1)
                draw_holds(on, in, depth + 1, &piece, ink);
            free_ns = piece.to_ns;
        }
    }
    name_running(on, in, depth, free_ns, within->to_ns, paper);
}

// A section has a label of its own, so a stretch of running is named in parts.
static void draw_sections(sheet *on, const strip *in, const track_piece *running, colour ink)
{
    track_walk walk = sheet_walk(on, in, TRACK_SECTION, sheet_px(on, 2));
    walk.from_ns = running->from_ns;
    walk.to_ns = running->to_ns;
    track_piece plain = *running;
    for (track_piece piece; track_next(&walk, &piece);) {
        if (piece.covered_ns == 0)
            continue;
        plain.to_ns = piece.from_ns;
        if (plain.from_ns < plain.to_ns)
            draw_holds(on, in, 0, &plain, ink);
        draw_holds(on, in, 0, &piece, ink);
        looks_span(on, TRACK_SECTION, sheet_between(on, in->bar, piece.from_ns, piece.to_ns), ink);
        plain.from_ns = piece.to_ns;
    }
    plain.to_ns = running->to_ns;
    if (plain.from_ns < plain.to_ns || running->covered_ns == 0)
        draw_holds(on, in, 0, &plain, ink);
}

static void draw_running(sheet *on, const strip *in)
{
    colour ink = running_colour(on, in);
    track_walk walk = sheet_walk(on, in, TRACK_RUNNING, 1);
    for (track_piece piece; track_next(&walk, &piece);) {
        box at = sheet_between(on, in->bar, piece.from_ns, piece.to_ns);
        looks_span(on, TRACK_RUNNING, at, ink);
        if (at.width >= sheet_px(on, 3) && piece.count == 1)
            draw_sections(on, in, &piece, ink);
    }
}

static void offer_ceiling_block(labels *words, const char *wanted, const char *barring)
{
    labels_offer(words, "blocked from %s by the ceiling of %s", wanted, barring);
    labels_offer(words, "blocked from %s", wanted);
}

// Such as "waits for room in queue samples". Only the event that began the wait says for what.
static void offer_object_wait(sheet *on, const strip *in, const span *wait, bool hangs)
{
    const event *events = in->line->events.items;
    int32_t at = timeline_event_at(in->line, wait->from_ns);
    while (at >= 0 && (events[at].kind != EVENT_BLOCK || events[at].actor != in->row->actor))
        at--;
    if (at < 0)
        return;
    text awaited = {0};
    describe_wait(&awaited, in->decls, wait->what, (wait_purpose)events[at].detail);
    labels_offer(&on->words, "waits for %s%s", awaited.chars, hangs ? " forever" : "");
    text_free(&awaited);
}

static void offer_state(sheet *on, const strip *in, track_kind kind, const track_piece *piece)
{
    labels *words = &on->words;
    const span *state = piece->first;
    bool hangs = kind == TRACK_STUCK || kind == TRACK_DEADLOCKED;
    if (hangs && state->what == NONE) {
        labels_offer(words, "suspended forever");
        labels_offer(words, "suspended");
        return;
    }
    if (kind == TRACK_BLOCKED || hangs) {
        const char *wanted = name_of_semaphore(in->decls, state->what);
        if (semaphore_kind_is_object(in->decls->semaphores.items[state->what].kind))
            offer_object_wait(on, in, state, hangs);
        if (hangs)
            labels_offer(words, "waits for %s forever", wanted);
        else if (state->detail != state->what && state->detail != NONE)
            offer_ceiling_block(words, wanted, name_of_semaphore(in->decls, state->detail));
        else if (sheet_shows_whole(in, piece))
            labels_offer(words, "waits %s for %s", TIME_TEXT(piece->covered_ns), wanted);
        labels_offer(words, "waits for %s", wanted);
        labels_offer(words, "%s", wanted);
        return;
    }
    const char *word = kind == TRACK_SLEEPING       ? (state->what     ? "suspended"
                                                       : state->detail ? "waits (cause not recorded)"
                                                                       : "sleeps")
                       : state->what                ? "due"
                       : actor_of(in)->is_interrupt ? "held up"
                                                    : "ready";
    text names = {0};
    add_held_names(&names, in, piece->from_ns);
    if (kind == TRACK_READY && state->what)
        labels_offer(words, "due, but the tick is late");
    else if (names.length && kind == TRACK_READY && !actor_of(in)->is_interrupt)
        labels_offer(words, "ready, but preempted while it holds %s", text_chars(&names));
    if (names.length)
        labels_offer(words, "%s, holds %s", word, text_chars(&names));
    labels_offer(words, "%s", word);
    text_free(&names);
}

static void draw_state(sheet *on, const strip *in, track_kind kind)
{
    track_walk walk = sheet_walk(on, in, (int)kind, 1);
    for (track_piece piece; track_next(&walk, &piece);) {
        if (piece.covered_ns == 0)
            continue;
        box at = sheet_between(on, in->bar, piece.from_ns, piece.to_ns);
        colour paper = looks_span(on, kind, at, 0);
        if (at.width < 2 * on->sizes.text_size)
            continue;
        at = box_inset(at, 0, sheet_px(on, 1));
        at.height -= depth_at(in, piece.from_ns) * stripe_height(on);
        label said = sheet_label(
            on, in, at, kind == TRACK_SLEEPING ? on->colours->faint_ink : on->colours->ink, paper);
        said.face.size = int_min(said.face.size, int_max(at.height - 1, sheet_px(on, 9)));
        said.has_plate = kind != TRACK_READY;
        said.may_shorten = kind == TRACK_BLOCKED || kind >= TRACK_STUCK;
        if (kind == TRACK_SLEEPING)
            said.paper = in->paper;
        if (labels_open(&on->words, said))
            offer_state(on, in, kind, &piece);
    }
}

// After its last state, a task that has ended shows only the stripes of the locks that it kept.
static void name_kept_locks(sheet *on, const strip *in)
{
    int64_t from_ns = in->from_ns;
    for (int kind = TRACK_RUNNING; kind <= TRACK_DEADLOCKED; kind++) {
        const track *state = &in->row->tracks[kind];
        if (state->spans.count && state->spans.items[state->spans.count - 1].to_ns > from_ns)
            from_ns = state->spans.items[state->spans.count - 1].to_ns;
    }
    const span *kept = track_at(&in->row->tracks[TRACK_HOLD], from_ns);
    if (!kept || from_ns >= in->to_ns)
        return;
    box room = sheet_between(on, in->bar, from_ns, int64_min(kept->to_ns, in->to_ns));
    room.height -= depth_at(in, from_ns) * stripe_height(on);
    if (!labels_open(&on->words, sheet_label(on, in, room, on->colours->faint_ink, in->paper)))
        return;
    text names = {0};
    add_held_names(&names, in, from_ns);
    labels_offer(&on->words, "%s, but still holds %s",
                 in->row->tracks[TRACK_KILLED].spans.count ? "killed" : "done", text_chars(&names));
    labels_offer(&on->words, "holds %s", text_chars(&names));
    text_free(&names);
}

static void draw_stripes(sheet *on, const strip *in)
{
    int height = stripe_height(on);
    for (int depth = 0; depth < HOLD_DEPTHS; depth++) {
        box stripe = {0, box_bottom(in->bar) - (depth + 1) * height, 0, height};
        track_walk walk = sheet_walk(on, in, TRACK_HOLD + depth, sheet_px(on, 2));
        for (track_piece piece; track_next(&walk, &piece);) {
            box at = sheet_between(on, stripe, piece.from_ns, piece.to_ns);
            if (at.width >= sheet_px(on, 3) && piece.count == 1 &&
                track_covered_ns(&in->row->tracks[TRACK_RUNNING], piece.from_ns, piece.to_ns) <
                    piece.covered_ns)
                looks_stripe(on, at, theme_lock(on->colours, piece.first->what));
        }
    }
}

// Lower steps are a little lower, but all have room for their number.
static box step_box(const sheet *on, const strip *in, const track_piece *piece)
{
    box at = sheet_between(on, in->boost, piece->from_ns, piece->to_ns);
    int32_t below = in->row->highest_urgency - urgency_of(in->decls, piece->first->what);
    int spare = at.height - on->sizes.small_size - sheet_px(on, 2);
    int lower = below > 0 ? spare * below / (below + 1) + (spare > 0) : 0;
    return (box){at.x, at.y + lower, at.width, at.height - lower};
}

static void draw_priority(sheet *on, const strip *in, track_kind kind)
{
    track_walk walk = sheet_walk(on, in, (int)kind, sheet_px(on, 4));
    for (track_piece piece; track_next(&walk, &piece);) {
        box at = step_box(on, in, &piece);
        label said = sheet_label(on, in, at, on->colours->boost, on->colours->paper);
        said.face = (font){on->sizes.small_size, kind == TRACK_BOOST};
        if (kind == TRACK_BOOST) {
            said.paper = looks_span(on, TRACK_BOOST, at, 0);
            said.room.y += sheet_px(on, 1);
            said.room.height -= sheet_px(on, 1);
        } else {
            shapes_fill(on->drawn, (box){at.x, at.y, sheet_px(on, 1), at.height}, said.ink);
            said.alignment = LABEL_LEFT;
            said.rank = RANK_DETAIL;
        }
        if (!labels_open(&on->words, said))
            continue;
        const span *level = piece.first;
        bool is_raised = urgency_of(in->decls, level->what) > urgency_of(in->decls, level->detail);
        if (kind == TRACK_BASE || is_raised)
            labels_offer(&on->words, "%s to priority %d", kind == TRACK_BASE ? "set" : "raised",
                         level->what);
        labels_offer(&on->words, "priority %d", level->what);
        labels_offer(&on->words, "%d", level->what);
    }
}

bool actor_lane_is_dense(const sheet *on, const strip *in)
{
    return shares_are_needed(on, sheet_count(on, in, TRACK_RUNNING) +
                                     sheet_count(on, in, TRACK_READY) +
                                     sheet_count(on, in, TRACK_BLOCKED));
}

void actor_lane_draw(sheet *on, const strip *in)
{
    share stack[] = {
        {TRACK_RUNNING, running_colour(on, in), "runs"},
        {TRACK_READY, looks_share(on, TRACK_READY), NULL},
        {TRACK_BLOCKED, looks_share(on, TRACK_BLOCKED), NULL},
    };
    if (actor_lane_is_dense(on, in)) {
        shares_draw(on, in, in->bar, stack, COUNT_OF(stack));
        draw_state(on, in, TRACK_STUCK);
        draw_state(on, in, TRACK_DEADLOCKED);
    } else {
        draw_state(on, in, TRACK_SLEEPING);
        draw_state(on, in, TRACK_READY);
        draw_state(on, in, TRACK_BLOCKED);
        draw_state(on, in, TRACK_STUCK);
        draw_state(on, in, TRACK_DEADLOCKED);
        draw_stripes(on, in);
        name_kept_locks(on, in);
        draw_running(on, in);
    }
    draw_priority(on, in, TRACK_BASE);
    share raised = {TRACK_BOOST, on->colours->boost, "raised"};
    if (shares_are_needed(on, 2 * sheet_count(on, in, TRACK_BOOST)))
        shares_draw(on, in, in->boost, &raised, 1);
    else
        draw_priority(on, in, TRACK_BOOST);
}
