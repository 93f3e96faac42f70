// The arrows between lanes: who wakes whom, who lends a priority, and the links of a hang.
#include "viz/layout/looks.h"
#include "viz/layout/parts.h"

enum {
    PIXELS_PER_ARROW = 14 // the least room, on average, at which they are worth drawing
};

// The head stops short of the marks that the same instant puts on the lane.
static int head_y(const sheet *on, const strip *to, track_kind kind, int64_t t_ns, bool is_down)
{
    if (kind == TRACK_DEADLOCK || kind == TRACK_STUCK)
        return is_down ? to->bar.y : box_bottom(to->bar);
    if (is_down && kind == TRACK_BOOST_ARROW)
        return to->boost.y;
    if (is_down)
        return track_count(&to->row->tracks[TRACK_RELEASE], t_ns, t_ns) ? marks_job_top(on, to)
                                                                        : to->bar.y;
    if (!track_count(&to->row->tracks[TRACK_TAKE], t_ns, t_ns))
        return box_bottom(to->bar);
    return to->foot.y + (on->sizes.is_roomy ? to->foot.height / 2 : 0) + on->sizes.symbol * 2 / 5;
}

static void draw_arrow(sheet *on, const strip *in, track_kind kind, int64_t t_ns, int shift,
                       int32_t to_actor)
{
    const layout_row *spot =
        layout_find_row(on->out, in->spot->run, in->line->actor_lanes.items[to_actor]);
    if (!spot || spot == in->spot)
        return;
    strip to = sheet_strip(on, spot);
    bool is_down = to.bar.y > in->bar.y;
    int from_y = is_down ? box_bottom(in->bar) : in->bar.y;
    int to_y = head_y(on, &to, kind, t_ns, is_down);
    int x = layout_x_of(on->out, t_ns);
    x = int_max(on->out->plot.x,
                x + shift <= layout_x_of(on->out, in->to_ns) ? x + shift : x - shift);
    box line = {x, int_min(from_y, to_y), 1, int_max(from_y, to_y) - int_min(from_y, to_y)};
    if (sheet_in_sight(on, line))
        labels_add_long_line(&on->words, looks_arrow(on, kind, x, from_y, to_y));
}

static void draw_lane_arrows(sheet *on, const strip *in, track_kind kind)
{
    track_walk walk = sheet_walk(on, in, (int)kind, 0);
    for (track_piece piece; track_next(&walk, &piece);)
        for (size_t i = 0; i < piece.count; i++)
            draw_arrow(on, in, kind, piece.from_ns, 0, piece.first[i].what);
}

// From each task in the cycle to the one that it waits for, side by side.
static void draw_deadlock_arrows(sheet *on, const strip *in)
{
    track_walk walk = sheet_walk(on, in, TRACK_DEADLOCK, 0);
    for (track_piece piece; track_next(&walk, &piece);) {
        const declared_deadlock *cycle = &in->decls->deadlocks.items[piece.first->what];
        for (size_t i = 0; i < cycle->count; i++)
            if (cycle->links[i].task == in->row->actor && cycle->links[i].holder != NONE)
                draw_arrow(on, in, TRACK_DEADLOCK, piece.from_ns, (int)(i + 1) * on->sizes.symbol,
                           cycle->links[i].holder);
    }
}

// From where a task is stuck to the one that should have let it go on.
static void draw_stuck_arrow(sheet *on, const strip *in)
{
    track_walk walk = sheet_walk(on, in, TRACK_STUCK, 0);
    for (track_piece piece; track_next(&walk, &piece);)
        if (piece.first->detail != NONE && piece.from_ns == piece.first->from_ns)
            draw_arrow(on, in, TRACK_STUCK, piece.from_ns, on->sizes.symbol, piece.first->detail);
}

// A run's arrows are drawn all or none, since some of them would mislead.
static void draw_run_arrows(sheet *on, int32_t run)
{
    const timeline *line = on->shown->runs.items[run].line;
    size_t count = 0;
    for (size_t i = 0; i < line->decls->actors.count; i++) {
        const track *tracks = line->lanes.items[i].tracks;
        count += track_count(&tracks[TRACK_WAKE_ARROW], on->view->from_ns, on->view->to_ns) +
                 track_count(&tracks[TRACK_BOOST_ARROW], on->view->from_ns, on->view->to_ns);
    }
    for (int32_t i = 0; (size_t)i < line->decls->actors.count; i++) {
        const track *tracks = line->lanes.items[i].tracks;
        bool has_arrows =
            !sheet_is_crowded(on, count, PIXELS_PER_ARROW) &&
            tracks[TRACK_WAKE_ARROW].spans.count + tracks[TRACK_BOOST_ARROW].spans.count > 0;
        const layout_row *spot = layout_find_row(on->out, run, i);
        if (!spot || (!has_arrows && !tracks[TRACK_DEADLOCK].spans.count &&
                      !tracks[TRACK_STUCK].spans.count))
            continue;
        strip in = sheet_strip(on, spot);
        if (has_arrows) {
            draw_lane_arrows(on, &in, TRACK_WAKE_ARROW);
            draw_lane_arrows(on, &in, TRACK_BOOST_ARROW);
        }
        draw_deadlock_arrows(on, &in);
        draw_stuck_arrow(on, &in);
    }
}

void arrows_draw(sheet *on)
{
    for (size_t run = 0; run < on->shown->runs.count; run++)
        draw_run_arrows(on, (int32_t)run);
}
