#include "viz/window/panels.h"

#include "viz/window/wording.h"

#include <stdlib.h>

typedef enum {
    ROW_HEADING, // index: which
    ROW_RUNNING,
    ROW_READY,
    ROW_WAIT, // index: an actor
    ROW_SEMAPHORE,
    ROW_ACTOR,
} row_kind;

typedef enum {
    HEADING_KERNEL,
    HEADING_WAITS,
    HEADING_SEMAPHORES,
    HEADING_ACTORS,
} heading;

typedef struct {
    row_kind kind;
    int32_t index;
} row;

typedef struct {
    const pen *with;
    const timeline *line;
    const run_state *state;
    ARRAY(row) rows;
    int name_width, priority_width;
    text words;
} state_list;

enum {
    MOST_MEASURED = 64, // names
    FEW_SEMAPHORES = 6,
};

static void list_kernel(state_list *list)
{
    ARRAY_PUSH(list->rows, (row){ROW_HEADING, HEADING_KERNEL});
    ARRAY_PUSH(list->rows, (row){ROW_RUNNING, list->state->running});
    ARRAY_PUSH(list->rows, (row){ROW_READY, NONE});
}

static void list_semaphores(state_list *list)
{
    if (list->state->semaphores.count)
        ARRAY_PUSH(list->rows, (row){ROW_HEADING, HEADING_SEMAPHORES});
    for (int32_t i = 0; (size_t)i < list->state->semaphores.count; i++)
        ARRAY_PUSH(list->rows, (row){ROW_SEMAPHORE, i});
}

// In the order of the lanes. A C program's tasks are not there until it has made them.
static void list_actors(state_list *list, heading title)
{
    size_t before = list->rows.count;
    for (size_t i = 0; i < list->line->actor_lanes.count; i++) {
        int32_t actor = list->line->lanes.items[i].actor;
        if ((size_t)actor >= list->state->actors.count ||
            (title == HEADING_WAITS && list->state->actors.items[actor].status != STATUS_BLOCKED))
            continue;
        if (list->rows.count == before)
            ARRAY_PUSH(list->rows, (row){ROW_HEADING, (int32_t)title});
        ARRAY_PUSH(list->rows, (row){title == HEADING_WAITS ? ROW_WAIT : ROW_ACTOR, actor});
    }
}

static const char *name_of(const state_list *list, row which)
{
    if (which.kind == ROW_RUNNING || which.kind == ROW_READY)
        return which.kind == ROW_RUNNING ? "Running" : "Ready";
    if (which.kind == ROW_SEMAPHORE)
        return name_of_semaphore(list->state->decls, which.index);
    return name_of_actor(list->state->decls, which.index);
}

static int32_t lane_of(const state_list *list, row which)
{
    if (which.index == NONE)
        return NONE;
    return which.kind == ROW_SEMAPHORE ? list->line->semaphore_lanes.items[which.index]
                                       : list->line->actor_lanes.items[which.index];
}

static const char *words_of(state_list *list, row which)
{
    text *out = &list->words;
    text_clear(out);
    if (which.kind == ROW_RUNNING)
        wording_running(out, list->state);
    else if (which.kind == ROW_READY)
        wording_ready(out, list->state, list->line, list->with->self->view.cursor_event);
    else if (which.kind == ROW_WAIT)
        wording_wait(out, list->state, which.index);
    else if (which.kind == ROW_SEMAPHORE)
        wording_semaphore(out, list->state, which.index);
    else
        wording_actor(out, list->state, which.index);
    return text_chars(out);
}

static colour ink_of(const state_list *list, row which)
{
    const theme *colours = list->with->colours;
    if (which.kind != ROW_ACTOR && which.kind != ROW_WAIT)
        return colours->ink;
    const actor_state *now = &list->state->actors.items[which.index];
    if (now->is_deadlocked)
        return colours->danger;
    bool is_active = now->status == STATUS_READY || now->status == STATUS_BLOCKED;
    return is_active ? colours->ink : colours->faint_ink;
}

