// The errands that go through a file's choices, with the starts as written.
#include "sim/tools/explore/scout.h"

// Every branch counts, but only the ends of a range.
static int64_t option_count(const axis *along)
{
    return along->kind == AXIS_BRANCH || along->count == 1 ? along->count : 2;
}

static int64_t option_value(const axis *along, int64_t option)
{
    return axis_value(along, along->kind == AXIS_BRANCH ? option : option * (along->count - 1));
}

int64_t scout_combination_count(const space *grid, int64_t most)
{
    int64_t count = 1;
    for (size_t i = 0; i < grid->axes.count && count < most; i++)
        if (axis_is_pick(&grid->axes.items[i]) && grid->axes.items[i].time == 0)
            count *= option_count(&grid->axes.items[i]);
    return count < most ? count : most;
}

void scout_combine(scout *self)
{
    const space *grid = self->grid;
    sighting *seen = &self->seen[0];
    int64_t number = (int64_t)self->task->subject;
    do {
        int64_t rest = number++;
        for (size_t i = 0; i < grid->axes.count; i++) {
            const axis *along = &grid->axes.items[i];
            if (!axis_is_pick(along) || along->time > 0)
                continue;
            seen->point[i] = option_value(along, rest % option_count(along));
            space_pick_always(grid, seen->point, i);
            rest /= option_count(along);
        }
    } while (scout_look(self, seen));
}

void scout_pick_in_turn(scout *self)
{
    sighting *seen = &self->seen[0];
    size_t first = self->task->subject;
    const axis *row = &self->grid->axes.items[first];
    for (int64_t option = 0; option < option_count(row); option++) {
        int64_t value = option_value(row, option);
        if (value == self->task->start[first])
            continue;
        // One time at once, and at last every time.
        for (size_t time = 0; time <= (size_t)row->times; time++) {
            space_copy_point(self->grid, seen->point, self->task->start);
            seen->point[first + time % (size_t)row->times] = value;
            if (time == (size_t)row->times)
                space_pick_always(self->grid, seen->point, first);
            scout_look(self, seen);
        }
    }
}
