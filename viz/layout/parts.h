// The parts of the picture. Those that return a height only measure when `draws` is false.
#ifndef VIZ_LAYOUT_PARTS_H
#define VIZ_LAYOUT_PARTS_H

#include "viz/layout/sheet.h"

int heading_draw(sheet *on, int top);
int heading_run_height(const sheet *on); // 0 unless runs are stacked
void heading_draw_runs(sheet *on);
void heading_draw_differences(sheet *on);
int heading_covered_until(
    const sheet *on); // the top of the lanes, or the foot of a line held there
void heading_name_runs(sheet *on);
bool heading_has_one_file(const document *shown);

// Chooses the largest lanes that fit in `room`; with no room given, those that suit their number.
void rows_choose_sizes(sheet *on, int room);
bool rows_tighten(sheet *on, int room); // if only that makes stacked runs fit
int rows_boost_height(const lane_sizes *sizes, const lane *row);
void rows_place(sheet *on);
colour rows_paper(const sheet *on, const layout_row *spot);
void rows_draw_backgrounds(sheet *on);

int names_width(const sheet *on);
void names_draw(sheet *on, const strip *in);

int axis_height(const sheet *on);
void axis_draw_grid(sheet *on, box plot);
void axis_draw(sheet *on, int top, bool is_below);
void axis_draw_cursor(sheet *on);
void axis_draw_cursor_over(sheet *on, box band); // and the ends of the measure

void highlight_draw_columns(sheet *on); // behind the lanes
void highlight_draw_edges(sheet *on);
int highlight_draw_breakdown(sheet *on, int top, bool draws);

int folded_height(const sheet *on); // 0 if every lane is on show
void folded_draw(sheet *on, int top);
int plots_height(const sheet *on, int room); // of the one under the lanes
void plots_draw_under_lanes(sheet *on, int top, int height);
int plots_draw_alone(sheet *on, int top);

void inversion_draw_links(sheet *on, const strip *in); // down to the task that runs instead
void inversion_draw(sheet *on, const strip *in);
bool actor_lane_is_dense(const sheet *on, const strip *in);
void actor_lane_draw(sheet *on, const strip *in);
void semaphore_lane_draw(sheet *on, const strip *in);

// For a lane with more spans than pixels: columns that show the share of time in each state.
typedef struct {
    track_kind kind;
    colour ink;
    const char *verb; // for "runs 8% of the time"
} share;
bool shares_are_needed(const sheet *on, size_t spans_in_view);
void shares_draw(sheet *on, const strip *in, box band, const share *stack, size_t count);

int marks_job_top(const sheet *on, const strip *in); // of the arrows of releases and deadlines
void marks_draw(sheet *on, const strip *in);
void arrows_draw(sheet *on);

// `kinds` has a bit for each thing to explain, as a sheet's `used` does.
int legend_draw(sheet *on, int top, uint64_t kinds, bool draws);
int notes_draw(sheet *on, int top, bool draws);

#endif
