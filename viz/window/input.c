#include "viz/window/input.h"

#include "sim/support/encoding.h"
#include "viz/window/keys.h"
#include "viz/window/pointer.h"
#include "viz/window/prompt.h"
#include "viz/window/trials.h"

#include <stdlib.h>

static int named_key(SDL_Keycode code)
{
    static const struct {
        SDL_Keycode code;
        int key;
    } named[] = {
        {SDLK_LEFT, KEY_LEFT},      {SDLK_RIGHT, KEY_RIGHT},
        {SDLK_UP, KEY_UP},          {SDLK_DOWN, KEY_DOWN},
        {SDLK_HOME, KEY_HOME},      {SDLK_END, KEY_END},
        {SDLK_PAGEUP, KEY_PAGE_UP}, {SDLK_PAGEDOWN, KEY_PAGE_DOWN},
        {SDLK_F1, KEY_F1},          {SDLK_F11, KEY_F11},
        {SDLK_TAB, KEY_TAB},        {SDLK_BACKSPACE, KEY_BACKSPACE},
        {SDLK_ESCAPE, KEY_ESCAPE},  {SDLK_SPACE, ' '},
        {SDLK_RETURN, KEY_ENTER},   {SDLK_KP_ENTER, KEY_ENTER},
    };
    for (size_t i = 0; i < COUNT_OF(named); i++)
        if (named[i].code == code)
            return named[i].key;
    return 0;
}

// A keyboard with other letters, such as a Russian one, has the Latin ones in their usual places.
// Hebrew and Greek ones have signs in some of those places.
static int letter_key(const input *self, SDL_Keysym pressed)
{
    if (pressed.sym >= 'a' && pressed.sym <= 'z')
        return pressed.sym;
    if ((pressed.sym > 0x7f || self->layout == KEYBOARD_NOT_LATIN) &&
        pressed.scancode >= SDL_SCANCODE_A && pressed.scancode <= SDL_SCANCODE_Z)
        return 'a' + (int)(pressed.scancode - SDL_SCANCODE_A);
    return 0;
}

// The same goes for the signs whose keys it has given to letters.
static int displaced_sign(const input *self, SDL_Keysym pressed)
{
    static const struct {
        SDL_Scancode place;
        char signs[3]; // without and with Shift
    } usual[] = {{SDL_SCANCODE_LEFTBRACKET, "[{"}, {SDL_SCANCODE_RIGHTBRACKET, "]}"},
                 {SDL_SCANCODE_COMMA, ",<"},       {SDL_SCANCODE_PERIOD, ".>"},
                 {SDL_SCANCODE_MINUS, "-_"},       {SDL_SCANCODE_EQUALS, "=+"},
                 {SDL_SCANCODE_SLASH, "/?"}};
    for (size_t i = 0; self->layout == KEYBOARD_NOT_LATIN && i < COUNT_OF(usual); i++)
        if (usual[i].place == pressed.scancode && pressed.sym > 0x7f)
            return usual[i].signs[(self->held & KEY_SHIFT) != 0];
    return 0;
}

// With Ctrl there may be no text. SDL calls the keys of a French number row by their digits.
static int ctrl_sign(const input *self, SDL_Keycode code)
{
    if (code == SDLK_KP_PLUS || code == SDLK_KP_MINUS)
        return code == SDLK_KP_PLUS ? '+' : '-';
    if (code == '6' && self->layout == KEYBOARD_FRENCH)
        return '-';
    return code < 0x7f ? code : 0;
}

// 0 for a key that is known only by its text.
static int key_of(const input *self, SDL_Keysym pressed)
{
    int key = named_key(pressed.sym) | letter_key(self, pressed);
    if (key)
        return key | self->held;
    key = displaced_sign(self, pressed);
    if (self->held & KEY_CTRL)
        return (key ? key : ctrl_sign(self, pressed.sym)) | KEY_CTRL;
    return key;
}

