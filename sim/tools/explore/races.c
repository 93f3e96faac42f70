// The errands that aim arrivals just before and just after the moments that a run showed.
#include "sim/support/numbers.h"
#include "sim/tools/explore/aim.h"
#include "sim/tools/explore/climb.h"
#include "sim/tools/explore/scout.h"

enum {
    MOST_TRIES = 24,
    NEIGHBOURS = 4,  // marks on each side that still count as near
    SECOND_AIMS = 2, // from each first one
};

static const mark *any_mark(scout *self, const mark_list *marks)
{
    return &marks->items[dice_pick(&self->chance, marks->count)];
}

// What happens often must not crowd out what happens once.
static const mark *rare_mark(scout *self, const mark_list *marks)
{
    const mark *chosen = any_mark(self, marks);
    for (int64_t more = dice_roll(&self->chance, 8); more > 0; more--) {
        const mark *other = any_mark(self, marks);
        chosen = other->earlier < chosen->earlier ? other : chosen;
    }
    return chosen;
}

// How many marks were made before that time.
static size_t count_before(const mark_list *marks, int64_t t_ns)
{
    size_t count = 0;
    while (count < marks->count && (marks->items[count].is_due || marks->items[count].t_ns < t_ns))
        count++;
    return count;
}

static const mark *mark_in_focus(scout *self, const sighting *seen)
{
    const mark_list *marks = &seen->marks;
    if (seen->from_ns == NONE || dice_one_in(&self->chance, 8))
        return rare_mark(self, marks);
    int64_t margin = dice_roll(&self->chance, NEIGHBOURS + 1);
    int64_t last = (int64_t)marks->count - 1;
    int64_t from = int64_clamp((int64_t)count_before(marks, seen->from_ns) - margin, 0, last);
    int64_t to = int64_clamp((int64_t)count_before(marks, seen->to_ns + 1) + margin, 0, last);
    return &marks->items[from + dice_roll(&self->chance, to - from + 1)];
}

// A call of another actor on the same object, or with NONE for that, a mark that `mover` set off.
static const mark *find_partner(scout *self, const mark_list *marks, const mark *of, int32_t mover)
{
    const mark *chosen = NULL;
    int64_t count = 0;
    for (size_t i = 0; i < marks->count; i++) {
        const mark *each = &marks->items[i];
        bool fits = mover == NONE ? each->object == of->object && each->actor != of->actor
                                  : each->from.mover == mover;
        if (fits && dice_one_in(&self->chance, ++count))
            chosen = each;
    }
    return chosen;
}

// Interrupts can come at any moment, so they have more to try.
static const axis *any_axis(scout *self)
{
    const space *grid = self->grid;
    const axis *along = climb_any_axis(&self->chance, grid);
    for (int more = 2; more > 0 && (along->kind == AXIS_WORK || along->grain > 1); more--)
        along = climb_any_axis(&self->chance, grid);
    return along;
}

// The middle of the work that follows a mark, or else just after it.
static int64_t inside_ns(const mark_list *marks, const mark *after)
{
    for (const mark *next = after + 1; !after->is_due && next < marks->items + marks->count; next++)
        if (next->actor == after->actor && !next->is_due && next->t_ns > after->t_ns)
            return after->t_ns + int64_max(1, (next->worked_ns - after->worked_ns) / 2);
    return after->t_ns + 1;
}

static int64_t beside_ns(scout *self, const mark_list *marks, const mark *target)
{
    static const int64_t offsets_ns[] = {-1, 0, 1, 1};
    if (dice_one_in(&self->chance, 4))
        return inside_ns(marks, target);
    return target->t_ns + offsets_ns[dice_pick(&self->chance, COUNT_OF(offsets_ns))];
}

