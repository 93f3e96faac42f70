// Follows the priorities of tasks. Few hooks give both the new priority and the reason for it.
#include "sim/source/board/translator.h"

static void tell_priority(translator *self, int32_t id, int32_t to, priority_cause cause,
                          int32_t by, int32_t mutex)
{
    progress *task = progress_of(self, id);
    if (task->priority == to)
        return;
    event change = translator_event(
        self, EVENT_PRIORITY, task->actor,
        translator_is_mutex(self, mutex) ? progress_of(self, mutex)->semaphore : NONE);
    change.other = by == NONE ? NONE : progress_of(self, by)->actor;
    change.detail = (uint8_t)cause;
    change.value = task->priority;
    change.number = task->priority = to;
    translator_tell(self, change);
}

static void tell_base(translator *self, int32_t id, int32_t to)
{
    progress *task = progress_of(self, id);
    if (task->base == to)
        return;
    event change = translator_event(self, EVENT_BASE, task->actor, NONE);
    change.value = task->base;
    change.number = task->base = to;
    translator_tell(self, change);
}

// A task that falls below its first priority had inherited that one before the recording began.
static void fall(translator *self, int32_t id, int32_t to, int32_t mutex)
{
    if (translator_outranks(self, progress_of(self, id)->base, to))
        tell_base(self, id, to);
    if (id == self->running)
        tell_priority(self, id, to, PRIORITY_RESTORE, NONE, mutex);
    else
        tell_priority(self, id, to, PRIORITY_TIMEOUT, self->running, mutex);
}

// The highest of its own priority and those of the tasks that wait for its mutexes.
static int32_t due_priority(const translator *self, int32_t id)
{
    int32_t due = progress_of(self, id)->base;
    for (size_t at = 0; at < self->tasks.count; at++) {
        const progress *other = progress_of(self, self->tasks.items[at]);
        if (other->status == TASK_BLOCKED && other->take.object != NONE &&
            progress_of(self, other->take.object)->holder == id &&
            translator_outranks(self, other->priority, due))
            due = other->priority;
    }
    return due;
}

void translator_assume_inheritance(translator *self, int32_t mutex, int32_t holder)
{
    if (holder == NONE || !translator_lacks(self, UNRECORDED_BOOSTS))
        return;
    int32_t due = due_priority(self, holder);
    if (translator_outranks(self, due, progress_of(self, holder)->priority))
        tell_priority(self, holder, due, PRIORITY_INHERIT, self->running, mutex);
    else
        fall(self, holder, due, mutex);
}

static int32_t wanted_by_caller(const translator *self)
{
    return self->running == NONE ? NONE : progress_of(self, self->running)->take.object;
}

void translator_tell_boost(translator *self)
{
    if (self->boosted != NONE)
        tell_priority(self, self->boosted, self->boost, PRIORITY_INHERIT, self->running,
                      wanted_by_caller(self));
    self->boosted = NONE;
}

// It shows the holder of a mutex that was taken before the recording, or in a gap.
static void inherit(translator *self, int32_t id, int32_t to)
{
    int32_t mutex = wanted_by_caller(self);
    if (translator_is_mutex(self, mutex) && progress_of(self, mutex)->holder == NONE)
        translator_tell_take(self, id, mutex, NONE);
    if (!translator_outranks(self, to, progress_of(self, id)->priority))
        return;
    self->boosted = id;
    self->boost = to;
}

// FreeRTOS 11 writes each call, but lowers a holder only if it has no other mutex.
static void disinherit(translator *self, int32_t id)
{
    const progress *task = progress_of(self, id);
    if (id == self->running && (hooks_lack_waits(self->hooks) || task->mutexes == 0))
        fall(self, id, task->base, self->given);
    else if (id != self->running && (hooks_lack_waits(self->hooks) || task->mutexes == 1))
        fall(self, id, due_priority(self, id), wanted_by_caller(self));
}

// FreeRTOS leaves an inherited priority as it is, unless the new one is higher.
static void set_base(translator *self, int32_t id, int32_t to, bool is_effective)
{
    const progress *task = progress_of(self, id);
    is_effective |= task->priority == task->base || translator_outranks(self, to, task->priority);
    tell_base(self, id, to);
    if (is_effective)
        tell_priority(self, id, to, PRIORITY_SET, self->running, NONE);
}

// Zephyr gives no reason, so the call in which it happens must.
static void change_in_call(translator *self, int32_t id, int32_t to)
{
    int32_t mutex = wanted_by_caller(self);
    if (translator_is_mutex(self, self->given))
        fall(self, id, to, self->given);
    else if (!translator_is_mutex(self, mutex) || id == self->running)
        set_base(self, id, to, true);
    else if (translator_outranks(self, to, progress_of(self, id)->priority))
        inherit(self, id, to);
    else
        fall(self, id, to, mutex);
}

void translator_priority(translator *self, const fact *change)
{
    const entity *named = entity_of(self, change->who);
    if (!named->is_listed && !named->has_run)
        return;
    translator_actor(self, change->who, false);
    int32_t id = change->who, to = recorded_priority(change->value);
    if (change->kind == FACT_BASE && change->has_value)
        set_base(self, id, to, false);
    else if (self->running == NONE || translator_lacks(self, UNRECORDED_OTHER_CORES))
        return;
    else if (change->kind == FACT_PRIORITY)
        change_in_call(self, id, to);
    else if (change->kind == FACT_INHERIT)
        inherit(self, id, change->has_value ? to : progress_of(self, self->running)->priority);
    else if (change->has_value)
        fall(self, id, to, id == self->running ? self->given : wanted_by_caller(self));
    else
        disinherit(self, id);
}
