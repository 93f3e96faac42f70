// Constructs the timing that closes a cycle of lock orders. The lowest priority goes first, and
// each of the others arrives while the one before holds its first lock and has yet to ask for the
// second. Every arrival is aimed by the run before, so whatever else is running is allowed for.
#include "sim/support/numbers.h"
#include "sim/tools/explore/aim.h"
#include "sim/tools/explore/climb.h"
#include "sim/tools/explore/program_survey.h"
#include "sim/tools/explore/scout.h"

#include <stdlib.h>

enum {
    AIMS_FOR_EACH_TASK = 4
};

typedef struct {
    lock_pair pair;
    uint64_t wanted_bit; // as in a survey
    int64_t turn;
    const mark *taken; // while a run is gone through: it holds its first lock, and not the second
    bool is_in_turn;   // all before it did when it took that
} member;

typedef struct {
    scout *by;
    ARRAY(member) members;
    bool may_probe;
} ring;

// How far a run got: members 0 to placed - 1 were in at once, the last between these two marks.
typedef struct {
    size_t placed;
    const mark *taken, *asked;
} progress;

static void pass_mark(ring *self, size_t index, const mark *each, progress *best)
{
    member *own = &self->members.items[index];
    bool is_take = each->kind == EVENT_TAKE;
    if (each->object == own->pair.held && (is_take || each->kind == EVENT_GIVE)) {
        own->taken = is_take ? each : NULL;
        own->is_in_turn = is_take;
        for (size_t i = 0; i < index; i++)
            own->is_in_turn &= self->members.items[i].taken != NULL;
    } else if (each->object == own->pair.wanted && (is_take || each->kind == EVENT_BLOCK)) {
        if (own->taken && own->is_in_turn && index >= best->placed)
            *best = (progress){index + 1, own->taken, each};
        own->is_in_turn = false;
        own->taken = is_take ? NULL : own->taken;
    }
}

static progress measure_progress(ring *self, const mark_list *marks)
{
    progress best = {0};
    for (size_t i = 0; i < self->members.count; i++)
        self->members.items[i].taken = NULL;
    for (size_t at = 0; at < marks->count; at++)
        for (size_t i = 0; i < self->members.count; i++)
            if (self->members.items[i].pair.task == marks->items[at].actor)
                pass_mark(self, i, &marks->items[at], &best);
    return best;
}

// When it takes its first lock on the way to the second: any such time, or the nearest.
static const mark *find_arrival(ring *self, const mark_list *marks, lock_pair pair, int64_t near_ns)
{
    bool is_any = dice_one_in(&self->by->chance, 3);
    const mark *chosen = NULL;
    const mark *taken = NULL;
    int64_t count = 0;
    for (size_t i = 0; i < marks->count; i++) {
        const mark *each = &marks->items[i];
        if (each->actor != pair.task || (each->kind != EVENT_TAKE && each->kind != EVENT_BLOCK))
            continue;
        if (each->object == pair.held)
            taken = each;
        if (each->object != pair.wanted || !taken)
            continue;
        if (!chosen || (is_any ? dice_one_in(&self->by->chance, ++count + 1)
                               : llabs(taken->t_ns - near_ns) < llabs(chosen->t_ns - near_ns)))
            chosen = taken;
    }
    return chosen;
}

static bool stretch_windows(const ring *self, int64_t *point, int32_t task)
{
    const space *grid = self->by->grid;
    bool has_changed = false;
    for (size_t i = 0; self->may_probe && i < grid->axes.count; i++) {
        const axis *along = &grid->axes.items[i];
        int64_t longest_ns = axis_spot(along, axis_width(along) - 1);
        if (along->is_probe && along->kind != AXIS_DELAY && along->actor == task &&
            point[i] != longest_ns) {
            point[i] = longest_ns;
            has_changed = true;
        }
    }
    return has_changed;
}

// Returns whether the point has changed.
static bool place_next(ring *self, sighting *seen, progress so_far)
{
    scout *by = self->by;
    int64_t from_ns = so_far.taken->t_ns;
    int64_t to_ns = so_far.asked->t_ns;
    int32_t holder = so_far.taken->actor;
    const mark *arrival =
        find_arrival(self, &seen->marks, self->members.items[so_far.placed].pair, from_ns);
    if (!arrival)
        return false;
    if (from_ns == to_ns)
        return stretch_windows(self, seen->point, holder);

    int64_t width_ns = so_far.asked->worked_ns - so_far.taken->worked_ns;
    width_ns = width_ns > 0 && !dice_one_in(&by->chance, 8) ? width_ns : to_ns - from_ns;
    int64_t t_ns = from_ns + 1 + width_ns / 8 + dice_roll(&by->chance, width_ns / 2);
    int64_t tick_ns = (from_ns / by->grid->tick_ns + 1) * by->grid->tick_ns;
    bool has_changed = false;
    if (arrival->from.is_on_tick && tick_ns <= to_ns) {
        t_ns = tick_ns;
    } else if (arrival->from.is_on_tick) {
        has_changed =
            aim_onto_tick(by->grid, seen->point, &seen->marks, so_far.taken, &t_ns, &by->chance);
        if (!has_changed)
            return stretch_windows(self, seen->point, holder);
    }
    // Whatever passes the arrival on may be below the holder, and must then come first.
    int64_t moment_ns =
        dice_one_in(&by->chance, 4) ? arrival->from.ready_ns : arrival->from.arrival_ns;
    seen->from_ns = int64_min(so_far.taken->busy_ns, t_ns);
    seen->to_ns = t_ns;
    return aim_shift(by->grid, seen->point, arrival, t_ns - moment_ns) || has_changed;
}

