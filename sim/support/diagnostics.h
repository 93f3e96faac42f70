// Errors and warnings about input, collected so that a file's mistakes come out in one go.
#ifndef SIM_SUPPORT_DIAGNOSTICS_H
#define SIM_SUPPORT_DIAGNOSTICS_H

#include "sim/support/memory.h"
#include "sim/support/text.h"

#include <stdbool.h>

typedef struct {
    int line, column; // from 1, the column in characters; line 0 is no place
} place;

typedef struct {
    bool is_error;
    char *file;
    place at;
    char *message;
} diagnostic;

enum {
    DIAGNOSTICS_LIMIT = 1000 // errors, and as many warnings, are listed; the rest are left out
};

// All zeroes is an empty list.
typedef struct {
    ARRAY(diagnostic) list;
    size_t errors, warnings;
} diagnostics;

void diagnostics_error(diagnostics *out, const char *file, place at, const char *format, ...)
    __attribute__((format(printf, 4, 5)));
void diagnostics_warning(diagnostics *out, const char *file, place at, const char *format, ...)
    __attribute__((format(printf, 4, 5)));
void diagnostics_add(diagnostics *out, bool is_error, const char *file, place at,
                     const char *format, va_list arguments) __attribute__((format(printf, 5, 0)));

// Whether further errors are left out, so that a reader need not look for them.
static inline bool diagnostics_are_full(const diagnostics *problems)
{
    return problems->errors > DIAGNOSTICS_LIMIT;
}

// One "FILE:LINE:COLUMN: message" line each, in file order, with control characters escaped.
// A repeated one comes once. A message whose `file` is NULL starts with "semsim: ".
void diagnostics_format(const diagnostics *from, text *out);

// Prints them on standard error and empties the list.
void diagnostics_flush(diagnostics *from);
void diagnostics_free(diagnostics *from);

#endif
