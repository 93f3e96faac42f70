#include "sim/tools/explore/scout.h"

#include <stdlib.h>

void scout_start(scout *self)
{
    for (size_t i = 0; i < SCOUT_SIGHTINGS; i++)
        self->seen[i].point = space_new_point(self->grid);
}

bool scout_look(scout *self, sighting *at)
{
    if (self->runs_left == 0)
        return false;
    errand *task = self->task;
    int64_t number = task->first_run + task->runs - self->runs_left--;
    // What leads up to the stretch matters too.
    int64_t focus_ns = 2 * at->from_ns - at->to_ns - self->grid->tick_ns;
    if (!self->run(self->context, at->point, number, &at->marks, focus_ns)) {
        self->runs_left = 0;
        return false;
    }
    if (!self->attempt->is_probe)
        leads_spot(self->known, at->point, &at->marks, &task->found);
    return true;
}

void scout_try_listed(scout *self)
{
    sighting *seen = &self->seen[0];
    for (size_t i = self->task->subject; self->runs_left > 0; i++) {
        space_copy_point(self->grid, seen->point, self->task->start);
        seen->point[self->grid->listed.items[i].axis] = self->grid->listed.items[i].value;
        scout_look(self, seen);
    }
}

void scout_carry_out(scout *self, errand *task)
{
    static void (*const ways[])(scout *) = {
        [ERRAND_COMBINE] = scout_combine, [ERRAND_PICK] = scout_pick_in_turn,
        [ERRAND_SWEEP] = scout_sweep,     [ERRAND_RACE] = scout_race,
        [ERRAND_WORSEN] = scout_worsen,   [ERRAND_RING] = scout_close_ring,
        [ERRAND_LIST] = scout_try_listed};
    self->task = task;
    self->chance = (dice){task->seed};
    self->runs_left = task->runs;
    space_copy_point(self->grid, self->seen[0].point, task->start);
    self->seen[0].from_ns = self->seen[0].to_ns = task->focus_ns;
    ways[task->kind](self);
}

void scout_free(scout *self)
{
    for (size_t i = 0; i < SCOUT_SIGHTINGS; i++) {
        free(self->seen[i].point);
        free(self->seen[i].marks.items);
    }
}