// Which moment of an arrival is to meet the target: its cause, its readiness or its call.
static int64_t moment_ns(scout *self, const mark *arrival)
{
    if (arrival->from.is_on_tick && !dice_one_in(&self->chance, 4))
        return arrival->from.arrival_ns;
    const int64_t moments_ns[] = {arrival->from.arrival_ns, arrival->from.arrival_ns,
                                  arrival->from.ready_ns, arrival->t_ns};
    return moments_ns[dice_pick(&self->chance, COUNT_OF(moments_ns))];
}

static bool aim_at(scout *self, const sighting *from, sighting *to, const mark *arrival,
                   const mark *target, int64_t t_ns)
{
    const space *grid = self->grid;
    if (dice_one_in(&self->chance, 3) &&
        ((dice_one_in(&self->chance, 2) && aim_bunched(grid, to->point, arrival, t_ns)) ||
         aim_by_pick(grid, to->point, arrival, t_ns - arrival->t_ns, &self->chance))) {
        to->from_ns = to->to_ns = t_ns;
        return true;
    }
    bool has_moved = false;
    if (arrival->from.is_on_tick && t_ns % grid->tick_ns != 0 && !dice_one_in(&self->chance, 4))
        has_moved = aim_onto_tick(grid, to->point, &from->marks, target, &t_ns, &self->chance);
    if (arrival->from.mover == target->from.mover && !arrival->from.is_on_tick)
        return false; // the target would move with it
    int64_t shift_ns = t_ns - moment_ns(self, arrival);
    if (arrival->from.mover != target->from.mover)
        has_moved |= aim_shift(grid, to->point, arrival, shift_ns);

    // Interrupts that have been brought together with it may need to stay so.
    if (has_moved && !arrival->from.is_on_tick && dice_one_in(&self->chance, 3))
        aim_shift_interrupts(
            grid, to->point, &from->marks, arrival->busy_ns,
            int64_max(arrival->t_ns, from->from_ns <= arrival->t_ns ? from->to_ns : 0),
            arrival->from.mover, shift_ns);
    to->from_ns = to->to_ns = t_ns;
    return has_moved;
}

static bool redraw(scout *self, sighting *to, const axis *along)
{
    int64_t *value = &to->point[along - self->grid->axes.items];
    int64_t before = *value;
    if (!along->is_probe)
        *value = climb_any_value(&self->chance, along);
    if (along->times > 1 && dice_one_in(&self->chance, 2))
        space_pick_always(self->grid, to->point, (size_t)(value - to->point));
    return *value != before;
}

static bool begins_a_section(const mark *each)
{
    return each->kind == EVENT_TAKE || each->kind == EVENT_MASK ||
           each->kind == EVENT_LOCK_SCHEDULER;
}

// A job is held up longest if it arrives just after another task has begun a section: the latest
// before it, or any.
static bool aim_at_a_section(scout *self, const sighting *from, sighting *to)
{
    int32_t task = (int32_t)(self->task->subject / 2);
    bool is_any = dice_one_in(&self->chance, 2);
    const mark *arrival = NULL;
    const mark *target = NULL;
    int64_t count = 0;
    for (size_t i = 0; i < from->marks.count; i++) {
        const mark *each = &from->marks.items[i];
        if (each->actor == task && !arrival && !each->is_due && each->t_ns >= from->from_ns)
            arrival = each;
        else if (each->actor != task && begins_a_section(each) &&
                 (is_any ? dice_one_in(&self->chance, ++count) : !arrival))
            target = each;
    }
    return arrival && target && aim_at(self, from, to, arrival, target, target->t_ns + 1);
}

static bool try_aim(scout *self, const sighting *from, sighting *to)
{
    if (self->task->kind == ERRAND_WORSEN && dice_one_in(&self->chance, 8))
        return aim_at_a_section(self, from, to);
    const axis *along = any_axis(self);
    if (from->marks.count == 0 || dice_one_in(&self->chance, along->kind == AXIS_START ? 16 : 2))
        return redraw(self, to, along);
    const mark *target = mark_in_focus(self, from);
    bool is_rival = target->object != NONE && dice_one_in(&self->chance, 2);
    const mark *arrival = find_partner(self, &from->marks, target, is_rival ? NONE : along->actor);
    if (!arrival)
        return redraw(self, to, along);
    if (dice_one_in(&self->chance, is_rival ? 3 : 6))
        return aim_at(self, from, to, target, arrival, beside_ns(self, &from->marks, arrival));
    return aim_at(self, from, to, arrival, target, beside_ns(self, &from->marks, target));
}

