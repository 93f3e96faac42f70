// A line of sleeping tasks, in order of priority, that wait for a task to end or a timer to expire.
#ifndef KERNEL_LINE_H
#define KERNEL_LINE_H

#include "kernel/semaphore.h"

typedef struct {
    kernel_semaphore sleepers; // only its wait queue is used
    const kernel_task *joined; // whose end they wait for, or NULL
} kernel_line;

// Any context.
void line_init(kernel_line *line);

// Task; blocks. False if that tick came before a line_wake.
bool line_sleep(kernel *k, kernel_line *line, int64_t until_tick, sleep_reason reason);

// Task or ISR. Wakes the first, or returns false if there is none. It does not reschedule.
bool line_wake(kernel *k, kernel_line *line);

static inline bool line_holds(const kernel_line *line, const kernel_task *task)
{
    return task->queued_at == &line->sleepers;
}

#endif
