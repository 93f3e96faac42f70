#include "viz/draw/fonts.h"

#include "sim/support/encoding.h"
#include "sim/support/name_map.h"
#include "viz/draw/isolates.h"
#include "viz/draw/typesetter.h"

#include <stdlib.h>
#include <string.h>

#define ELLIPSIS "\xe2\x80\xa6"

enum {
    MOST_REMEMBERED = 20000,
    MOST_BYTES = 4000, // of one line or paragraph: more than any picture has room for
};

typedef struct {
    char *key;
    char *fitted; // NULL for a text that was only measured
    int width;
} measurement;

struct fonts {
    typesetter *engine;
    ARRAY(measurement) known;
    name_map by_key;
    isolates names;
    text key, shown, isolated;
};

fonts *fonts_new(void)
{
    fonts *self = memory_zeroed(1, sizeof *self);
    self->engine = typesetter_new();
    return self;
}

static void forget_all(fonts *self)
{
    for (size_t i = 0; i < self->known.count; i++) {
        free(self->known.items[i].key);
        free(self->known.items[i].fitted);
    }
    self->known.count = 0;
    name_map_free(&self->by_key);
}

void fonts_free(fonts *self)
{
    if (!self)
        return;
    forget_all(self);
    free(self->known.items);
    typesetter_free(self->engine);
    text_free(&self->key);
    text_free(&self->shown);
    text_free(&self->isolated);
    isolates_free(&self->names);
    free(self);
}

// What is shown of `chars`: valid UTF-8 with no control characters. It lasts until the next call.
static const char *shown_of(fonts *self, const char *chars)
{
    text *shown = &self->shown;
    text_clear(shown);
    encoding_add_printable(shown, chars);
    if (shown->length > MOST_BYTES) {
        shown->chars[MOST_BYTES] = 0;
        shown->length = encoding_valid_length(shown->chars);
        shown->chars[shown->length] = 0;
    }
    return text_chars(shown);
}

// `room` is -1 for the whole text.
static const char *key_of(fonts *self, const char *chars, font face, int room)
{
    text_clear(&self->key);
    text_printf(&self->key, "%d %d %d ", face.size, face.is_bold, room);
    text_add(&self->key, chars);
    return text_chars(&self->key);
}

static const measurement *recall(const fonts *self, const char *key)
{
    int32_t index = name_map_get(&self->by_key, key);
    return index < 0 ? NULL : &self->known.items[index];
}

// The result lasts until the next measurement.
static const measurement *remember(fonts *self, const char *key, const char *fitted, int width)
{
    if (self->known.count >= MOST_REMEMBERED)
        forget_all(self);
    char *kept = memory_copy_text(key);
    name_map_put(&self->by_key, kept, (int32_t)self->known.count);
    ARRAY_PUSH(self->known, (measurement){kept, fitted ? memory_copy_text(fitted) : NULL, width});
    return &self->known.items[self->known.count - 1];
}

int fonts_width(fonts *self, const char *chars, font face)
{
    const char *key = key_of(self, chars, face, -1);
    const measurement *known = recall(self, key);
    if (!known)
        known =
            remember(self, key, NULL, typesetter_width(self->engine, shown_of(self, chars), face));
    return known->width;
}

static bool has_any_font(void)
{
    typesetter *fresh = typesetter_new();
    typesetter_width(fresh, "a", (font){.size = 12});
    bool has_letter = !typesetter_lacks_letters(fresh);
    typesetter_free(fresh);
    return has_letter;
}

const char *fonts_complaint(const fonts *self)
{
    if (!typesetter_lacks_letters(self->engine))
        return NULL;
    if (!has_any_font())
        return "no font is installed, so all text shows as boxes; install DejaVu Sans (Debian: "
               "fonts-dejavu-core)";
    return "no installed font has some of the letters, so they show as boxes; for Chinese, install "
           "Noto Sans CJK (Debian: fonts-noto-cjk)";
}

void fonts_know_name(fonts *self, const char *name)
{
    if (name && name[encoding_plain_length(name)])
        isolates_know(&self->names, shown_of(self, name));
}

int font_height(font face)
{
    return (face.size * 9 + 6) / 7;
}

box fonts_box(fonts *self, const char *chars, font face, int x, int y)
{
    return (box){x, y, fonts_width(self, chars, face), font_height(face)};
}

