#include "viz/layout/worksheet_grid.h"

// At scale 1.
enum {
    NAMES_WIDTH = 96,
    AXIS_HEIGHT = 20,
    ROW_HEIGHT = 40,
    BAR_HEIGHT = 22,
    SEMAPHORE_HEIGHT = 26,
    BAND_GAP = 14,
    KEY_HEIGHT = 50,
    LEAST_CELL_WIDTH = 15,
};

enum {
    WIDE_COLUMNS = 20 // in a band, while there is room for more bands
};

// One lane in one band.
typedef struct {
    sheet *on;
    const timeline *line;
    const lane *row;
    box at, bar;
    int64_t from_ns, to_ns;
} grid_row;

static const timeline *line_of(const sheet *on)
{
    return on->shown->runs.items[0].line;
}

static int row_height(const sheet *on, const lane *row)
{
    return sheet_px(on, row->actor == NONE ? SEMAPHORE_HEIGHT : ROW_HEIGHT);
}

static int band_height(const sheet *on)
{
    const timeline *line = line_of(on);
    int height = sheet_px(on, AXIS_HEIGHT) + sheet_px(on, BAND_GAP);
    for (size_t i = 0; i < line->order.count; i++)
        height += row_height(on, &line->lanes.items[line->order.items[i]]);
    return height;
}

static int64_t common_divisor(int64_t a, int64_t b)
{
    return b ? common_divisor(b, a % b) : a;
}

static int64_t divide_up(int64_t amount, int64_t by)
{
    return (amount + by - 1) / by;
}

// The longest cell on whose lines all events fall. It is at most a tick.
static int64_t exact_cell_ns(const sheet *on)
{
    const timeline *line = line_of(on);
    int64_t cell_ns = common_divisor(line->decls->tick_ns, on->view->from_ns);
    for (size_t i = 0; i < line->events.count; i++) {
        int64_t t_ns = line->events.items[i].t_ns;
        if (t_ns >= on->view->from_ns && t_ns < on->view->to_ns)
            cell_ns = common_divisor(cell_ns, t_ns);
    }
    return cell_ns;
}

static bool is_on_lines(const sheet *on, int64_t cell_ns)
{
    const timeline *line = line_of(on);
    for (size_t i = 0; i < line->events.count; i++) {
        int64_t t_ns = line->events.items[i].t_ns;
        if (t_ns >= on->view->from_ns && t_ns < on->view->to_ns &&
            (t_ns - on->view->from_ns) % cell_ns)
            return false;
    }
    return true;
}

// The least of 1, 2, 5, 10 and so on that is at least that.
static int64_t round_up(int64_t least)
{
    int64_t power = 1;
    while (power * 5 < least)
        power *= 10;
    return power >= least ? power : power * 2 >= least ? power * 2 : power * 5;
}

// Cells between the darker lines, so that those fall on round times.
static int group_of(int64_t cell_ns)
{
    while (cell_ns % 10 == 0)
        cell_ns /= 10;
    return cell_ns % 5 == 0 ? 4 : 5;
}

worksheet_grid worksheet_grid_choose(const sheet *on, int height)
{
    int64_t length_ns = on->view->to_ns - on->view->from_ns;
    int across = (on->page.width - sheet_px(on, NAMES_WIDTH)) / sheet_px(on, LEAST_CELL_WIDTH);
    across = int_max(across / WIDE_COLUMNS, 1) * WIDE_COLUMNS;
    int most_bands = int_max((height - sheet_px(on, KEY_HEIGHT)) / band_height(on), 1);
    int64_t least_ns = divide_up(length_ns, (int64_t)across * most_bands),
            cell_ns = exact_cell_ns(on);
    int64_t exact_to_ns = on->view->from_ns + int64_min(cell_ns, least_ns) * across * most_bands;
    if (cell_ns < least_ns)
        cell_ns = round_up(least_ns);
    int64_t cells = divide_up(length_ns, cell_ns);
    int64_t bands = int64_min(divide_up(cells, WIDE_COLUMNS), most_bands);
    int group = group_of(cell_ns);
    return (worksheet_grid){.from_ns = on->view->from_ns,
                            .cell_ns = cell_ns,
                            .columns = (int)divide_up(cells, bands * group) * group,
                            .bands = (int)bands,
                            .exact_to_ns = exact_to_ns,
                            .is_exact = is_on_lines(on, cell_ns)};
}

