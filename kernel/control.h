// Stopping and waking other tasks, and putting off interrupts and switches.
#ifndef KERNEL_CONTROL_H
#define KERNEL_CONTROL_H

#include "kernel/kernel.h"

// Task or ISR. Ends the task wherever it is. It does not return to a task that ends itself.
void task_abort(kernel *k, kernel_task *task);

// Task or ISR. Stops the task until it is resumed. The behaviour decides what becomes of a
// wait, and whether a caller that suspends itself must also call kernel_reschedule.
void task_suspend(kernel *k, kernel_task *task);

// Task or ISR; may switch. False if there was no suspension to end.
bool task_resume(kernel *k, kernel_task *task);

// Task or ISR; may switch. Cuts a sleep or a wait short, or returns false if there is none.
// The task's take returns ABORTED, unless the behaviour lets it try once more.
bool task_wake(kernel *k, kernel_task *task);

// Task or ISR. A critical section of the application's: as port_mask and port_unmask, but observed.
uint32_t kernel_mask(kernel *k);
void kernel_unmask(kernel *k, uint32_t before);

// Task; they nest. In between, the caller is not preempted by another task. Unlocking may switch,
// and says whether it did. A fault on a behaviour with no such lock, or if it is not locked.
void kernel_lock_scheduler(kernel *k);
bool kernel_unlock_scheduler(kernel *k);

// Task or ISR. Asks for the switch that the behaviour would make now.
void kernel_reschedule(kernel *k);

// ISR, masked. Between these two, a behaviour with has_manual_yield keeps for the next tick any
// switch that a wake calls for. The second takes the first's result, and says whether it kept one.
bool kernel_hold_switch(kernel *k);
bool kernel_end_hold(kernel *k, bool was_held_back);

#endif
