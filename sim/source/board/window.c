#include "sim/source/board/window.h"

#include "sim/support/numbers.h"

#include <string.h>

void window_open(file_window *self, int64_t from, int64_t limit)
{
    self->at = self->end = self->bytes;
    self->end_offset = from;
    self->limit = limit;
    window_refill(self);
}

void window_refill(file_window *self)
{
    size_t kept = (size_t)(self->end - self->at), got = 0;
    size_t wanted = (size_t)int64_max(
        0, int64_min(self->limit - self->end_offset, (int64_t)(WINDOW_SIZE - kept)));
    memmove(self->bytes, self->at, kept);
    if (wanted && fseeko(self->stream, self->end_offset, SEEK_SET) == 0)
        got = fread(self->bytes + kept, 1, wanted, self->stream);
    self->at = self->bytes;
    self->end = self->bytes + kept + got;
    self->end_offset += (int64_t)got;
    memset(self->bytes + kept + got, 0, WINDOW_AHEAD);
    if (got < wanted) {
        self->has_failed = true;
        self->limit = self->end_offset;
    }
}

int64_t window_find(file_window *self, int64_t from, int64_t limit, mark_finder *find)
{
    for (window_open(self, from, limit); window_has_more(self);) {
        const uint8_t *found = find(self->at, (size_t)(self->end - self->at));
        if (found) {
            self->at = found;
            return window_offset(self);
        }
        self->at = self->end_offset < self->limit ? self->end - WINDOW_MARK : self->end;
    }
    return limit;
}
