// A part of a file, seen through a buffer that slides along it.
#ifndef SIM_SOURCE_BOARD_WINDOW_H
#define SIM_SOURCE_BOARD_WINDOW_H

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

enum {
    WINDOW_SIZE = 1 << 16,
    WINDOW_AHEAD = 2048 // more than any packet
};

// WINDOW_AHEAD bytes from `at` can always be read, and those from `end` on are zeroes. So a packet
// is decoded with no checks, and is then whole if it ends by `end`.
typedef struct {
    FILE *stream;
    const uint8_t *at, *end;
    int64_t end_offset, limit; // in the file: where `end` is, and where the part ends
    bool has_failed;
    uint8_t bytes[WINDOW_SIZE + WINDOW_AHEAD];
} file_window;

void window_open(file_window *self, int64_t from, int64_t limit);
void window_refill(file_window *self);

// Call it before each packet. False at the end of the part.
static inline bool window_has_more(file_window *self)
{
    if (self->end - self->at < WINDOW_AHEAD && self->end_offset < self->limit)
        window_refill(self);
    return self->at < self->end;
}

static inline int64_t window_offset(const file_window *self)
{
    return self->end_offset - (self->end - self->at);
}

// Finds a mark among `size` bytes, or gives NULL. A mark is at most WINDOW_MARK bytes long.
typedef const uint8_t *mark_finder(const uint8_t *bytes, size_t size);
enum {
    WINDOW_MARK = 64
};

// The offset of the first mark from `from` on, or `limit`.
int64_t window_find(file_window *self, int64_t from, int64_t limit, mark_finder *find);

#endif
