#include "sim/analysis/hangs.h"

#include "sim/analysis/components.h"

#include <stdlib.h>

typedef struct {
    const run_state *state;
    const habits *past;
    outlook *view;
    int32_t count;
    bool *is_quiet; // it is idle, or goes on and lacks only what has innocently run out
    hang *hangs;
} judge;

static bool never_goes_on(const judge *self, int32_t id)
{
    return self->view->actors[id].prospect != PROSPECT_GOES_ON;
}

static const supply *lacked(const judge *self, int32_t id, size_t index)
{
    return &self->view->supplies[self->view->actors[id].lacks.items[index]];
}

// Whoever else has a give of a lock ahead must take it first, so only its holders matter.
static void credit_locks_to_holders(const judge *self)
{
    for (int32_t id = 0; (size_t)id < self->state->semaphores.count; id++) {
        const semaphore_state *lock = &self->state->semaphores.items[id];
        supply *tokens = &self->view->supplies[supply_of_object(id, false)];
        if (!lock->is_lock)
            continue;
        tokens->coming.count = 0;
        tokens->spent = NONE;
        for (size_t index = 0; index < lock->holds.count; index++)
            ARRAY_PUSH(tokens->coming, lock->holds.items[index].task);
    }
}

static bool may_be_quiet(const judge *self, int32_t id)
{
    const actor_state *task = &self->state->actors.items[id];
    if (!never_goes_on(self, id))
        return task->status != STATUS_ENDED;
    if (task_needs_resume(task) && self->past->actors.items[id].missed_resume)
        return false;
    return self->view->actors[id].is_at_head && !task->held.count && !task->is_deadlocked;
}

static size_t count_quiet(const judge *self, const supply *from)
{
    size_t quiet = 0;
    for (size_t index = 0; index < from->coming.count; index++)
        quiet += self->is_quiet[from->coming.items[index]];
    return quiet;
}

static bool has_quiet_feeder(const judge *self, int32_t id)
{
    for (size_t index = 0; index < self->view->actors[id].lacks.count; index++)
        if (lacked(self, id, index)->spent != NONE || count_quiet(self, lacked(self, id, index)))
            return true;
    return false;
}

static bool has_only_quiet_feeders(const judge *self, int32_t id)
{
    for (size_t index = 0; index < self->view->actors[id].lacks.count; index++)
        if (count_quiet(self, lacked(self, id, index)) < lacked(self, id, index)->coming.count)
            return false;
    return true;
}

// Quiet spreads only from a feeder that has finished, so tasks that just wait for each other are
// not idle. Then one hung feeder takes it away again.
static void find_quiet(const judge *self)
{
    for (bool has_changed = true; has_changed;) {
        has_changed = false;
        for (int32_t id = 0; id < self->count; id++)
            if (!self->is_quiet[id] && may_be_quiet(self, id) && has_quiet_feeder(self, id))
                self->is_quiet[id] = has_changed = true;
    }
    for (bool has_changed = true; has_changed;) {
        has_changed = false;
        for (int32_t id = 0; id < self->count; id++) {
            if (self->is_quiet[id] && !has_only_quiet_feeders(self, id)) {
                self->is_quiet[id] = false;
                has_changed = true;
            }
        }
    }
}

static bool hangs_anew(const judge *self, int32_t id)
{
    return never_goes_on(self, id) && !self->is_quiet[id] &&
           !self->state->actors.items[id].is_deadlocked;
}

static bool shares_wait(const judge *self, int32_t id, int32_t other)
{
    return never_goes_on(self, other) && lacked(self, other, 0) == lacked(self, id, 0);
}

// Tasks that only pass a signal on are not to blame, if there is another who should have begun.
static bool has_opener(const judge *self, int32_t id)
{
    const supply *from = lacked(self, id, 0);
    int32_t object = self->hangs[id].object;
    if (object != NONE && self->state->semaphores.items[object].is_lock)
        return false;
    for (size_t index = 0; index < from->coming.count; index++)
        if (!shares_wait(self, id, from->coming.items[index]))
            return true;
    return from->spent != NONE;
}

