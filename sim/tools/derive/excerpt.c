#include "sim/tools/derive/excerpt.h"

#include <stdlib.h>
#include <string.h>

enum {
    MOST_EVENTS = 100000 // on each side of the moment
};

static void drop_first(excerpt *self, size_t count)
{
    event *events = self->events.items;
    for (size_t index = 0; index < count; index++)
        state_apply(&self->before, &events[index]);
    self->first_ns = self->before.now_ns;
    self->events.count -= count;
    memmove(events, events + count, self->events.count * sizeof *events);
}

static void receive(void *context, const declarations *decls, const event *happened)
{
    excerpt *self = context;
    if (!self->before.decls)
        state_reset(&self->before, decls);
    if (self->is_closed)
        return;
    bool is_later = happened->t_ns > self->moment_ns;
    self->last_ns = happened->t_ns;
    self->ends_at_gap = is_later && happened->kind == EVENT_GAP;
    self->is_full =
        is_later &&
        ++self->later_events > (self->most_later_events ? self->most_later_events : MOST_EVENTS);
    self->is_closed = self->ends_at_gap || self->is_full;
    if (self->is_closed)
        return;
    ARRAY_PUSH(self->events, *happened);
    if (happened->kind == EVENT_END)
        self->end = (end_reason)happened->detail;
    if (happened->kind == EVENT_GAP)
        drop_first(self, self->events.count);
    else if (!is_later && self->events.count > MOST_EVENTS)
        drop_first(self, MOST_EVENTS / 2);
}

event_sink excerpt_sink(excerpt *self)
{
    return (event_sink){receive, self};
}

void excerpt_free(excerpt *self)
{
    state_free(&self->before);
    free(self->events.items);
}

size_t excerpt_count_before(const excerpt *self, int64_t t_ns)
{
    size_t low = 0, high = self->events.count;
    while (low < high) {
        size_t middle = low + (high - low) / 2;
        if (self->events.items[middle].t_ns < t_ns)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

void excerpt_state_after(const excerpt *self, size_t count, run_state *state)
{
    state_copy(state, &self->before);
    for (size_t index = 0; index < count; index++)
        state_apply(state, &self->events.items[index]);
}