// Returns text to free. With `keeps_end`, a third of the letters kept are the last ones.
static char *shorten(fonts *self, const char *chars, font face, int most_width, bool keeps_end)
{
    char *whole = memory_copy_text(shown_of(self, chars));
    offset_list ends = {0};
    typesetter_letter_ends(self->engine, whole, face, &ends);
    char *best = memory_copy_text("");
    text tried = {0};
    for (size_t low = 0, high = ends.count; low < high;) {
        size_t middle = (low + high) / 2;
        size_t tail = keeps_end ? (middle + 1) / 3 : 0;
        text_clear(&tried);
        text_printf(&tried, "%.*s" ELLIPSIS "%s", (int)ends.items[middle - tail], whole,
                    whole + ends.items[ends.count - 1 - tail]);
        if (fonts_width(self, tried.chars, face) <= most_width) {
            free(best);
            best = memory_copy_text(tried.chars);
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    text_free(&tried);
    free(ends.items);
    free(whole);
    return best;
}

static int fit(fonts *self, const char *chars, font face, int most_width, bool keeps_end, text *out)
{
    text_clear(out);
    int width = fonts_width(self, chars, face);
    if (width <= most_width) {
        text_add(out, chars);
        return width;
    }
    int room = int_max(most_width, 0) * 2 + keeps_end;
    const measurement *known = recall(self, key_of(self, chars, face, room));
    if (!known) {
        char *shorter = shorten(self, chars, face, most_width, keeps_end);
        width = fonts_width(self, shorter, face);
        known = remember(self, key_of(self, chars, face, room), shorter, width);
        free(shorter);
    }
    text_add(out, known->fitted);
    return known->width;
}

int fonts_fit(fonts *self, const char *chars, font face, int most_width, text *out)
{
    return fit(self, chars, face, most_width, false, out);
}

int fonts_fit_name(fonts *self, const char *chars, font face, int most_width, text *out)
{
    return fit(self, chars, face, most_width, true, out);
}

int fonts_add_line(fonts *self, shapes *out, box room, const char *chars, font face, colour ink)
{
    text fitted = {0};
    int width = fonts_fit(self, chars, face, room.width, &fitted);
    if (out)
        shapes_text(out, (box){room.x, room.y, width, font_height(face)}, text_chars(&fitted), face,
                    ink);
    text_free(&fitted);
    return width;
}

// Keeps a number and its unit on one line, as in "8 ms".
static offset_list tie_units(const char *chars)
{
    static const char *const units[] = {" ns", " us", " ms", " s"};
    offset_list ties = {0};
    for (size_t at = 0; chars[at]; at++)
        for (size_t i = 0; chars[at] >= '0' && chars[at] <= '9' && i < COUNT_OF(units); i++)
            if (strncmp(chars + at + 1, units[i], strlen(units[i])) == 0)
                ARRAY_PUSH(ties, at + 2);
    return ties;
}

// The last line that has room gets all that is left. Returns the height used.
static int add_wrapped(fonts *self, shapes *out, box room, const char *chars, font face, colour ink)
{
    char *whole = memory_copy_text(shown_of(self, chars));
    offset_list ties = tie_units(whole), starts = {0};
    typesetter_wrap(self->engine, whole, face, room.width - 1, &ties, &starts);
    int step = font_height(face);
    int count = int_min((int)starts.count, room.height / step);
    text line = {0};
    for (int i = 0; i < count; i++) {
        size_t start = starts.items[i], end = i + 1 < count ? starts.items[i + 1] : strlen(whole);
        while (end > start && whole[end - 1] == ' ')
            end--;
        text_clear(&line);
        text_add_bytes(&line, whole + start, end - start);
        fonts_add_line(self, out, (box){room.x, room.y + i * step, room.width, step},
                       text_chars(&line), face, ink);
    }
    text_free(&line);
    free(starts.items);
    free(ties.items);
    free(whole);
    return count * step;
}

int fonts_add_paragraph(fonts *self, shapes *out, box room, const char *chars, font face,
                        colour ink)
{
    int step = font_height(face);
    if (room.height < step || room.width < 2 || !*chars)
        return 0;
    if (fonts_width(self, chars, face) <= room.width) {
        fonts_add_line(self, out, room, chars, face, ink);
        return step;
    }
    return add_wrapped(self, out, room, chars, face, ink);
}

void fonts_draw(fonts *self, cairo_t *onto, const char *chars, font face)
{
    // One baseline for every script, though their fonts differ in height.
    cairo_rel_move_to(onto, 0, face.size);
    text_clear(&self->isolated);
    isolates_add(&self->names, shown_of(self, chars), &self->isolated);
    typesetter_draw(self->engine, onto, text_chars(&self->isolated), face);
}
