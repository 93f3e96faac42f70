// The lines of a stream as UTF-8, whatever its encoding, in memory that follows the longest line.
#ifndef SIM_TRACE_LINES_H
#define SIM_TRACE_LINES_H

#include "sim/support/encoding.h"

#include <stdio.h>

enum {
    LINES_LONGEST = 256 << 20 // bytes: room for the largest scenario's name, all in escapes
};

// Begin with {.stream = ...}.
typedef struct {
    FILE *stream;
    encoding coding;
    text raw, decoded;
    size_t next;      // where in `decoded` the next line starts
    int number;       // of the last line, from 1
    size_t length;    // of the last line
    bool is_too_long; // with ferror, why lines_next can give NULL before the end
} line_reader;

// The next line, ended by a zero in place of its line break, or NULL. It lasts until the next call.
char *lines_next(line_reader *lines);
void lines_free(line_reader *lines);

#endif
