// A viewer inside a test, with no window. Any error in opening or driving it fails the test.
#ifndef TESTS_VIZ_DRIVEN_H
#define TESTS_VIZ_DRIVEN_H

#include "tests/harness/shell.h"
#include "tests/viz/drawn.h"
#include "viz/window/viewer.h"

// Writes the classic inversion into the test's folder, and returns its path. logger holds bus from
// 1 ms; control waits for it from 3 ms and is due at 12 ms; radio runs from 4 ms for `radio_ms`.
const char *driven_classic(const char *bus_kind, int radio_ms);

// The words after "semsim view", with spaces between them.
viewer *driven_open(const char *format, ...) __attribute__((format(printf, 1, 2)));

// Runs a list of inputs, as input_list.h describes.
void driven_do(viewer *self, const char *format, ...) __attribute__((format(printf, 2, 3)));

// Moves the pointer to that time, on the bar of that lane in the cursor's run.
void driven_point(viewer *self, const char *lane_name, int64_t t_ns);

// Moves the pointer to the first text in the panels that has `part` in it.
void driven_point_at_words(viewer *self, box within, const char *part);

// The texts that the panels draw in that area, joined by spaces. It lasts until the next call.
const char *driven_words(viewer *self, box within);
const char *driven_all_words(viewer *self);

const char *driven_selection(const viewer *self); // the lane's name, or ""

#endif
