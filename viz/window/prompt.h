// A line to type in: words to search for, or a time to go to.
#ifndef VIZ_WINDOW_PROMPT_H
#define VIZ_WINDOW_PROMPT_H

#include "viz/window/pen.h"

// For keys: 1 asks for words, and -1 for a time.
void prompt_open(viewer *self, int direction);

// While it is open it takes every key, and plain ones type themselves.
void prompt_press(viewer *self, int key);

// For a shell that gets text in any script. It must then not press the keys that typed it.
void prompt_type(viewer *self, const char *chars);

void prompt_draw(const pen *with); // over the overview

static inline bool prompt_is_open(const viewer *self)
{
    return self->prompt.kind != PROMPT_NONE;
}

#endif
