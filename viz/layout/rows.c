// How tall each lane is, where it stands, and what lies behind it.
#include "viz/layout/parts.h"

typedef struct {
    lane_sizes sizes;
    size_t most_lanes; // for a picture that may be as tall as it likes
    int least_width;   // of the page, for its words to fit
} lane_style;

static const lane_style styles[] = {
    {{17, 7, 7, 13, 16, 4, 15, 13, 11, 10, 12, false}, SIZE_MAX, 0},
    {{19, 19, 10, 15, 22, 6, 19, 14, 12, 11, 14, false}, 30, 0},
    {{24, 24, 18, 19, 32, 22, 26, 15, 14, 12, 16, true}, 12, 0},
    {{30, 30, 22, 22, 40, 27, 32, 18, 16, 14, 19, true}, 6, 1000},
    {{38, 38, 30, 28, 58, 36, 42, 18, 16, 14, 19, true}, 0, 1000},
    {{44, 44, 34, 32, 68, 40, 48, 22, 20, 17, 24, true}, 0, 1400},
};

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
    static const track_kind noted[] = {TRACK_UNBOUNDED, TRACK_TIMEOUT,  TRACK_RESET, TRACK_LOST,
                                       TRACK_MISS,      TRACK_DEADLOCK, TRACK_FAULT};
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

// Counted from the smallest style, in steps between the styles.
static void use_rung(sheet *on, size_t rung)
{
    int part = (int)(rung % STEPS);
    const lane_sizes *a = &styles[rung / STEPS].sizes;
    const lane_sizes *b = &styles[rung / STEPS + (part > 0)].sizes;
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
                             a->is_roomy};
    int64_t height = 0;
    for (size_t i = 0; i < on->shown->runs.count; i++) {
        const timeline *line = on->shown->runs.items[i].line;
        height += heading_run_height(on);
        for (size_t j = 0; j < line->lanes.count; j++)
            height += lane_height(&on->sizes, &line->lanes.items[j]);
    }
    on->lanes_height = height < 1 << 30 ? (int)height : 1 << 30;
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

void rows_place(sheet *on)
{
    const lane_sizes *sizes = &on->sizes;
    box plot = on->out->plot;
    int y = plot.y - on->view->scroll;
    for (size_t i = 0; i < on->shown->runs.count; i++) {
        const timeline *line = on->shown->runs.items[i].line;
        y += heading_run_height(on);
        for (size_t j = 0; j < line->lanes.count && y < 1 << 30; j++) {
            const lane *row = &line->lanes.items[j];
            box at = {on->page.x, y, on->page.width, lane_height(sizes, row)};
            box bar = {plot.x, y + note_height(sizes, row) + rows_boost_height(sizes, row),
                       plot.width, sizes->bar};
            ARRAY_PUSH(on->out->rows, (layout_row){(int32_t)i, (int32_t)j, at, bar});
            y += at.height;
        }
    }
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
    }
}
