#include "sim/analysis/habits.h"

static void note_provider(provider_list *list, int32_t actor)
{
    for (int32_t index = 0; index < list->count; index++)
        if (list->actors[index] == actor)
            return;
    if (actor == NONE)
        return;
    if (list->count == MOST_PROVIDERS)
        list->has_more = true;
    else
        list->actors[list->count++] = actor;
}

// Sleeps of many lengths must leave room for the waits.
// Returns whether the task has waited there before.
static bool note_wait(task_habits *task, const event *call, int64_t ticks)
{
    int32_t object = call->object, step = call->step;
    task->waits++;
    task->waited_ns = call->t_ns;
    for (task->site = 0; task->site < task->site_count; task->site++) {
        wait_site *site = &task->sites[task->site];
        if (site->object == object && site->step == step && site->ticks == ticks) {
            site->last = task->waits;
            task->returned_ns = call->t_ns;
            return true;
        }
    }
    if (task->site_count < (object == NONE ? MOST_WAIT_SITES / 2 : MOST_WAIT_SITES))
        task->sites[task->site_count++] =
            (wait_site){object, step, ticks, task->waits, task->waits};
    else
        task->site = NONE;
    return false;
}

// A task that already wants the object is still in an earlier wait.
static void note_wait_for(habits *self, const run_state *state, const event *call)
{
    task_habits *task = &self->actors.items[call->actor];
    if (state->actors.items[call->actor].wants != NONE ||
        state->semaphores.items[call->object].is_lock)
        return;
    self->objects.items[call->object].returns += note_wait(task, call, 0);
    task->awaits_data = call->kind == EVENT_BLOCK && call->detail == WAIT_DATA;
    task->awaits_reply = task->has_asked;
    task->has_asked = false;
}

static void note_sleep(habits *self, const run_state *state, const event *sleep)
{
    task_habits *task = &self->actors.items[sleep->actor];
    const actor_state *before = &state->actors.items[sleep->actor];
    int64_t tick_ns = state->decls->tick_ns, ticks = 0;
    task->joins = sleep->detail == SLEEP_JOIN;
    if (sleep->value == TIME_NEVER)
        task->stopped_ns = sleep->t_ns;
    else if ((sleep->step == NONE || state->decls->cpu_hz) && sleep->detail == SLEEP_DELAY &&
             tick_ns > 0 && TIME_IS_GIVEN(sleep->value))
        ticks = (sleep->value - sleep->t_ns + tick_ns - 1) / tick_ns;
    if (!before->is_suspended || before->stopped_by == sleep->actor)
        note_wait(task, sleep, ticks);
}

// A holder that gives its lock back tells nothing about who could release it for another.
static void note_give(habits *self, const run_state *state, const event *give)
{
    const index_list *held = &state->actors.items[give->actor].held;
    if (state->semaphores.items[give->object].is_mutex)
        return;
    for (size_t index = 0; index < held->count; index++)
        if (held->items[index] == give->object)
            return;
    note_provider(&self->objects.items[give->object].fillers, give->actor);
    self->actors.items[give->actor].has_asked = true;
}

static void note_use(habits *self, const run_state *state, const event *use)
{
    object_habits *object = &self->objects.items[use->object];
    object_use how = (object_use)use->op;
    if (use->detail != RESULT_OK)
        return;
    if (how == USE_SUBMIT || how == USE_CANCEL || how == USE_RUN)
        object->is_pending = how == USE_SUBMIT;
    self->actors.items[use->actor].runs_work |= how == USE_RUN;
    self->actors.items[use->actor].has_asked |=
        how == USE_SEND || how == USE_SET || how == USE_SIGNAL || how == USE_SUBMIT;
    if (how <= USE_WAIT)
        note_wait_for(self, state, use);
    if (how == USE_RECEIVE || how == USE_RUN || how == USE_FINISH)
        note_provider(&object->emptiers, use->actor);
    else if (how == USE_SEND || how == USE_SET || how == USE_SIGNAL)
        note_provider(&object->fillers, use->actor);
}

