// Marks the job in focus, and the stretches of one of its parts.
#include "sim/tools/explain/explain.h"
#include "viz/layout/breakdown.h"
#include "viz/layout/parts.h"

static const job_episode *episode_of(const sheet *on)
{
    return on->view->hides_after_cursor ? NULL : on->view->episode;
}

static bool start_walk(const sheet *on, strip *in, track_walk *walk)
{
    const job_episode *episode = episode_of(on);
    const layout_row *spot = episode ? layout_find_row(on->out, episode->run, episode->lane) : NULL;
    if (!spot || on->view->episode_part == NONE)
        return false;
    *in = sheet_strip(on, spot);
    *walk = sheet_walk(on, in, TRACK_RUNNING, sheet_px(on, 3));
    walk->over = &episode->parts.items[on->view->episode_part].stretches;
    return true;
}

void highlight_draw_columns(sheet *on)
{
    strip in;
    track_walk walk;
    if (!start_walk(on, &in, &walk))
        return;
    box rows = layout_run_box(on->out, in.spot->run);
    colour paper = colour_mix(on->colours->paper, on->colours->accent, 0.16);
    for (track_piece piece; track_next(&walk, &piece);)
        shapes_fill(on->drawn, sheet_between(on, rows, piece.from_ns, piece.to_ns), paper);
}

static void outline(sheet *on, const layout_row *spot, const track_piece *piece)
{
    int line = sheet_px(on, 2);
    if (!spot || !sheet_in_sight(on, spot->at))
        return;
    box at = sheet_between(on, spot->bar, piece->from_ns, piece->to_ns);
    shapes_fill(on->drawn, (box){at.x, at.y - line, at.width, line}, on->colours->accent);
    shapes_fill(on->drawn, (box){at.x, box_bottom(at), at.width, line}, on->colours->accent);
}

// On the job's own bar, and on that of whoever runs in its place.
void highlight_draw_edges(sheet *on)
{
    strip in;
    track_walk walk;
    if (!start_walk(on, &in, &walk))
        return;
    cause_kind kind = on->view->episode->parts.items[on->view->episode_part].kind;
    for (track_piece piece; track_next(&walk, &piece);) {
        outline(on, in.spot, &piece);
        int32_t runs = piece.first->what;
        if (runs != NONE && piece.count == 1 && explain_runner_matters(kind))
            outline(on, layout_find_row(on->out, in.spot->run, in.line->actor_lanes.items[runs]),
                    &piece);
    }
}

int highlight_draw_breakdown(sheet *on, int top, bool draws)
{
    shapes unseen = {0};
    int gap = sheet_px(on, 16);
    breakdown told = {.episode = on->view->episode,
                      .marked_part = on->view->episode_part,
                      .colours = on->colours,
                      .scale = on->view->scale,
                      .letters = on->letters,
                      .out = draws ? on->drawn : &unseen};
    int height = breakdown_draw(&told, (box){on->page.x, top + gap, on->page.width, 0});
    shapes_free(&unseen);
    return gap + height;
}
