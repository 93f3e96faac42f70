#include "viz/window/keys.h"

#include "viz/window/camera.h"
#include "viz/window/cursor.h"
#include "viz/window/focus.h"
#include "viz/window/frame.h"
#include "viz/window/lane_keys.h"
#include "viz/window/prompt.h"
#include "viz/window/side_panel.h"
#include "viz/window/snapshot.h"
#include "viz/window/trials.h"
#include "viz/window/what_if.h"

#include <math.h>
#include <string.h>

static const double zoom_step = 1.5;
static const double text_step = 1.125;
static const double least_text_scale = 0.5, most_text_scale = 8;

static void zoom(viewer *self, int direction)
{
    int64_t fixed_ns = self->view.cursor_ns;
    if (fixed_ns < self->view.from_ns || fixed_ns > self->view.to_ns)
        fixed_ns = self->view.from_ns + camera_length_ns(self) / 2;
    camera_zoom(self, fixed_ns, pow(zoom_step, direction));
}

static void pan(viewer *self, int direction)
{
    camera_pan(self, direction / 5.0);
}

// Forward fits all, and back fits what is measured.
static void fit(viewer *self, int direction)
{
    if (direction > 0)
        camera_show(self, self->files.shown->begin_ns, self->files.shown->end_ns);
    else if (self->view.measure_from_ns != self->view.measure_to_ns)
        camera_frame(self, self->view.measure_from_ns, self->view.measure_to_ns);
    else
        viewer_notify(self, "Measure a stretch of time first: hold Shift and drag.");
}

static void turn_page(viewer *self, int direction)
{
    camera_scroll(self, direction * self->frame.picture.plot.height * 4 / 5);
}

static void hide_what_follows(viewer *self, int direction)
{
    (void)direction;
    self->view.hides_after_cursor = !self->view.hides_after_cursor;
}

static void list_findings(viewer *self, int direction)
{
    (void)direction;
    side_panel_toggle(self, &findings_panel);
}

static void show_programs(viewer *self, int direction)
{
    (void)direction;
    side_panel_toggle(self, &programs_panel);
}

static void show_what_if(viewer *self, int direction)
{
    (void)direction;
    side_panel_toggle(self, &what_if_panel);
}

static void change_plot(viewer *self, int direction)
{
    self->view.plot = (plot_kind)(((int)self->view.plot + PLOT_KINDS + direction) % PLOT_KINDS);
    self->needs_arranging = true;
}

static void limit_events(viewer *self, int direction)
{
    (void)direction;
    if (self->view.selected_lane == NONE) {
        viewer_notify(self, "Select a lane first: click it, or press Up or Down.");
        return;
    }
    self->limits_events = !self->limits_events;
    if (self->limits_events && box_is_empty(self->frame.regions.events)) {
        side_panel_open(self, NULL);
        self->hides_panels = false;
        self->needs_arranging = true;
    }
}

static void resize_text(viewer *self, int direction)
{
    double scale = self->text_scale * pow(text_step, direction);
    if (direction > 0 ? scale <= most_text_scale : scale >= least_text_scale)
        self->text_scale = scale;
    self->needs_arranging = true;
}

static void reset_text(viewer *self, int direction)
{
    (void)direction;
    self->text_scale = 1;
    self->needs_arranging = true;
}

static void change_theme(viewer *self, int direction)
{
    int count = 1;
    while (theme_at((size_t)count))
        count++;
    int index = (int)(self->view.colours - theme_at(0));
    self->view.colours = theme_at((size_t)((index + count + direction) % count));
}

// Forward is for the panels, and back for the legend.
static void show_or_hide(viewer *self, int direction)
{
    bool *toggled = direction > 0 ? &self->hides_panels : &self->view.has_legend;
    *toggled = !*toggled;
    if (direction > 0 && self->hides_panels)
        side_panel_open(self, NULL);
    self->needs_arranging = true;
}

