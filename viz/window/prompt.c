#include "viz/window/prompt.h"

#include "viz/window/keys.h"
#include "viz/window/search.h"
#include "viz/window/trials.h"

enum {
    MOST_BYTES = 200
};

void prompt_open(viewer *self, int direction)
{
    self->prompt.kind = direction > 0 ? PROMPT_SEARCH : PROMPT_TIME;
    self->playback.is_on = false;
    text_clear(&self->prompt.typed);
    text_clear(&self->prompt.answer);
}

void prompt_type(viewer *self, const char *chars)
{
    if (self->prompt.typed.length < MOST_BYTES)
        text_add(&self->prompt.typed, chars);
    text_clear(&self->prompt.answer);
    self->is_stale = true;
}

static void erase_letter(text *typed)
{
    while (typed->length > 0) {
        bool is_first_byte = (typed->chars[--typed->length] & 0xc0) != 0x80;
        typed->chars[typed->length] = '\0';
        if (is_first_byte)
            return;
    }
}

static void go_to_time(viewer *self)
{
    int64_t t_ns = 0;
    const char *mistake =
        time_parse(text_chars(&self->prompt.typed), viewer_line(self)->decls->tick_ns, &t_ns);
    if (mistake) {
        text_printf(&self->prompt.answer, "That is no time: %s.", mistake);
        return;
    }
    self->prompt.kind = PROMPT_NONE;
    trials_visit(self, t_ns, true);
}

static void submit(viewer *self, int direction)
{
    viewer_prompt *prompt = &self->prompt;
    text_clear(&prompt->answer);
    if (!prompt->typed.length)
        prompt->kind = PROMPT_NONE;
    else if (prompt->kind == PROMPT_TIME)
        go_to_time(self);
    else
        search_step(self, prompt->typed.chars, direction, &prompt->answer);
}

void prompt_press(viewer *self, int key)
{
    int plain = key & ~KEY_SHIFT;
    bool is_capital = key != plain && plain >= 'a' && plain <= 'z';
    if (plain == KEY_ENTER) {
        submit(self, key == plain ? 1 : -1);
    } else if (plain == KEY_ESCAPE) {
        self->prompt.kind = PROMPT_NONE;
    } else if (plain == KEY_BACKSPACE) {
        erase_letter(&self->prompt.typed);
        text_clear(&self->prompt.answer);
    } else if (plain >= ' ' && plain <= '~') {
        prompt_type(self, (char[]){(char)(is_capital ? plain - 'a' + 'A' : plain), '\0'});
    }
}

void prompt_draw(const pen *with)
{
    const viewer_prompt *prompt = &with->self->prompt;
    bool is_search = prompt->kind == PROMPT_SEARCH;
    box at = box_inset(with->self->frame.regions.overview, pen_px(with, 8), pen_px(with, 1));
    shapes_fill(with->out, at, with->colours->paper);
    shapes_frame(with->out, at, pen_px(with, 1), with->colours->accent);
    box room = box_inset(at, pen_px(with, 8), pen_px(with, 3));
    room.height /= 2;
    text line = {0};
    text_printf(&line, "%s: %s", is_search ? "Search" : "Go to", text_chars(&prompt->typed));
    int width =
        pen_line(with, room, line.chars, pen_font(with, PEN_TEXT, true), with->colours->ink);
    text_free(&line);
    shapes_fill(with->out,
                (box){room.x + width + pen_px(with, 1), room.y, pen_px(with, 2), room.height},
                with->colours->accent);
    room.y += room.height;
    const char *hint =
        is_search ? "A name or words. Enter finds the next, Shift+Enter the previous; Esc closes."
                  : "Ticks, or a time such as 2.5ms. Enter goes there.";
    pen_line(with, room, prompt->answer.length ? prompt->answer.chars : hint,
             pen_font(with, PEN_SMALL_TEXT, false),
             prompt->answer.length ? with->colours->ink : with->colours->faint_ink);
}
