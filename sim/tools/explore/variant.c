#include "sim/tools/explore/variant.h"

#include "sim/source/scenario/edit.h"

#include <stdlib.h>

// The take becomes a single round of no work and that take, so every other step keeps its index.
static void open_gap(scenario *plan, int32_t index)
{
    step take = plan->steps.items[index];
    step added = {
        .kind = STEP_WORK, .target = NONE, .actor = take.actor, .path = take.path, .at = take.at};
    step round = added;
    round.kind = STEP_REPEAT;
    round.amount = 1;
    round.body = (step_list){(int32_t)plan->steps.count, 2};
    plan->steps.items[index] = round;
    ARRAY_PUSH(plan->steps, added);
    ARRAY_PUSH(plan->steps, take);
}

static step *gap_work(const scenario *plan, int32_t index)
{
    return &plan->steps.items[plan->steps.items[index].body.first];
}

int64_t variant_gap_ns(const variant *self, int32_t index)
{
    bool is_open = self->plan.steps.items[index].kind != self->grid->plan->steps.items[index].kind;
    return is_open ? gap_work(&self->plan, index)->amount : 0;
}

void variant_start(variant *self, const space *grid)
{
    *self = (variant){.grid = grid, .plan = edit_copy(grid->plan)};
    scenario *plan = &self->plan;
    for (size_t i = 0; i < plan->interrupts.count; i++) {
        scenario_interrupt *interrupt = &plan->interrupts.items[i];
        int64_t *own_ns = memory_zeroed(interrupt->at_count + 1, sizeof *own_ns);
        for (size_t at = 0; at < interrupt->at_count; at++)
            own_ns[at] = interrupt->at_ns[at];
        interrupt->at_ns = own_ns;
    }

    self->scales = memory_zeroed((size_t)scenario_actor_count(plan) + 1, sizeof *self->scales);
    for (int32_t actor = 0; actor < scenario_actor_count(plan); actor++)
        self->scales[actor] = SCALE_WHOLE;
    for (size_t i = 0; i < grid->axes.count; i++) {
        const axis *along = &grid->axes.items[i];
        self->varies_work |= along->kind == AXIS_STEP || along->kind == AXIS_WORK;
        if (along->kind == AXIS_GAP)
            open_gap(plan, along->step);
    }
}

static void move_start(scenario *plan, int32_t actor, int64_t start_ns)
{
    scenario_interrupt *interrupt = scenario_interrupt_of(plan, actor);
    if (!interrupt) {
        plan->tasks.items[actor].start_ns = start_ns;
        return;
    }
    if (interrupt->period_ns > 0)
        interrupt->start_ns = start_ns;
    for (size_t i = interrupt->at_count; i-- > 0;)
        interrupt->at_ns[i] += start_ns - interrupt->at_ns[0];
}

static void scale_work(variant *self)
{
    for (size_t i = 0; i < self->grid->plan->steps.count; i++) {
        step *each = &self->plan.steps.items[i];
        if (each->kind == STEP_WORK && self->scales[each->actor] != SCALE_WHOLE)
            each->amount = space_scale_ns(each->amount, self->scales[each->actor]);
    }
}

void variant_move(variant *self, const int64_t *point)
{
    const space *grid = self->grid;
    scenario *plan = &self->plan;
    for (size_t i = 0; self->varies_work && i < grid->plan->steps.count; i++)
        if (plan->steps.items[i].kind == STEP_WORK)
            plan->steps.items[i].amount = grid->plan->steps.items[i].amount;

    for (size_t i = 0; i < grid->axes.count; i++) {
        const axis *along = &grid->axes.items[i];
        int64_t value = point[i];
        if (along->kind == AXIS_START)
            move_start(plan, along->actor, value);
        else if (along->kind == AXIS_STEP)
            plan->steps.items[along->step].amount = value;
        else if (along->kind == AXIS_GAP)
            gap_work(plan, along->step)->amount = value;
        else
            self->scales[along->actor] = value;
    }
    if (self->varies_work)
        scale_work(self);
    if (plan->duration_is_default)
        plan->duration_ns = scenario_default_duration_ns(plan);
}

void variant_free(variant *self)
{
    for (size_t i = 0; i < self->plan.interrupts.count; i++)
        free(self->plan.interrupts.items[i].at_ns);
    edit_free(&self->plan);
    free(self->scales);
}
