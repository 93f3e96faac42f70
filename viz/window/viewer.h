// All that the window knows. Input changes it and frame.h draws it; neither needs a display.
#ifndef VIZ_WINDOW_VIEWER_H
#define VIZ_WINDOW_VIEWER_H

#include "viz/layout/layout.h"
#include "viz/model/lane_plan.h"
#include "viz/model/listing.h"
#include "viz/window/session.h"

enum {
    VIEWER_USUAL_WIDTH = 1440,
    VIEWER_USUAL_HEIGHT = 900,
    VIEWER_LEAST_WIDTH = 400,
    VIEWER_LEAST_HEIGHT = 300,
    VIEWER_STATE_COLUMNS = 2, // below the picture; beside it, the kernel's state takes only one
};

// Where the parts of the window are. One that has no room is empty.
typedef struct {
    box toolbar, picture, overview, caption, state[VIEWER_STATE_COLUMNS], events, side;
    double scale; // of the panels, which stop growing before they crowd out the picture
} viewer_regions;

typedef enum {
    SPOT_BUTTON, // value: its key
    SPOT_LANE,   // value: a lane of the cursor's run
    SPOT_EVENT,  // value: an event of the cursor's run
    SPOT_SIDE,   // value: for the side panel's `click`
} spot_kind;

// Something in a panel that can be clicked.
typedef struct {
    box at;
    spot_kind kind;
    int32_t value;
} viewer_spot;

// The overview's picture of the whole run, which is kept since it takes a walk over every lane.
typedef struct {
    shapes drawn;
    box strip;
    int32_t run;
    const theme *colours; // NULL when it must be drawn again
} viewer_miniature;

// The window as last drawn: `picture.drawn`, and `panels` over it.
typedef struct {
    uint64_t number; // from 1
    viewer_regions regions;
    layout picture;
    shapes panels;
    ARRAY(viewer_spot) spots;
    viewer_miniature miniature;
    run_state state;         // the kernel at the cursor
    const lane *listed_lane; // the one whose events are in `listed_events`, or NULL
    index_list listed_events;
} viewer_frame;

typedef enum {
    DRAG_NONE,
    DRAG_UNDECIDED, // a click, unless the pointer moves away
    DRAG_PAN,
    DRAG_MEASURE,
    DRAG_OVERVIEW,
    DRAG_SCROLLBAR,
} drag_kind;

typedef struct {
    bool is_inside;
    int x, y;
    drag_kind drag;
    int from_x, from_y; // where the button went down, and the view then
    int64_t from_ns;
    int from_scroll;
    double notches; // of the wheel, too few as yet to move a list by a row
} viewer_pointer;

typedef struct {
    bool is_on;
    int speed;       // doublings of the usual pace
    double progress; // toward the next event, from 0 to 1
    int64_t from_ns; // where the cursor stood at progress 0
} viewer_playback;

// What the user has gone to; see focus.h.
typedef struct {
    job_episode episode;    // while the view points to it
    text finding;           // in words, unless the episode says it all
    int32_t chosen_finding; // in the list of findings
} viewer_focus;

typedef enum {
    PROMPT_NONE,
    PROMPT_SEARCH,
    PROMPT_TIME,
} prompt_kind;

typedef struct {
    prompt_kind kind;
    text typed, answer;
} viewer_prompt;

// What the panels of the programs and of "what if" keep, until the next load.
typedef struct {
    const timeline *of; // or NULL
    listing lines;
    int32_t cursor_event, selected_lane; // as last drawn
} viewer_programs;

typedef struct {
    setting_list settings; // as the file has them
    int32_t chosen;
} viewer_what_if;

typedef struct side_panel side_panel;

typedef struct {
    fonts *letters;
    session files;
    layout_view view; // its area and scale follow from the next four
    int width, height;
    double density;    // device pixels to one of the usual size
    double text_scale; // as the user has set it

    viewer_pointer pointer;
    viewer_playback playback;
    lane_plan lanes;
    viewer_focus focus;
    viewer_prompt prompt;
    viewer_programs programs;
    viewer_what_if what_if;
    const side_panel *side; // or NULL
    bool limits_events;     // the list has only those of the selected lane
    bool shows_keys, hides_panels, is_fullscreen, has_quit;
    text notice; // the answer to the last key, until the next

    int state_tops[VIEWER_STATE_COLUMNS]; // the first row shown in each list
    int32_t events_top;
    int side_scroll; // in pixels

    // Left for the next frame to do, since it knows how much fits.
    bool is_stale, needs_arranging, needs_cursor_listed, needs_side_revealed;
    bool keeps_sides;     // when arranging, the panels stay below or beside if they can
    int32_t lane_to_show; // of the cursor's run, or NONE

    viewer_frame frame;
} viewer;

// Returns NULL if the files do not load. Errors and warnings are added to `messages`.
viewer *viewer_open(const document_request *request, text *messages);
void viewer_free(viewer *self);

void viewer_resize(viewer *self, int width, int height, double density);
void viewer_notify(viewer *self, const char *format, ...) __attribute__((format(printf, 2, 3)));

// Plays on, and reloads a file that was saved. Returns the milliseconds until it is next due.
int viewer_tick(viewer *self, int elapsed_ms);

// "Priority inversion - FreeRTOS - semsim"
void viewer_title(const viewer *self, text *out);

static inline const document_run *viewer_run(const viewer *self)
{
    return &self->files.shown->runs.items[self->view.cursor_run];
}

// The timeline that the cursor is in.
static inline const timeline *viewer_line(const viewer *self)
{
    return viewer_run(self)->line;
}

#endif