// Some waits, such as a poll, end through a call on another object.
static void note_wake(habits *self, const run_state *state, const event *wake)
{
    const actor_state *task = &state->actors.items[wake->actor];
    if (task->status == STATUS_SLEEPING && wake->detail == WAKE_RESUMED &&
        !self->actors.items[wake->actor].joins) {
        note_provider(&self->actors.items[wake->actor].resumers, wake->other);
    } else if (task->status == STATUS_BLOCKED && task->purpose != WAIT_TOKEN) {
        object_habits *object = &self->objects.items[task->wants];
        note_provider(wait_is_for_emptier(task->purpose) ? &object->emptiers : &object->fillers,
                      wake->other);
    }
}

static void follow_declarations(habits *self, const event *create)
{
    while ((int64_t)self->actors.count <= create->actor)
        ARRAY_PUSH(self->actors, (task_habits){.site = NONE});
    while ((int64_t)self->objects.count <= create->object)
        ARRAY_PUSH(self->objects, (object_habits){0});
}

static void forget_pending(habits *self)
{
    for (size_t id = 0; id < self->actors.count; id++)
        self->actors.items[id].missed_resume = false;
    for (size_t id = 0; id < self->objects.count; id++)
        self->objects.items[id].is_pending = false;
}

void habits_add(habits *self, const run_state *state, const event *happened)
{
    switch (happened->kind) {
    case EVENT_CREATE:
        follow_declarations(self, happened);
        break;
    case EVENT_GAP:
        forget_pending(self);
        break;
    case EVENT_TAKE:
        if (!happened->value)
            note_wait_for(self, state, happened);
        break;
    case EVENT_BLOCK:
        note_wait_for(self, state, happened);
        self->actors.items[happened->actor].runs_work |= happened->detail == WAIT_WORK;
        break;
    case EVENT_SLEEP:
        note_sleep(self, state, happened);
        break;
    case EVENT_GIVE:
        note_give(self, state, happened);
        break;
    case EVENT_USE:
        note_use(self, state, happened);
        break;
    case EVENT_WAKE:
        note_wake(self, state, happened);
        break;
    case EVENT_SUSPEND:
        if (!happened->value)
            self->actors.items[happened->actor].stopped_ns = happened->t_ns;
        break;
    case EVENT_RESUME:
        note_provider(&self->actors.items[happened->actor].resumers, happened->other);
        self->actors.items[happened->actor].missed_resume = happened->value;
        break;
    default:
        break;
    }
}

bool habits_has_work_behind(const habits *self, int32_t task)
{
    for (size_t id = 0; id < self->objects.count && self->actors.items[task].runs_work; id++) {
        const provider_list *runners = &self->objects.items[id].emptiers;
        if (self->objects.items[id].is_pending && (!runners->count || runners->actors[0] == task))
            return true;
    }
    return false;
}

bool habits_is_fed_by(const habits *self, int32_t id, int32_t feeder)
{
    const task_habits *task = &self->actors.items[id];
    for (const wait_site *site = task->sites; site < task->sites + task->site_count; site++) {
        if (site->object == NONE)
            continue;
        const provider_list *fillers = &self->objects.items[site->object].fillers;
        for (int32_t index = 0; index < fillers->count; index++)
            if (fillers->actors[index] == feeder)
                return true;
    }
    return false;
}

// It was provided, and yet nobody has come back for more. So nothing shows that this is a loop.
static bool is_one_off(const habits *self, const wait_site *here)
{
    return here->object != NONE && self->objects.items[here->object].fillers.count &&
           !self->objects.items[here->object].returns;
}

// An earlier site that came round again is nearer to the head. One that did not was part of
// starting up, but only a second visit here shows that this is a loop at all, unless it is a wait
// for messages that the task has not asked for.
bool habits_is_at_head(const habits *self, int32_t id)
{
    const task_habits *task = &self->actors.items[id];
    for (int32_t index = 0; index < task->site; index++) {
        const wait_site *here = &task->sites[task->site], *earlier = &task->sites[index];
        bool is_new = here->first == here->last && (!task->awaits_data || task->awaits_reply);
        if (earlier->last > here->first ||
            (is_new && earlier->object != NONE && earlier->object != here->object))
            return false;
    }
    return task->site == NONE || !is_one_off(self, &task->sites[task->site]);
}
