#include "sim/analysis/hindsight.h"

enum {
    LONG_WAIT_PARTS = 10, // a wait is long once it is this part of the run
    OVERDUE_TIMES = 10,   // and overdue once it is this many times any before it
    LEAST_RETURNS = 3,    // to a wait, for it to have a usual length
};

typedef struct {
    const measures *figures;
    const run_state *state;
    outlook view;
    bool is_at_rest;
} observer;

static const task_habits *habits_of(const observer *self, int32_t id)
{
    return &self->figures->habits.actors.items[id];
}

static bool is_stopped_by_another(const actor_state *task, int32_t id)
{
    return task->is_suspended && task->stopped_by != NONE && task->stopped_by != id;
}

// Firmware often ends a task by suspending it, or by a sleep with no end.
static bool is_parked(const observer *self, int32_t id)
{
    const actor_state *task = &self->state->actors.items[id];
    return task->status == STATUS_SLEEPING && task_needs_resume(task) && !task->held.count &&
           !is_stopped_by_another(task, id) && state_joined_by(task) == NONE &&
           (habits_of(self, id)->joins || !habits_of(self, id)->resumers.count);
}

static bool awaits_work(const actor_state *task)
{
    return task->status == STATUS_BLOCKED && task->purpose == WAIT_WORK;
}

static bool has_finished(const observer *self, int32_t id)
{
    const actor_state *actor = &self->state->actors.items[id];
    return actor->status == STATUS_ENDED ||
           (is_parked(self, id) && (self->is_at_rest || !habits_of(self, id)->joins)) ||
           (self->is_at_rest && (actor->is_interrupt || awaits_work(actor)));
}

// The supply that the task waits for with no time limit, or NONE.
static int32_t awaited_supply(const observer *self, int32_t id)
{
    const actor_state *task = &self->state->actors.items[id];
    if (has_finished(self, id) || is_parked(self, id) || awaits_work(task))
        return NONE;
    if (task_needs_resume(task) && !task->is_deadlocked)
        return supply_of_resume(self->state, id);
    if (task_is_blocked_endlessly(task) || (self->is_at_rest && task->status == STATUS_BLOCKED))
        return supply_of_object(task->queued_at, wait_is_for_emptier(task->purpose));
    return NONE;
}

static const provider_list *providers_for(const observer *self, int32_t id, int32_t object)
{
    if (object == NONE)
        return &habits_of(self, id)->resumers;
    const object_habits *known = &self->figures->habits.objects.items[object];
    return wait_is_for_emptier(self->state->actors.items[id].purpose) ? &known->emptiers
                                                                      : &known->fillers;
}

static void add_provider(const observer *self, supply *to, int32_t actor)
{
    if (has_finished(self, actor))
        to->spent = actor;
    else
        ARRAY_PUSH(to->coming, actor);
}

// An interrupt that never came may have been meant for any wait that was never served.
static int32_t silent_interrupt(const observer *self)
{
    for (int32_t id = 0; (size_t)id < self->state->actors.count; id++)
        if (self->state->actors.items[id].is_interrupt && !self->figures->actors.items[id].raised)
            return id;
    return NONE;
}

static void fill_supply(const observer *self, int32_t id, int32_t object, supply *to)
{
    const actor_state *task = &self->state->actors.items[id];
    const provider_list *providers = providers_for(self, id, object);
    if (state_joined_by(task) != NONE) {
        add_provider(self, to, state_joined_by(task));
        return;
    }
    for (int32_t index = 0; index < providers->count; index++) {
        // A handler may post itself an event, such as its first.
        if (providers->actors[index] == id && self->view.actors[id].is_at_head && !task->held.count)
            to->spent = id;
        else
            add_provider(self, to, providers->actors[index]);
    }
    if (object == NONE && !providers->count && is_stopped_by_another(task, id))
        add_provider(self, to, task->stopped_by);
    if (object == NONE)
        return;
    const semaphore_state *lock = &self->state->semaphores.items[object];
    for (size_t index = 0; index < lock->holds.count; index++)
        add_provider(self, to, lock->holds.items[index].task);
    if (lock->is_lock || to->coming.count)
        return;
    if (!providers->count && habits_has_work_behind(&self->figures->habits, id))
        ARRAY_PUSH(to->coming, id); // the work that would provide it is behind the task itself
    else if (!providers->count && self->is_at_rest && self->view.actors[id].is_at_head)
        to->spent = silent_interrupt(self);
}

static bool is_at_head(const observer *self, int32_t id, int32_t object)
{
    const actor_state *task = &self->state->actors.items[id];
    const declared_actor *declared = &self->state->decls->actors.items[id];
    if (declared->runs_once || declared->period_ns || is_stopped_by_another(task, id) ||
        state_joined_by(task) != NONE)
        return false;
    if (object != NONE &&
        (self->state->semaphores.items[object].is_lock || wait_is_for_emptier(task->purpose)))
        return false;
    return !habits_of(self, id)->runs_work && habits_is_at_head(&self->figures->habits, id);
}

static bool has_waited_long(const observer *self, int32_t id, int32_t object, bool was_served)
{
    int64_t now_ns = self->state->now_ns;
    int64_t waited_ns = now_ns - measures_waiting_since_ns(self->figures, id, object);
    return waited_ns > now_ns / LONG_WAIT_PARTS ||
           (was_served && object != NONE &&
            waited_ns / 2 > self->figures->semaphores.items[object].longest_wait_ns);
}