static int x_of(const grid_row *in, int64_t t_ns)
{
    double share = (double)(t_ns - in->from_ns) / (double)(in->to_ns - in->from_ns);
    return in->at.x + (int)(share * in->at.width + 0.5);
}

// Returns the colour that is under a label there.
static colour draw_span(sheet *on, track_kind kind, box at)
{
    const theme *colours = on->colours;
    int line = sheet_px(on, 1);
    if (kind == TRACK_RUNNING) {
        shapes_fill(on->drawn, at, colours->running);
        return colours->running;
    }
    if (kind == TRACK_READY || kind == TRACK_SLEEPING) {
        box stroke = {at.x, at.y + at.height / 2 - line, at.width, 3 * line};
        if (kind == TRACK_READY)
            shapes_fill(on->drawn, stroke, colours->ink);
        else
            shapes_pattern(on->drawn, stroke, PATTERN_UPRIGHT, sheet_px(on, 6), colours->ink,
                           colours->paper);
        return colours->paper;
    }
    if (kind == TRACK_BLOCKED || kind == TRACK_STUCK || kind == TRACK_DEADLOCKED)
        shapes_pattern(on->drawn, at, kind == TRACK_BLOCKED ? PATTERN_HATCH : PATTERN_CROSS,
                       sheet_px(on, 6), colours->ink, colours->paper);
    else
        shapes_fill(on->drawn, at, colours->paper);
    shapes_frame(on->drawn, (box){at.x, at.y, at.width + line, at.height}, line, colours->ink);
    return colours->paper;
}

static void add_label(text *out, const declarations *decls, track_kind kind, const span *of)
{
    bool is_wait = kind == TRACK_BLOCKED || kind == TRACK_STUCK || kind == TRACK_DEADLOCKED;
    if (is_wait && of->what != NONE)
        text_add(out, name_of_semaphore(decls, of->what));
    else if (kind == TRACK_HOLDER)
        text_printf(out, of->detail > 1 ? "%s +%d" : "%s", name_of_actor(decls, of->what),
                    of->detail - 1);
    else if (kind == TRACK_COUNT)
        text_printf(out, "%d", of->what);
    else if (kind == TRACK_BOOST)
        text_printf(out, "P%d", of->what);
}

static void draw_label(sheet *on, box at, const char *words, colour paper)
{
    font face = sheet_font(on, 11, false);
    text fitted = {0};
    int width = fonts_fit(on->letters, words, face, at.width - sheet_px(on, 3), &fitted);
    box room = {at.x + (at.width - width + 1) / 2, at.y + (at.height - font_height(face)) / 2,
                width, font_height(face)};
    if (width > 0) {
        shapes_fill(on->drawn, box_intersect(box_inset(room, -1, 0), box_inset(at, 1, 1)), paper);
        shapes_text(on->drawn, room, text_chars(&fitted), face, on->colours->ink);
    }
    text_free(&fitted);
}

static void draw_track(const grid_row *in, track_kind kind, box band)
{
    int64_t to_ns = int64_min(in->to_ns, in->on->view->to_ns);
    track_walk walk = {&in->row->tracks[kind],
                       in->from_ns,
                       to_ns,
                       (in->to_ns - in->from_ns) / in->at.width + 1,
                       INT32_MAX,
                       0};
    text words = {0};
    for (track_piece piece; track_next(&walk, &piece);) {
        if (piece.to_ns == piece.from_ns)
            continue;
        // What outlasts the run's last event lasts forever.
        if (piece.to_ns > in->line->end_ns)
            piece.to_ns = in->to_ns;
        box at = {x_of(in, piece.from_ns), band.y, 0, band.height};
        at.width = int_max(x_of(in, piece.to_ns) - at.x, 1);
        colour paper = draw_span(in->on, kind, at);
        text_clear(&words);
        add_label(&words, in->line->decls, kind, piece.first);
        draw_label(in->on, at, text_chars(&words), paper);
    }
    text_free(&words);
}

