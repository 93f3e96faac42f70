// What each state and mark looks like, for the lanes and the legend alike.
#ifndef VIZ_LAYOUT_LOOKS_H
#define VIZ_LAYOUT_LOOKS_H

#include "viz/layout/sheet.h"

// Draws a span of that kind over `at`. `ink` is the colour of the actor or the lock, for the kinds
// that have one. Returns the colour that a label on it stands on.
colour looks_span(sheet *on, track_kind kind, box at, colour ink);

void looks_stripe(sheet *on, box at, colour ink); // a lock that is held while not running

// The colour of running, ready or blocked where they are shown as shares of time.
colour looks_share(const sheet *on, track_kind kind);

// Draws a mark of that kind around a point, and returns its box.
box looks_mark(sheet *on, track_kind kind, int x, int y);

// An upright arrow of that kind with its head at `to_y`. Returns the box of its line.
box looks_arrow(sheet *on, track_kind kind, int x, int from_y, int to_y);

void looks_difference(sheet *on, int x, int y);

#endif
