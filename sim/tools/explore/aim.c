#include "sim/tools/explore/aim.h"

#include "sim/support/numbers.h"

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

bool aim_bunched(const space *grid, int64_t *point, const mark *arrival, int64_t t_ns)
{
    const axis *start = space_find(grid, AXIS_START, arrival->from.mover, NONE);
    const axis *row = space_find(grid, AXIS_JITTER, arrival->from.mover, NONE);
    if (!start || !row || arrival->from.is_on_tick)
        return false;
    int64_t *late_ns = &point[row - grid->axes.items];
    int64_t time = arrival->from.raises;
    int64_t shift_ns =
        t_ns - arrival->from.arrival_ns - row->most + late_ns[int64_min(time, row->times - 1)];
    int64_t before_ns = point[start - grid->axes.items];
    int64_t start_ns = before_ns;
    if (!axis_shift(start, &start_ns, shift_ns))
        return false;
    if (start->period_ns > 0) // another of its arrivals may be the one that comes there
        time += (before_ns + shift_ns - start_ns) / start->period_ns;
    if (time < 0 || time >= row->times)
        return false;
    point[start - grid->axes.items] = start_ns;
    for (int64_t i = time; i < row->times; i++)
        late_ns[i] = i == time ? row->most : 0;
    return true;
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

static const axis *any_lever(const space *grid, const mark *arrival, dice *chance)
{
    const axis *chosen = NULL;
    int64_t count = 0;
    for (size_t i = 0; i < grid->axes.count; i++) {
        const axis *along = &grid->axes.items[i];
        bool is_lever = along->kind == AXIS_RANGE
                            ? along->actor == arrival->actor || along->actor == arrival->from.mover
                            : along->kind == AXIS_JITTER && along->actor == arrival->from.mover;
        if (is_lever && along->time == 0 && dice_one_in(chance, ++count))
            chosen = along;
    }
    return chosen;
}

// Work is not counted, so the number of the mark stands for the number of the work before it.
static bool shift_pick(const space *grid, int64_t *point, const mark *arrival, int64_t shift_ns,
                       bool may_fall_short, dice *chance)
{
    const axis *along = any_lever(grid, arrival, chance);
    if (!along)
        return false;
    along += int64_min(along->kind == AXIS_JITTER ? arrival->from.raises : arrival->earlier,
                       along->times - 1);
    size_t index = (size_t)(along - grid->axes.items);
    if (may_fall_short)
        shift_ns = int64_clamp(shift_ns, along->least - point[index], along->most - point[index]);
    if (!shift_axis(grid, point, along, shift_ns))
        return false;
    if (along->kind == AXIS_RANGE && dice_one_in(chance, 2))
        space_pick_always(grid, point, index);
    return true;
}

bool aim_by_pick(const space *grid, int64_t *point, const mark *arrival, int64_t shift_ns,
                 dice *chance)
{
    return shift_pick(grid, point, arrival, shift_ns, true, chance);
}

enum {
    BY_INTERRUPTS,
    BY_PICK,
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
        else if (lever == BY_PICK)
            has_moved = shift_pick(grid, point, target, shift_ns, false, chance);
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
