// Which step each task and interrupt is at, through a run. Work makes no event, so a scenario tells
// this by itself. For a C program it is the line of the latest call of the kernel.
#ifndef VIZ_MODEL_STEP_TRAILS_H
#define VIZ_MODEL_STEP_TRAILS_H

#include "sim/trace/declarations.h"

typedef struct {
    int64_t t_ns;
    int32_t events_before;
    int32_t step; // or NONE, between jobs
} step_visit;

typedef ARRAY(step_visit) step_trail;

// All zeroes is empty.
typedef struct {
    ARRAY(step_trail) actors; // up to the last that has taken a step
    size_t count;
} step_trails;

void step_trails_add(step_trails *self, int32_t actor, step_visit visit);
void step_trails_forget(step_trails *self, int32_t actor);

// The actor whose step an event has, or NONE.
int32_t step_trails_caller(const event *happened);

// The step just after `happened`, which has that index, or at `t_ns` if that is later; or NONE.
int32_t step_trails_at(const step_trails *self, int32_t actor, const event *happened, int32_t index,
                       int64_t t_ns);
void step_trails_free(step_trails *self);

#endif
