#include "kernel/notes.h"

#define TELL(k, note, ...)                                                                         \
    ((k)->config.observer ? (k)->config.observer->note(k, __VA_ARGS__) : (void)0)

void note_take(kernel *k, kernel_task *taker, const kernel_semaphore *semaphore, uint32_t level,
               bool handed)
{
    TELL(k, take, taker ? taker->id : ID_HANDLER, semaphore->id, level, handed);
}

void note_give(kernel *k, kernel_task *giver, const kernel_semaphore *semaphore, uint32_t level,
               kernel_result result)
{
    TELL(k, give, giver ? giver->id : ID_HANDLER, semaphore->id, level, result);
}

void note_reset(kernel *k, const kernel_semaphore *semaphore)
{
    TELL(k, reset, semaphore->id, semaphore->count);
}

void note_destroy(kernel *k, const kernel_semaphore *semaphore)
{
    TELL(k, destroy, semaphore->id);
}

void note_use(kernel *k, const kernel_semaphore *object, object_use use, kernel_result result,
              bool may_wait)
{
    (void)may_wait;
    if (k->config.observer && k->config.observer->use)
        k->config.observer->use(k, object->id, use, result, object->count);
}

void note_block(kernel *k, kernel_task *task, int32_t position, int64_t until_tick)
{
    TELL(k, block, task->id, task->wanted->id, task->queued_at->id, position, until_tick);
}

void note_requeue(kernel *k, kernel_task *task, int32_t position)
{
    TELL(k, requeue, task->id, task->wanted->id, task->queued_at->id, position);
}

void note_timeout(kernel *k, kernel_task *task)
{
    TELL(k, timeout, task->id, task->wanted->id);
}

void note_sleep(kernel *k, kernel_task *task, sleep_reason reason, int64_t until_tick)
{
    TELL(k, sleep, task->id, reason, until_tick);
}

void note_wake(kernel *k, kernel_task *task, wake_reason reason)
{
    TELL(k, wake, task->id, semaphore_id(task->wanted), reason);
}

void note_yield(kernel *k, kernel_task *task)
{
    TELL(k, yield, task->id);
}

void note_exit(kernel *k, kernel_task *task)
{
    TELL(k, exit, task->id);
}

void note_priority(kernel *k, kernel_task *task, kernel_priority from, priority_cause cause,
                   const kernel_task *other, const kernel_semaphore *mutex)
{
    TELL(k, priority, task->id, from, task->priority, cause, task_id(other), semaphore_id(mutex));
}

void note_base(kernel *k, kernel_task *task, kernel_priority from)
{
    TELL(k, base, task->id, from, task->base);
}

void note_control(kernel *k, control_call call, const kernel_task *task, bool has_effect)
{
    if (k->config.observer && k->config.observer->control)
        k->config.observer->control(k, call, task_id(task), has_effect);
}

void note_fault(kernel *k, kernel_fault_rule rule, const kernel_semaphore *semaphore)
{
    TELL(k, fault, rule, semaphore_id(semaphore));
}