// False if the errand is over.
static bool aim_and_look(scout *self, const sighting *from, sighting *to)
{
    for (int tries = 0; tries < MOST_TRIES; tries++) {
        space_copy_point(self->grid, to->point, from->point);
        to->from_ns = from->from_ns;
        to->to_ns = from->to_ns;
        if (try_aim(self, from, to))
            break;
    }
    return scout_look(self, to);
}

void scout_race(scout *self)
{
    sighting *seen = self->seen;
    if (!scout_look(self, &seen[0]))
        return;
    while (aim_and_look(self, &seen[0], &seen[1]))
        for (int64_t more = dice_roll(&self->chance, SECOND_AIMS + 1); more > 0; more--)
            aim_and_look(self, &seen[1], &seen[2]);
}

static void read_measure(scout *self, sighting *seen)
{
    reading worst = trial_measure(self->attempt, self->task->subject);
    seen->value = worst.value;
    if (worst.value > 0) {
        seen->from_ns = worst.from_ns;
        seen->to_ns = worst.from_ns + worst.value;
    }
}

static bool keep_if_no_better(scout *self, sighting *tried)
{
    read_measure(self, tried);
    sighting worst = self->seen[0];
    if (tried->value < worst.value ||
        (tried->value == worst.value && !dice_one_in(&self->chance, 4)))
        return false;
    self->seen[0] = *tried;
    *tried = worst;
    return true;
}

void scout_worsen(scout *self)
{
    sighting *seen = self->seen;
    if (!scout_look(self, &seen[0]))
        return;
    read_measure(self, &seen[0]);
    while (aim_and_look(self, &seen[0], &seen[1]))
        if (!keep_if_no_better(self, &seen[1]) && dice_one_in(&self->chance, 4) &&
            aim_and_look(self, &seen[1], &seen[2]))
            keep_if_no_better(self, &seen[2]);
}

static void sweep_past(scout *self, const mark *arrival, const mark *target)
{
    const space *grid = self->grid;
    sighting *next = &self->seen[1];
    for (int64_t side_ns = -1; side_ns <= 1; side_ns += 2) {
        int64_t t_ns = target->t_ns + side_ns;
        space_copy_point(grid, next->point, self->seen[0].point);
        if (arrival->from.is_on_tick && side_ns > 0 &&
            !aim_onto_tick(grid, next->point, &self->seen[0].marks, target, &t_ns, &self->chance))
            t_ns += grid->tick_ns - 1;
        next->from_ns = next->to_ns = t_ns;
        if (aim_shift(grid, next->point, arrival, t_ns - arrival->from.arrival_ns))
            scout_look(self, next);
        space_copy_point(grid, next->point, self->seen[0].point);
        if (aim_bunched(grid, next->point, arrival, t_ns))
            scout_look(self, next);
    }
}

void scout_sweep(scout *self)
{
    if (!scout_look(self, &self->seen[0]))
        return;
    const mark_list *marks = &self->seen[0].marks;
    int32_t mover = self->grid->axes.items[self->task->subject].actor;
    const mark *arrival = marks->items;
    const mark *end = marks->items + marks->count;
    while (arrival < end && arrival->from.mover != mover)
        arrival++;
    int64_t swept_ns = NONE;
    for (const mark *each = marks->items; arrival < end && each < end && self->runs_left > 0;
         each++) {
        if (each->earlier == 0 && each->from.mover != mover && each->t_ns != swept_ns) {
            sweep_past(self, arrival, each);
            swept_ns = each->t_ns;
        }
    }
}
