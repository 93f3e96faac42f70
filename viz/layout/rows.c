// How tall each lane is, where it stands, and what lies behind it.
#include "viz/layout/parts.h"

typedef struct {
    lane_sizes sizes;
    size_t most_lanes; // for a picture that may be as tall as it likes
    int least_width;   // of the page, for its words to fit
} lane_style;

static const lane_style styles[] = {
    {{17, 7, 7, 13, 16, 4, 15, 13, 11, 10, 12, false, false}, SIZE_MAX, 0},
    {{19, 19, 10, 15, 22, 6, 19, 14, 12, 11, 14, false, false}, 30, 0},
    {{24, 24, 18, 19, 32, 22, 26, 15, 14, 12, 16, true, false}, 12, 0},
    {{30, 30, 22, 22, 40, 27, 32, 18, 16, 14, 19, true, false}, 6, 1000},
    {{38, 38, 30, 28, 58, 36, 42, 18, 16, 14, 19, true, false}, 0, 1000},
    {{44, 44, 34, 32, 68, 40, 48, 22, 20, 17, 24, true, false}, 0, 1400},
};

static const lane_sizes tight = {5, 3, 2, 9, 13, 2, 5, 11, 10, 9, 10, false, true};

enum {
    STEPS = 6 // from one style to the next, for lanes that must fill a given height
};

static bool has(const lane *row, track_kind kind)
{
    return row->tracks[kind].spans.count > 0;
}

int rows_boost_height(const lane_sizes *sizes, const lane *row)
{
    return has(row, TRACK_BOOST) || has(row, TRACK_BASE) ? sizes->boost : 0;
}

static int note_height(const lane_sizes *sizes, const lane *row)
{
    static const track_kind noted[] = {TRACK_UNBOUNDED, TRACK_TIMEOUT, TRACK_RESET,
                                       TRACK_LOST,      TRACK_MISS,    TRACK_DEADLOCK,
                                       TRACK_FAULT,     TRACK_NOTE,    TRACK_LOST_UPDATE};
    for (size_t i = 0; i < COUNT_OF(noted); i++)
        if (has(row, noted[i]))
            return sizes->note;
    if (row->actor == NONE)
        return sizes->bare_note / 2;
    return sizes->is_roomy || has(row, TRACK_BLOCKING) ? sizes->minor_note : sizes->bare_note;
}

static int foot_height(const lane_sizes *sizes, const lane *row)
{
    if (row->actor == NONE)
        return has(row, TRACK_WAITERS) ? sizes->queue : sizes->bare_note / 2;
    return has(row, TRACK_TAKE) || has(row, TRACK_GIVE) || has(row, TRACK_REFUSED)
               ? sizes->foot
               : int_min(sizes->foot, sizes->bare_note / 2);
}

static int lane_height(const lane_sizes *sizes, const lane *row)
{
    return note_height(sizes, row) + rows_boost_height(sizes, row) + sizes->bar +
           foot_height(sizes, row);
}

static int blend(const sheet *on, int small, int large, int part)
{
    return sheet_px(on, small + (double)(large - small) * part / STEPS);
}

static void use_sizes(sheet *on, const lane_sizes *a, const lane_sizes *b, int part)
{
    on->sizes = (lane_sizes){blend(on, a->note, b->note, part),
                             blend(on, a->minor_note, b->minor_note, part),
                             blend(on, a->bare_note, b->bare_note, part),
                             blend(on, a->boost, b->boost, part),
                             blend(on, a->bar, b->bar, part),
                             blend(on, a->foot, b->foot, part),
                             blend(on, a->queue, b->queue, part),
                             blend(on, a->name_size, b->name_size, part),
                             blend(on, a->text_size, b->text_size, part),
                             blend(on, a->small_size, b->small_size, part),
                             blend(on, a->symbol, b->symbol, part),
                             a->is_roomy,
                             a->is_tight};
    int64_t height = 0;
    for (size_t i = 0; i < on->shown->runs.count; i++) {
        const timeline *line = on->shown->runs.items[i].line;
        height += heading_run_height(on);
        for (size_t j = 0; j < line->order.count; j++)
            height += lane_height(&on->sizes, &line->lanes.items[line->order.items[j]]);
    }
    on->lanes_height = height < 1 << 30 ? (int)height : 1 << 30;
}

// Counted from the smallest style, in steps between the styles.
static void use_rung(sheet *on, size_t rung)
{
    int part = (int)(rung % STEPS);
    use_sizes(on, &styles[rung / STEPS].sizes, &styles[rung / STEPS + (part > 0)].sizes, part);
}