static void draw_mark(sheet *on, track_kind kind, int x, box row)
{
    const theme *colours = on->colours;
    int half = sheet_px(on, kind == TRACK_MISS ? 7 : 4), line = sheet_px(on, 1);
    box head = {x - half, row.y + 2 * line, 2 * half + line, 2 * half + line};
    if (kind == TRACK_RELEASE)
        shapes_fill(on->drawn, (box){x, head.y + half, 2 * line, box_bottom(row) - head.y - half},
                    colours->ink);
    if (kind == TRACK_DEADLINE) {
        shapes_fill(on->drawn, (box){x, head.y, 2 * line, row.height - 2 * half}, colours->ink);
        head.y = box_bottom(row) - head.height;
    }
    shapes_symbol(on->drawn, head,
                  kind == TRACK_RELEASE ? SYMBOL_UP
                  : kind == TRACK_MISS  ? SYMBOL_CROSS
                                        : SYMBOL_OPEN_DOWN,
                  colours->ink, colours->paper);
}

// Marks that would touch are left out, but for the first.
static void draw_marks(const grid_row *in, track_kind kind, size_t most)
{
    const track *marks = &in->row->tracks[kind];
    int last_x = INT32_MIN;
    for (size_t i = track_seek(marks, 0, in->from_ns); i < marks->spans.count && i < most; i++) {
        int64_t t_ns = marks->spans.items[i].from_ns;
        bool is_at_edge = t_ns == in->to_ns && kind == TRACK_RELEASE;
        if (t_ns > in->to_ns || is_at_edge ||
            (t_ns > in->on->view->to_ns && kind != TRACK_DEADLINE))
            break;
        bool is_in_band_before = t_ns == in->from_ns && kind != TRACK_RELEASE;
        if (!is_in_band_before && x_of(in, t_ns) > last_x + sheet_px(in->on, 4))
            draw_mark(in->on, kind, last_x = x_of(in, t_ns), in->at);
    }
}

// When a task with no period is released again is for the student to find.
static size_t given_releases(const grid_row *in)
{
    const declared_actor *actor = &in->line->decls->actors.items[in->row->actor];
    if (actor->is_interrupt || actor->period_ns)
        return SIZE_MAX;
    return !actor->begins_with_wait && in->line->begin_ns == 0;
}

static void fill_row(const grid_row *in, bool has_answers)
{
    static const track_kind states[] = {TRACK_READY, TRACK_SLEEPING,   TRACK_BLOCKED,
                                        TRACK_STUCK, TRACK_DEADLOCKED, TRACK_RUNNING};
    if (in->row->actor == NONE) {
        bool is_lock = in->line->decls->semaphores.items[in->row->semaphore].is_lock;
        if (has_answers)
            draw_track(in, is_lock ? TRACK_HOLDER : TRACK_COUNT,
                       box_inset(in->at, 0, sheet_px(in->on, 4)));
        return;
    }
    for (size_t i = 0; has_answers && i < COUNT_OF(states); i++)
        draw_track(in, states[i], in->bar);
    int top = in->at.y + sheet_px(in->on, 3);
    if (has_answers)
        draw_track(in, TRACK_BOOST, (box){0, top, 0, in->bar.y - top});
    size_t most = has_answers ? SIZE_MAX : given_releases(in);
    draw_marks(in, TRACK_RELEASE, most);
    draw_marks(in, TRACK_DEADLINE, most);
    draw_marks(in, TRACK_MISS, has_answers ? SIZE_MAX : 0);
}

// The numbers are in the unit that the cell is told in, which stands before them.
static void draw_axis(const grid_row *in, const worksheet_grid *grid, int top, int bottom)
{
    static const char *const units[] = {"ns", "us", "ms", "s"};
    sheet *on = in->on;
    int64_t unit_ns = 1;
    size_t unit = 0;
    for (; unit + 1 < COUNT_OF(units) && grid->cell_ns * 10 >= unit_ns * 1000; unit++)
        unit_ns *= 1000;
    font face = sheet_font(on, 11, false);
    text words = {0};
    text_printf(&words, "time in %s", units[unit]);
    fonts_add_line(on->letters, on->drawn,
                   (box){on->page.x, top, sheet_px(on, NAMES_WIDTH - 16), 0}, words.chars, face,
                   on->colours->faint_ink);
    int ruled = top + sheet_px(on, AXIS_HEIGHT), every = 1, group = group_of(grid->cell_ns);
    for (int column = grid->columns; column >= 0; column--) {
        int64_t t_ns = in->from_ns + column * grid->cell_ns;
        int x = x_of(in, t_ns);
        shapes_fill(on->drawn, (box){x, ruled, sheet_px(on, 1), bottom - ruled},
                    column % group ? on->colours->rule : on->colours->outline);
        text_clear(&words);
        text_printf(&words, "%.12g", (double)t_ns / (double)unit_ns);
        box at = fonts_box(on->letters, words.chars, face, x, top + sheet_px(on, 3));
        if (column == grid->columns && (at.width + sheet_px(on, 16)) * grid->columns > in->at.width)
            every = group;
        at.x -= at.width / 2;
        if (column % every == 0)
            shapes_text(on->drawn, at, words.chars, face, on->colours->ink);
    }
    text_free(&words);
}

