// Text as editors save it, turned into UTF-8, and UTF-8 made safe to print.
#ifndef SIM_SUPPORT_ENCODING_H
#define SIM_SUPPORT_ENCODING_H

#include "sim/support/text.h"

#include <stdbool.h>
#include <stdint.h>

#define ENCODING_INVALID UINT32_MAX

typedef struct {
    size_t unit_size; // 1 for UTF-8, 2 for UTF-16, 4 for UTF-32
    bool is_big_endian;
    size_t mark_size; // the bytes of the byte-order mark, to be passed over
} encoding;

// From a file's first four bytes. With no mark, it relies on the first character being ASCII.
encoding encoding_detect(const char *bytes, size_t size);

// Adds `bytes` to `out` as UTF-8 and returns how many it used, which leaves out a character that
// is cut off at the end. What is invalid stays invalid, for encoding_valid_length to find.
size_t encoding_convert(encoding from, const char *bytes, size_t size, text *out);

// Moves `at` past one character of a string that ends with a zero, and returns it. A byte that is
// not UTF-8 gives ENCODING_INVALID.
uint32_t encoding_next(const char **at);

// How many bytes of `chars` come before the first zero or the first that is not UTF-8.
size_t encoding_valid_length(const char *chars);

// Passes over white space, the no-break, zero-width and ideographic kinds included.
const char *encoding_skip_spaces(const char *chars);

// The length of `chars` without such spaces at its end.
size_t encoding_trimmed_length(const char *chars);

// The ASCII for a wide letter, digit or mark that a Chinese input method types; else `code`.
uint32_t encoding_narrow(uint32_t code);
bool encoding_has_full_width(const char *chars);

// Adds `chars` with control characters and invalid bytes written as escapes.
void encoding_add_printable(text *out, const char *chars);

// How much of its start is printable ASCII.
size_t encoding_plain_length(const char *chars);

#endif
