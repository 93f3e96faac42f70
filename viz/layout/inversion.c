// Shades inversion on the task that suffers it, and ties it to the task that runs instead.
#include "viz/layout/looks.h"
#include "viz/layout/parts.h"

enum {
    LEAST_WIDTH = 3,
    MOST_LINKS = 24, // in view for one lane; more would only be stripes
    MOST_LINKED_LANES = 8,
};

static box band_of(const sheet *on, const strip *in, const track_piece *piece)
{
    int top = in->spot->at.y + sheet_px(on, 1);
    box whole = {0, top, 0, box_bottom(in->bar) + sheet_px(on, 3) - top};
    box at = sheet_between(on, whole, piece->from_ns, piece->to_ns);
    at.width = int_max(at.width, sheet_px(on, LEAST_WIDTH));
    return at;
}

static void name_culprit(sheet *on, const strip *in, const strip *culprit, box column, colour paper)
{
    label said = {.zone = culprit->zone,
                  .rank = RANK_DETAIL,
                  .room = {column.x, culprit->note.y, column.width, culprit->note.height},
                  .face = {on->sizes.small_size, false},
                  .ink = on->colours->danger,
                  .paper = paper};
    if (!on->sizes.is_roomy || !labels_open(&on->words, said))
        return;
    const char *victim = name_of_actor(in->decls, in->row->actor);
    labels_offer(&on->words, "lower priority than %s, yet it runs first", victim);
    labels_offer(&on->words, "lower priority, yet it runs first");
}

void inversion_draw_links(sheet *on, const strip *in)
{
    if (in->row->actor == NONE || in->decls->actors.count > MOST_LINKED_LANES ||
        sheet_count(on, in, TRACK_UNBOUNDED) > MOST_LINKS)
        return;
    colour paper = colour_mix(on->colours->paper, on->colours->danger_paper, 0.45);
    track_walk walk = sheet_walk(on, in, TRACK_UNBOUNDED, 0);
    for (track_piece piece; track_next(&walk, &piece);) {
        const layout_row *spot =
            layout_find_row(on->out, in->spot->run, in->line->actor_lanes.items[piece.first->what]);
        if (!spot || spot->at.y < in->spot->at.y)
            continue;
        strip culprit = sheet_strip(on, spot);
        box column = band_of(on, in, &piece);
        column.height = box_bottom(culprit.bar) - column.y;
        shapes_fill(on->drawn, column, paper);
        labels_add_backdrop(&on->words, in->zone, column, paper);
        name_culprit(on, in, &culprit, column, paper);
    }
}

static void offer_blocking(labels *words, cause_kind cause, const char *runs, bool goes_on)
{
    if (cause == CAUSE_SWITCH_PUT_OFF) {
        labels_offer(words, "no switch yet, so %s runs on", runs);
        labels_offer(words, "no switch yet");
    } else if (cause_section_words(cause)) {
        labels_offer(words, "blocked: %s has %s", runs, cause_section_words(cause));
        labels_offer(words, "blocked by %s", runs);
        labels_offer(words, "blocked");
    } else if (cause == CAUSE_CEILING) {
        labels_offer(words, "blocked by a ceiling while %s runs", runs);
        labels_offer(words, "blocked by a ceiling");
        labels_offer(words, "ceiling");
    } else if (cause == CAUSE_HOLDER_SLEEPS || cause == CAUSE_STUCK) {
        labels_offer(words, "%s runs", runs);
    } else {
        if (cause == CAUSE_PUSH_THROUGH)
            labels_offer(words, "blocked: %s runs at a raised priority", runs);
        labels_offer(words, "blocked by %s", runs);
        if (goes_on)
            labels_offer(words, "then by %s", runs);
        labels_offer(words, "blocked");
    }
}

static void name_inversion(sheet *on, const strip *in, track_kind kind, const track_piece *piece,
                           colour paper)
{
    bool is_unbounded = kind == TRACK_UNBOUNDED;
    box room = sheet_between(on, in->note, piece->from_ns, piece->to_ns);
    room.y += sheet_px(on, 3);
    room.height -= sheet_px(on, 3);
    label said = {.zone = in->zone,
                  .rank = is_unbounded ? RANK_CAUSE : RANK_STATE,
                  .room = room,
                  .face = {is_unbounded ? on->sizes.text_size : on->sizes.small_size, is_unbounded},
                  .ink = is_unbounded ? on->colours->danger : on->colours->blocking,
                  .paper = paper,
                  .has_plate = is_unbounded,
                  .may_shorten = true};
    if (!labels_open(&on->words, said))
        return;
    const char *runs = name_of_actor(in->decls, piece->first->what);
    if (!is_unbounded) {
        const span *before = piece->from_ns > in->from_ns
                                 ? track_at(&in->row->tracks[kind], piece->from_ns - 1)
                                 : NULL;
        cause_kind cause = (cause_kind)piece->first->detail;
        if (cause_is_non_preemptive(in->decls, cause))
            cause = CAUSE_DIRECT;
        offer_blocking(&on->words, cause, runs, before && before->what != piece->first->what);
        return;
    }
    if (sheet_shows_whole(in, piece))
        labels_offer(&on->words, "unbounded inversion: %s runs for %s", runs,
                     TIME_TEXT(piece->covered_ns));
    labels_offer(&on->words, "unbounded inversion: %s runs", runs);
    labels_offer(&on->words, "unbounded inversion");
    labels_offer(&on->words, "inversion");
}

static void add_sliver(sheet *on, const strip *in, track_kind kind, const track_piece *piece,
                       box at)
{
    layout_hit hit = {in->spot->run, in->spot->lane, piece->from_ns, kind, piece->first, NULL};
    ARRAY_PUSH(on->out->targets, (layout_target){at, hit});
}

// Bands that touch are drawn as one. Blocking that comes at every turn is routine, and shading the
// whole lane for it would suggest that the task never runs.
static void draw_bands(sheet *on, const strip *in, track_kind kind)
{
    colour paper =
        kind == TRACK_UNBOUNDED ? on->colours->danger_paper : on->colours->blocking_paper;
    bool is_routine =
        kind == TRACK_BLOCKING && shares_are_needed(on, 2 * sheet_count(on, in, (int)kind));
    int reach = sheet_px(on, is_routine ? LEAST_WIDTH : 0);
    box joined = {0};
    track_walk walk = sheet_walk(on, in, (int)kind, sheet_px(on, LEAST_WIDTH));
    for (track_piece piece; track_next(&walk, &piece);) {
        box at = band_of(on, in, &piece);
        if (at.width > sheet_px(on, 3 * LEAST_WIDTH)) {
            labels_add_backdrop(&on->words, in->zone, at, paper);
            name_inversion(on, in, kind, &piece, paper);
        } else {
            at.height = is_routine ? sheet_px(on, 4) : at.height;
            add_sliver(on, in, kind, &piece, at);
        }
        if (joined.height == at.height && at.x <= box_right(joined) + reach) {
            joined.width = int_max(joined.width, box_right(at) - joined.x);
            continue;
        }
        if (joined.width > 0)
            looks_span(on, kind, joined, 0);
        joined = at;
    }
    if (joined.width > 0)
        looks_span(on, kind, joined, 0);
}

void inversion_draw(sheet *on, const strip *in)
{
    draw_bands(on, in, TRACK_BLOCKING);
    draw_bands(on, in, TRACK_UNBOUNDED);
}
