// What each task and interrupt is told to do, as lines to read: its steps, or its C source.
#ifndef VIZ_MODEL_LISTING_H
#define VIZ_MODEL_LISTING_H

#include "viz/model/timeline.h"

typedef struct {
    char *words;
    int depth;    // how far it is indented: levels of steps, or columns of C
    int32_t step; // as in events, or NONE
    int number;   // in its C file, or 0
} listing_line;

typedef ARRAY(listing_line) listing_lines;

// All zeroes is empty.
typedef struct {
    ARRAY(listing_lines) actors; // none for a trace, which has neither steps nor source
    bool is_code;
} listing;

// Of a C program, it has the functions in which each actor was seen to call the kernel.
listing listing_of(const timeline *line);
void listing_free(listing *self);

// "priority 3, from 2 ms, every 10 ms" or "interrupt at 1 ms and 4 ms"
void listing_add_timing(text *out, const timeline *line, int32_t actor);

#endif
