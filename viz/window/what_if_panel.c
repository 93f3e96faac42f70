// The settings that "what if" can change, one of them chosen.
#include "viz/window/cursor.h"
#include "viz/window/keys.h"
#include "viz/window/side_panel.h"
#include "viz/window/what_if.h"

#include <string.h>

enum {
    TEXT = 13,
    ROW_HEIGHT = 22,
    SHIFT_STEPS = 10,
    SPOTS_IN_ROW = 3, // less, the row itself, more
};

// Made again after each load, and empty if there is no scenario to change.
static const setting_list *settings(viewer *self)
{
    viewer_what_if *panel = &self->what_if;
    if (!panel->settings.count && what_if_scenario(self))
        panel->settings = settings_of(what_if_scenario(self));
    panel->chosen = int_max(int_min(panel->chosen, (int)panel->settings.count - 1), 0);
    return &panel->settings;
}

static void choose(viewer *self, int32_t position)
{
    self->what_if.chosen = position;
    const setting *chosen = &settings(self)->items[self->what_if.chosen];
    cursor_select(
        self, self->view.cursor_run,
        timeline_find_lane(viewer_line(self), chosen->name, chosen->kind == SETTING_KIND));
    self->needs_side_revealed = true;
}

// Selecting a lane in any other way chooses its first setting.
static void follow_selection(viewer *self)
{
    const setting_list *all = settings(self);
    if (self->view.selected_lane == NONE)
        return;
    const timeline *line = self->files.shown->runs.items[self->view.selected_run].line;
    const char *name = timeline_lane_name(line, &line->lanes.items[self->view.selected_lane]);
    if (strcmp(all->items[self->what_if.chosen].name, name) == 0)
        return;
    for (size_t i = all->count; i-- > 0;)
        if (strcmp(all->items[i].name, name) == 0) {
            self->what_if.chosen = (int32_t)i;
            self->needs_side_revealed = true;
        }
}

static void draw_arrow(const pen *with, box at, int32_t spot, const char *sign)
{
    font face = pen_font(with, TEXT, true);
    bool is_under_pointer = pen_spot(with, at, SPOT_SIDE, spot);
    at.x += (at.width - pen_width(with, sign, face)) / 2;
    pen_line(with, at, sign, face, is_under_pointer ? with->colours->ink : with->colours->accent);
}

static void draw_value(const pen *with, const setting *written, box at)
{
    setting present = what_if_present(with->self, written);
    bool is_changed = present.value != written->value;
    text words = {0};
    setting_add_value(&words, &present);
    int used = pen_line(with, at, words.chars, pen_font(with, TEXT, is_changed),
                        is_changed ? with->colours->accent : with->colours->ink) +
               pen_px(with, 6);
    text_clear(&words);
    text_add(&words, "was ");
    setting_add_value(&words, written);
    font small = pen_font(with, 11, false);
    if (is_changed && used + pen_width(with, words.chars, small) <= at.width)
        pen_line(with, (box){at.x + used, at.y, at.width - used, at.height}, words.chars, small,
                 with->colours->faint_ink);
    text_free(&words);
}

static void draw_row(const pen *with, const setting_list *all, int32_t position, box at, box sight)
{
    const setting *written = &all->items[position];
    const theme *colours = with->colours;
    box whole = {sight.x, at.y, sight.width, at.height};
    bool is_chosen = position == with->self->what_if.chosen;
    if (is_chosen)
        shapes_fill(with->out, whole, colours->selection);
    int name_width = at.width * 27 / 100, label_width = at.width * 18 / 100,
        arrow = pen_px(with, 18);
    if (position == 0 || strcmp(written[-1].name, written->name) != 0) {
        shapes_fill(with->out, (box){whole.x, whole.y, whole.width, pen_px(with, 1)},
                    colours->rule);
        pen_line(with, (box){at.x, at.y, name_width - pen_px(with, 4), at.height}, written->name,
                 pen_font(with, TEXT, true), colours->ink);
    }
    text label = {0};
    setting_add_label(&label, written);
    pen_line(with, (box){at.x + name_width, at.y, label_width, at.height}, label.chars,
             pen_font(with, TEXT, false), colours->faint_ink);
    text_free(&label);
    box less = {at.x + name_width + label_width, at.y, arrow, at.height};
    box more = {box_right(at) - arrow, at.y, arrow, at.height};
    box value = {box_right(less), at.y, more.x - box_right(less), at.height};
    draw_value(with, written, value);
    int32_t spot = position * SPOTS_IN_ROW + 1;
    if (!is_chosen) {
        pen_spot(with, whole, SPOT_SIDE, spot);
        return;
    }
    draw_arrow(with, less, spot - 1, "\u2190");
    draw_arrow(with, more, spot + 1, "\u2192");
}

