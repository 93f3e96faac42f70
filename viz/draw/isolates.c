#include "viz/draw/isolates.h"

#include "sim/support/encoding.h"

#include <stdlib.h>
#include <string.h>

#define FIRST_STRONG_ISOLATE "\xe2\x81\xa8" // NOLINT(misc-misleading-bidirectional)
#define POP_ISOLATE "\xe2\x81\xa9"

// The blocks that Unicode keeps for such scripts.
static bool is_right_to_left(uint32_t code)
{
    return (code >= 0x590 && code <= 0x8ff) || (code >= 0xfb1d && code <= 0xfdff) ||
           (code >= 0xfe70 && code <= 0xfefe) || (code >= 0x10800 && code <= 0x10fff) ||
           (code >= 0x1e800 && code <= 0x1efff);
}

static bool has_right_to_left(const char *chars)
{
    while (*chars)
        if (is_right_to_left(encoding_next(&chars)))
            return true;
    return false;
}

void isolates_know(isolates *self, const char *name)
{
    if (!has_right_to_left(name) || name_map_get(&self->known, name) >= 0)
        return;
    char *kept = memory_copy_text(name);
    name_map_put(&self->known, kept, (int32_t)self->names.count);
    ARRAY_PUSH(self->names, kept);
}

// The longest name that `chars` starts with. A line may also be a piece of one that was wrapped.
static size_t name_length(const isolates *self, const char *chars, bool is_whole_line)
{
    size_t longest = 0;
    for (size_t i = 0; i < self->names.count; i++) {
        const char *name = self->names.items[i];
        size_t length = strlen(name);
        if (is_whole_line && strstr(name, chars))
            return strlen(chars);
        if (length > longest && strncmp(chars, name, length) == 0)
            longest = length;
    }
    return longest;
}

// Right-to-left words with only spaces, joiners or an ellipsis between them.
static size_t words_length(const char *chars)
{
    const char *end = chars;
    for (const char *at = chars; *at;) {
        uint32_t code = encoding_next(&at);
        if (is_right_to_left(code) || (end > chars && code == 0x2026))
            end = at;
        else if (end == chars || (code != ' ' && code != 0x200c && code != 0x200d))
            break;
    }
    return (size_t)(end - chars);
}

void isolates_add(const isolates *self, const char *line, text *out)
{
    if (!has_right_to_left(line)) {
        text_add(out, line);
        return;
    }
    for (const char *at = line; *at;) {
        size_t length = name_length(self, at, at == line);
        if (!length)
            length = words_length(at);
        if (length)
            text_printf(out, FIRST_STRONG_ISOLATE "%.*s" POP_ISOLATE, (int)length, at);
        else
            text_add_bytes(out, at, 1);
        at += length ? length : 1;
    }
}

void isolates_free(isolates *self)
{
    for (size_t i = 0; i < self->names.count; i++)
        free(self->names.items[i]);
    free(self->names.items);
    name_map_free(&self->known);
}
