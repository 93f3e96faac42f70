// Most changes of bytes are stopped by the parser. These keep the JSON whole, so that the kernel
// and the analysis get odd input too.
#include "sim/support/memory.h"

#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

size_t LLVMFuzzerMutate(uint8_t *bytes, size_t size, size_t room);
size_t LLVMFuzzerCustomMutator(uint8_t *bytes, size_t size, size_t room, unsigned seed);

typedef struct {
    char *chars;
    size_t size, room;
    unsigned seed;
} input;

typedef struct {
    const char *start;
    size_t length;
} piece;

static size_t pick(input *self, size_t count)
{
    return (size_t)rand_r(&self->seed) % count;
}

// From a random `opener` up to the first of `closers`. Empty if there is none.
static piece pick_piece(input *self, char opener, const char *closers)
{
    size_t from = pick(self, self->size);
    const char *end = self->chars + self->size;
    const char *start = memchr(self->chars + from, opener, self->size - from);
    for (const char *at = start ? start + 1 : end; at < end; at++)
        if (*at && strchr(closers, *at))
            return (piece){start, (size_t)(at - start)};
    return (piece){0};
}

static bool replace(input *self, piece old, piece fresh)
{
    if (!old.start || !fresh.start || self->size - old.length + fresh.length > self->room)
        return false;
    char *copy = memcpy(memory_zeroed(fresh.length, 1), fresh.start, fresh.length);
    size_t before = (size_t)(old.start - self->chars);
    memmove(self->chars + before + fresh.length, old.start + old.length,
            self->size - before - old.length);
    memcpy(self->chars + before, copy, fresh.length);
    self->size = self->size - old.length + fresh.length;
    free(copy);
    return true;
}

static bool change_value(input *self)
{
    static const char *const values[] = {":0",
                                         ":1",
                                         ":2",
                                         ":3",
                                         ":-1",
                                         ":0.5",
                                         ":9999",
                                         ":-9999",
                                         ":2147483647",
                                         ":\"1ns\"",
                                         ":2305843009213",
                                         ":2305843009213693951",
                                         ":\"2305843009213693951ns\"",
                                         ":\"forever\"",
                                         ":null",
                                         ":true"};
    const char *value = values[pick(self, COUNT_OF(values))];
    piece fresh = pick(self, 2) ? (piece){value, strlen(value)} : pick_piece(self, ':', ",}");
    return replace(self, pick_piece(self, ':', ",}"), fresh);
}

// A step of a scenario, or a line of a trace: replaced by another, or put before one.
static bool copy_object(input *self)
{
    piece old = pick_piece(self, '{', "}"), fresh = pick_piece(self, '{', "}");
    if (fresh.start && fresh.start + fresh.length + 2 <= self->chars + self->size &&
        pick(self, 2)) {
        fresh.length += 2;
        old.length = 0;
    }
    return replace(self, old, fresh);
}

size_t LLVMFuzzerCustomMutator(uint8_t *bytes, size_t size, size_t room, unsigned seed)
{
    input self = {(char *)bytes, size, room, seed};
    size_t choice = size ? pick(&self, 4) : 0;
    if (choice > 0 && (choice == 1 ? copy_object(&self) : change_value(&self)))
        return self.size;
    return LLVMFuzzerMutate(bytes, size, room);
}
