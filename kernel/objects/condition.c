#include "kernel/objects/condition.h"

#include "kernel/internal.h"

kernel_result condition_wait(kernel *k, kernel_semaphore *condition, int64_t until_tick)
{
    uint32_t before = object_enter(k, condition, 1);
    kernel_result result = object_wait(k, condition, WAIT_SIGNAL, NULL, until_tick);
    note_use(k, condition, USE_WAIT, result, true);
    port_unmask(k, before);
    return result;
}

void condition_signal(kernel *k, kernel_semaphore *condition)
{
    uint32_t before = object_enter(k, condition, 0);
    note_use(k, condition, USE_SIGNAL, RESULT_OK, false);
    object_wake_first(k, condition, WAKE_HANDED);
    port_unmask(k, before);
}

int32_t condition_broadcast(kernel *k, kernel_semaphore *condition)
{
    uint32_t before = object_enter(k, condition, 0);
    note_use(k, condition, USE_SIGNAL, RESULT_OK, false);
    int32_t count = object_wake_all(k, condition, WAKE_HANDED);
    k->behaviour->reschedule(k);
    port_unmask(k, before);
    return count;
}
