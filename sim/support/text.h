// A growing UTF-8 string. All zeroes is an empty one.
#ifndef SIM_SUPPORT_TEXT_H
#define SIM_SUPPORT_TEXT_H

#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

typedef struct {
    char *chars;
    size_t length, capacity;
} text;

void text_add(text *out, const char *chars);
void text_add_bytes(text *out, const char *bytes, size_t length);
void text_printf(text *out, const char *format, ...) __attribute__((format(printf, 2, 3)));
void text_vprintf(text *out, const char *format, va_list arguments)
    __attribute__((format(printf, 2, 0), nonnull(1, 2)));

// Adds `chars` as a JSON string, quotes included.
void text_add_json(text *out, const char *chars);

// "1 job", "2 jobs"
void text_add_count(text *out, int64_t count, const char *noun);
// What goes before item `index` of `count` in "a, b and c".
const char *text_separator(size_t index, size_t count);

const char *text_chars(const text *from); // never NULL
void text_clear(text *out);
void text_free(text *out);

#endif
