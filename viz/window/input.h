// Turns SDL's events into keys, pointer moves and dropped files.
#ifndef VIZ_WINDOW_INPUT_H
#define VIZ_WINDOW_INPUT_H

#include "viz/window/viewer.h"

#include <SDL.h>

// All zeroes is ready for use, once `pixels_per_point` is set.
typedef struct {
    double pixels_per_point; // SDL gives the pointer's position in points
    int held;                // KEY_SHIFT and KEY_CTRL, as of the event in hand
    bool has_opened_prompt;  // the last key has, so its text is not for the prompt
    ARRAY(char *) dropped;   // the files of a drop that has not ended
} input;

void input_apply(input *self, viewer *shown, const SDL_Event *happened);
void input_free(input *self);

#endif
