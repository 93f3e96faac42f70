#include "sim/tools/explore/variant.h"

#include "sim/source/scenario/edit.h"
#include "sim/support/numbers.h"
#include "sim/tools/explore/picks.h"
#include "sim/tools/explore/programs.h"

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
    if (plan->program) {
        self->program = *plan->program;
        self->program.timing = (timing_list){0};
        plan->program = &self->program;
    }
    for (size_t i = 0; i < plan->interrupts.count; i++) {
        scenario_interrupt *interrupt = &plan->interrupts.items[i];
        int64_t *own_ns = memory_zeroed(interrupt->at_count + 1, sizeof *own_ns);
        for (size_t at = 0; at < interrupt->at_count; at++)
            own_ns[at] = interrupt->at_ns[at];
        interrupt->at_ns = own_ns;
    }

    self->picks = memory_zeroed(grid->axes.count + 1, sizeof *self->picks);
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

// A range does not shrink below its shorter end, since the file rules that out.
static int64_t scaled_ns(const variant *self, const step *work, int64_t work_ns)
{
    int64_t least_ns = work->spread_ns > 0 ? work->amount - work->spread_ns : 0;
    return int64_max(least_ns, space_scale_ns(work_ns, self->scales[work->actor]));
}

// Picks that the file has made stay as they are, so that a witness keeps its timing.
static void scale_work(variant *self)
{
    const space *grid = self->grid;
    for (size_t i = 0; i < grid->axes.count; i++)
        if (grid->axes.items[i].kind == AXIS_RANGE &&
            grid->plan->steps.items[grid->axes.items[i].step].picks.count == 0)
            self->picks[i] =
                scaled_ns(self, &grid->plan->steps.items[grid->axes.items[i].step], self->picks[i]);
    for (size_t i = 0; i < grid->plan->steps.count; i++) {
        step *each = &self->plan.steps.items[i];
        if (each->kind != STEP_WORK || self->scales[each->actor] == SCALE_WHOLE ||
            (each->spread_ns > 0 && grid->plan->steps.items[i].picks.count > 0))
            continue;
        int64_t longest_ns = scaled_ns(self, each, each->amount);
        each->spread_ns += each->spread_ns > 0 ? longest_ns - each->amount : 0;
        each->amount = longest_ns;
        each->picks.count = each->spread_ns > 0 ? each->picks.count : 0;
    }
}

static void set_length(step *work, const axis *along, int64_t work_ns)
{
    if (along->is_probe && work_ns == along->original)
        return;
    work->amount = work_ns;
    work->spread_ns = 0;
    work->picks.count = 0;
}

// With a seed, the file's own draws go on differing after the last axis of the row.
static void set_picks(variant *self, const int64_t *point, size_t first)
{
    const space *grid = self->grid;
    const axis *row = &grid->axes.items[first];
    choice open = picks_choice_of(grid->plan, row);
    size_t count = space_changed_values(grid, point, first);
    if (row->kind == AXIS_RANGE && self->plan.steps.items[row->step].spread_ns == 0)
        return;
    *choice_picks(&self->plan, &open) =
        count > 0 ? (pick_list){&self->picks[first], count} : *choice_picks(grid->plan, &open);
}

void variant_move(variant *self, const int64_t *point)
{
    const space *grid = self->grid;
    scenario *plan = &self->plan;
    if (plan->program) {
        programs_move(grid, point, plan->program);
        return;
    }
    for (size_t i = 0; self->varies_work && i < grid->plan->steps.count; i++)
        if (plan->steps.items[i].kind == STEP_WORK)
            plan->steps.items[i] = grid->plan->steps.items[i];

    for (size_t i = 0; i < grid->axes.count; i++) {
        const axis *along = &grid->axes.items[i];
        int64_t value = self->picks[i] = point[i];
        if (along->kind == AXIS_START)
            move_start(plan, along->actor, value);
        else if (along->kind == AXIS_STEP)
            set_length(&plan->steps.items[along->step], along, value);
        else if (along->kind == AXIS_GAP)
            gap_work(plan, along->step)->amount = value;
        else if (along->kind == AXIS_WORK)
            self->scales[along->actor] = value;
        else if (along->time == 0)
            set_picks(self, point, i);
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
    free(self->program.timing.items);
    free(self->scales);
    free(self->picks);
}
