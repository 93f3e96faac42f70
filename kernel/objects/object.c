#include "kernel/objects/object.h"

#include "kernel/internal.h"

uint32_t object_enter(kernel *k, const kernel_semaphore *object, int64_t timeout_ticks)
{
    uint32_t before = port_mask(k);
    if (object->is_deleted)
        kernel_fault(k, FAULT_USE_AFTER_DELETE, object);
    if (timeout_ticks > 0 && port_in_handler(k))
        kernel_fault(k, FAULT_WAIT_IN_HANDLER, object);
    return before;
}

kernel_result object_wait(kernel *k, kernel_semaphore *object, wait_purpose purpose, void *data,
                          int64_t until_tick)
{
    kernel_task *task = task_caller(k);
    task->purpose = (uint8_t)purpose;
    task->wait_data = data;
    wait_join(k, task, object, object, until_tick);
    wait_block(k, task, until_tick);
    task->purpose = WAIT_TOKEN;
    return task->wait_result;
}

kernel_task *object_wake_first(kernel *k, kernel_semaphore *object, wake_reason reason)
{
    kernel_task *waiter = wait_first(object);
    if (waiter) {
        wait_wake(k, waiter, reason);
        k->behaviour->woke(k, waiter);
    }
    return waiter;
}

int32_t object_wake_all(kernel *k, kernel_semaphore *object, wake_reason reason)
{
    int32_t count = object->waiter_count;
    for (kernel_task *waiter; (waiter = wait_first(object));)
        wait_wake(k, waiter, reason);
    return count;
}

void object_delete(kernel *k, kernel_semaphore *object)
{
    object->is_deleted = true;
    note_destroy(k, object);
    object_wake_all(k, object, WAKE_DELETED);
}
