#include "sim/tools/explore/picks.h"

#include "sim/support/numbers.h"

#include <stdlib.h>

enum {
    MOST_BRANCH_TIMES = 12,
    MOST_TIMES = 8,
    MANY = 1000, // times; counting stops here
};

choice picks_choice_of(const scenario *plan, const axis *along)
{
    return along->kind == AXIS_JITTER ? choice_of_interrupt(plan, along->actor)
                                      : choice_of_step(plan, along->step);
}

// How often one pass through `steps` can come to the step `sought`.
static int64_t times_within(const scenario *plan, step_list steps, int32_t sought)
{
    for (int32_t index = steps.first; index < steps.first + steps.count; index++) {
        const step *next = &plan->steps.items[index];
        if (index == sought)
            return 1;
        int64_t times =
            times_within(plan, next->body, sought) + times_within(plan, next->otherwise, sought);
        if (next->kind == STEP_REPEAT)
            times *= next->amount == STEP_FOREVER ? MANY : int64_min(next->amount, MANY);
        if (times > 0)
            return int64_min(times, MANY);
    }
    return 0;
}

// The most times that a run can come to it. A default duration grows with the starts.
static int64_t times_in_a_run(const scenario *plan, const choice *open)
{
    const scenario_interrupt *interrupt = scenario_interrupt_of(plan, open->actor);
    const scenario_task *task = interrupt ? NULL : &plan->tasks.items[open->actor];
    int64_t period_ns = interrupt ? interrupt->period_ns : task->declared.period_ns;
    int64_t passes = interrupt ? int64_min((int64_t)interrupt->at_count, MANY) : 1;
    if (period_ns > 0 && plan->duration_is_default)
        passes = MANY;
    else if (period_ns > 0)
        passes = int64_min((plan->duration_ns - 1) / period_ns + 1, MANY);
    if (open->step == NONE)
        return passes;
    return passes * times_within(plan, interrupt ? interrupt->steps : task->steps, open->step);
}

axis picks_axis(const scenario *plan, const choice *open, int32_t time, int32_t times)
{
    static const axis_kind kinds[] = {
        [CHOICE_WORK] = AXIS_RANGE, [CHOICE_BRANCH] = AXIS_BRANCH, [CHOICE_JITTER] = AXIS_JITTER};
    axis made = {.kind = kinds[open->kind],
                 .actor = open->actor,
                 .step = open->step,
                 .time = time,
                 .times = times,
                 .has_later_times = times_in_a_run(plan, open) > times,
                 .original = choice_value(plan, open, time)};
    axis_set_range(&made, made.original, made.original, 1);
    return made;
}

static bool is_settled(const space *grid, const choice *open)
{
    axis_kind kind = picks_axis(grid->plan, open, 0, 1).kind;
    const axis *length = space_find(grid, AXIS_STEP, open->actor, open->step);
    return choice_picks(grid->plan, open)->count > 0 || (length && !length->is_probe) ||
           space_find(grid, kind, open->actor, open->step);
}

// The grid has every branch, and the ends of a range; and a few more values if it comes only once.
static void add_row(space *grid, const choice *open, int64_t room)
{
    bool is_branch = open->kind == CHOICE_BRANCH;
    int64_t reached = times_in_a_run(grid->plan, open);
    int64_t times = int64_min(reached, int64_min(room, is_branch ? MOST_BRANCH_TIMES : MOST_TIMES));
    int64_t span = open->most - open->least;
    int64_t stride = times == 1 ? space_round_stride(span / 4) : span;
    for (int32_t time = 0; time < times; time++) {
        axis along = picks_axis(grid->plan, open, time, (int32_t)times);
        axis_set_range(&along, open->least, open->most, is_branch ? 1 : stride);
        axis_include(&along, open->most);
        axis_include(&along, along.original);
        if (!is_branch)
            axis_open(&along, open->most, 1);
        ARRAY_PUSH(grid->axes, along);
    }
}

bool picks_add_open(space *grid)
{
    scenario_choices all = choices_list(grid->plan);
    size_t count = 0;
    for (size_t i = 0; i < all.count; i++)
        if (!is_settled(grid, &all.items[i]))
            all.items[count++] = all.items[i];
    bool fits = grid->axes.count + count <= SPACE_MOST_AXES;
    size_t room = fits && count > 0 ? (SPACE_MOST_AXES - grid->axes.count) / count : 0;
    // Branches go first, since combinations are tried from the first axis on.
    for (int is_branch = 1; fits && is_branch >= 0; is_branch--)
        for (size_t i = 0; i < count; i++)
            if ((all.items[i].kind == CHOICE_BRANCH) == is_branch)
                add_row(grid, &all.items[i], (int64_t)room);
    free(all.items);
    return fits;
}
