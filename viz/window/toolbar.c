#include "viz/window/panels.h"

#include "sim/trace/words.h"
#include "viz/window/keys.h"
#include "viz/window/side_panel.h"

typedef struct {
    int key;
    const char *cap, *label;
    const char *widest; // of its labels, so that no button moves from under the pointer; or NULL
    bool is_on;
    bool starts_group;
    int need; // in a narrow window, those with the least go first
} button;

enum {
    MOST_NEED = 4,
    LABEL_TEXT = 13,
    GAP = 6,
    GROUP_GAP = 10,
};

static int cap_width(const pen *with, const button *each)
{
    int width = pen_width(with, each->cap, pen_font(with, PEN_SMALL_TEXT, true));
    return int_max(width + pen_px(with, 10), pen_px(with, 22));
}

static int button_width(const pen *with, const button *each)
{
    font face = pen_font(with, LABEL_TEXT, false);
    int label = pen_width(with, each->label, face);
    if (each->widest)
        label = int_max(label, pen_width(with, each->widest, face));
    return cap_width(with, each) + label + pen_px(with, GAP) * 3;
}

static int step_to(const pen *with, const button *each)
{
    return each->starts_group ? pen_px(with, GROUP_GAP) : 0;
}

static void draw_button(const pen *with, const button *each, box at)
{
    const theme *colours = with->colours;
    if (pen_spot(with, at, SPOT_BUTTON, each->key))
        shapes_fill(with->out, at, colours->selection);
    int gap = pen_px(with, GAP);
    box cap = {at.x + gap, at.y + pen_px(with, 4), cap_width(with, each),
               at.height - 2 * pen_px(with, 4)};
    shapes_fill(with->out, cap, each->is_on ? colours->accent : colours->paper);
    if (!each->is_on)
        shapes_frame(with->out, cap, pen_px(with, 1), colours->outline);
    font face = pen_font(with, PEN_SMALL_TEXT, true);
    box letters = cap;
    letters.x += (cap.width - pen_width(with, each->cap, face)) / 2;
    pen_line(with, letters, each->cap, face, each->is_on ? colours->paper : colours->ink);
    pen_line(with, (box){box_right(cap) + gap, at.y, at.width, at.height}, each->label,
             pen_font(with, LABEL_TEXT, false), each->is_on ? colours->accent : colours->ink);
}

static int row_width(const pen *with, const button *buttons, size_t count, int least_need)
{
    int width = 0;
    for (size_t i = 0; i < count; i++)
        if (buttons[i].need >= least_need)
            width += step_to(with, &buttons[i]) + button_width(with, &buttons[i]);
    return width;
}

// The last button stands at the right.
static void draw_row(const pen *with, const button *buttons, size_t count, box room)
{
    int need = 0;
    while (need < MOST_NEED && row_width(with, buttons, count, need) > room.width)
        need++;
    box at = room;
    for (size_t i = 0; i < count; i++) {
        if (buttons[i].need < need)
            continue;
        at.width = button_width(with, &buttons[i]);
        at.x = i + 1 < count ? at.x + step_to(with, &buttons[i]) : box_right(room) - at.width;
        draw_button(with, &buttons[i], at);
        at.x += at.width;
    }
}

static const char *widest_title(const pen *with)
{
    font face = pen_font(with, LABEL_TEXT, false);
    const char *widest = "";
    for (size_t i = 0; i < KERNEL_COUNT; i++)
        if (pen_width(with, kernel_traits_at(i)->title, face) > pen_width(with, widest, face))
            widest = kernel_traits_at(i)->title;
    return widest;
}

void toolbar_draw(const pen *with)
{
    const viewer *self = with->self;
    const declarations *decls = viewer_line(self)->decls;
    const document_request *request = &self->files.request;
    scenario_overrides asked = {0};
    if (request->variants.count == 1)
        asked = request->variants.items[0];
    bool follows_protocol =
        asked.has_protocol || (decls->kernel->has_protocols && declarations_have_mutex(decls));
    bool plays = self->playback.is_on;
    const button buttons[] = {
        {KEY_LEFT, "\u2190", "Back", .need = 3},
        {KEY_RIGHT, "\u2192", "Step", .need = 3},
        {' ', "Space", plays ? "Pause" : "Play", "Pause", plays, .need = 3},
        {'h', "H", "Hide the rest", .is_on = self->view.hides_after_cursor, .need = 2},
        {'1', "1", "Programs", .is_on = self->side == &programs_panel, .need = 1},
        {'n', "N", "Next finding", .starts_group = true, .need = 3},
        {'o', "O", "List", .is_on = self->side == &findings_panel, .need = 2},
        {'f', "F", "Fit all", .need = 0},
        {'c', "C", "Compare", NULL, request->variants.count > 1, true, 1},
        {'2', "2", "What if", .is_on = self->side == &what_if_panel, .need = 1},
        {'k', "K", decls->kernel->title, widest_title(with), asked.kernel != NULL, .need = 2},
        {'p', "P", follows_protocol ? protocol_words[decls->protocol] : "Protocol",
         protocol_words[PROTOCOL_IMMEDIATE_CEILING], asked.has_protocol, .need = 2},
        {'?', "?", "Keys", .is_on = self->shows_keys, .need = MOST_NEED},
    };
    box area = self->frame.regions.toolbar;
    int rule = pen_px(with, 1);
    shapes_fill(with->out, area, with->colours->panel);
    shapes_fill(with->out, (box){0, box_bottom(area) - rule, area.width, rule},
                with->colours->rule);
    draw_row(with, buttons, COUNT_OF(buttons), box_inset(area, pen_px(with, GAP), pen_px(with, 4)));
}
