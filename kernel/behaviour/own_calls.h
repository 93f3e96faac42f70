// Calls that only one kernel has. Each needs that behaviour, and none switches unless it says so.
#ifndef KERNEL_BEHAVIOUR_OWN_CALLS_H
#define KERNEL_BEHAVIOUR_OWN_CALLS_H

#include "kernel/semaphore.h"

// Before the first switch. That ready task runs first, and its ring does not turn for it.
void freertos_run_first(kernel *k, kernel_task *task);

// Task or ISR. Sets the slice, 0 for none, for the threads of priority `highest` or lower.
void zephyr_set_slice(kernel *k, uint32_t slice_ticks, kernel_priority highest);

// Task or ISR. Picks the next thread again. Only a forced pick passes over a cooperative one.
void zephyr_pick(kernel *k, bool forced);

// Task. The mutex, whose owner has ended, now belongs to that task, as deeply nested as it was.
void zephyr_change_owner(kernel *k, kernel_semaphore *mutex, kernel_task *task);

// Task or ISR. Overwrites the current priority, and the base too if asked.
void rtthread_overwrite_priority(kernel *k, kernel_task *task, kernel_priority priority,
                                 bool with_base);

// Task. The owner, if there is one, takes its due priority at once.
void rtthread_set_ceiling(kernel *k, kernel_semaphore *mutex, kernel_priority ceiling);

// ISR. As kernel_lock_scheduler and kernel_unlock_scheduler; the unlock may choose a thread.
void rtthread_lock_in_handler(kernel *k, bool locks);

// Task or ISR. Ends the running thread, which keeps the CPU until the next reschedule. If the call
// is its own it releases its mutexes, and that may switch.
void rtthread_delete_running(kernel *k);

#endif
