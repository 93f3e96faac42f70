// What each key does. The list that `?` shows comes from the same table.
#ifndef VIZ_WINDOW_KEYS_H
#define VIZ_WINDOW_KEYS_H

#include "viz/window/viewer.h"

// A key is the ASCII character that it types or one of these, with any of the last two added.
enum {
    KEY_BACKSPACE = '\b',
    KEY_TAB = '\t',
    KEY_ENTER = '\r',
    KEY_ESCAPE = 27,
    KEY_LEFT = 128,
    KEY_RIGHT,
    KEY_UP,
    KEY_DOWN,
    KEY_HOME,
    KEY_END,
    KEY_PAGE_UP,
    KEY_PAGE_DOWN,
    KEY_F1,
    KEY_F11,
    KEY_SHIFT = 1 << 8, // with letters too, which are always in lower case
    KEY_CTRL = 1 << 9,
};

// A row with neither keys nor `act` is a heading, and one with no label is not listed.
typedef struct {
    const char *label, *help;
    void (*act)(viewer *self, int direction);
    int forward, back; // the keys that give a direction of 1 and -1, or 0
} key_binding;

extern const key_binding key_bindings[]; // ends with {0}

void keys_press(viewer *self, int key);

// Holding a key down should step and zoom, but not reload, save or toggle over and over.
bool keys_repeat(int key);

#endif