static int compare_turns(const void *left, const void *right)
{
    const member *first = left;
    const member *second = right;
    if (first->turn != second->turn)
        return first->turn < second->turn ? -1 : 1;
    return first->pair.task - second->pair.task;
}

// Where a task sleeps with its lock, or priorities change, another order may be the one.
static void choose_order(ring *self, bool is_by_priority)
{
    const declarations *decls = self->by->attempt->figures->state.decls;
    for (size_t i = 0; i < self->members.count; i++) {
        member *each = &self->members.items[i];
        bool exists = (size_t)each->pair.task < decls->actors.count; // a program's may not
        int64_t urgency =
            exists ? urgency_of(decls, decls->actors.items[each->pair.task].priority) : 0;
        each->turn = (is_by_priority ? urgency * 1024 : 0) + dice_roll(&self->by->chance, 1024);
    }
    qsort(self->members.items, self->members.count, sizeof(member), compare_turns);
}

static bool is_closed(const ring *self)
{
    flaw deadlock = {FINDING_DEADLOCK, SEVERITY_ERROR, self->by->task->cycle.key, true};
    return trial_has_flaw(self->by->attempt, deadlock);
}

// Returns false if the errand is over.
static bool attempt_ring(ring *self, sighting *seen)
{
    size_t count = self->members.count;
    for (size_t aims = 0; aims < AIMS_FOR_EACH_TASK * count; aims++) {
        progress so_far = measure_progress(self, &seen->marks);
        if (so_far.placed == 0 || so_far.placed == count)
            break;
        if (place_next(self, seen, so_far) && (!scout_look(self->by, seen) || is_closed(self)))
            return false;
    }
    return true;
}

// In a program, members wait before their second takes, so that the others can come.
static void delay_members(ring *self, sighting *seen)
{
    scout *by = self->by;
    for (size_t i = 0; i < self->members.count; i++) {
        const member *each = &self->members.items[i];
        const axis *along = space_find(by->grid, AXIS_DELAY, each->pair.task, NONE);
        int64_t count = 0;
        for (size_t at = 0; along && at < along->delays.count; at++)
            if (along->delays.items[at].taken & each->wanted_bit &&
                !along->delays.items[at].point && dice_one_in(&by->chance, ++count))
                seen->point[along - by->grid->axes.items] = (int64_t)at + 1;
    }
}

// Something that was in the way may now be somewhere else.
static void shake(ring *self, sighting *seen)
{
    scout *by = self->by;
    space_copy_point(by->grid, seen->point, by->task->start);
    seen->from_ns = seen->to_ns = NONE;
    int64_t rarity = 1 + dice_roll(&by->chance, 4);
    for (size_t i = 0; i < by->grid->axes.count; i++) {
        const axis *along = &by->grid->axes.items[i];
        if (along->kind != AXIS_WORK && along->kind != AXIS_BRANCH && !along->is_probe &&
            dice_one_in(&by->chance, along->kind == AXIS_START ? rarity : 4 * rarity))
            seen->point[i] = climb_any_value(&by->chance, along);
    }
}

void scout_close_ring(scout *self)
{
    sighting *seen = &self->seen[0];
    const finding *found =
        scout_look(self, seen) ? trial_finding(self->attempt, self->task->cycle) : NULL;
    if (!found || !found->cycle || found->cycle->count == 0)
        return;
    ring whole = {.by = self};
    for (size_t i = 0; i < found->cycle->count; i++) {
        lock_pair pair = found->cycle->items[i];
        const char *wanted = name_of_semaphore(self->attempt->figures->state.decls, pair.wanted);
        ARRAY_PUSH(whole.members, (member){.pair = pair, .wanted_bit = program_survey_bit(wanted)});
    }

    // Work that the file does not have is the last resort, unless there are few runs to spare.
    for (int attempts = 0;; attempts++) {
        whole.may_probe = attempts % 4 == 3 || self->runs_left < 16 * (int64_t)whole.members.count;
        choose_order(&whole, attempts % 5 != 4);
        if (!attempt_ring(&whole, seen))
            break;
        shake(&whole, seen);
        if (whole.may_probe)
            delay_members(&whole, seen);
        if (!scout_look(self, seen) || is_closed(&whole))
            break;
    }
    free(whole.members.items);
}
