// How the kernel tells of each change. kernel/observer.c passes it on to the configured observer;
// the simulator links its own definitions instead. A NULL taker or giver is an ISR.
#ifndef KERNEL_NOTES_H
#define KERNEL_NOTES_H

#include "kernel/semaphore.h"

void note_take(kernel *k, kernel_task *taker, const kernel_semaphore *semaphore, uint32_t level,
               bool handed);
void note_give(kernel *k, kernel_task *giver, const kernel_semaphore *semaphore, uint32_t level,
               kernel_result result);
void note_reset(kernel *k, const kernel_semaphore *semaphore);
void note_destroy(kernel *k, const kernel_semaphore *semaphore);
// Once for each call, by the caller, before any wake that it causes. `may_wait`: it has a timeout.
void note_use(kernel *k, const kernel_semaphore *object, object_use use, kernel_result result,
              bool may_wait);
void note_block(kernel *k, kernel_task *task, int32_t position, int64_t until_tick);
void note_requeue(kernel *k, kernel_task *task, int32_t position);
void note_timeout(kernel *k, kernel_task *task);
void note_sleep(kernel *k, kernel_task *task, sleep_reason reason, int64_t until_tick);
void note_wake(kernel *k, kernel_task *task, wake_reason reason);
void note_yield(kernel *k, kernel_task *task);
void note_exit(kernel *k, kernel_task *task);
void note_priority(kernel *k, kernel_task *task, kernel_priority from, priority_cause cause,
                   const kernel_task *other, const kernel_semaphore *mutex);
void note_base(kernel *k, kernel_task *task, kernel_priority from);
void note_control(kernel *k, control_call call, const kernel_task *task, bool has_effect);
void note_fault(kernel *k, kernel_fault_rule rule, const kernel_semaphore *semaphore);

static inline int32_t task_id(const kernel_task *task)
{
    return task ? task->id : ID_NONE;
}

static inline int32_t semaphore_id(const kernel_semaphore *semaphore)
{
    return semaphore ? semaphore->id : ID_NONE;
}

#endif
