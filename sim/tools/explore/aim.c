#include "sim/tools/explore/aim.h"

static bool shift_axis(const space *grid, int64_t *point, const axis *along, int64_t shift)
{
    return along && shift != 0 && axis_shift(along, &point[along - grid->axes.items], shift);
}

bool aim_shift(const space *grid, int64_t *point, const mark *arrival, int64_t shift_ns)
{
    const axis *along = space_find(grid, AXIS_START, arrival->from.mover, NONE);
    if (arrival->from.is_on_tick || (along && along->grain > 1))
        shift_ns -= (shift_ns % grid->tick_ns + grid->tick_ns) % grid->tick_ns;
    return shift_axis(grid, point, along, shift_ns);
}

bool aim_shift_interrupts(const space *grid, int64_t *point, const mark_list *marks,
                          int64_t from_ns, int64_t to_ns, int32_t skipped, int64_t shift_ns)
{
    bool is_moved[SPACE_MOST_AXES] = {0};
    bool has_moved = false;
    for (size_t i = 0; i < marks->count; i++) {
        const mark *each = &marks->items[i];
        if (each->kind != EVENT_RAISE || each->t_ns < from_ns || each->t_ns > to_ns ||
            each->actor == skipped)
            continue;
        const axis *along = space_find(grid, AXIS_START, each->actor, NONE);
        if (along && !is_moved[along - grid->axes.items]) {
            is_moved[along - grid->axes.items] = true;
            has_moved |= shift_axis(grid, point, along, shift_ns);
        }
    }
    return has_moved;
}

static bool scale_work(const space *grid, int64_t *point, int32_t actor, int64_t worked_ns,
                       int64_t shift_ns)
{
    const axis *along = space_find(grid, AXIS_WORK, actor, NONE);
    if (!along || worked_ns <= 0 || shift_ns > 2 * worked_ns)
        return false;
    double scale = (double)point[along - grid->axes.items];
    return shift_axis(grid, point, along, (int64_t)(scale * (double)shift_ns / (double)worked_ns));
}

// One of the actor's work steps that the file gives a range.
static bool change_a_step(const space *grid, int64_t *point, int32_t actor, int64_t shift_ns,
                          dice *chance)
{
    size_t first = dice_pick(chance, grid->axes.count);
    for (size_t i = 0; i < grid->axes.count; i++) {
        const axis *along = &grid->axes.items[(first + i) % grid->axes.count];
        if (along->kind == AXIS_STEP && along->actor == actor && !along->is_probe &&
            shift_axis(grid, point, along, shift_ns))
            return true;
    }
    return false;
}

enum {
    BY_INTERRUPTS,
    BY_STEP,
    BY_SCALE,
    LEVERS
};

bool aim_onto_tick(const space *grid, int64_t *point, const mark_list *marks, const mark *target,
                   int64_t *t_ns, dice *chance)
{
    int64_t late_ns = *t_ns % grid->tick_ns;
    int64_t worked_ns = target->worked_ns + *t_ns - target->t_ns;
    int64_t first = dice_roll(chance, INT64_C(2) * LEVERS);
    for (int64_t turn = first; late_ns > 0 && turn < first + INT64_C(2) * LEVERS; turn++) {
        int64_t shift_ns = turn % 2 == 0 ? -late_ns : grid->tick_ns - late_ns;
        int64_t lever = turn / 2 % LEVERS;
        bool has_moved = false;
        if (lever == BY_SCALE)
            has_moved = scale_work(grid, point, target->actor, worked_ns, shift_ns);
        else if (lever == BY_STEP)
            has_moved = change_a_step(grid, point, target->actor, shift_ns, chance);
        else if (!target->from.is_on_tick)
            has_moved =
                aim_shift_interrupts(grid, point, marks, target->busy_ns, *t_ns, NONE, shift_ns);
        if (has_moved) {
            *t_ns += shift_ns;
            return true;
        }
    }
    return late_ns == 0;
}