// Of those who could end the task's wait, the ones that it is fair to name.
static index_list awaited_by(const judge *self, int32_t id)
{
    const index_list *coming = &lacked(self, id, 0)->coming;
    bool skips_fellows = has_opener(self, id);
    index_list awaited = {0};
    for (size_t index = 0; index < coming->count; index++)
        if (!skips_fellows || !shares_wait(self, id, coming->items[index]))
            ARRAY_PUSH(awaited, coming->items[index]);
    return awaited;
}

static int blame_of(const judge *self, int32_t id, int32_t other)
{
    int32_t cycle = self->hangs[id].cycle;
    if (cycle != NONE && self->hangs[other].cycle == cycle)
        return other == id ? 4 : 5;
    if (self->is_quiet[other])
        return 1;
    return never_goes_on(self, other) ? 3 : 2;
}

static void name_cause(const judge *self, int32_t id, const index_list *awaited)
{
    hang *verdict = &self->hangs[id];
    for (size_t index = 0; index < awaited->count; index++)
        if (verdict->cause == NONE ||
            blame_of(self, id, awaited->items[index]) > blame_of(self, id, verdict->cause))
            verdict->cause = awaited->items[index];
    if (verdict->cause == NONE) {
        verdict->cause = lacked(self, id, 0)->spent;
        verdict->is_spent = verdict->cause != NONE;
    } else if (self->hangs[verdict->cause].kind == HANG_NONE &&
               !self->state->actors.items[verdict->cause].is_deadlocked &&
               self->view->actors[verdict->cause].lacks.count) {
        verdict->barrier =
            supply_object(self->state, self->view->actors[verdict->cause].lacks.items[0]);
    }
}

static void find_cycles_and_causes(const judge *self)
{
    index_list *awaited = memory_zeroed((size_t)self->count, sizeof *awaited);
    for (int32_t id = 0; id < self->count; id++)
        if (self->hangs[id].kind != HANG_NONE)
            awaited[id] = awaited_by(self, id);
    int32_t *cycles = components_with_cycles(awaited, (size_t)self->count);
    for (int32_t id = 0; id < self->count; id++)
        self->hangs[id].cycle = cycles[id];
    for (int32_t id = 0; id < self->count; id++) {
        if (self->hangs[id].kind != HANG_NONE)
            name_cause(self, id, &awaited[id]);
        free(awaited[id].items);
    }
    free(cycles);
    free(awaited);
}

int32_t hang_locked_out_by(const run_state *state, int32_t task)
{
    const index_list *held = &state->actors.items[task].held;
    for (size_t index = 0; index < held->count; index++)
        if (state->semaphores.items[held->items[index]].waiters.count)
            return state->semaphores.items[held->items[index]].waiters.items[0];
    return NONE;
}

bool hangs_are_possible(const run_state *state)
{
    for (size_t id = 0; id < state->actors.count; id++)
        if (state->actors.items[id].status == STATUS_BLOCKED ||
            task_needs_resume(&state->actors.items[id]))
            return true;
    return false;
}

hang *hangs_judge(const run_state *state, const habits *past, outlook *view)
{
    const judge self = {.state = state,
                        .past = past,
                        .view = view,
                        .count = (int32_t)view->actor_count,
                        .is_quiet = memory_zeroed(view->actor_count, sizeof(bool)),
                        .hangs = memory_zeroed(view->actor_count, sizeof(hang))};
    credit_locks_to_holders(&self);
    find_quiet(&self);
    bool has_hang = false;
    for (int32_t id = 0; id < self.count; id++) {
        self.hangs[id] = hang_none();
        if (!hangs_anew(&self, id))
            continue;
        has_hang = true;
        self.hangs[id].kind =
            view->actors[id].prospect == PROSPECT_NEVER ? HANG_STUCK : HANG_PROBABLY_STUCK;
        self.hangs[id].object = supply_object(state, view->actors[id].lacks.items[0]);
    }
    if (has_hang)
        find_cycles_and_causes(&self);
    free(self.is_quiet);
    return self.hangs;
}
