#include "sim/support/text.h"

#include "sim/support/memory.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    SPARE_BYTES = 16 // the final zero, and room for a short text to grow without moving
};

static char *extend(text *out, size_t length)
{
    if (out->length + length >= out->capacity)
        out->chars = memory_grow(out->chars, &out->capacity, out->length + length + SPARE_BYTES, 1);
    out->length += length;
    out->chars[out->length] = '\0';
    return out->chars + out->length - length;
}

void text_add_bytes(text *out, const char *bytes, size_t length)
{
    memcpy(extend(out, length), bytes, length);
}

void text_add(text *out, const char *chars)
{
    text_add_bytes(out, chars, strlen(chars));
}

void text_vprintf(text *out, const char *format, va_list arguments)
{
    char line[256];
    va_list tried;
    va_copy(tried, arguments);
    int length = vsnprintf(line, sizeof line, format, tried); // NOLINT(clang-analyzer-valist.*)
    va_end(tried);
    if (length < 0)
        return;
    if ((size_t)length < sizeof line)
        text_add_bytes(out, line, (size_t)length);
    else
        vsnprintf(extend(out, (size_t)length), (size_t)length + 1, format, arguments);
}

void text_printf(text *out, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    text_vprintf(out, format, arguments);
    va_end(arguments);
}

void text_add_json(text *out, const char *chars)
{
    text_add(out, "\"");
    for (const unsigned char *at = (const unsigned char *)chars; *at; at++) {
        if (*at == '"' || *at == '\\')
            text_printf(out, "\\%c", *at);
        else if (*at < 0x20 || *at == 0x7f)
            text_printf(out, "\\u%04x", *at);
        else if (*at == 0xc2 && at[1] >= 0x80 && at[1] < 0xa0) // terminals obey these too
            text_printf(out, "\\u%04x", *++at);
        else
            text_add_bytes(out, (const char *)at, 1);
    }
    text_add(out, "\"");
}

void text_add_count(text *out, int64_t count, const char *noun)
{
    text_printf(out, "%" PRId64 " %s%s", count, noun, count == 1 ? "" : "s");
}

const char *text_separator(size_t index, size_t count)
{
    if (index == 0)
        return "";
    return index + 1 == count ? " and " : ", ";
}

const char *text_chars(const text *from)
{
    return from->chars ? from->chars : "";
}

void text_clear(text *out)
{
    out->length = 0;
    if (out->chars)
        out->chars[0] = '\0';
}

void text_free(text *out)
{
    free(out->chars);
    *out = (text){0};
}
