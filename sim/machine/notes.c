// The kernel's notes, as events. The kernel must be that of a recorder's machine.
#include "kernel/notes.h"

#include "kernel/line.h"
#include "sim/machine/passes.h"

static recorder *recorder_of_kernel(kernel *k)
{
    return recorder_of(machine_of(k));
}

static recorded_actor *actor_of(kernel_task *task)
{
    return CONTAINER_OF(task, recorded_actor, on_machine.task);
}

// With no task, the ISR that is running.
static recorded_actor *caller_of(const recorder *self, kernel_task *task)
{
    return task ? actor_of(task) : self->actors.items[self->machine.actor];
}

static event step_event(const recorder *self, event_kind kind, const recorded_actor *actor,
                        int32_t object)
{
    event happened = recorder_event(self, kind, actor->id, object);
    happened.step = actor->step;
    return happened;
}

// No run gets past TIME_LIMIT_NS, but a wait that would end there is still no endless wait.
static int64_t time_of(const recorder *self, int64_t tick)
{
    int64_t time_ns;
    if (tick == KERNEL_FOREVER)
        return TIME_NEVER;
    bool overflows = __builtin_add_overflow(tick, self->machine.lost_ticks, &tick) ||
                     __builtin_mul_overflow(tick, self->decls.tick_ns, &time_ns);
    return overflows || time_ns > TIME_LIMIT_NS ? TIME_LIMIT_NS : time_ns;
}

void note_take(kernel *k, kernel_task *taker, const kernel_semaphore *semaphore, uint32_t level,
               bool handed)
{
    recorder *self = recorder_of_kernel(k);
    recorded_actor *actor = caller_of(self, taker);
    actor->is_unseen_wait = false;
    event happened = step_event(self, EVENT_TAKE, actor, semaphore->id);
    happened.number = (int32_t)level;
    happened.value = actor->is_timed;
    happened.detail = actor->is_poll &&
                      self->analysis.figures.semaphores.items[semaphore->id].timeouts &&
                      !self->decls.semaphores.items[semaphore->id].is_lock;
    happened.other = handed ? self->machine.actor : NONE;
    recorder_emit(self, &happened);
}

void note_give(kernel *k, kernel_task *giver, const kernel_semaphore *semaphore, uint32_t level,
               kernel_result result)
{
    recorder *self = recorder_of_kernel(k);
    const recorded_actor *actor = caller_of(self, giver);
    event happened = step_event(self, EVENT_GIVE, actor, semaphore->id);
    happened.number = (int32_t)level;
    happened.detail = (uint8_t)result;
    recorder_emit(self, &happened);
}

void note_reset(kernel *k, const kernel_semaphore *semaphore)
{
    recorder *self = recorder_of_kernel(k);
    event happened = step_event(self, EVENT_RESET, caller_of(self, NULL), semaphore->id);
    happened.number = (int32_t)semaphore_count(semaphore);
    recorder_emit(self, &happened);
}

void note_destroy(kernel *k, const kernel_semaphore *semaphore)
{
    recorder *self = recorder_of_kernel(k);
    event happened = step_event(self, EVENT_DELETE, caller_of(self, NULL), semaphore->id);
    recorder_emit(self, &happened);
}

// Before the scheduler starts there is no caller, and a call only sets what the object starts with.
void note_use(kernel *k, const kernel_semaphore *object, object_use use, kernel_result result,
              bool may_wait)
{
    recorder *self = recorder_of_kernel(k);
    bool is_word = object_kind_holds_word(object->kind);
    int32_t level = is_word ? object->count != 0 : (int32_t)(object->count & INT32_MAX);
    if (self->machine.actor == NONE) {
        self->decls.semaphores.items[object->id].initial = level;
        return;
    }
    event happened = step_event(self, EVENT_USE, caller_of(self, NULL), object->id);
    happened.op = (uint8_t)use;
    happened.other = task_id(object->owner);
    happened.detail = (uint8_t)result;
    happened.number = level;
    happened.value = is_word ? object->count : 0;
    if (!may_wait)
        jobs_take_is_within_job(&self->analysis, happened.actor);
    recorder_emit(self, &happened);
}

static int32_t barred_by(const kernel_task *task)
{
    return task->queued_at == task->wanted ? NONE : task->queued_at->id;
}

