#include "sim/run/notes.h"

#include "sim/analysis/deadlock.h"
#include "sim/run/jobs.h"

static recorder *watching(kernel *k)
{
    return recorder_of(machine_of(k));
}

static recorded_actor *actor_of(const recorder *self, int32_t id)
{
    return self->actors.items[id];
}

// The measures need neither the step nor whether a take was timed.
static event step_event(const recorder *self, event_kind kind, int32_t id, int32_t object)
{
    event happened = recorder_event(self, kind, id, object);
    if (RARELY(self->is_heard))
        happened.step = actor_of(self, id)->step;
    return happened;
}

// No run gets past TIME_LIMIT_NS, but a wait that would end there is still no wait for ever.
static int64_t time_of(const recorder *self, int64_t tick)
{
    int64_t time_ns;
    if (tick == KERNEL_FOREVER)
        return TIME_NEVER;
    bool overflows = __builtin_mul_overflow(tick, self->who.tick_ns, &time_ns);
    return overflows || time_ns > TIME_LIMIT_NS ? TIME_LIMIT_NS : time_ns;
}

void note_take(kernel *k, int32_t taker, int32_t semaphore, uint32_t level, bool handed)
{
    recorder *self = watching(k);
    taker = handed ? taker : self->machine.actor; // which also names a handler
    event happened = step_event(self, EVENT_TAKE, taker, semaphore);
    happened.number = (int32_t)level;
    happened.value = RARELY(self->is_heard) && actor_of(self, taker)->is_timed;
    happened.other = handed ? self->machine.actor : NONE;
    recorder_emit(self, &happened);
}

void note_give(kernel *k, int32_t giver, int32_t semaphore, uint32_t level, kernel_result result)
{
    recorder *self = watching(k);
    giver = giver == ID_HANDLER ? self->machine.actor : giver;
    event happened = step_event(self, EVENT_GIVE, giver, semaphore);
    happened.number = (int32_t)level;
    happened.detail = (uint8_t)result;
    recorder_emit(self, &happened);
}

void note_reset(kernel *k, int32_t semaphore, uint32_t level)
{
    recorder *self = watching(k);
    event happened = step_event(self, EVENT_RESET, self->machine.actor, semaphore);
    happened.number = (int32_t)level;
    recorder_emit(self, &happened);
}

void note_destroy(kernel *k, int32_t semaphore)
{
    recorder *self = watching(k);
    event happened = step_event(self, EVENT_DELETE, self->machine.actor, semaphore);
    recorder_emit(self, &happened);
}

static APART void look_for_deadlock(recorder *self, int32_t task)
{
    const run_state *state = &self->figures.state;
    cast_deadlock found = deadlock_find(state, task);
    if (found.count == 0)
        return;
    event happened = recorder_event(self, EVENT_DEADLOCK, task, NONE);
    happened.number = cast_add_deadlock(&self->who, found);
    recorder_emit(self, &happened);
}

void note_block(kernel *k, int32_t task, int32_t semaphore, int32_t queue, int32_t position,
                int64_t until_tick)
{
    recorder *self = watching(k);
    jobs_blocks(self, actor_of(self, task));
    event happened = step_event(self, EVENT_BLOCK, task, semaphore);
    happened.other = queue == semaphore ? NONE : queue;
    happened.number = position;
    happened.value = time_of(self, until_tick);
    recorder_emit(self, &happened);
    if (until_tick == KERNEL_FOREVER && self->figures.state.semaphores.items[queue].holds.count)
        look_for_deadlock(self, task);
}

APART void note_requeue(kernel *k, int32_t task, int32_t semaphore, int32_t queue, int32_t position)
{
    recorder *self = watching(k);
    event happened = recorder_event(self, EVENT_REQUEUE, task, semaphore);
    happened.other = queue == semaphore ? NONE : queue;
    happened.number = position;
    recorder_emit(self, &happened);
}

HOT APART void note_timeout(kernel *k, int32_t task, int32_t semaphore)
{
    recorder *self = watching(k);
    event happened = recorder_event(self, EVENT_TIMEOUT, task, semaphore);
    recorder_emit(self, &happened);
    jobs_wait_ended(self, actor_of(self, task));
}

