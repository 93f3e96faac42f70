// What every object beyond the semaphore stands on. An object is a kernel_semaphore of another
// kind: it lends its id, its wait queue, its count and its limit, and no token is ever taken.
#ifndef KERNEL_OBJECTS_OBJECT_H
#define KERNEL_OBJECTS_OBJECT_H

#include "kernel/semaphore.h"

// Any context; masks interrupts, and returns what port_unmask needs. It is a fault if the object is
// deleted, or if an ISR gives a timeout.
uint32_t object_enter(kernel *k, const kernel_semaphore *object, int64_t timeout_ticks);

// Task, masked; blocks. Whoever wakes it finds `data` in the task's wait_data. Returns OK, TIMEOUT,
// RESET, DELETED or ABORTED. The task's must_retry then says whether it should look again.
kernel_result object_wait(kernel *k, kernel_semaphore *object, wait_purpose purpose, void *data,
                          int64_t until_tick);

// Masked. Wakes the first waiter and may ask for a switch. Returns that task, or NULL.
kernel_task *object_wake_first(kernel *k, kernel_semaphore *object, wake_reason reason);

// Masked. Wakes every waiter, first to last, and does not reschedule. Returns how many.
int32_t object_wake_all(kernel *k, kernel_semaphore *object, wake_reason reason);

// Masked. Marks it as deleted, and wakes every waiter with DELETED. It does not reschedule.
void object_delete(kernel *k, kernel_semaphore *object);

#endif
