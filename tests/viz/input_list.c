#include "tests/viz/input_list.h"

#include "sim/cli/arguments.h"
#include "viz/window/frame.h"
#include "viz/window/keys.h"
#include "viz/window/launch.h"
#include "viz/window/pointer.h"

#include <stdlib.h>
#include <string.h>

extern const cli_command command_view;

viewer *input_list_launch(char *const *words)
{
    static cli_arguments arguments; // the viewer borrows a program's options from them
    cli_arguments_free(&arguments);
    viewer *self = cli_parse(&command_view, words, &arguments) ? launch_viewer(&arguments) : NULL;
    return self;
}

static int key_named(const char *name)
{
    static const struct {
        const char *name;
        int key;
    } named[] = {
        {"Left", KEY_LEFT},     {"Right", KEY_RIGHT},    {"Up", KEY_UP},
        {"Down", KEY_DOWN},     {"Home", KEY_HOME},      {"End", KEY_END},
        {"Prior", KEY_PAGE_UP}, {"Next", KEY_PAGE_DOWN}, {"F1", KEY_F1},
        {"F11", KEY_F11},       {"Tab", KEY_TAB},        {"BackSpace", KEY_BACKSPACE},
        {"Escape", KEY_ESCAPE}, {"space", ' '},          {"question", '?'},
        {"plus", '+'},          {"minus", '-'},          {"bracketleft", '['},
        {"bracketright", ']'},  {"less", '<'},           {"greater", '>'},
        {"Return", KEY_ENTER},  {"slash", '/'},          {"period", '.'},
        {"underscore", '_'},
    };
    if (strncmp(name, "shift+", 6) == 0)
        return KEY_SHIFT | key_named(name + 6);
    if (strncmp(name, "ctrl+", 5) == 0)
        return KEY_CTRL | key_named(name + 5);
    for (size_t i = 0; i < COUNT_OF(named); i++)
        if (strcmp(named[i].name, name) == 0)
            return named[i].key;
    return strlen(name) == 1 ? name[0] : 0;
}

typedef struct {
    viewer *shown;
    char *rest;
    int held, clicks;
} reader;

static char *next_word(reader *self)
{
    return strtok_r(NULL, " \n", &self->rest);
}

static int next_number(reader *self)
{
    const char *word = next_word(self);
    return word ? (int)strtol(word, NULL, 10) : 0;
}

static void click(reader *self, int button)
{
    if (button == 1) {
        pointer_press(self->shown, self->held);
        pointer_release(self->shown, ++self->clicks);
    } else {
        pointer_wheel(self->shown, (button == 7) - (button == 6), (button == 4) - (button == 5),
                      self->held);
    }
}

static bool obey(reader *self, const char *word)
{
    if (strcmp(word, "mousemove") == 0) {
        int x = next_number(self);
        pointer_move(self->shown, x, next_number(self));
        self->clicks = 0;
    } else if (strcmp(word, "click") == 0) {
        click(self, next_number(self));
    } else if (strcmp(word, "mousedown") == 0 && next_number(self) == 1) {
        pointer_press(self->shown, self->held);
    } else if (strcmp(word, "mouseup") == 0 && next_number(self) == 1) {
        pointer_release(self->shown, 1);
    } else if ((strcmp(word, "keydown") == 0 || strcmp(word, "keyup") == 0) && next_word(self)) {
        self->held = word[3] == 'd' ? KEY_SHIFT : 0;
    } else if (key_named(word) & 0xff) {
        keys_press(self->shown, key_named(word));
    } else {
        return strcmp(word, "key") == 0;
    }
    return true;
}

bool input_list_run(viewer *self, const char *inputs)
{
    char *words = memory_copy_text(inputs);
    reader reading = {.shown = self};
    bool is_known = true;
    frame_update(self);
    for (char *word = strtok_r(words, " \n", &reading.rest); word && is_known;
         word = next_word(&reading))
        is_known = obey(&reading, word);
    frame_update(self);
    free(words);
    return is_known;
}
