#include "viz/model/track.h"

#include "sim/support/numbers.h"

static span *last_of(const track *self)
{
    return self->spans.count ? &self->spans.items[self->spans.count - 1] : NULL;
}

static int64_t covered_through(const span *last)
{
    return last ? last->before_ns + last->to_ns - last->from_ns : 0;
}

void track_mark(track *self, int64_t t_ns, int32_t event_index, int32_t what, int32_t detail)
{
    int64_t before_ns = covered_through(last_of(self));
    ARRAY_PUSH(self->spans, (span){t_ns, t_ns, before_ns, event_index, what, detail});
}

void track_end(track *self, int64_t t_ns)
{
    if (!self->is_open)
        return;
    self->is_open = false;
    span *last = &self->spans.items[self->spans.count - 1];
    last->to_ns = t_ns;
    if (last->from_ns == t_ns)
        self->spans.count--;
}

static bool goes_on(const track *self, int64_t t_ns, int32_t what, int32_t detail)
{
    const span *last = last_of(self);
    return last && last->what == what && last->detail == detail &&
           (self->is_open || last->to_ns == t_ns);
}

void track_begin(track *self, int64_t t_ns, int32_t event_index, int32_t what, int32_t detail)
{
    if (!goes_on(self, t_ns, what, detail))
        track_end(self, t_ns);
    // Asked again, since a break of no length does not part two spans that say the same.
    if (!goes_on(self, t_ns, what, detail))
        track_mark(self, t_ns, event_index, what, detail);
    self->is_open = true;
}

size_t track_seek(const track *self, size_t start, int64_t t_ns)
{
    const span *spans = self->spans.items;
    size_t low = start;
    size_t high = start;
    for (size_t stride = 1; high < self->spans.count && spans[high].to_ns < t_ns; stride *= 2) {
        low = high + 1;
        high += stride;
    }
    if (high > self->spans.count)
        high = self->spans.count;
    while (low < high) {
        size_t middle = low + (high - low) / 2;
        if (spans[middle].to_ns < t_ns)
            low = middle + 1;
        else
            high = middle;
    }
    return high;
}

const span *track_at(const track *self, int64_t t_ns)
{
    size_t index = track_seek(self, 0, t_ns + 1);
    if (index == self->spans.count || self->spans.items[index].from_ns > t_ns)
        return NULL;
    return &self->spans.items[index];
}

size_t track_count(const track *self, int64_t from_ns, int64_t to_ns)
{
    size_t first = track_seek(self, 0, from_ns);
    size_t end = track_seek(self, first, to_ns + 1);
    return end - first + (end < self->spans.count && self->spans.items[end].from_ns <= to_ns);
}

int64_t track_covered_until(const track *self, size_t *next, int64_t t_ns)
{
    size_t index = track_seek(self, *next, t_ns);
    *next = index;
    if (index == self->spans.count)
        return covered_through(last_of(self));
    const span *found = &self->spans.items[index];
    return found->before_ns + (t_ns > found->from_ns ? t_ns - found->from_ns : 0);
}

int64_t track_covered_ns(const track *self, int64_t from_ns, int64_t to_ns)
{
    size_t next = 0;
    int64_t before_ns = track_covered_until(self, &next, from_ns);
    return track_covered_until(self, &next, to_ns) - before_ns;
}

// One past the last span that goes with number `first`, which is shorter than the grain. Grains
// count from time 0, so that the picture does not shimmer as it pans.
static size_t end_of_grain(const track_walk *walk, size_t first)
{
    const span *spans = walk->over->spans.items;
    int64_t limit_ns = (spans[first].from_ns / walk->grain_ns + 1) * walk->grain_ns;
    if (limit_ns > walk->to_ns)
        limit_ns = walk->to_ns + 1;
    size_t end = track_seek(walk->over, first + 1, limit_ns);
    if (end < walk->over->spans.count && spans[end].from_ns < limit_ns &&
        spans[end].to_ns - spans[end].from_ns < walk->grain_ns)
        end++;
    while (end > first + 1 && spans[end - 1].event > walk->last_event)
        end--;
    return end;
}

bool track_next(track_walk *walk, track_piece *piece)
{
    size_t index = track_seek(walk->over, walk->next, walk->from_ns);
    if (index == walk->over->spans.count)
        return false;
    const span *first = &walk->over->spans.items[index];
    if (first->from_ns > walk->to_ns || first->event > walk->last_event)
        return false;
    bool is_short = first->to_ns - first->from_ns < walk->grain_ns;
    walk->next = is_short ? end_of_grain(walk, index) : index + 1;

    const span *last = &walk->over->spans.items[walk->next - 1];
    *piece = (track_piece){
        .first = first,
        .count = walk->next - index,
        .from_ns = int64_max(first->from_ns, walk->from_ns),
        .to_ns = int64_min(last->to_ns, walk->to_ns),
    };
    piece->covered_ns = covered_through(last) - first->before_ns -
                        (piece->from_ns - first->from_ns) - (last->to_ns - piece->to_ns);
    // A span that only touches the edge of the range is not in it, though a mark there is.
    return piece->covered_ns > 0 || last->from_ns == last->to_ns || track_next(walk, piece);
}