static void draw_heading(state_list *list, heading which, box room)
{
    static const char *const titles[] = {"Kernel", "Who waits for whom", "Semaphores",
                                         "Tasks, with priority (base \u2192 current)"};
    text_clear(&list->words);
    text_add(&list->words, titles[which]);
    if (which == HEADING_KERNEL && list->with->self->files.shown->runs.count > 1) {
        text_clear(&list->words);
        text_printf(&list->words, "Run %d: %s", list->with->self->view.cursor_run + 1,
                    viewer_run(list->with->self)->kernel);
    }
    pen_heading(list->with, room, text_chars(&list->words));
}

static void draw_priority(state_list *list, int32_t actor, box at)
{
    const pen *with = list->with;
    const actor_state *now = &list->state->actors.items[actor];
    bool is_raised = now->priority != now->base;
    text shown = {0};
    if (!state_is_task(list->state, actor))
        text_add(&shown, "IRQ");
    else if (is_raised)
        text_printf(&shown, "%d\u2192%d", now->base, now->priority);
    else
        text_printf(&shown, "%d", now->base);
    pen_line(with, at, text_chars(&shown), pen_font(with, PEN_TEXT, is_raised),
             is_raised ? with->colours->boost : with->colours->faint_ink);
    text_free(&shown);
}

static void draw_name(state_list *list, row which, box at)
{
    const pen *with = list->with;
    const theme *colours = with->colours;
    bool is_label = which.kind == ROW_RUNNING || which.kind == ROW_READY;
    bool is_lock =
        which.kind == ROW_SEMAPHORE && list->state->decls->semaphores.items[which.index].is_lock;
    font face = pen_font(with, PEN_TEXT, !is_label);
    text name = {0};
    at.width = fonts_fit_name(with->self->letters, name_of(list, which), face, at.width, &name);
    if (is_lock)
        shapes_fill(with->out, box_inset(at, -pen_px(with, 3), 0),
                    theme_lock(colours, which.index));
    pen_line(with, at, text_chars(&name), face,
             is_lock    ? colours->on_lock
             : is_label ? colours->faint_ink
                        : colours->ink);
    text_free(&name);
}

static box room_for_words(const state_list *list, row which, box room)
{
    int indent = list->name_width + pen_px(list->with, 10);
    if (which.kind == ROW_ACTOR)
        indent += list->priority_width;
    return (box){room.x + indent, room.y, room.width - indent, room.height};
}

static font face_of(const state_list *list, row which)
{
    return pen_font(list->with, PEN_TEXT, which.kind == ROW_RUNNING && which.index != NONE);
}

static int height_of(state_list *list, row which, box room)
{
    const pen *with = list->with;
    font face = face_of(list, which);
    if (which.kind == ROW_HEADING)
        return font_height(pen_font(with, PEN_SMALL_TEXT, true)) + pen_px(with, 10);
    room.height -= pen_px(with, PEN_ROW_GAP);
    int words =
        pen_paragraph_height(with, room_for_words(list, which, room), words_of(list, which), face);
    return int_max(words, font_height(face)) + pen_px(with, PEN_ROW_GAP);
}

static void draw_row(state_list *list, row which, box at)
{
    const pen *with = list->with;
    const layout_view *view = &with->self->view;
    if (which.kind == ROW_HEADING) {
        draw_heading(list, (heading)which.index, at);
        return;
    }
    int32_t lane_index = lane_of(list, which);
    bool is_selected = view->selected_run == view->cursor_run && view->selected_lane == lane_index;
    box band = box_inset(at, -pen_px(with, 5), 0);
    if (lane_index != NONE && (pen_spot(with, band, SPOT_LANE, lane_index) || is_selected))
        shapes_fill(with->out, band, with->colours->selection);

    font face = face_of(list, which);
    at.y += pen_px(with, PEN_ROW_GAP) / 2;
    draw_name(list, which, (box){at.x, at.y, list->name_width, font_height(face)});
    box words = room_for_words(list, which, at);
    if (which.kind == ROW_ACTOR)
        draw_priority(
            list, which.index,
            (box){words.x - list->priority_width, at.y, list->priority_width, font_height(face)});
    pen_paragraph(with, words, words_of(list, which), face, ink_of(list, which));
}