static void fill_screen(viewer *self, int direction)
{
    (void)direction;
    self->is_fullscreen = !self->is_fullscreen;
}

static void list_keys(viewer *self, int direction)
{
    (void)direction;
    self->shows_keys = !self->shows_keys;
}

static void escape(viewer *self, int direction)
{
    (void)direction;
    if (self->shows_keys) {
        self->shows_keys = false;
    } else if (self->files.errors.length) {
        session_dismiss(&self->files);
    } else if (self->side && self->side != &job_panel) {
        side_panel_open(self, NULL);
    } else {
        focus_leave(self);
        self->view.selected_lane = NONE;
        self->view.measure_from_ns = self->view.measure_to_ns = 0;
    }
}

static void quit(viewer *self, int direction)
{
    (void)direction;
    self->has_quit = true;
}

const key_binding key_bindings[] = {
    {.label = "Stepping"},
    {"Left, Right", "previous or next event", cursor_step, KEY_RIGHT, KEY_LEFT},
    {"Shift+Left, Shift+Right", "previous or next instant", cursor_step_instant,
     KEY_SHIFT | KEY_RIGHT, KEY_SHIFT | KEY_LEFT},
    {"Home, End", "first or last event", cursor_to_end, KEY_END, KEY_HOME},
    {"Space", "play or pause", cursor_toggle_playing, ' ', 0},
    {"<, >", "play slower or faster", cursor_change_speed, '>', '<'},
    {"H", "hide all after the cursor", hide_what_follows, 'h', 0},
    {"1", "each task's steps or source", show_programs, '1', 0},

    {.label = "Finding things"},
    {"O", "list the findings, worst first", list_findings, 'o', 0},
    {"N, Shift+N", "next or previous finding", cursor_step_finding, 'n', KEY_SHIFT | 'n'},
    {"M, Shift+M", "the same, past bounded blocking", cursor_step_grave_finding, 'm',
     KEY_SHIFT | 'm'},
    {"J, Shift+J", "the selected task's job, or its worst", focus_selected_job, 'j',
     KEY_SHIFT | 'j'},
    {"/, G", "search; go to a time", prompt_open, '/', 'g'},
    {NULL, "", prompt_open, KEY_CTRL | 'f', KEY_CTRL | 'g'},
    {"Y", "plot responses, load or a histogram", change_plot, 'y', KEY_SHIFT | 'y'},
    {"W, S or +, -", "zoom in or out at the cursor", zoom, 'w', 's'},
    {NULL, "", zoom, '+', '-'},
    {NULL, "", zoom, '=', '_'},
    {"A, D", "pan left or right", pan, 'd', 'a'},
    {"F, Shift+F", "fit all, or what is measured", fit, 'f', KEY_SHIFT | 'f'},

    {"Ctrl+Left, Ctrl+Right", "other parts of a very long run", trials_step_part,
     KEY_CTRL | KEY_RIGHT, KEY_CTRL | KEY_LEFT},

    {.label = "Lanes"},
    {"Up, Down", "select a lane", cursor_step_selection, KEY_DOWN, KEY_UP},
    {"[, ]", "its previous or next event", cursor_step_in_lane, ']', '['},
    {NULL, "", cursor_step_in_lane, '.', ','},
    {"Z", "list only its events", limit_events, 'z', 0},
    {"V", "hide it", lane_keys_hide, 'v', 0},
    {"B", "pin it at the top", lane_keys_pin, 'b', 0},
    {"Shift+Up, Shift+Down", "move it", lane_keys_move, KEY_SHIFT | KEY_DOWN, KEY_SHIFT | KEY_UP},
    {"U, Shift+U", "show the other lanes; reset all", lane_keys_unfold, 'u', KEY_SHIFT | 'u'},
    {"Page Up, Page Down", "scroll the lanes", turn_page, KEY_PAGE_DOWN, KEY_PAGE_UP},

    {.label = "Mouse"},
    {.label = "Hover, click", .help = "details; select and move the cursor"},
    {.label = "Double-click", .help = "zoom to a bar"},
    {.label = "Drag, Shift+drag", .help = "pan; measure"},
    {.label = "Wheel, Shift+wheel", .help = "zoom; scroll the lanes"},
    {.label = "Drop files", .help = "open them"},

    {.label = "Trying things"},
    {"2", "what if: change a setting", show_what_if, '2', 0},
    {"Ctrl+Z", "undo such a change", what_if_undo, KEY_CTRL | 'z', 0},
    {"K, Shift+K", "next or previous kernel", trials_step_kernel, 'k', KEY_SHIFT | 'k'},
    {"P, Shift+P", "next or previous protocol", trials_step_protocol, 'p', KEY_SHIFT | 'p'},
    {"C, Shift+C", "stack all kernels, or all protocols", trials_stack, 'c', KEY_SHIFT | 'c'},
    {"Backspace", "run the file as it is written", trials_as_written, KEY_BACKSPACE, 0},
    {"Tab, Shift+Tab", "next or previous stacked run", cursor_step_run, KEY_TAB,
     KEY_SHIFT | KEY_TAB},
    {"X", "where the stacked runs diverge", cursor_step_difference, 'x', KEY_SHIFT | 'x'},
    {"R", "reload, as saving the file does", trials_reload, 'r', 0},

    {.label = "The window"},
    {"E, Shift+E", "enlarge or shrink the text", resize_text, 'e', KEY_SHIFT | 'e'},
    {NULL, "", resize_text, KEY_CTRL | '+', KEY_CTRL | '-'},
    {NULL, "", resize_text, KEY_CTRL | '=', 0},
    {NULL, "", reset_text, KEY_CTRL | '0', 0},
    {"T", "light, dark or grey theme", change_theme, 't', KEY_SHIFT | 't'},
    {"I, L", "hide the panels, or the legend", show_or_hide, 'i', 'l'},
    {"F11", "full screen", fill_screen, KEY_F11, 0},
    {"Ctrl+S, Ctrl+Shift+S", "save the view as PNG, or as SVG", snapshot_save, KEY_CTRL | 's',
     KEY_CTRL | KEY_SHIFT | 's'},
    {"Esc", "close a box, or select nothing", escape, KEY_ESCAPE, 0},
    {"?", "list the keys", list_keys, '?', 0},
    {NULL, "", list_keys, KEY_F1, 0},
    {"Q", "quit", quit, 'q', 0},
    {NULL, "", quit, KEY_CTRL | 'q', KEY_CTRL | 'w'},
    {0},
};

