// The lane of a semaphore: its holder or its count, and under that its waiters.
#include "viz/layout/looks.h"
#include "viz/layout/parts.h"

static const declared_semaphore *semaphore_of(const strip *in)
{
    return &in->decls->semaphores.items[in->row->semaphore];
}

static label lane_label(const sheet *on, const strip *in, box room, colour ink, colour paper)
{
    return sheet_label(on, in, box_inset(room, 0, sheet_px(on, 1)), ink, paper);
}

static void draw_holders(sheet *on, const strip *in)
{
    colour ink = theme_lock(on->colours, in->row->semaphore);
    track_walk walk = sheet_walk(on, in, TRACK_HOLDER, 1);
    for (track_piece piece; track_next(&walk, &piece);) {
        box at = sheet_between(on, in->bar, piece.from_ns, piece.to_ns);
        label said =
            lane_label(on, in, at, on->colours->ink, looks_span(on, TRACK_HOLDER, at, ink));
        said.may_shorten = true;
        if (!labels_open(&on->words, said))
            continue;
        labels_offer(&on->words, "held by %s", name_of_actor(in->decls, piece.first->what));
        labels_offer(&on->words, "%s", name_of_actor(in->decls, piece.first->what));
    }
}

static void name_blank(sheet *on, const strip *in, int64_t from_ns, int64_t to_ns,
                       const char *words)
{
    box at = sheet_between(on, in->bar, from_ns, to_ns);
    label said = lane_label(on, in, at, on->colours->faint_ink, in->paper);
    said.face.size = on->sizes.small_size;
    said.rank = RANK_DETAIL;
    if (words && on->sizes.is_roomy && from_ns < to_ns && labels_open(&on->words, said))
        labels_offer(&on->words, "%s", words);
}

static void name_free(sheet *on, const strip *in)
{
    track_walk walk = sheet_walk(on, in, TRACK_COUNT, on->sizes.text_size);
    for (track_piece piece; track_next(&walk, &piece);)
        if (piece.count == 1)
            name_blank(on, in, piece.from_ns, piece.to_ns, "free");
}

// Of flags, timers and the like, the count only says whether they are set.
static const char *word_for_set(semaphore_kind kind)
{
    if (kind <= OBJECT_MESSAGE_BUFFER)
        return NULL;
    return kind == OBJECT_TIMER ? "active" : kind == OBJECT_FLAGS ? "bits set" : "pending";
}

static const char *word_for_zero(const declared_semaphore *shown)
{
    if (semaphore_kind_is_object(shown->kind))
        return word_for_set(shown->kind) ? NULL : "empty";
    return shown->is_lock ? "none free" : "count 0";
}

static void name_count(sheet *on, const strip *in, box column, int32_t count, colour paper)
{
    bool is_inside = column.height >= on->sizes.small_size + sheet_px(on, 2);
    box above = {column.x, in->bar.y, column.width, in->bar.height - column.height};
    label said = lane_label(on, in, is_inside ? column : above, on->colours->ink,
                            is_inside ? paper : in->paper);
    said.face.size = int_min(on->sizes.small_size, int_max(said.room.height, sheet_px(on, 8)));
    if (!labels_open(&on->words, said))
        return;
    if (word_for_set(semaphore_of(in)->kind)) {
        labels_offer(&on->words, "%s", word_for_set(semaphore_of(in)->kind));
        return;
    }
    if (count == semaphore_of(in)->limit && !semaphore_of(in)->is_lock)
        labels_offer(&on->words, "count %d, full", count);
    labels_offer(&on->words, semaphore_of(in)->is_lock ? "%d free" : "count %d", count);
    labels_offer(&on->words, "%d", count);
}

static box count_box(const sheet *on, const strip *in, const track_piece *piece)
{
    box at = sheet_between(on, in->bar, piece->from_ns, piece->to_ns);
    at.height = int_max(sheet_px(on, 3),
                        (int)((int64_t)at.height * piece->first->what / in->row->highest_count));
    at.y = box_bottom(in->bar) - at.height;
    return at;
}

static void draw_counts(sheet *on, const strip *in)
{
    colour ink = theme_lock(on->colours, in->row->semaphore);
    const char *zero = word_for_zero(semaphore_of(in));
    int64_t blank_ns = int64_max(in->from_ns, in->line->begin_ns);
    track_walk walk = sheet_walk(on, in, TRACK_COUNT, 1);
    for (track_piece piece; track_next(&walk, &piece); blank_ns = piece.to_ns) {
        box at = count_box(on, in, &piece);
        name_count(on, in, at, piece.first->what, looks_span(on, TRACK_COUNT, at, ink));
        name_blank(on, in, blank_ns, piece.from_ns, zero);
    }
    const track *deleted = &in->row->tracks[TRACK_DELETED];
    int64_t end_ns = deleted->spans.count ? deleted->spans.items[0].from_ns : in->line->end_ns;
    name_blank(on, in, blank_ns, int64_min(end_ns, in->to_ns), zero);
}

