// A condition variable: a wait queue that remembers nothing.
#ifndef KERNEL_OBJECTS_CONDITION_H
#define KERNEL_OBJECTS_CONDITION_H

#include "kernel/objects/object.h"

// Task; blocks. OK or TIMEOUT. So that no signal is missed, the caller masks interrupts before it
// gives its mutex. It takes the mutex again afterwards.
kernel_result condition_wait(kernel *k, kernel_semaphore *condition, int64_t until_tick);

// Task or ISR; may switch. Wakes the first waiter, if there is one.
void condition_signal(kernel *k, kernel_semaphore *condition);

// Task or ISR; reschedules. Wakes every waiter, and returns how many.
int32_t condition_broadcast(kernel *k, kernel_semaphore *condition);

#endif