void note_sleep(kernel *k, int32_t task, sleep_reason reason, int64_t until_tick)
{
    recorder *self = watching(k);
    event happened = step_event(self, EVENT_SLEEP, task, NONE);
    happened.detail = (uint8_t)reason;
    happened.value = time_of(self, until_tick);
    recorder_emit(self, &happened);
    if (reason == SLEEP_PERIOD)
        jobs_sleeps_for_period(self, actor_of(self, task));
}

HOT void note_wake(kernel *k, int32_t task, int32_t semaphore, wake_reason reason)
{
    recorder *self = watching(k);
    event happened = recorder_event(self, EVENT_WAKE, task, semaphore);
    happened.detail = (uint8_t)reason;
    if (reason != WAKE_START && reason != WAKE_TIME)
        happened.other = self->machine.actor;
    recorder_emit(self, &happened);
    jobs_woke(self, actor_of(self, task), reason);
}

void note_yield(kernel *k, int32_t task)
{
    recorder *self = watching(k);
    event happened = step_event(self, EVENT_YIELD, task, NONE);
    recorder_emit(self, &happened);
}

void note_exit(kernel *k, int32_t task)
{
    recorder *self = watching(k);
    jobs_exits(self, actor_of(self, task));
    event happened = recorder_event(self, EVENT_EXIT, task, NONE);
    recorder_emit(self, &happened);
}

HOT APART void note_priority(kernel *k, int32_t task, int32_t from, int32_t to,
                             priority_cause cause, int32_t other, int32_t mutex)
{
    recorder *self = watching(k);
    event happened = recorder_event(self, EVENT_PRIORITY, task, mutex);
    happened.value = self->shown[from];
    happened.number = self->shown[to];
    happened.detail = (uint8_t)cause;
    happened.other = other;
    recorder_emit(self, &happened);
}

void note_base(kernel *k, int32_t task, int32_t from, int32_t to)
{
    recorder *self = watching(k);
    event happened = recorder_event(self, EVENT_BASE, task, NONE);
    happened.value = self->shown[from];
    happened.number = self->shown[to];
    happened.other = self->machine.actor;
    recorder_emit(self, &happened);
}

APART void note_fault(kernel *k, kernel_fault_rule rule, int32_t semaphore)
{
    static const struct {
        const char *rule, *message;
    } faults[FAULT_COUNT] = {
        [FAULT_MUTEX_IN_HANDLER] = {"mutex_in_handler", "an interrupt handler cannot use a mutex"},
        [FAULT_WAIT_IN_HANDLER] = {"wait_in_handler", "an interrupt handler cannot wait"},
        [FAULT_USE_AFTER_DELETE] = {"use_after_delete",
                                    "a semaphore cannot be used after it is deleted"},
        [FAULT_DELETE_WITH_WAITERS] = {"delete_with_waiters",
                                       "this kernel cannot delete a semaphore that has waiters"},
        [FAULT_NO_DELETE] = {"no_delete", "this kernel has no call that deletes a semaphore"},
        [FAULT_FOREIGN_GIVE] = {"foreign_give",
                                "a task cannot give a mutex that another task holds"},
        [FAULT_TIMEOUT_ON_OWN_MUTEX] = {"timeout_on_own_mutex",
                                        "a task cannot lose its inherited priority by timing out "
                                        "on a mutex that it holds itself"},
        [FAULT_RESET_OF_MUTEX] = {"reset_of_mutex", "a mutex cannot be reset"},
        [FAULT_OUT_OF_RANGE] = {"out_of_range", "a priority or a count must be within its range"},
    };
    recorder_fault(watching(k), faults[rule].rule, faults[rule].message, semaphore);
}

const kernel_observer notes_observer = {
    .take = note_take,
    .give = note_give,
    .reset = note_reset,
    .destroy = note_destroy,
    .block = note_block,
    .requeue = note_requeue,
    .timeout = note_timeout,
    .sleep = note_sleep,
    .wake = note_wake,
    .yield = note_yield,
    .exit = note_exit,
    .priority = note_priority,
    .base = note_base,
    .fault = note_fault,
};
