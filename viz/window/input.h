// Turns SDL's events into keys, pointer moves and dropped files.
#ifndef VIZ_WINDOW_INPUT_H
#define VIZ_WINDOW_INPUT_H

#include "viz/window/viewer.h"

#include <SDL.h>

typedef enum {
    KEYBOARD_LATIN,
    KEYBOARD_FRENCH,
    KEYBOARD_NOT_LATIN,
} keyboard_layout;

// All zeroes is ready for use, once `pixels_per_point` is set.
typedef struct {
    double pixels_per_point; // SDL gives the pointer's position in points
    int held;                // KEY_SHIFT and KEY_CTRL, as of the event in hand
    keyboard_layout layout;
    bool has_acted, is_repeat; // of the last key, for the text that follows it
    ARRAY(char *) dropped;     // the files of a drop that has not ended
} input;

keyboard_layout input_layout(void); // as it is now: the user may switch at any time
void input_apply(input *self, viewer *shown, const SDL_Event *happened);
void input_free(input *self);

#endif