bool rows_tighten(sheet *on, int room)
{
    for (int part = STEPS; on->shown->runs.count > 1 && part >= 0; part--) {
        use_sizes(on, &tight, &styles[0].sizes, part);
        if (on->lanes_height <= room)
            return true;
    }
    use_rung(on, 0);
    return false;
}

void rows_choose_sizes(sheet *on, int room)
{
    size_t lanes = document_lane_count(on->shown);
    size_t best = 0;
    for (size_t rung = 1; rung <= (COUNT_OF(styles) - 1) * STEPS; rung++) {
        const lane_style *toward = &styles[(rung + STEPS - 1) / STEPS];
        if (on->view->area.width < (int)(toward->least_width * on->view->scale) ||
            (room == 0 && lanes > toward->most_lanes))
            break;
        use_rung(on, rung);
        if (room > 0 && on->lanes_height > room)
            break;
        best = rung;
    }
    use_rung(on, best);
}

// Returns where the next goes.
static int place_run(sheet *on, int32_t run, int y)
{
    const lane_sizes *sizes = &on->sizes;
    const timeline *line = on->shown->runs.items[run].line;
    layout *out = on->out;
    size_t start = out->row_indexes.count;
    for (size_t i = 0; i < line->lanes.count; i++)
        ARRAY_PUSH(out->row_indexes, NONE);
    ARRAY_PUSH(out->run_starts, (int32_t)out->row_indexes.count);
    for (size_t i = 0; i < line->order.count && y < 1 << 30; i++) {
        int32_t index = line->order.items[i];
        const lane *row = &line->lanes.items[index];
        box at = {on->page.x, y, on->page.width, lane_height(sizes, row)};
        box bar = {out->plot.x, y + note_height(sizes, row) + rows_boost_height(sizes, row),
                   out->plot.width, sizes->bar};
        out->row_indexes.items[start + (size_t)index] = (int32_t)out->rows.count;
        ARRAY_PUSH(out->rows, (layout_row){run, index, at, bar});
        y += at.height;
    }
    return y;
}

static void shift_rows(layout_row *first, const layout_row *end, int by)
{
    for (; first < end; first++) {
        first->at.y += by;
        first->bar.y += by;
    }
}

// Pinned lanes stay at the top, and the others scroll out of sight above them, a lane at a time.
static void hold_pinned(layout *out, size_t pinned)
{
    layout_row *rows = out->rows.items, *end = rows + out->rows.count, *loose = rows + pinned;
    if (loose >= end || loose->at.y - rows->at.y > out->plot.height * 2 / 3)
        return;
    shift_rows(rows, loose, out->view.scroll);
    int bottom = box_bottom(loose[-1].at);
    layout_row *seen = loose;
    while (seen + 1 < end && seen->at.y < bottom)
        seen++;
    int seen_y = seen->at.y;
    shift_rows(loose, seen, out->plot.y - seen_y);
    shift_rows(seen, end, bottom - seen_y);
}

void rows_place(sheet *on)
{
    int y = on->out->plot.y - on->view->scroll;
    on->out->run_heading_height = heading_run_height(on);
    ARRAY_PUSH(on->out->run_starts, 0);
    for (int32_t run = 0; (size_t)run < on->shown->runs.count; run++)
        y = place_run(on, run, y + heading_run_height(on));
    size_t pinned = on->shown->runs.items[0].line->pinned_count;
    if (on->shown->runs.count == 1 && pinned)
        hold_pinned(on->out, pinned);
}

colour rows_paper(const sheet *on, const layout_row *spot)
{
    if (spot->run == on->view->selected_run && spot->lane == on->view->selected_lane)
        return on->colours->selection;
    bool is_actor = on->shown->runs.items[spot->run].line->lanes.items[spot->lane].actor != NONE;
    return is_actor ? on->colours->paper : on->colours->panel;
}

void rows_draw_backgrounds(sheet *on)
{
    int line = sheet_px(on, 1);
    for (size_t i = 0; i < on->out->rows.count; i++) {
        const layout_row *spot = &on->out->rows.items[i];
        if (!sheet_in_sight(on, spot->at))
            continue;
        if (rows_paper(on, spot) != on->colours->paper)
            shapes_fill(on->drawn, spot->at, rows_paper(on, spot));
        shapes_fill(on->drawn, (box){spot->at.x, box_bottom(spot->at) - line, spot->at.width, line},
                    colour_mix(on->colours->grid, on->colours->rule, 0.5));
        const timeline *run = on->shown->runs.items[spot->run].line;
        if ((size_t)(spot - layout_first_row(on->out, spot->run)) < run->pinned_count)
            shapes_fill(on->drawn, (box){spot->at.x, spot->at.y, 3 * line, spot->at.height},
                        on->colours->outline);
    }
}
