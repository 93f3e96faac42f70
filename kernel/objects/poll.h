// Waiting for any of several objects. The task stands in the queue of one poll object, and leaves
// a watch for each of the others. It takes nothing from them.
#ifndef KERNEL_OBJECTS_POLL_H
#define KERNEL_OBJECTS_POLL_H

#include "kernel/objects/object.h"

typedef struct {
    list_node link;
    const kernel_semaphore *object; // NULL to watch nothing
    kernel_task *task;
    uint32_t news; // what poll_tell has told it, or 0
} poll_watch;

// Task; blocks. `all` lists the watches of every task. They hear news until the task runs again,
// so it can find some after a TIMEOUT too. OK; TIMEOUT; ABORTED if it was told of a cancellation.
kernel_result poll_wait(kernel *k, list_node *all, kernel_semaphore *poll, poll_watch *watches,
                        size_t count, int64_t until_tick);

// Masked. Tells the object's highest-priority watch, or returns false if it has none. It may wake
// that task, but does not reschedule.
bool poll_tell(kernel *k, list_node *all, const kernel_semaphore *object, uint32_t news,
               bool is_cancellation);

#endif
