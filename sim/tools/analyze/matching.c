// Grows the choice along the exchange of sections that gains most, until none gains anything.
#include "sim/tools/analyze/matching.h"

#include <stdlib.h>

enum {
    STEP_BUDGET = 2000000
};

#define UNREACHED INT64_MIN

typedef struct {
    const section_list *sections;
    size_t lock_count;
    int32_t *of_task, *of_lock; // the chosen section, as its index + 1; 0 for none
    int64_t *gain_ns;           // of the best exchange that ends on each lock
    int32_t *last;              // the last section of that exchange
    int64_t steps;
} matcher;

// A task with a chosen section can take another only if its lock goes to some other task.
static int64_t gain_if_freed_ns(const matcher *self, int32_t task)
{
    if (!self->of_task[task])
        return 0;
    const section *chosen = &self->sections->items[self->of_task[task] - 1];
    int64_t gain_ns = self->gain_ns[chosen->lock];
    return gain_ns == UNREACHED ? UNREACHED : gain_ns - chosen->length_ns;
}

static bool improve_gains(matcher *self)
{
    bool has_changed = false;
    for (int32_t index = 0; (size_t)index < self->sections->count; index++) {
        const section *each = &self->sections->items[index];
        int64_t gain_ns = gain_if_freed_ns(self, each->task);
        if (gain_ns != UNREACHED && gain_ns + each->length_ns > self->gain_ns[each->lock]) {
            self->gain_ns[each->lock] = gain_ns + each->length_ns;
            self->last[each->lock] = index;
            has_changed = true;
        }
    }
    self->steps += (int64_t)self->sections->count;
    return has_changed;
}

// Returns the free lock on which the best exchange ends, or NONE.
static int32_t find_exchange(matcher *self)
{
    for (size_t lock = 0; lock < self->lock_count; lock++)
        self->gain_ns[lock] = UNREACHED;
    while (improve_gains(self))
        if (self->steps > STEP_BUDGET)
            return NONE;
    int32_t best = NONE;
    for (int32_t lock = 0; (size_t)lock < self->lock_count; lock++)
        if (!self->of_lock[lock] && self->gain_ns[lock] > (best == NONE ? 0 : self->gain_ns[best]))
            best = lock;
    return best;
}

static void exchange(matcher *self, int32_t lock)
{
    while (lock != NONE) {
        int32_t task = self->sections->items[self->last[lock]].task;
        int32_t dropped = self->of_task[task];
        self->of_task[task] = self->of_lock[lock] = self->last[lock] + 1;
        lock = dropped ? self->sections->items[dropped - 1].lock : NONE;
    }
}

int64_t matching_heaviest_ns(const section_list *sections, size_t task_count, size_t lock_count)
{
    matcher self = {.sections = sections,
                    .lock_count = lock_count,
                    .of_task = memory_zeroed(task_count, sizeof(int32_t)),
                    .of_lock = memory_zeroed(lock_count, sizeof(int32_t)),
                    .gain_ns = memory_zeroed(lock_count, sizeof(int64_t)),
                    .last = memory_zeroed(lock_count, sizeof(int32_t))};
    int64_t sum_ns = 0;
    for (int32_t lock; (lock = find_exchange(&self)) != NONE; exchange(&self, lock))
        sum_ns += self.gain_ns[lock];
    free(self.of_task);
    free(self.of_lock);
    free(self.gain_ns);
    free(self.last);
    return self.steps > STEP_BUDGET ? NONE : sum_ns;
}