static void draw_band(sheet *on, const worksheet_grid *grid, int band, int top, bool has_answers)
{
    int names = sheet_px(on, NAMES_WIDTH), line = sheet_px(on, 1);
    int64_t length_ns = grid->columns * grid->cell_ns;
    grid_row in = {
        .on = on,
        .line = line_of(on),
        .at = {on->page.x + names, top + sheet_px(on, AXIS_HEIGHT), on->page.width - names, 0},
        .from_ns = grid->from_ns + band * length_ns,
        .to_ns = grid->from_ns + (band + 1) * length_ns};
    draw_axis(&in, grid, top, top + band_height(on) - sheet_px(on, BAND_GAP));
    shapes_fill(on->drawn, (box){on->page.x, in.at.y, on->page.width, line}, on->colours->ink);
    for (size_t i = 0; i < in.line->order.count; i++, in.at.y += in.at.height) {
        in.row = &in.line->lanes.items[in.line->order.items[i]];
        in.at.height = row_height(on, in.row);
        in.bar =
            (box){0, box_bottom(in.at) - sheet_px(on, BAR_HEIGHT), 0, sheet_px(on, BAR_HEIGHT)};
        shapes_fill(on->drawn, (box){on->page.x, box_bottom(in.at), on->page.width, line},
                    on->colours->ink);
        font face = sheet_font(on, 13, in.row->actor != NONE);
        fonts_add_line(on->letters, on->drawn,
                       (box){on->page.x, in.at.y + (in.at.height - font_height(face)) / 2,
                             names - 8 * line, 0},
                       timeline_lane_name(in.line, in.row), face, on->colours->ink);
        if (in.from_ns < on->view->to_ns)
            fill_row(&in, has_answers);
    }
}

// The same on both pages, so that it tells nothing of what happens.
static int draw_key(sheet *on, int top)
{
    static const struct {
        track_kind kind;
        const char *words;
    } entries[] = {{TRACK_RELEASE, "release"},   {TRACK_DEADLINE, "deadline"},
                   {TRACK_MISS, "missed"},       {TRACK_RUNNING, "running"},
                   {TRACK_READY, "ready"},       {TRACK_BLOCKED, "waiting"},
                   {TRACK_SLEEPING, "sleeping"}, {TRACK_DEADLOCKED, "waiting forever"}};
    font face = sheet_font(on, 11, false);
    box at = {on->page.x, top, 0, sheet_px(on, 18)};
    for (size_t i = 0; i < COUNT_OF(entries); i++) {
        bool is_mark = entries[i].kind >= TRACK_RELEASE;
        at.width = sheet_px(on, is_mark ? 14 : 24);
        if (at.x + at.width + fonts_width(on->letters, entries[i].words, face) >
            box_right(on->page))
            at = (box){on->page.x, box_bottom(at) + sheet_px(on, 4), at.width, at.height};
        if (is_mark)
            draw_mark(on, entries[i].kind, at.x + at.width / 2, at);
        else
            draw_span(on, entries[i].kind, box_inset(at, 0, sheet_px(on, 2)));
        box room = {box_right(at) + sheet_px(on, 5), at.y + sheet_px(on, 2), on->page.width, 0};
        at.x =
            room.x + sheet_px(on, 14) +
            fonts_add_line(on->letters, on->drawn, room, entries[i].words, face, on->colours->ink);
    }
    box room = {on->page.x, box_bottom(at) + sheet_px(on, 6), on->page.width, sheet_px(on, 60)};
    return room.y + fonts_add_paragraph(on->letters, on->drawn, room,
                                        "P3 over a bar is a priority raised to 3. A semaphore's "
                                        "row has its holder, or its count while that is above 0.",
                                        face, on->colours->ink);
}

int worksheet_grid_draw(sheet *on, const worksheet_grid *grid, int top, bool has_answers)
{
    for (int band = 0; band < grid->bands; band++, top += band_height(on))
        draw_band(on, grid, band, top, has_answers);
    return draw_key(on, top);
}
