// What the plots share: each is a band on the picture's time axis, with its name to the left.
#ifndef VIZ_LAYOUT_PLOTS_H
#define VIZ_LAYOUT_PLOTS_H

#include "viz/layout/sheet.h"

typedef struct {
    int32_t run, lane; // the task, or NONE for the whole CPU
    const timeline *line;
    box title; // a line of words above the graph
    box graph;
    int64_t from_ns, to_ns; // what may be shown
} plot_band;

void plot_draw_responses(sheet *on, const plot_band *band);
void plot_draw_histogram(sheet *on, const plot_band *band);
void plot_draw_load(sheet *on, const plot_band *band);

// Sets the band's title, after the name of its run if runs are stacked.
void plot_title(sheet *on, const plot_band *band, const text *words);

// A level line across the graph, with its value to the left.
void plot_level(sheet *on, const plot_band *band, int y, const char *value, bool is_deadline);

// The least of 1, 2, 5, 10 and so on that is not below `least`.
int64_t plot_round_up(int64_t least);

#endif
