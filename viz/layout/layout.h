// Turns a document and a view of it into shapes, and finds what is under a point.
#ifndef VIZ_LAYOUT_LAYOUT_H
#define VIZ_LAYOUT_LAYOUT_H

#include "viz/draw/fonts.h"
#include "viz/draw/theme.h"
#include "viz/model/document.h"
#include "viz/model/episode.h"

// After PLOT_NONE, in the order of the choices of --plot.
typedef enum {
    PLOT_NONE,
    PLOT_RESPONSE,
    PLOT_LOAD,
    PLOT_HISTOGRAM,
    PLOT_KINDS
} plot_kind;

typedef struct {
    const theme *colours;
    box area;     // in device pixels; a height of 0 takes as much as the picture needs
    double scale; // of text and bars: 1 has 14-pixel labels
    int64_t from_ns, to_ns;
    int scroll; // pixels of lanes hidden above; the layout keeps it within most_scroll

    // The cursor stands just after that event of that run, and at the same time in the others.
    int32_t cursor_run, cursor_event; // no cursor if the event is NONE
    int64_t cursor_ns;                // where it stands, if that is later than its event
    bool hides_after_cursor;
    int32_t selected_run, selected_lane;    // none if the lane is NONE
    int64_t measure_from_ns, measure_to_ns; // shown with its length, unless they are the same

    const job_episode *episode; // the job in focus, or NULL. Its breakdown takes the notes' place
    int32_t episode_part;       // the one whose stretches are marked, or NONE
    plot_kind plot;             // under the lanes
    bool has_only_plots;        // one for each task or run, and no lanes

    const char *title; // NULL for that of the document
    bool has_legend;
    bool has_notes; // sentences under the lanes, on the findings and differences in view
} layout_view;

typedef struct {
    int32_t run, lane;
    box at;  // the whole row, its name too; it may be scrolled out of sight
    box bar; // where its states are drawn
} layout_row;

// What is under a point.
typedef struct {
    int32_t run, lane;     // NONE outside the lanes
    int64_t t_ns;          // NONE over the names
    track_kind kind;       // of `found`
    const span *found;     // the mark or span there, or NULL
    const listed_job *job; // the one there in a plot, or NULL
} layout_hit;

typedef struct {
    box at;
    layout_hit hit;
} layout_target;

// All zeroes is an empty one, and each layout_build reuses its memory.
typedef struct {
    shapes drawn;     // they cover all of view.area, and leave no clip set
    layout_view view; // as built: with its height, scroll and cursor_ns filled in and in range
    box plot;         // the lanes in sight, without names: from_ns at the left, to_ns at the right
    int most_scroll;
    int run_heading_height; // of the line over each stacked run, which stays in sight with it
    box scrollbar;          // its whole trough; empty if all lanes are in sight
    box folded, graph; // the row that stands for lanes not on show, and the plots; may be empty
    ARRAY(layout_row) rows; // run by run, in each timeline's order
    index_list row_indexes; // for every lane of every run: its row, or NONE
    index_list run_starts;  // for each run, and one more: where its lanes begin in `row_indexes`
    ARRAY(layout_target) targets;
} layout;

// The whole document at scale 1 in the light theme, with a legend, and no cursor or selection.
layout_view layout_default_view(const document *shown, box area);

void layout_build(layout *out, const document *shown, const layout_view *view, fonts *letters);
void layout_free(layout *self);

// Passes all names to fonts_know_name, as layout_build does by itself.
void layout_tell_names(const document *shown, const char *title, fonts *letters);

// Both go on beyond the plot's edges.
int layout_x_of(const layout *self, int64_t t_ns);
int64_t layout_time_at(const layout *self, int x);

// A mark wins over an inversion, that over a held lock, and that over the task's state.
layout_hit layout_hit_test(const layout *self, const document *shown, int x, int y);

const layout_row *layout_find_row(const layout *self, int32_t run, int32_t lane_index); // or NULL
// Around all the rows of a run, in sight or not; empty if it has none.
box layout_run_box(const layout *self, int32_t run);
const layout_row *layout_first_row(const layout *self, int32_t run); // or NULL

#endif
