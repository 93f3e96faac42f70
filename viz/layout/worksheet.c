#include "viz/layout/worksheet.h"

#include "sim/trace/words.h"
#include "viz/layout/worksheet_grid.h"
#include "viz/model/listing.h"

// At scale 1.
enum {
    MARGIN = 44,
    GAP = 16,
    TEXT = 12,
    TABLE_ROW = 24,
    LEAST_COLUMN = 160,
    LEAST_CODE_COLUMN = 340,
    TALLEST = 1 << 20,
};

typedef enum {
    COLUMN_TASK,
    COLUMN_PRIORITY,
    COLUMN_START,
    COLUMN_PERIOD,
    COLUMN_DEADLINE,
    COLUMN_RESPONSE, // these two are answers
    COLUMN_MISSES,
    COLUMN_COUNT
} table_column;

static const struct {
    const char *heading;
    int percent;
} columns[] = {{"Task", 22},     {"Priority", 10},       {"Start", 11},      {"Period", 11},
               {"Deadline", 12}, {"Worst response", 18}, {"Missed jobs", 16}};

static const timeline *line_of(const sheet *on)
{
    return on->shown->runs.items[0].line;
}

// Returns its height, and empties `words`.
static int write_words(sheet *on, box room, text *words, font face)
{
    room.height = TALLEST;
    int height = fonts_add_paragraph(on->letters, on->drawn, room, text_chars(words), face,
                                     on->colours->ink);
    text_clear(words);
    return height;
}

static void add_rules(text *out, const sheet *on)
{
    const declarations *decls = line_of(on)->decls;
    // When a run ends by itself is a part of the answer.
    if (on->view->from_ns == 0 && on->view->to_ns >= line_of(on)->end_ns &&
        end_is_at_rest(line_of(on)->figures->end))
        text_add(out, "Draw the whole run");
    else
        text_printf(out, "Draw the run from %s to %s", TIME_TEXT(on->view->from_ns),
                    TIME_TEXT(on->view->to_ns));
    text_printf(out, ", and complete the table. Rules: %s; a %s number is a higher priority",
                on->shown->runs.items[0].kernel, decls->smallest_is_urgent ? "smaller" : "larger");
    if (decls->slice_ticks)
        text_printf(out, "; equal priorities take turns of %s",
                    TIME_TEXT(decls->slice_ticks * decls->tick_ns));
    text_printf(out, "; the tick is %s.", TIME_TEXT(decls->tick_ns));
}

// The scenario's description is left out, since it often tells the outcome.
static int draw_heading(sheet *on, bool has_answers)
{
    box room = on->page;
    int corner = int_min(sheet_px(on, 220), room.width / 3);
    text words = {0};
    text_add(&words, on->view->title ? on->view->title : on->shown->runs.items[0].title);
    int height = write_words(on, (box){room.x, room.y, room.width - corner - sheet_px(on, GAP), 0},
                             &words, sheet_font(on, 20, true));
    font face = sheet_font(on, 14, has_answers);
    box name = {box_right(room) - corner, room.y + sheet_px(on, 6), corner, 0};
    int used = fonts_add_line(on->letters, on->drawn, name, has_answers ? "Answers" : "Name:", face,
                              on->colours->ink);
    if (!has_answers)
        shapes_fill(
            on->drawn,
            (box){name.x + used, name.y + font_height(face), corner - used, sheet_px(on, 1)},
            on->colours->ink);
    room.y += height + sheet_px(on, 8);
    add_rules(&words, on);
    room.y += write_words(on, room, &words, sheet_font(on, TEXT, false));
    text_free(&words);
    return room.y + sheet_px(on, GAP);
}

// Of the jobs that the grid shows whole.
static void add_response(text *out, const sheet *on, const job_list *jobs)
{
    int64_t worst_ns = NONE;
    bool has_open = false;
    for (size_t i = job_list_seek(jobs, on->view->from_ns); i < jobs->all.count; i++) {
        const listed_job *job = &jobs->all.items[i];
        if (job->is_finished && job_end_ns(job) <= on->view->to_ns)
            worst_ns = int64_max(worst_ns, job->response_ns);
        else
            has_open |= job->release_ns < on->view->to_ns;
    }
    text_add(out, worst_ns != NONE ? TIME_TEXT(worst_ns) : has_open ? "unfinished" : "no job");
}

