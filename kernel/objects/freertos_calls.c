// What the FreeRTOS API alone does to tasks and semaphores: see kernel/behaviour/own_calls.h.
#include "kernel/behaviour/own_calls.h"
#include "kernel/internal.h"
#include "kernel/objects/object.h"

kernel_task *freertos_take_turn(kernel *k)
{
    return k->behaviour->choose(k);
}

void freertos_add_stand_in(kernel *k, kernel_task *stand_in)
{
    k->behaviour->enqueue(k, stand_in);
}

void freertos_replace_stand_in(kernel *k, kernel_task *stand_in, kernel_task *task)
{
    wait_wake(k, task, WAKE_START);
    list_remove(&task->ready_link);
    list_insert_before(stand_in->ready_link.next, &task->ready_link);
    task_stop(k, stand_in, TASK_ENDED);
}

static kernel_task *caller(kernel *k)
{
    return port_in_handler(k) ? NULL : k->running;
}

void freertos_empty_mutex(kernel *k, kernel_semaphore *mutex, bool is_early, bool is_reset)
{
    uint32_t before = port_mask(k);
    mutex->kind = SEMAPHORE_BINARY;
    mutex->count = 0;
    if (!is_early && is_reset)
        note_reset(k, mutex);
    else if (!is_early)
        note_take(k, caller(k), mutex, 1, false);
    port_unmask(k, before);
}

void freertos_fill_mutex(kernel *k, kernel_semaphore *mutex, bool is_early)
{
    uint32_t before = port_mask(k);
    mutex->kind = SEMAPHORE_MUTEX;
    mutex->count = 1;
    if (!is_early)
        note_give(k, caller(k), mutex, 0, RESULT_OK);
    object_wake_first(k, mutex, WAKE_RETRY);
    port_unmask(k, before);
}

void freertos_add_token(kernel *k, kernel_semaphore *semaphore)
{
    note_give(k, caller(k), semaphore, ++semaphore->count, RESULT_OK);
}
