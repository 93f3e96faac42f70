// Events are kept in blocks, each with the state before it. Whenever one is full, the blocks that
// the timeline can no longer need are dropped, and their memory is used again.
#include "sim/tools/report/strip.h"

#include "sim/tools/report/lanes.h"

#include <stdlib.h>

enum {
    LEAST_EVENTS = 4096, // in a block
    MOST_EVENTS = 16384,
    MOST_FIRST_EVENTS = 50000, // the first block is larger, so that it holds all of a short run
    EVENTS_PER_OBJECT = 4,     // added to each, so that copying a large state stays cheap
    MOST_WAITS = 32,           // blocks that are kept because an endless wait began in them
    // Those, the start, the first error and the latest, each with its two neighbours.
    MOST_BLOCKS = 3 * (MOST_WAITS + 3)
};

typedef struct {
    int64_t number; // in the run, from 0
    run_state before;
    ARRAY(event) events;
} block;

struct strip {
    const measures *live;
    block blocks[MOST_BLOCKS]; // in order of time; those past `count` are spare
    size_t count;
    int64_t error_ns; // the earliest so far, or TIME_NEVER

    // Of the last block, which is being filled.
    int64_t latest_ns;
    size_t instants, least_events, most_events;
};

strip *strip_new(const measures *live)
{
    strip *self = memory_zeroed(1, sizeof *self);
    self->live = live;
    self->count = 1;
    self->error_ns = TIME_NEVER;
    self->least_events = LEAST_EVENTS;
    self->most_events = MOST_FIRST_EVENTS;
    return self;
}

void strip_free(strip *self)
{
    for (size_t index = 0; self && index < MOST_BLOCKS; index++) {
        state_free(&self->blocks[index].before);
        free(self->blocks[index].events.items);
    }
    free(self);
}

void strip_keep(strip *self, int64_t t_ns)
{
    if (t_ns < self->error_ns)
        self->error_ns = t_ns;
}

// The first block that covers that time, or the last if no kept block does.
static size_t block_at(const strip *self, int64_t t_ns)
{
    size_t index = 0;
    for (; index + 1 < self->count; index++) {
        const block *next = &self->blocks[index];
        if (next->before.now_ns <= t_ns && t_ns <= next->events.items[next->events.count - 1].t_ns)
            break;
    }
    return index;
}

static bool follows_previous(const strip *self, size_t index)
{
    return index > 0 && index < self->count &&
           self->blocks[index].number == self->blocks[index - 1].number + 1;
}

// A task is known to be stuck only later, so any wait with no time limit may be the first error.
static void mark_endless_waits(const strip *self, bool *is_wanted)
{
    for (size_t index = 0; index < self->live->state.actors.count; index++) {
        const actor_state *task = &self->live->state.actors.items[index];
        if (task_needs_resume(task))
            is_wanted[block_at(self, measures_waiting_since_ns(self->live, (int32_t)index, NONE))] =
                true;
        else if (task_is_blocked_endlessly(task))
            is_wanted[block_at(self, task->wants_since_ns)] = true;
    }
    for (size_t index = 0, marked = 0; index < self->count; index++)
        is_wanted[index] = is_wanted[index] && ++marked <= MOST_WAITS;
}

static void drop_unwanted_blocks(strip *self)
{
    bool is_wanted[MOST_BLOCKS] = {false}, is_kept[MOST_BLOCKS] = {false};
    mark_endless_waits(self, is_wanted);
    is_wanted[0] = is_wanted[block_at(self, self->error_ns)] = is_wanted[self->count - 1] = true;
    for (size_t index = 0; index < self->count; index++)
        is_kept[index] = is_wanted[index] ||
                         (follows_previous(self, index) && is_wanted[index - 1]) ||
                         (follows_previous(self, index + 1) && is_wanted[index + 1]);
    size_t kept = 0;
    for (size_t index = 0; index < self->count; index++) {
        if (!is_kept[index])
            continue;
        block spare = self->blocks[kept];
        self->blocks[kept++] = self->blocks[index];
        self->blocks[index] = spare;
    }
    self->count = kept;
}

static void begin_block(strip *self)
{
    drop_unwanted_blocks(self);
    block *fresh = &self->blocks[self->count];
    fresh->number = self->blocks[self->count++ - 1].number + 1;
    fresh->events.count = 0;
    state_copy(&fresh->before, &self->live->state);
    size_t extra =
        EVENTS_PER_OBJECT * (self->live->state.actors.count + self->live->state.semaphores.count);
    self->least_events = LEAST_EVENTS + extra;
    self->most_events = MOST_EVENTS + extra;
    self->instants = 0;
}

void strip_add(strip *self, const event *happened)
{
    block *last = &self->blocks[self->count - 1];
    ARRAY_PUSH(last->events, *happened);
    self->instants += happened->t_ns != self->latest_ns;
    self->latest_ns = happened->t_ns;
    if (happened->kind == EVENT_MISS || happened->kind == EVENT_DEADLOCK ||
        happened->kind == EVENT_FAULT)
        strip_keep(self, happened->t_ns);
    if (last->events.count >= self->least_events &&
        (self->instants > LANES_MOST_INSTANTS || last->events.count >= self->most_events))
        begin_block(self);
}

void strip_draw(const strip *self, strip_focus focus, const terminal *screen, text *out)
{
    int64_t focus_ns = focus.t_ns == NONE ? 0 : focus.t_ns;
    size_t middle = block_at(self, focus_ns);
    size_t first = middle - follows_previous(self, middle);
    size_t last = middle + follows_previous(self, middle + 1);
    run_state start = {0};
    state_reset(&start, self->live->state.decls);
    excerpt part = {.before = first ? &self->blocks[first].before : &start,
                    .final = self->live,
                    .focus_ns = focus_ns,
                    .focus_actor = focus.actor};
    // If the events at the focus were dropped, the end of the run shows what came of them.
    if (focus_ns < self->blocks[middle].before.now_ns)
        part.focus_ns = self->live->state.now_ns;
    for (const block *next = &self->blocks[first]; next <= &self->blocks[last]; next++)
        for (size_t index = 0; index < next->events.count; index++)
            ARRAY_PUSH(part.events, next->events.items[index]);
    lanes_draw(&part, screen, out);
    free(part.events.items);
}