// Zoomed out, each column shows the first count above 0 in it.
static void sample_counts(sheet *on, const strip *in)
{
    track_walk walk = sheet_walk(on, in, TRACK_COUNT, sheet_px(on, 4));
    for (track_piece piece; track_next(&walk, &piece);)
        shapes_fill(on->drawn, count_box(on, in, &piece),
                    theme_lock(on->colours, in->row->semaphore));
}

static void offer_waiters(sheet *on, const strip *in, const span *queue)
{
    size_t count = (size_t)queue->detail;
    size_t named = count < NAMED_WAITERS ? count : NAMED_WAITERS;
    const int32_t *tasks = &in->line->queues.items[queue->what];
    text names = {0};
    for (size_t i = 0; i < named; i++)
        text_printf(&names, "%s%s", i ? ", " : "", name_of_actor(in->decls, tasks[i]));
    if (named < count)
        text_printf(&names, " +%zu", count - named);
    labels_offer(&on->words, "waiting: %s", text_chars(&names));
    labels_offer(&on->words, "%s", text_chars(&names));
    if (count > 1)
        labels_offer(&on->words, "%s +%zu", name_of_actor(in->decls, tasks[0]), count - 1);
    labels_offer(&on->words, "%zu waiting", count);
    text_free(&names);
}

static void draw_waiters(sheet *on, const strip *in)
{
    int gap = on->sizes.queue / 8;
    box band = {in->foot.x, in->foot.y + gap / 2, in->foot.width, in->foot.height - 2 * gap - 1};
    share waiting = {TRACK_WAITERS, looks_share(on, TRACK_BLOCKED), "waited for"};
    if (shares_are_needed(on, sheet_count(on, in, TRACK_WAITERS))) {
        shares_draw(on, in, band, &waiting, 1);
        return;
    }
    track_walk walk = sheet_walk(on, in, TRACK_WAITERS, 1);
    for (track_piece piece; track_next(&walk, &piece);) {
        box at = sheet_between(on, band, piece.from_ns, piece.to_ns);
        label said = lane_label(on, in, at, on->colours->ink, looks_span(on, TRACK_WAITERS, at, 0));
        said.face.size = int_min(on->sizes.small_size, said.room.height);
        said.has_plate = true;
        if (said.face.size >= sheet_px(on, 8) && labels_open(&on->words, said))
            offer_waiters(on, in, piece.first);
    }
}

static void draw_deleted(sheet *on, const strip *in)
{
    track_walk walk = sheet_walk(on, in, TRACK_DELETED, 1);
    for (track_piece piece; track_next(&walk, &piece);) {
        box at = sheet_between(on, in->bar, piece.from_ns, piece.to_ns);
        label said =
            lane_label(on, in, at, on->colours->faint_ink, looks_span(on, TRACK_DELETED, at, 0));
        said.has_plate = true;
        if (labels_open(&on->words, said))
            labels_offer(&on->words, "deleted");
    }
}

void semaphore_lane_draw(sheet *on, const strip *in)
{
    bool has_holder = semaphore_of(in)->is_lock &&
                      (semaphore_of(in)->limit == 1 ||
                       (int64_t)in->row->highest_count + semaphore_of(in)->initial <= 2);
    share level = {has_holder ? TRACK_HOLDER : TRACK_COUNT,
                   colour_mix(on->colours->paper, theme_lock(on->colours, in->row->semaphore),
                              on->colours->tint * 1.3),
                   has_holder ? "held" : "above 0"};
    int line = sheet_px(on, 1);
    if (!has_holder)
        shapes_fill(on->drawn, (box){in->bar.x, box_bottom(in->bar) - line, in->bar.width, line},
                    on->colours->rule);
    if (!shares_are_needed(on, sheet_count(on, in, (int)level.kind))) {
        if (has_holder) {
            draw_holders(on, in);
            name_free(on, in);
        } else {
            draw_counts(on, in);
        }
    } else if (has_holder || in->row->highest_count == 1) {
        shares_draw(on, in, in->bar, &level, 1);
    } else {
        sample_counts(on, in);
    }
    draw_waiters(on, in);
    draw_deleted(on, in);
}
