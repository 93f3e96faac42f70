#include "kernel/internal.h"

void mutex_own(kernel *k, kernel_semaphore *mutex, kernel_task *task)
{
    mutex->owner = task;
    mutex->count = 0;
    mutex->depth = 1;
    list_insert_before(&task->held, &mutex->held_link);
    list_insert_before(&k->locked, &mutex->locked_link);
}

void mutex_disown(kernel_semaphore *mutex)
{
    mutex->owner = NULL;
    mutex->count = 1;
    mutex->depth = 0;
    list_remove(&mutex->held_link);
    list_remove(&mutex->locked_link);
}

kernel_result mutex_give(kernel *k, kernel_semaphore *mutex)
{
    kernel_task *task = k->running;
    if (mutex->owner != task) {
        if (mutex->owner && mutex->kind == SEMAPHORE_MUTEX && k->behaviour->foreign_give_is_fault)
            kernel_fault(k, FAULT_FOREIGN_GIVE, mutex);
        note_give(k, task, mutex, mutex->depth, RESULT_NOT_OWNER);
        return RESULT_NOT_OWNER;
    }
    if (mutex->depth > 1) {
        note_give(k, task, mutex, --mutex->depth, RESULT_OK);
        return RESULT_OK;
    }
    mutex_disown(mutex);
    note_give(k, task, mutex, 0, RESULT_OK);
    k->behaviour->released(k, mutex, task);
    return RESULT_OK;
}
