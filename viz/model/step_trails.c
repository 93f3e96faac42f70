#include "viz/model/step_trails.h"

#include <stdlib.h>

void step_trails_add(step_trails *self, int32_t actor, step_visit visit)
{
    if ((size_t)actor >= self->actors.count)
        ARRAY_RESIZE(self->actors, (size_t)actor + 1);
    step_trail *trail = &self->actors.items[actor];
    if (trail->count && trail->items[trail->count - 1].step == visit.step)
        return;
    ARRAY_PUSH(*trail, visit);
    self->count++;
}

void step_trails_forget(step_trails *self, int32_t actor)
{
    if ((size_t)actor >= self->actors.count)
        return;
    self->count -= self->actors.items[actor].count;
    self->actors.items[actor].count = 0;
}

int32_t step_trails_caller(const event *happened)
{
    event_kind kind = happened->kind;
    if (happened->step == NONE)
        return NONE;
    bool is_on_task = kind == EVENT_SUSPEND || kind == EVENT_RESUME || kind == EVENT_KILL;
    return is_on_task ? happened->other : happened->actor;
}

int32_t step_trails_at(const step_trails *self, int32_t actor, const event *happened, int32_t index,
                       int64_t t_ns)
{
    if (t_ns <= happened->t_ns && step_trails_caller(happened) == actor)
        return happened->step;
    if ((size_t)actor >= self->actors.count)
        return NONE;
    const step_trail *trail = &self->actors.items[actor];
    size_t low = 0;
    for (size_t high = trail->count; low < high;) {
        size_t middle = (low + high) / 2;
        if (trail->items[middle].events_before <= index + 1 && trail->items[middle].t_ns <= t_ns)
            low = middle + 1;
        else
            high = middle;
    }
    return low ? trail->items[low - 1].step : NONE;
}

void step_trails_free(step_trails *self)
{
    for (size_t i = 0; i < self->actors.count; i++)
        free(self->actors.items[i].items);
    free(self->actors.items);
}