static void apply_key(input *self, viewer *shown, const SDL_KeyboardEvent *typed)
{
    self->held = (typed->keysym.mod & KMOD_SHIFT ? KEY_SHIFT : 0) |
                 (typed->keysym.mod & KMOD_CTRL ? KEY_CTRL : 0);
    self->has_acted = false;
    self->is_repeat = typed->repeat;
    if (typed->type == SDL_KEYUP || typed->keysym.mod & (KMOD_LALT | KMOD_GUI))
        return;
    int key = key_of(self, typed->keysym), plain = key & ~KEY_SHIFT;
    bool is_prompting = prompt_is_open(shown);
    // AltGr makes a sign of a letter's key.
    bool comes_as_text = plain >= ' ' && plain <= '~' &&
                         (is_prompting || typed->keysym.mod & (KMOD_RALT | KMOD_MODE));
    self->has_acted = key && !comes_as_text;
    if (self->has_acted && (!typed->repeat || is_prompting || keys_repeat(key)))
        keys_press(shown, key);
}

// Signs come as text, since each layout has them on other keys. Chinese input types them wide.
static void apply_text(input *self, viewer *shown, const char *chars)
{
    bool is_spent = self->has_acted || self->held & KEY_CTRL;
    self->has_acted = false;
    if (is_spent)
        return;
    if (prompt_is_open(shown)) {
        prompt_type(shown, chars);
        return;
    }
    uint32_t sign = encoding_narrow(encoding_next(&chars));
    bool is_letter = (sign | 0x20) >= 'a' && (sign | 0x20) <= 'z';
    if (sign > ' ' && sign < 0x7f && !is_letter && (!self->is_repeat || keys_repeat((int)sign)))
        keys_press(shown, (int)sign);
}

keyboard_layout input_layout(void)
{
    if (SDL_GetKeyFromScancode(SDL_SCANCODE_Q) == 'a')
        return KEYBOARD_FRENCH;
    return SDL_GetKeyFromScancode(SDL_SCANCODE_F) > 0x24f ? KEYBOARD_NOT_LATIN : KEYBOARD_LATIN;
}

static void move(const input *self, viewer *shown, int x, int y)
{
    pointer_move(shown, (int)(x * self->pixels_per_point), (int)(y * self->pixels_per_point));
}

static void apply_button(const input *self, viewer *shown, const SDL_MouseButtonEvent *button)
{
    if (button->button != SDL_BUTTON_LEFT)
        return;
    move(self, shown, button->x, button->y);
    if (button->type == SDL_MOUSEBUTTONDOWN)
        pointer_press(shown, self->held);
    else
        pointer_release(shown, button->clicks);
}

static void forget_drop(input *self)
{
    for (size_t i = 0; i < self->dropped.count; i++)
        SDL_free(self->dropped.items[i]);
    self->dropped.count = 0;
}

static void apply_drop(input *self, viewer *shown, const SDL_DropEvent *drop)
{
    if (drop->type == SDL_DROPFILE) {
        ARRAY_PUSH(self->dropped, drop->file);
    } else if (drop->type == SDL_DROPTEXT) {
        SDL_free(drop->file);
    } else if (self->dropped.count) {
        trials_open(shown, (const char *const *)self->dropped.items, self->dropped.count);
        forget_drop(self);
    }
}

void input_apply(input *self, viewer *shown, const SDL_Event *happened)
{
    switch (happened->type) {
    case SDL_QUIT:
        shown->has_quit = true;
        break;
    case SDL_KEYDOWN:
    case SDL_KEYUP:
        apply_key(self, shown, &happened->key);
        break;
    case SDL_TEXTINPUT:
        apply_text(self, shown, happened->text.text);
        break;
    case SDL_MOUSEMOTION:
        move(self, shown, happened->motion.x, happened->motion.y);
        break;
    case SDL_MOUSEBUTTONDOWN:
    case SDL_MOUSEBUTTONUP:
        apply_button(self, shown, &happened->button);
        break;
    case SDL_MOUSEWHEEL:
        pointer_wheel(shown, happened->wheel.preciseX, happened->wheel.preciseY, self->held);
        break;
    case SDL_DROPFILE:
    case SDL_DROPTEXT:
    case SDL_DROPCOMPLETE:
        apply_drop(self, shown, &happened->drop);
        break;
    case SDL_WINDOWEVENT:
        if (happened->window.event == SDL_WINDOWEVENT_LEAVE)
            pointer_leave(shown);
        break;
    default:
        break;
    }
}

void input_free(input *self)
{
    forget_drop(self);
    free(self->dropped.items);
}
