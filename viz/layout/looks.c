#include "viz/layout/looks.h"

#include <stdlib.h>

static colour outlined(sheet *on, box at, colour paper, colour edge)
{
    int line = sheet_px(on, 1);
    bool has_inside = at.width > 4 * line;
    shapes_fill(on->drawn, at, has_inside ? edge : colour_mix(paper, edge, 0.35));
    if (has_inside)
        shapes_fill(on->drawn, box_inset(at, line, line), paper);
    return paper;
}

static colour patterned(sheet *on, box at, pattern which, colour paper, colour edge)
{
    int line = sheet_px(on, 1);
    if (at.width <= 8 * line)
        return outlined(on, at, paper, edge);
    shapes_pattern(on->drawn, at, which, sheet_px(on, which == PATTERN_DOTS ? 6 : 8),
                   colour_mix(paper, edge, which == PATTERN_DOTS ? 0.75 : 0.45), paper);
    shapes_frame(on->drawn, at, line, edge);
    return paper;
}

// A sliver is drawn in a stronger colour, so that it is not lost in a long run.
static colour band(sheet *on, box at, bool is_unbounded)
{
    const theme *colours = on->colours;
    colour paper = is_unbounded ? colours->danger_paper : colours->blocking_paper;
    colour edge = is_unbounded ? colours->danger : colours->blocking;
    if (at.width < sheet_px(on, 7))
        shapes_fill(on->drawn, at, colour_mix(paper, edge, is_unbounded ? 0.8 : 0.25));
    else if (is_unbounded)
        shapes_pattern(on->drawn, at, PATTERN_HATCH, sheet_px(on, 9), colour_mix(paper, edge, 0.5),
                       paper);
    else
        shapes_fill(on->drawn, at, paper);
    shapes_fill(on->drawn, (box){at.x, at.y, at.width, sheet_px(on, is_unbounded ? 2 : 1)}, edge);
    return paper;
}

static colour step_up(sheet *on, box at)
{
    int line = sheet_px(on, 1.5);
    shapes_fill(on->drawn, at, on->colours->boost);
    if (at.width > 3 * line)
        shapes_fill(on->drawn,
                    (box){at.x + line, at.y + line, at.width - 2 * line, at.height - line},
                    on->colours->boost_paper);
    return on->colours->boost_paper;
}

static colour dashed(sheet *on, box at)
{
    int line = sheet_px(on, 2);
    shapes_pattern(on->drawn, (box){at.x, at.y + (at.height - line) / 2, at.width, line},
                   PATTERN_UPRIGHT, sheet_px(on, 7), on->colours->outline, on->colours->paper);
    return on->colours->paper;
}

// A barred lid on the running bar: nothing gets in from above.
static colour lid(sheet *on, box at, colour ink)
{
    int line = sheet_px(on, 1), height = int_max(3 * line, at.height / 5);
    box top = {at.x, at.y - height / 2, at.width, height};
    shapes_pattern(on->drawn, top, PATTERN_UPRIGHT, sheet_px(on, 6), on->colours->ink,
                   on->colours->paper);
    shapes_frame(on->drawn, top, line, on->colours->ink);
    return ink;
}

colour looks_span(sheet *on, track_kind kind, box at, colour ink)
{
    const theme *colours = on->colours;
    sheet_use(on, (int)kind);
    switch (kind) {
    case TRACK_READY:
        return outlined(on, at, colours->ready, colours->outline);
    case TRACK_BLOCKED:
    case TRACK_WAITERS:
        return patterned(on, at, PATTERN_DOTS, colours->paper, colours->outline);
    case TRACK_STUCK:
        return patterned(on, at, PATTERN_DOTS, colours->danger_paper, colours->danger);
    case TRACK_DEADLOCKED:
        return patterned(on, at, PATTERN_CROSS, colours->danger_paper, colours->danger);
    case TRACK_DELETED:
        return patterned(on, at, PATTERN_BACK_HATCH, colours->paper, colours->rule);
    case TRACK_UNKNOWN:
        shapes_pattern(on->drawn, at, PATTERN_BACK_HATCH, sheet_px(on, 7), colours->rule,
                       colours->paper);
        return colours->paper;
    case TRACK_SLEEPING:
        return dashed(on, at);
    case TRACK_BLOCKING:
    case TRACK_UNBOUNDED:
        return band(on, at, kind == TRACK_UNBOUNDED);
    case TRACK_SECTION:
        return lid(on, at, ink);
    case TRACK_BOOST:
        return step_up(on, at);
    case TRACK_HOLDER:
    case TRACK_COUNT: // paler than in a task's bar, so that it is not taken for running
        return outlined(on, at, colour_mix(colours->paper, ink, colours->tint),
                        colour_mix(ink, colours->on_lock, 0.35));
    default:
        shapes_fill(on->drawn, at, ink);
        return ink;
    }
}