// A holder that has not come round a loop may just be slow, or be kept from the CPU.
static bool has_looping_holders(const observer *self, int32_t object)
{
    const semaphore_state *lock = &self->state->semaphores.items[object];
    for (size_t index = 0; index < lock->holds.count; index++) {
        const task_habits *holder = habits_of(self, lock->holds.items[index].task);
        if (holder->returned_ns <= lock->holds.items[index].since_ns + self->state->now_ns / 2)
            return false;
    }
    return true;
}

// Those who could end the wait run on, but it has lasted far longer than it ever did.
static bool is_overdue(const observer *self, int32_t id, int32_t object)
{
    if (object == NONE || self->view.actors[id].is_at_head)
        return false;
    const semaphore_measures *past = &self->figures->semaphores.items[object];
    int64_t now_ns = self->state->now_ns;
    int64_t waited_ns = now_ns - self->state->actors.items[id].wants_since_ns;
    if (self->state->semaphores.items[object].is_lock)
        return waited_ns > now_ns / 2 && waited_ns / OVERDUE_TIMES > past->longest_hold_ns &&
               has_looping_holders(self, object);
    return self->figures->habits.objects.items[object].returns >= LEAST_RETURNS &&
           waited_ns > now_ns / LONG_WAIT_PARTS &&
           waited_ns / OVERDUE_TIMES > past->longest_wait_ns;
}

// Whether a task that has taken a request from this one is still on its first pass with it.
static bool has_busy_server(const observer *self, int32_t client, int32_t object)
{
    int64_t asked_ns = measures_waiting_since_ns(self->figures, client, object);
    for (int32_t id = 0; (size_t)id < self->view.actor_count; id++)
        if (!has_finished(self, id) && awaited_supply(self, id) == NONE &&
            habits_of(self, id)->returned_ns <= asked_ns &&
            habits_is_fed_by(&self->figures->habits, id, client))
            return true;
    return false;
}

// While others run on, someone new could still provide it. A handler may simply have had no event.
static bool may_be_in_vain(const observer *self, int32_t id, int32_t object, const supply *from)
{
    bool seems_idle = self->view.actors[id].is_at_head && !self->state->actors.items[id].held.count;
    if (providers_for(self, id, object)->has_more)
        return false;
    if (object != NONE) {
        const semaphore_state *awaited = &self->state->semaphores.items[object];
        semaphore_kind kind = self->state->decls->semaphores.items[object].kind;
        if (kind == OBJECT_TIMER || (!semaphore_kind_is_object(kind) && awaited->count > 0))
            return false;
        if (awaited->holds.count)
            return true;
    }
    if (from->coming.count)
        return true;
    if (seems_idle)
        return from->spent != NONE;
    return has_waited_long(self, id, object, from->spent != NONE) &&
           (from->spent != NONE || !has_busy_server(self, id, object));
}

static void note_wait(observer *self, int32_t id, int32_t awaited)
{
    actor_outlook *task = &self->view.actors[id];
    supply *from = &self->view.supplies[awaited];
    int32_t object = supply_object(self->state, awaited);
    task->is_at_head = is_at_head(self, id, object);
    if (!from->coming.count && from->spent == NONE)
        fill_supply(self, id, object, from);
    if (self->is_at_rest || self->state->actors.items[id].is_deadlocked)
        task->prospect = PROSPECT_NEVER;
    else if (may_be_in_vain(self, id, object, from))
        task->prospect = PROSPECT_PROBABLY_NEVER;
    else
        return;
    ARRAY_PUSH(task->lacks, awaited);
}

// What follows for a task that probably never goes on, from those that it waits for.
static task_prospect prospect_of(const observer *self, int32_t id)
{
    int32_t awaited = self->view.actors[id].lacks.items[0];
    int32_t object = supply_object(self->state, awaited);
    const index_list *coming = &self->view.supplies[awaited].coming;
    const semaphore_state *locks = self->state->semaphores.items;
    bool is_certain = object != NONE && locks[object].is_mutex && locks[object].holds.count;
    for (size_t index = 0; index < coming->count; index++) {
        task_prospect other = self->view.actors[coming->items[index]].prospect;
        if (other == PROSPECT_GOES_ON && !is_overdue(self, id, object))
            return PROSPECT_GOES_ON;
        is_certain &= other == PROSPECT_NEVER;
    }
    return is_certain ? PROSPECT_NEVER : PROSPECT_PROBABLY_NEVER;
}

static void settle_prospects(observer *self)
{
    for (bool has_changed = true; has_changed;) {
        has_changed = false;
        for (int32_t id = 0; (size_t)id < self->view.actor_count; id++) {
            actor_outlook *task = &self->view.actors[id];
            if (task->prospect != PROSPECT_PROBABLY_NEVER)
                continue;
            task->prospect = prospect_of(self, id);
            has_changed |= task->prospect != PROSPECT_PROBABLY_NEVER;
            if (task->prospect == PROSPECT_GOES_ON)
                task->lacks.count = 0;
        }
    }
}

hang *hindsight_judge(const measures *figures, end_reason reason)
{
    observer self = {.figures = figures,
                     .state = &figures->state,
                     .view = outlook_new(&figures->state),
                     .is_at_rest = end_is_at_rest(reason)};
    for (int32_t id = 0; (size_t)id < self.view.actor_count; id++) {
        int32_t awaited = awaited_supply(&self, id);
        if (awaited != NONE)
            note_wait(&self, id, awaited);
    }
    settle_prospects(&self);
    hang *hangs = hangs_judge(self.state, &figures->habits, &self.view);
    for (size_t id = 0; id < self.view.actor_count && reason == END_FAULT; id++)
        if (hangs[id].kind == HANG_PROBABLY_STUCK)
            hangs[id] = hang_none(); // the fault left no time to find out
    outlook_free(&self.view);
    return hangs;
}
