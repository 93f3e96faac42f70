// Drives a viewer with no window, in the words of xdotool, so that one list serves for both:
//   key Right shift+n, keydown shift, keyup shift, mousemove X Y, mousedown 1, mouseup 1, click N
// Buttons 4 to 7 are the wheel.
#ifndef TESTS_VIZ_INPUT_LIST_H
#define TESTS_VIZ_INPUT_LIST_H

#include "viz/window/viewer.h"

// `words` are those after "semsim view", ending with NULL. NULL after printing an error.
viewer *input_list_launch(char *const *words);

// Leaves the frame up to date. Returns false at a word that it does not know.
bool input_list_run(viewer *self, const char *inputs);

#endif
