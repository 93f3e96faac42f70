// Stretches of time in order, stored so that drawing them costs pixels rather than events.
#ifndef VIZ_MODEL_TRACK_H
#define VIZ_MODEL_TRACK_H

#include "sim/trace/declarations.h"

// A mark is a span of no length. timeline.h says what `what` and `detail` mean on each track.
typedef struct {
    int64_t from_ns, to_ns;
    int64_t before_ns; // the total length of the spans before it
    int32_t event;     // the index of the event that began it
    int32_t what, detail;
} span;

// Its spans never overlap. All zeroes is an empty one.
typedef struct {
    ARRAY(span) spans;
    bool is_open; // while loading: the last span has not ended yet
} track;

// Ends the open span, if any, and begins another, unless the open one already says the same.
void track_begin(track *self, int64_t t_ns, int32_t event_index, int32_t what, int32_t detail);

// Ends the open span, if any. One that had no length is dropped.
void track_end(track *self, int64_t t_ns);
void track_mark(track *self, int64_t t_ns, int32_t event_index, int32_t what, int32_t detail);

// The index of the first span that ends at or after `t_ns`, or the count. None before `start` is
// looked at, and the search is quickest when the answer is near it.
size_t track_seek(const track *self, size_t start, int64_t t_ns);

// The span that holds from `t_ns` on, or NULL.
const span *track_at(const track *self, int64_t t_ns);

// How many spans begin or go on between the two, both included.
size_t track_count(const track *self, int64_t from_ns, int64_t to_ns);

// How much of the time before `t_ns` the spans cover. It starts from and updates `*next`, which
// is 0 or left by a call for an earlier time.
int64_t track_covered_until(const track *self, size_t *next, int64_t t_ns);

// How much of the time between the two the spans cover.
int64_t track_covered_ns(const track *self, int64_t from_ns, int64_t to_ns);

// A walk over the part in view. Spans shorter than the grain come together, one grain at a time.
typedef struct {
    const track *over;
    int64_t from_ns, to_ns, grain_ns;
    int32_t last_event; // spans that later events began are left out
    size_t next;
} track_walk;

typedef struct {
    const span *first;
    size_t count;
    int64_t from_ns, to_ns; // cut to the walk's range
    int64_t covered_ns;
} track_piece;

bool track_next(track_walk *walk, track_piece *piece);

#endif
