// The browser measures and draws text. Its canvas cannot wrap, so that is done here.
#include "viz/draw/typesetter.h"

#include "sim/support/encoding.h"
#include "viz/web/shell.h"

#include <stdlib.h>

struct typesetter {
    text line;
};

typesetter *typesetter_new(void)
{
    return memory_zeroed(1, sizeof(typesetter));
}

void typesetter_free(typesetter *self)
{
    text_free(&self->line);
    free(self);
}

int typesetter_width(typesetter *self, const char *chars, font face)
{
    (void)self;
    return shell_text_width(chars, face.size, face.is_bold);
}

// A browser does not tell.
bool typesetter_lacks_letters(const typesetter *self)
{
    (void)self;
    return false;
}

void typesetter_letter_ends(typesetter *self, const char *chars, font face, offset_list *ends)
{
    (void)self;
    (void)face;
    for (size_t at = 0; chars[at];) {
        bool is_space = chars[at] == ' ';
        at += encoding_plain_length(chars + at) > 1 ? 1 : (size_t)shell_letter_bytes(chars + at);
        if (!is_space)
            ARRAY_PUSH(*ends, at);
    }
}

// Japanese and Chinese have no spaces, and a line may start with any of their letters.
static bool is_kana_or_ideograph(const char *chars)
{
    uint32_t code = encoding_next(&chars);
    return code >= 0x3041 && code <= 0x9fff;
}

static size_t skip_spaces(const char *chars, size_t at)
{
    while (chars[at] == ' ')
        at++;
    return at;
}

static bool may_break(const char *chars, size_t end, const offset_list *ties)
{
    for (size_t i = 0; i < ties->count; i++)
        if (ties->items[i] == end + 1)
            return false;
    return chars[end] == ' ' || is_kana_or_ideograph(chars + end);
}

// The last of the letters from `first` on that fits in a line, or `first` if none does.
static size_t last_that_fits(typesetter *self, const char *chars, size_t start, font face,
                             int width, const offset_list *ends, size_t first)
{
    size_t low = first;
    for (size_t high = ends->count - 1; low < high;) {
        size_t middle = (low + high + 1) / 2;
        text_clear(&self->line);
        text_add_bytes(&self->line, chars + start, ends->items[middle] - start);
        if (typesetter_width(self, self->line.chars, face) <= width)
            low = middle;
        else
            high = middle - 1;
    }
    return low;
}

void typesetter_wrap(typesetter *self, const char *chars, font face, int width,
                     const offset_list *ties, offset_list *starts)
{
    offset_list ends = {0};
    typesetter_letter_ends(self, chars, face, &ends);
    size_t start = 0;
    ARRAY_PUSH(*starts, start);
    for (size_t first = 0; first < ends.count;) {
        size_t last = last_that_fits(self, chars, start, face, width, &ends, first);
        if (last == ends.count - 1)
            break;
        size_t word_end = last;
        while (word_end > first && !may_break(chars, ends.items[word_end], ties))
            word_end--;
        if (may_break(chars, ends.items[word_end], ties))
            last = word_end;
        start = skip_spaces(chars, ends.items[last]);
        ARRAY_PUSH(*starts, start);
        first = last + 1;
    }
    free(ends.items);
}

void typesetter_draw(typesetter *self, cairo_t *onto, const char *chars, font face)
{
    (void)self;
    (void)onto;
    shell_draw_text(chars, face.size, face.is_bold);
}