void looks_stripe(sheet *on, box at, colour ink)
{
    int line = sheet_px(on, 1);
    shapes_fill(on->drawn, (box){at.x, at.y - line, at.width, at.height + line},
                on->colours->outline);
    shapes_fill(on->drawn, (box){at.x + line, at.y, at.width - 2 * line, at.height - line}, ink);
    sheet_use(on, TRACK_HOLD);
}

colour looks_share(const sheet *on, track_kind kind)
{
    const theme *colours = on->colours;
    if (kind == TRACK_RUNNING)
        return colours->running;
    return kind == TRACK_READY ? colour_mix(colours->ready, colours->running, 0.25)
                               : colour_mix(colours->paper, colours->faint_ink, 0.2);
}

static box around(int x, int y, int width, int height)
{
    return (box){x - width / 2, y - height / 2, width, height};
}

static box square(sheet *on, int x, int y)
{
    int side = int_max(3, on->sizes.symbol / 2), rim = sheet_px(on, 1);
    box at = around(x, y, side, side);
    shapes_fill(on->drawn, box_inset(at, -rim, -rim), on->colours->paper);
    shapes_fill(on->drawn, at, on->colours->ink);
    return at;
}

box looks_mark(sheet *on, track_kind kind, int x, int y)
{
    static const struct {
        symbol form;
        int tenths; // of the lane's size for symbols
        bool is_alarm;
    } forms[TRACK_KINDS] = {

        [TRACK_TAKE] = {SYMBOL_DOT, 6, false},
        [TRACK_GIVE] = {SYMBOL_RING, 7, false},
        [TRACK_REFUSED] = {SYMBOL_CROSS, 6, false},
        [TRACK_TIMEOUT] = {SYMBOL_CLOCK, 10, false},
        [TRACK_KILLED] = {SYMBOL_CROSSED_DISC, 10, false},
        [TRACK_RESET] = {SYMBOL_LEFT, 7, false},
        [TRACK_LOST] = {SYMBOL_CROSS, 10, true},
        [TRACK_NOTE] = {SYMBOL_DIAMOND, 6, false},
        [TRACK_LOST_UPDATE] = {SYMBOL_DIAMOND, 10, true},
        [TRACK_MISS] = {SYMBOL_CROSSED_DISC, 10, true},
        [TRACK_DEADLOCK] = {SYMBOL_BARRED_DISC, 10, true},
        [TRACK_FAULT] = {SYMBOL_WARNING, 10, true},
    };
    sheet_use(on, (int)kind);
    if (kind == TRACK_COMPLETE)
        return square(on, x, y);
    int side = int_max(3, on->sizes.symbol * forms[kind].tenths / 10);
    box at = around(x, y, side, side);
    shapes_symbol(on->drawn, at, forms[kind].form,
                  forms[kind].is_alarm ? on->colours->danger : on->colours->ink,
                  on->colours->paper);
    return at;
}

box looks_arrow(sheet *on, track_kind kind, int x, int from_y, int to_y)
{
    const theme *colours = on->colours;
    colour ink = kind == TRACK_BOOST_ARROW                       ? colours->boost
                 : kind == TRACK_DEADLOCK || kind == TRACK_STUCK ? colours->danger
                 : kind == TRACK_WAKE_ARROW                      ? colours->accent
                                                                 : colours->ink;
    int thickness = sheet_px(on, on->sizes.is_roomy ? 2 : 1);
    int head =
        int_max(1, on->sizes.symbol * (kind == TRACK_WAKE_ARROW ? 4 : 3) / 10) * 2 + thickness % 2;
    bool is_down = to_y > from_y;
    box line = {x - thickness / 2, is_down ? from_y : to_y + head / 2, thickness,
                abs(to_y - from_y) - head / 2};
    box seen = box_intersect(line, (box){line.x, on->view->area.y, thickness, 1 << 24});
    if (kind == TRACK_BOOST_ARROW)
        shapes_pattern(on->drawn, seen, PATTERN_LEVEL, sheet_px(on, 7), ink, colours->boost_paper);
    else
        shapes_fill(on->drawn, seen, ink);
    symbol form = kind == TRACK_DEADLINE ? SYMBOL_OPEN_DOWN : is_down ? SYMBOL_DOWN : SYMBOL_UP;
    if (kind == TRACK_WAKE_ARROW)
        form = is_down ? SYMBOL_CHEVRON_DOWN : SYMBOL_CHEVRON_UP;
    shapes_symbol(on->drawn, (box){x - head / 2, is_down ? to_y - head : to_y, head, head}, form,
                  ink, kind == TRACK_DEADLINE ? colours->paper : ink);
    sheet_use(on, (int)kind);
    return line;
}

void looks_difference(sheet *on, int x, int y)
{
    int side = sheet_px(on, 7) * 2;
    shapes_symbol(on->drawn, around(x, y, side, side), SYMBOL_DIAMOND, on->colours->accent,
                  on->colours->panel);
    sheet_use(on, USED_DIFFERENCE);
}