void note_block(kernel *k, kernel_task *task, int32_t position, int64_t until_tick)
{
    recorder *self = recorder_of_kernel(k);
    recorded_actor *actor = actor_of(task);
    event happened = step_event(self, EVENT_BLOCK, actor, task->wanted->id);
    happened.other = barred_by(task);
    happened.number = position;
    happened.detail = task->purpose;
    happened.value = time_of(self, until_tick);
    recorder_emit(self, &happened);
    actor->is_unseen_wait = false;
    jobs_take_is_within_job(&self->analysis, actor->id); // should the same call block again
}

void note_requeue(kernel *k, kernel_task *task, int32_t position)
{
    recorder *self = recorder_of_kernel(k);
    event happened = recorder_event(self, EVENT_REQUEUE, task->id, task->wanted->id);
    happened.other = barred_by(task);
    happened.number = position;
    recorder_emit(self, &happened);
}

void note_timeout(kernel *k, kernel_task *task)
{
    recorder *self = recorder_of_kernel(k);
    event happened = recorder_event(self, EVENT_TIMEOUT, task->id, task->wanted->id);
    recorder_emit(self, &happened);
}

void note_sleep(kernel *k, kernel_task *task, sleep_reason reason, int64_t until_tick)
{
    recorder *self = recorder_of_kernel(k);
    event happened = step_event(self, EVENT_SLEEP, actor_of(task), NONE);
    happened.detail = (uint8_t)reason;
    happened.value = time_of(self, until_tick);
    if (reason == SLEEP_JOIN)
        happened.other = CONTAINER_OF(task->queued_at, kernel_line, sleepers)->joined->id;
    recorder_emit(self, &happened);
}

void note_wake(kernel *k, kernel_task *task, wake_reason reason)
{
    recorder *self = recorder_of_kernel(k);
    event happened = recorder_event(self, EVENT_WAKE, task->id, semaphore_id(task->wanted));
    happened.detail = (uint8_t)reason;
    if (reason != WAKE_START && reason != WAKE_TIME)
        happened.other = self->machine.actor;
    recorder_emit(self, &happened);
    if (actor_of(task)->completes_on_wake && (reason == WAKE_HANDED || reason == WAKE_TIME))
        pass_complete(self, actor_of(task));
}

void note_yield(kernel *k, kernel_task *task)
{
    recorder *self = recorder_of_kernel(k);
    event happened = step_event(self, EVENT_YIELD, actor_of(task), NONE);
    recorder_emit(self, &happened);
}

void note_exit(kernel *k, kernel_task *task)
{
    recorder *self = recorder_of_kernel(k);
    event happened = recorder_event(self, EVENT_EXIT, task->id, NONE);
    recorder_emit(self, &happened);
}

void note_priority(kernel *k, kernel_task *task, kernel_priority from, priority_cause cause,
                   const kernel_task *other, const kernel_semaphore *mutex)
{
    recorder *self = recorder_of_kernel(k);
    event happened = recorder_event(self, EVENT_PRIORITY, task->id, semaphore_id(mutex));
    happened.value = self->shown[from];
    happened.number = self->shown[task->priority];
    happened.detail = (uint8_t)cause;
    happened.other = task_id(other);
    recorder_emit(self, &happened);
}

void note_base(kernel *k, kernel_task *task, kernel_priority from)
{
    recorder *self = recorder_of_kernel(k);
    event happened = recorder_event(self, EVENT_BASE, task->id, NONE);
    happened.value = self->shown[from];
    happened.number = self->shown[task->base];
    happened.other = self->machine.actor;
    recorder_emit(self, &happened);
}

void note_control(kernel *k, control_call call, const kernel_task *task, bool has_effect)
{
    _Static_assert(EVENT_KILL - EVENT_MASK == CONTROL_KILL, "both list the calls in one order");
    recorder *self = recorder_of_kernel(k);
    int32_t caller = self->machine.actor;
    if (!task && caller == NONE)
        return;
    event happened =
        recorder_event(self, (event_kind)(EVENT_MASK + (int)call), task ? task->id : caller, NONE);
    happened.other = task ? caller : NONE;
    happened.step = caller == NONE ? NONE : self->actors.items[caller]->step;
    happened.value = !has_effect;
    recorder_emit(self, &happened);
}

void note_fault(kernel *k, kernel_fault_rule rule, const kernel_semaphore *semaphore)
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
    recorder_fault(recorder_of_kernel(k), faults[rule].rule, faults[rule].message,
                   semaphore_id(semaphore));
}
