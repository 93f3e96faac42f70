// Each task's steps or C source, with the present one marked.
#include "viz/window/cursor.h"
#include "viz/window/side_panel.h"
#include "viz/window/wording.h"

// In pixels of the usual size.
enum {
    STEP_TEXT = 14,
    CODE_TEXT = 12,
    MARK_WIDTH = 18,
    NUMBER_WIDTH = 30,
    MOST_WRAPPED = 4, // lines, for one of C
};

typedef struct {
    const pen *with;
    const listing *programs;
    box room, sight; // the room's top moves down as lines are added
    box to_reveal;
} page;

static bool is_in_sight(const page *on, int height)
{
    return on->room.y + height >= on->sight.y && on->room.y <= box_bottom(on->sight);
}

static int32_t present_step(const viewer *self, int32_t actor)
{
    const timeline *line = viewer_line(self);
    const actor_state *now = &self->frame.state.actors.items[actor];
    if (now->status == STATUS_UNSTARTED || now->status == STATUS_ENDED ||
        self->view.cursor_ns >= line->steps_known_ns)
        return NONE;
    return step_trails_at(&line->steps, actor, &line->events.items[self->view.cursor_event],
                          self->view.cursor_event, self->view.cursor_ns);
}

static void draw_heading(page *on, int32_t actor, bool exists)
{
    const pen *with = on->with;
    const timeline *line = viewer_line(with->self);
    font bold = pen_font(with, STEP_TEXT, true), small = pen_font(with, PEN_SMALL_TEXT, false);
    box at = {on->room.x, on->room.y + pen_px(with, 5), on->room.width, font_height(bold)};
    int height = box_bottom(at) + font_height(small) + pen_px(with, 2) - on->room.y;
    if (is_in_sight(on, height)) {
        shapes_fill(with->out, (box){on->sight.x, on->room.y, on->sight.width, pen_px(with, 1)},
                    with->colours->rule);
        pen_spot(with, (box){at.x, at.y, at.width, height}, SPOT_LANE,
                 line->actor_lanes.items[actor]);
        int used = pen_line(with, at, name_of_actor(line->decls, actor), bold, with->colours->ink) +
                   pen_px(with, 10);
        text words = {0};
        if (exists)
            wording_actor(&words, &with->self->frame.state, actor);
        pen_line(
            with, (box){at.x + used, at.y, at.width - used, at.height}, text_chars(&words), small,
            with->self->frame.state.running == actor ? with->colours->accent : with->colours->ink);
        text_clear(&words);
        listing_add_timing(&words, line, actor);
        pen_line(with, (box){at.x, box_bottom(at), at.width, font_height(small)},
                 text_chars(&words), small, with->colours->faint_ink);
        text_free(&words);
    }
    on->room.y += height;
}

// The one that has the CPU is solid, and those where others have stopped are hollow.
static void draw_mark(const page *on, box row, int line_height, bool is_running)
{
    const pen *with = on->with;
    int size = pen_px(with, 10);
    shapes_fill(with->out, row, is_running ? with->colours->selection : with->colours->grid);
    shapes_symbol(with->out, (box){on->room.x, row.y + (line_height - size) / 2, size, size},
                  is_running ? SYMBOL_DOT : SYMBOL_RING,
                  is_running ? with->colours->accent : with->colours->faint_ink,
                  with->colours->panel);
}

static void draw_number(const page *on, int number, font face)
{
    text digits = {0};
    text_printf(&digits, "%d", number);
    box at = fonts_box(on->with->self->letters, digits.chars, face, on->room.x, on->room.y);
    at.x += pen_px(on->with, MARK_WIDTH + NUMBER_WIDTH - 6) - at.width;
    shapes_text(on->with->out, at, digits.chars, face, on->with->colours->faint_ink);
    text_free(&digits);
}

