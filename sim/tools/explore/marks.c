#include "sim/tools/explore/marks.h"

#include "sim/support/hash.h"

#include <stdlib.h>
#include <string.h>

enum {
    KEPT_BEFORE_FOCUS = 4,
    KEPT_IN_ALL = 32,
    SLOTS_SEARCHED = 8,
};

void marker_start(marker *self, mark_list *marks, int64_t focus_ns)
{
    marks->count = 0;
    self->marks = marks;
    self->focus_ns = focus_ns;
    self->since_ns = self->busy_ns = 0;
    self->running = NONE;
    self->actors.count = 0;
    memset(self->counts, 0, sizeof self->counts);
}

// With very many places, some share a count.
static uint8_t *count_of(marker *self, uint32_t place)
{
    size_t slot = place % MARK_SLOTS;
    for (int tries = 0; tries < SLOTS_SEARCHED; tries++) {
        if (self->counts[slot] == 0 || self->places[slot] == place)
            break;
        slot = (slot + 1) % MARK_SLOTS;
    }
    self->places[slot] = place;
    return &self->counts[slot];
}

static uint32_t place_of(const event *happened, bool is_due)
{
    uint64_t bits = (uint64_t)(uint32_t)happened->step << 40 ^
                    (uint64_t)(uint16_t)happened->object << 28 ^
                    (uint64_t)(uint16_t)happened->actor << 14 ^ (uint64_t)happened->kind << 7 ^
                    (uint64_t)happened->detail << 1 ^ is_due;
    return (uint32_t)(bits * HASH_STRIDE >> 32);
}

static void keep(marker *self, const event *happened, int32_t actor, bool is_due)
{
    uint32_t place = place_of(happened, is_due);
    uint8_t *count = count_of(self, place);
    if (*count >= (happened->t_ns < self->focus_ns ? KEPT_BEFORE_FOCUS : KEPT_IN_ALL))
        return;
    const actor_watch *watch = &self->actors.items[actor];
    int64_t running_ns = actor == self->running ? happened->t_ns - self->since_ns : 0;
    ARRAY_PUSH(*self->marks,
               (mark){.t_ns = is_due ? happened->value : happened->t_ns,
                      .worked_ns = watch->worked_ns + running_ns,
                      .busy_ns = self->running == NONE ? happened->t_ns : self->busy_ns,
                      .from = watch->from,
                      .place = place,
                      .actor = actor,
                      .object = happened->object,
                      .kind = is_due ? EVENT_TIMEOUT : happened->kind,
                      .earlier = *count,
                      .is_due = is_due});
    ++*count;
}

static void pass_cpu(marker *self, const event *happened)
{
    if (self->running == NONE)
        self->busy_ns = happened->t_ns;
    else
        self->actors.items[self->running].worked_ns += happened->t_ns - self->since_ns;
    self->running = happened->actor;
    self->since_ns = happened->t_ns;
}

static void become_ready(marker *self, const event *happened, origin from)
{
    from.ready_ns = happened->t_ns;
    self->actors.items[happened->actor].from = from;
    self->actors.items[happened->actor].worked_ns = 0;
    if (happened->actor == self->running)
        self->since_ns = happened->t_ns;
}

static void wake_by_tick(marker *self, const event *happened, int32_t mover)
{
    become_ready(self, happened,
                 (origin){.mover = mover, .is_on_tick = true, .arrival_ns = happened->t_ns});
}

static void wake(marker *self, const declarations *decls, const event *happened)
{
    int32_t task = happened->actor;
    bool is_by_clock = happened->detail == WAKE_START || happened->detail == WAKE_TIME;
    bool is_by_lock = happened->object != NONE && decls->semaphores.items[happened->object].is_lock;
    int32_t waker = happened->other != NONE ? happened->other : self->running;
    if (is_by_clock && decls->actors.items[task].period_ns > 0)
        wake_by_tick(self, happened, task);
    else if (is_by_clock)
        wake_by_tick(self, happened, self->actors.items[task].from.mover);
    else if (!is_by_lock && waker != NONE)
        become_ready(self, happened, self->actors.items[waker].from);
}

static void meet_actors(marker *self, const declarations *decls)
{
    while (self->actors.count < decls->actors.count)
        ARRAY_PUSH(self->actors, (actor_watch){.from.mover = (int32_t)self->actors.count});
}

void marker_add(marker *self, const declarations *decls, const event *happened)
{
    int32_t actor = happened->actor;
    switch (happened->kind) {
    case EVENT_CREATE:
        meet_actors(self, decls);
        return;
    case EVENT_RUN:
        pass_cpu(self, happened);
        return;
    case EVENT_RAISE:
        become_ready(self, happened,
                     (origin){.mover = actor,
                              .arrival_ns = happened->t_ns,
                              .raises = self->actors.items[actor].raises++});
        break;
    case EVENT_WAKE:
        wake(self, decls, happened);
        break;
    case EVENT_TIMEOUT:
        wake_by_tick(self, happened, self->actors.items[actor].from.mover);
        break;
    case EVENT_BLOCK:
        if (happened->value != TIME_NEVER)
            keep(self, happened, actor, true);
        break;
    case EVENT_RETURN:
        if (happened->detail == RESULT_OK)
            return;
        break;
    case EVENT_RELEASE:
    case EVENT_PRIORITY:
        return;
    default:
        break;
    }
    if (actor != NONE)
        keep(self, happened, actor, false);
}

void marker_free(marker *self)
{
    free(self->actors.items);
}
