#include "viz/web/input.h"

#include "sim/support/encoding.h"
#include "viz/web/shell.h"
#include "viz/web/view.h"
#include "viz/window/keys.h"
#include "viz/window/pointer.h"
#include "viz/window/prompt.h"

#include <ctype.h>
#include <string.h>

// As KeyboardEvent.key has them.
static const struct {
    const char *name;
    int key;
} named[] = {
    {"ArrowLeft", KEY_LEFT}, {"ArrowRight", KEY_RIGHT},
    {"ArrowUp", KEY_UP},     {"ArrowDown", KEY_DOWN},
    {"Home", KEY_HOME},      {"End", KEY_END},
    {"PageUp", KEY_PAGE_UP}, {"PageDown", KEY_PAGE_DOWN},
    {"F1", KEY_F1},          {"F11", KEY_F11},
    {"Tab", KEY_TAB},        {"Backspace", KEY_BACKSPACE},
    {"Escape", KEY_ESCAPE},  {" ", ' '},
    {"Enter", KEY_ENTER},
};

static int held_of(bool has_shift, bool has_ctrl)
{
    return (has_shift ? KEY_SHIFT : 0) | (has_ctrl ? KEY_CTRL : 0);
}

// 0 if `name` is that of a key, and not one character.
static uint32_t character_of(const char *name)
{
    uint32_t code = *name ? encoding_next(&name) : 0;
    return *name ? 0 : code;
}

// A keyboard with other letters, such as a Russian one, has the Latin ones and the signs in their
// usual places. `place` is KeyboardEvent.code.
static uint32_t usual_at(const char *place, int held)
{
    static const struct {
        const char *place, *signs; // without and with Shift
    } usual[] = {{"BracketLeft", "[{"}, {"BracketRight", "]}"}, {"Comma", ",<"}, {"Period", ".>"}};
    for (size_t i = 0; i < COUNT_OF(usual); i++)
        if (strcmp(usual[i].place, place) == 0)
            return (uint8_t)usual[i].signs[(held & KEY_SHIFT) != 0];
    return strncmp(place, "Key", 3) == 0 ? (uint8_t)place[3] : 0;
}

static int key_of(const char *name, const char *place, int held)
{
    for (size_t i = 0; i < COUNT_OF(named); i++)
        if (strcmp(named[i].name, name) == 0)
            return named[i].key | held;
    uint32_t code = encoding_narrow(character_of(name));
    if (code >= 0x7f)
        code = usual_at(place, held);
    if ((code | 0x20) >= 'a' && (code | 0x20) <= 'z')
        return (int)(code | 0x20) | held;
    return code ? (int)code | (held & KEY_CTRL) : 0;
}

// Text from an input method, or from a keyboard on the screen.
EXPORTED void page_type(const char *chars)
{
    if (prompt_is_open(view_shown()))
        prompt_type(view_shown(), chars);
}

EXPORTED void page_key(const char *name, const char *place, bool has_shift, bool has_ctrl,
                       bool is_repeat)
{
    bool is_prompting = prompt_is_open(view_shown());
    int key = key_of(name, place, held_of(has_shift, has_ctrl));
    if (is_prompting && !has_ctrl && character_of(name))
        page_type(name);
    else if (!is_repeat || is_prompting || keys_repeat(key))
        keys_press(view_shown(), key);
}

// `key` is one that input_put_keys has listed.
EXPORTED void page_choose(int key)
{
    keys_press(view_shown(), key);
}

EXPORTED void page_move(int x, int y)
{
    pointer_move(view_shown(), x, y);
}

EXPORTED void page_leave(void)
{
    pointer_leave(view_shown());
}

EXPORTED void page_press(bool has_shift, bool has_ctrl)
{
    pointer_press(view_shown(), held_of(has_shift, has_ctrl));
}

EXPORTED void page_release(int clicks)
{
    pointer_release(view_shown(), clicks);
}

EXPORTED void page_wheel(double right, double up, bool has_shift, bool has_ctrl)
{
    pointer_wheel(view_shown(), right, up, held_of(has_shift, has_ctrl));
}

static void add_key_name(text *out, int key)
{
    key &= ~(KEY_CTRL | KEY_SHIFT);
    for (size_t i = 0; i < COUNT_OF(named); i++)
        if (named[i].key == key) {
            text_add(out, named[i].name);
            return;
        }
    text_printf(out, "%c", toupper(key));
}

static void put_menu_key(json_writer *json, const char *group, const key_binding *row, int key)
{
    if (!key)
        return;
    text label = {0};
    text_printf(&label, "%s%s", key & KEY_CTRL ? "Ctrl+" : "", key & KEY_SHIFT ? "Shift+" : "");
    if (key == ' ')
        text_add(&label, "Space");
    else
        add_key_name(&label, key);
    text_printf(&label, ": %s", row->help);
    json_begin_object(json, NULL);
    json_put_string(json, "group", group);
    json_put_string(json, "label", label.chars);
    json_put_integer(json, "key", key);
    json_end_object(json);
    text_free(&label);
}

static void put_ctrl_key(json_writer *json, int key)
{
    if (!(key & KEY_CTRL))
        return;
    text name = {0};
    add_key_name(&name, key);
    json_put_string(json, NULL, name.chars);
    text_free(&name);
}

void input_put_keys(json_writer *json)
{
    const char *group = "";
    json_begin_array(json, "keys");
    for (const key_binding *row = key_bindings; row->label || row->act; row++) {
        if (!row->help)
            group = row->label;
        if (row->label && row->act) {
            put_menu_key(json, group, row, row->forward);
            put_menu_key(json, group, row, row->back);
        }
    }
    json_end_array(json);
    json_begin_array(json, "ctrlKeys");
    for (const key_binding *row = key_bindings; row->label || row->act; row++) {
        put_ctrl_key(json, row->forward);
        put_ctrl_key(json, row->back);
    }
    json_end_array(json);
}