// Returns its row.
static box draw_line(page *on, const listing_line *each, bool is_present, bool is_running)
{
    const pen *with = on->with;
    bool is_code = on->programs->is_code;
    font face = pen_font(with, is_code ? CODE_TEXT : STEP_TEXT, false);
    int indent =
        pen_px(with, MARK_WIDTH + (is_code ? NUMBER_WIDTH + 2 * each->depth : 14 * each->depth));
    indent = int_min(indent, on->room.width / 2);
    box at = {on->room.x + indent, on->room.y, on->room.width - indent, font_height(face)};
    if (is_code) {
        at.height *= MOST_WRAPPED;
        at.height = pen_paragraph_height(with, at, each->words, face);
    }
    box row = {on->sight.x, at.y, on->sight.width, at.height};
    if (is_in_sight(on, at.height)) {
        if (is_present)
            draw_mark(on, row, font_height(face), is_running);
        if (is_code)
            draw_number(on, each->number, face);
        pen_paragraph(with, at, each->words, face, with->colours->ink);
    }
    on->room.y += at.height;
    return row;
}

static void draw_actor(page *on, int32_t actor, bool is_followed)
{
    const viewer *self = on->with->self;
    const listing_lines *lines = &on->programs->actors.items[actor];
    bool exists = (size_t)actor < self->frame.state.actors.count;
    int32_t present = exists ? present_step(self, actor) : NONE;
    box whole = on->room, marked = {0};
    draw_heading(on, actor, exists);
    for (size_t i = 0; i < lines->count; i++) {
        bool is_present = present != NONE && lines->items[i].step == present;
        box row = draw_line(on, &lines->items[i], is_present, self->frame.state.running == actor);
        marked = is_present ? box_inset(row, 0, -row.height) : marked;
    }
    on->room.y += pen_px(on->with, 6);
    whole.height = on->room.y - whole.y;
    if (is_followed)
        on->to_reveal = whole.height > on->sight.height && marked.height ? marked : whole;
}

// The list follows the selection if that has just moved, and otherwise the cursor.
static int32_t followed_actor(viewer *self)
{
    viewer_programs *shown = &self->programs;
    bool has_selected = shown->selected_lane != self->view.selected_lane &&
                        self->view.selected_lane != NONE &&
                        self->view.selected_run == self->view.cursor_run;
    self->needs_side_revealed |= has_selected || shown->cursor_event != self->view.cursor_event;
    shown->cursor_event = self->view.cursor_event;
    shown->selected_lane = self->view.selected_lane;
    return has_selected ? viewer_line(self)->lanes.items[shown->selected_lane].actor
                        : self->frame.state.running;
}

static int draw(const pen *with, box room, box sight)
{
    viewer *self = with->self;
    const timeline *line = viewer_line(self);
    if (self->programs.of != line) {
        listing_free(&self->programs.lines);
        self->programs.lines = listing_of(line);
        self->programs.of = line;
    }
    page on = {with, &self->programs.lines, room, sight, {0}};
    font face = pen_font(with, PEN_SMALL_TEXT, false);
    if (!on.programs->actors.count)
        return pen_paragraph(
            with, room,
            "A trace has no steps and no source. Open the scenario or the C program to see them.",
            pen_font(with, 13, false), with->colours->faint_ink);
    if (on.programs->is_code)
        on.room.y += pen_px(with, 4) +
                     pen_paragraph(with, room, "Each mark is at the latest call of the kernel.",
                                   face, with->colours->faint_ink);
    int32_t followed = followed_actor(self);
    for (size_t i = 0; i < on.programs->actors.count; i++)
        draw_actor(&on, line->lanes.items[i].actor, line->lanes.items[i].actor == followed);
    if (on.to_reveal.height)
        side_panel_reveal(self, on.to_reveal, sight);
    self->needs_side_revealed = false;
    return on.room.y - room.y;
}

const side_panel programs_panel = {"Programs", "1 closes", draw, NULL, NULL};