static void add_time(text *out, int64_t time_ns, bool is_given)
{
    text_add(out, is_given ? TIME_TEXT(time_ns) : "-");
}

static void add_cell(text *out, const sheet *on, const lane *row, table_column column)
{
    const declared_actor *task = &line_of(on)->decls->actors.items[row->actor];
    const scenario *plan = source_scenario(line_of(on)->from);
    if (column == COLUMN_TASK)
        text_add(out, task->name);
    else if (column == COLUMN_PRIORITY)
        text_printf(out, "%d", task->priority);
    else if (column == COLUMN_START)
        add_time(out, plan ? plan->tasks.items[row->actor].start_ns : 0, plan != NULL);
    else if (column == COLUMN_PERIOD)
        add_time(out, task->period_ns, task->period_ns);
    else if (column == COLUMN_DEADLINE)
        add_time(out, task->deadline_ns, task->deadline_ns);
    else if (column == COLUMN_RESPONSE)
        add_response(out, on, &row->jobs);
    else
        text_printf(out, "%zu",
                    track_count(&row->tracks[TRACK_MISS], on->view->from_ns, on->view->to_ns));
}

// With no `row` it is the headings.
static int draw_table_row(sheet *on, const lane *row, int top, bool has_answers)
{
    int line = sheet_px(on, 1), height = sheet_px(on, TABLE_ROW), percent = 0;
    text words = {0};
    for (table_column column = 0; column < COLUMN_COUNT; column++) {
        box cell = {on->page.x + on->page.width * percent / 100, top, 0, height + line};
        percent += columns[column].percent;
        cell.width = on->page.x + on->page.width * percent / 100 - cell.x + line;
        shapes_frame(on->drawn, cell, line, on->colours->outline);
        bool is_answer = column >= COLUMN_RESPONSE;
        text_clear(&words);
        if (!row)
            text_add(&words, columns[column].heading);
        else if (has_answers || !is_answer)
            add_cell(&words, on, row, column);
        font face = sheet_font(on, TEXT, !row || is_answer);
        fonts_add_line(on->letters, on->drawn,
                       box_inset(cell, 6 * line, (cell.height - font_height(face)) / 2),
                       text_chars(&words), face, on->colours->ink);
    }
    text_free(&words);
    return top + height;
}

static int draw_table(sheet *on, int top, bool has_answers)
{
    const timeline *line = line_of(on);
    top = draw_table_row(on, NULL, top, has_answers);
    for (size_t i = 0; i < line->actor_lanes.count; i++)
        if (!line->decls->actors.items[line->lanes.items[i].actor].is_interrupt)
            top = draw_table_row(on, &line->lanes.items[i], top, has_answers);
    return top + sheet_px(on, 10);
}

static void add_semaphore(text *out, const declarations *decls, const declared_semaphore *each)
{
    text_printf(out, "%s: %s", each->name, object_kind_words[each->kind]);
    if (!semaphore_kind_is_mutex(each->kind))
        text_printf(out, ", starts at %d", each->initial);
    if (each->kind == SEMAPHORE_COUNTING && each->limit < UINT16_MAX)
        text_printf(out, ", at most %d", each->limit);
    if (each->is_fifo)
        text_add(out, ", first come first served");
    if (each->has_ceiling && kernel_minds_ceilings(decls->kernel, decls->protocol))
        text_printf(out, ", ceiling %d", each->ceiling);
    text_add(out, ".    ");
}

static int draw_semaphores(sheet *on, int top)
{
    const declarations *decls = line_of(on)->decls;
    text words = {0};
    for (size_t i = 0; i < decls->semaphores.count; i++)
        add_semaphore(&words, decls, &decls->semaphores.items[i]);
    top += write_words(on, (box){on->page.x, top, on->page.width, 0}, &words,
                       sheet_font(on, TEXT, false));
    text_free(&words);
    return top + sheet_px(on, 12);
}