// Returns its height.
static int draw_buttons(const pen *with, box room)
{
    static const struct {
        int key;
        const char *words;
    } buttons[] = {{KEY_CTRL | 'z', "Ctrl+Z undoes"}, {KEY_ENTER, "Enter saves as a new file"}};
    font face = pen_font(with, PEN_SMALL_TEXT, false);
    box at = {room.x, room.y, 0, pen_px(with, ROW_HEIGHT)};
    for (size_t i = 0; i < COUNT_OF(buttons); i++) {
        at.width = int_min(pen_width(with, buttons[i].words, face), box_right(room) - at.x);
        pen_line(with, at, buttons[i].words, face,
                 pen_spot(with, at, SPOT_BUTTON, buttons[i].key) ? with->colours->ink
                                                                 : with->colours->accent);
        at.x += at.width + pen_px(with, PEN_MARGIN);
    }
    return at.height;
}

static int draw(const pen *with, box room, box sight)
{
    viewer *self = with->self;
    const setting_list *all = settings(self);
    if (!all->count)
        return pen_paragraph(with, room,
                             "This needs one scenario. For a C program, edit the source: saving it "
                             "runs it again, and tells what changed.",
                             pen_font(with, TEXT, false), with->colours->faint_ink);
    follow_selection(self);
    box at = {room.x, room.y + draw_buttons(with, room), room.width, pen_px(with, ROW_HEIGHT)};
    for (int32_t i = 0; (size_t)i < all->count; i++, at.y += at.height) {
        if (i == self->what_if.chosen)
            side_panel_reveal(self, box_inset(at, 0, -at.height), sight);
        if (box_bottom(at) >= sight.y && at.y <= box_bottom(sight))
            draw_row(with, all, i, at, sight);
    }
    text outcome = {0};
    what_if_add_outcome(&outcome, self);
    room.height = at.y - room.y + pen_px(with, 8);
    room.height +=
        pen_paragraph(with, (box){at.x, box_bottom(room), at.width, 10 * at.height},
                      text_chars(&outcome), pen_font(with, TEXT, false), with->colours->ink);
    text_free(&outcome);
    return room.height;
}

static void nudge(viewer *self, int32_t position, int steps)
{
    if (steps)
        what_if_nudge(self, &settings(self)->items[position], steps);
    if (settings(self)->count)
        choose(self, position);
}

static void click(viewer *self, int32_t spot)
{
    text_clear(&self->notice);
    nudge(self, spot / SPOTS_IN_ROW, spot % SPOTS_IN_ROW - 1);
}

static bool press(viewer *self, int key)
{
    if (!settings(self)->count)
        return false;
    int plain = key & ~KEY_SHIFT, steps = key & KEY_SHIFT ? SHIFT_STEPS : 1;
    if (key == KEY_UP || key == KEY_DOWN)
        choose(self, self->what_if.chosen + (key == KEY_UP ? -1 : 1));
    else if (plain == KEY_LEFT || plain == KEY_RIGHT)
        nudge(self, self->what_if.chosen, plain == KEY_LEFT ? -steps : steps);
    else if (key == KEY_ENTER)
        what_if_save(self, 0);
    else
        return false;
    return true;
}

const side_panel what_if_panel = {"What if", "arrow keys choose and change", draw, press, click};
