// Colours. The hues suit colour-blind readers, and nothing is told by its hue alone.
#ifndef VIZ_DRAW_THEME_H
#define VIZ_DRAW_THEME_H

#include "viz/draw/shapes.h"

enum {
    THEME_LOCK_COLOURS = 6
};

typedef struct {
    const char *name;
    colour paper, panel; // the page, and areas set off from it
    colour ink, faint_ink;
    colour rule, grid;        // dividing lines, and the fainter ones behind the lanes
    colour accent, selection; // the cursor, and the background of what is selected

    colour running, interrupt, on_running; // the last is for text on the other two
    colour ready, outline;
    colour blocking, blocking_paper; // bounded inversion
    colour danger, danger_paper;     // unbounded inversion, misses, losses and deadlocks
    colour boost, boost_paper;
    colour locks[THEME_LOCK_COLOURS], on_lock;
    double tint; // how much of a lock's colour its own lane has, under text in `ink`
} theme;

// Index 0 is the default, "light"; then "dark" and "grey". NULL from there on.
const theme *theme_at(size_t index);
const theme *theme_find(const char *typed); // or NULL

colour theme_lock(const theme *colours, int32_t semaphore);

// `share` of the way, from 0 to 1.
colour colour_mix(colour from, colour to, double share);

#endif