// Returns its bottom.
static int draw_program(sheet *on, const listing *programs, int32_t actor, box room)
{
    const declared_actor *declared = &line_of(on)->decls->actors.items[actor];
    font face = sheet_font(on, programs->is_code ? 10 : TEXT, false);
    text words = {0};
    text_add(&words, declared->name);
    room.y += write_words(on, room, &words, sheet_font(on, TEXT, true));
    if (declared->is_interrupt)
        listing_add_timing(&words, line_of(on), actor);
    room.y += write_words(on, room, &words, sheet_font(on, 11, false));
    shapes_fill(on->drawn, (box){room.x, room.y + sheet_px(on, 1), room.width, sheet_px(on, 1)},
                on->colours->outline);
    room.y += sheet_px(on, 5);
    const listing_lines *lines = &programs->actors.items[actor];
    for (size_t i = 0; i < lines->count; i++) {
        int indent = int_min(lines->items[i].depth * sheet_px(on, programs->is_code ? 3 : 12),
                             room.width / 2);
        text_add(&words, lines->items[i].words);
        room.y +=
            write_words(on, (box){room.x + indent, room.y, room.width - indent, 0}, &words, face);
    }
    text_free(&words);
    return room.y;
}

static int draw_programs(sheet *on, int top)
{
    const timeline *line = line_of(on);
    listing programs = listing_of(line);
    int gap = sheet_px(on, GAP), bottom = top, placed = 0;
    int least = sheet_px(on, programs.is_code ? LEAST_CODE_COLUMN : LEAST_COLUMN);
    int across =
        int_max(int_min((on->page.width + gap) / (least + gap), (int)programs.actors.count), 1);
    int pitch = (on->page.width + gap) / across;
    for (size_t i = 0; i < programs.actors.count; i++) {
        int32_t actor = line->lanes.items[i].actor;
        if (programs.is_code && !programs.actors.items[actor].count)
            continue;
        top = placed % across ? top : bottom;
        box room = {on->page.x + placed++ % across * pitch, top, pitch - gap, 0};
        bottom = int_max(bottom, draw_program(on, &programs, actor, room) + gap);
    }
    listing_free(&programs);
    return bottom;
}

// Draws all that stands above the grid, and chooses the grid that fits below `*top`.
static worksheet_grid draw_givens(sheet *on, box page, bool has_answers, int *top)
{
    shapes_clear(on->drawn);
    shapes_fill(on->drawn, page, on->colours->paper);
    *top = draw_table(on, draw_heading(on, has_answers), has_answers);
    *top = draw_programs(on, draw_semaphores(on, *top));
    return worksheet_grid_choose(on, box_bottom(on->page) - *top);
}

static bool has_first_jobs(const timeline *line, int64_t to_ns)
{
    bool has_any = false;
    for (size_t i = 0; i < line->lanes.count; i++) {
        const job_list *jobs = &line->lanes.items[i].jobs;
        if (jobs->all.count && job_end_ns(&jobs->all.items[0]) > to_ns)
            return false;
        has_any |= jobs->all.count > 0;
    }
    return has_any;
}

box worksheet_build(shapes *out, const document *shown, const layout_view *view,
                    worksheet_wishes wishes, fonts *letters, diagnostics *problems)
{
    layout_tell_names(shown, view->title, letters);
    layout_view part = *view;
    sheet on = {
        .drawn = out, .shown = shown, .view = &part, .colours = view->colours, .letters = letters};
    box page = {0, 0, view->area.width, view->area.width * 297 / 210};
    int margin = sheet_px(&on, MARGIN), top = 0;
    on.page = box_inset(page, margin, margin);
    worksheet_grid grid = draw_givens(&on, page, wishes.has_answers, &top);
    if (!grid.is_exact && wishes.may_end_early && has_first_jobs(line_of(&on), grid.exact_to_ns)) {
        part.to_ns = grid.exact_to_ns;
        grid = draw_givens(&on, page, wishes.has_answers, &top);
    }
    int bottom = worksheet_grid_draw(&on, &grid, top, wishes.has_answers) + margin;
    if (!grid.is_exact)
        diagnostics_warning(problems, NULL, (place){0},
                            "a cell of the grid is %s, and some events fall between its lines; a "
                            "shorter part, with --to, gets finer cells",
                            TIME_TEXT(grid.cell_ns));
    if (bottom > page.height)
        diagnostics_warning(problems, NULL, (place){0},
                            "the page is longer than A4, so a printer will shrink it; a larger "
                            "--width keeps the shape of A4");
    page.height = int_max(page.height, bottom);
    out->list.items[0].at = page;
    return page;
}
