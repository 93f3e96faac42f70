// Calls that only one kernel has. Each needs that behaviour, and none switches unless it says so.
#ifndef KERNEL_BEHAVIOUR_OWN_CALLS_H
#define KERNEL_BEHAVIOUR_OWN_CALLS_H

#include "kernel/semaphore.h"

// Before the first switch. That ready task runs first, and its ring does not turn for it.
void freertos_run_first(kernel *k, kernel_task *task);

// Before the first switch. Turns the ring of the highest priority, and returns that task or NULL.
kernel_task *freertos_take_turn(kernel *k);

// Masked. A stand-in has the id ID_NONE. It is ready until its first turn, which it gives up at
// once. Until then, a created task can take its place.
void freertos_add_stand_in(kernel *k, kernel_task *stand_in);
void freertos_replace_stand_in(kernel *k, kernel_task *stand_in, kernel_task *task);

// Any context. A free mutex that a handler takes, or that is reset, has no holder. It is a binary
// semaphore until anyone fills it, which may switch. Before the first switch, they are `is_early`.
void freertos_empty_mutex(kernel *k, kernel_semaphore *mutex, bool is_early, bool is_reset);
void freertos_fill_mutex(kernel *k, kernel_semaphore *mutex, bool is_early);

// Masked. A give below the limit that wakes no waiter, as for a member of a queue set.
void freertos_add_token(kernel *k, kernel_semaphore *semaphore);

// Task or ISR. Sets the slice, 0 for none, for the threads of priority `highest` or lower.
void zephyr_set_slice(kernel *k, uint32_t slice_ticks, kernel_priority highest);

// Task or ISR. Picks the next thread again. Only a forced pick passes over a cooperative one.
void zephyr_pick(kernel *k, bool forced);

// Task. The mutex, whose owner has ended, now belongs to that task, as deeply nested as it was.
void zephyr_change_owner(kernel *k, kernel_semaphore *mutex, kernel_task *task);

// Task or ISR. Overwrites the current priority, and the initial one too if asked.
void rtthread_overwrite_priority(kernel *k, kernel_task *task, kernel_priority priority,
                                 bool with_initial);

// Task. The owner, if there is one, takes its due priority at once.
void rtthread_set_ceiling(kernel *k, kernel_semaphore *mutex, kernel_priority ceiling);

// ISR. As kernel_lock_scheduler and kernel_unlock_scheduler; the unlock may choose a thread.
void rtthread_lock_in_handler(kernel *k, bool locks);

// Task or ISR. Ends the running thread, which keeps the CPU until the next reschedule. If the call
// is its own it releases its mutexes, and that may switch.
void rtthread_delete_running(kernel *k);

#endif