bool keys_repeat(int key)
{
    int plain = key & ~KEY_SHIFT;
    if (plain > ' ' && plain <= '~')
        return strchr("wasdnm+-=_[].,<>", plain) != NULL;
    return plain >= KEY_LEFT && plain <= KEY_PAGE_DOWN;
}

static const key_binding *binding_of(int key)
{
    for (const key_binding *row = key_bindings; row->label || row->act; row++)
        if (key == row->forward || key == row->back)
            return row;
    return NULL;
}

static void begin_key(viewer *self)
{
    text_clear(&self->notice);
    self->pointer.is_inside = false; // a tooltip would hide what the key has changed
    self->pointer.drag = DRAG_NONE;
    self->is_stale = true;
}

void keys_press(viewer *self, int key)
{
    bool is_real = key & ~(KEY_SHIFT | KEY_CTRL);
    const key_binding *row = is_real ? binding_of(key) : NULL;
    if (!is_real || (!row && !prompt_is_open(self) && !self->side))
        return;
    frame_update(self);
    begin_key(self);
    self->shows_keys &= row && (row->act == list_keys || row->act == escape);
    if (prompt_is_open(self) && !(key & KEY_CTRL))
        prompt_press(self, key);
    else if (!(self->side && self->side->press && self->side->press(self, key)) && row)
        row->act(self, key == row->forward ? 1 : -1);
    self->is_stale = true;
}