// From the whole declarations, so that the columns hold still as the cursor moves.
static void measure_columns(state_list *list, int width)
{
    const pen *with = list->with;
    const declarations *decls = list->line->decls;
    font bold = pen_font(with, PEN_TEXT, true);
    int names = pen_width(with, "Running", pen_font(with, PEN_TEXT, false));
    int digits = 1;
    for (size_t i = 0; i < decls->actors.count; i++) {
        if (i < MOST_MEASURED)
            names = int_max(names, pen_width(with, decls->actors.items[i].name, bold));
        int priority = decls->actors.items[i].priority;
        int length = priority < 0 ? 2 : 1;
        for (int rest = priority / 10; rest; rest /= 10)
            length++;
        digits = int_max(digits, length);
    }
    for (size_t i = 0; i < decls->semaphores.count && i < MOST_MEASURED; i++)
        names = int_max(names, pen_width(with, decls->semaphores.items[i].name, bold));
    list->name_width = int_min(names, width / 3);
    list->priority_width = pen_width(with, "0", bold) * 2 * digits + pen_px(with, 24);
}

// The first row from which all the rest fit, looked for no further up than `top`.
static int clamp_top(state_list *list, int top, box room)
{
    int count = (int)list->rows.count;
    top = (int)int64_clamp(top, 0, int_max(count - 1, 0));
    if (top == 0 || count - top > room.height / font_height(pen_font(list->with, PEN_TEXT, false)))
        return top;
    int first = count;
    for (int used = 0; first > 0; first--) {
        used += height_of(list, list->rows.items[first - 1], room);
        if (used > room.height)
            break;
    }
    return int_min(top, first);
}

static void draw_column(state_list *list, box area, int *top)
{
    box room = pen_list(list->with, area);
    measure_columns(list, room.width);
    *top = clamp_top(list, *top, room);
    const box whole = room;
    size_t next = (size_t)*top;
    for (; next < list->rows.count; next++) {
        row which = list->rows.items[next];
        int height = height_of(list, which, whole);
        if (height * (which.kind == ROW_HEADING ? 2 : 1) > room.height)
            break;
        draw_row(list, which, (box){room.x, room.y, room.width, height});
        room.y += height;
        room.height -= height;
    }
    pen_scrollbar(list->with, area, (size_t)*top, next - (size_t)*top, list->rows.count);
    list->rows.count = 0;
}

void state_panel_draw(const pen *with)
{
    viewer *self = with->self;
    const box *areas = self->frame.regions.state;
    if (box_is_empty(areas[0]))
        return;
    state_list list = {.with = with, .line = viewer_line(self), .state = &self->frame.state};
    size_t last = box_is_empty(areas[1]) ? 0 : 1;
    // The waits join the shorter column, and no long list may push them out of sight.
    bool waits_go_last =
        last > 0 && list.line->actor_lanes.count < list.line->semaphore_lanes.count + 3;
    bool waits_go_first = !waits_go_last && list.line->semaphore_lanes.count > FEW_SEMAPHORES;
    list_kernel(&list);
    if (waits_go_first)
        list_actors(&list, HEADING_WAITS);
    list_semaphores(&list);
    if (!waits_go_first && !waits_go_last)
        list_actors(&list, HEADING_WAITS);
    if (last > 0)
        draw_column(&list, areas[0], &self->state_tops[0]);
    list_actors(&list, HEADING_ACTORS);
    if (waits_go_last)
        list_actors(&list, HEADING_WAITS);
    draw_column(&list, areas[last], &self->state_tops[last]);
    free(list.rows.items);
    text_free(&list.words);
}
