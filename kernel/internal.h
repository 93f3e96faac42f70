// The shared parts from which the calls and the behaviours are built. All need interrupts masked.
#ifndef KERNEL_INTERNAL_H
#define KERNEL_INTERNAL_H

#include "kernel/behaviour.h"
#include "kernel/bits.h"
#include "kernel/notes.h"
#include "kernel/port.h"

static inline kernel_priority priority_max(kernel_priority one, kernel_priority other)
{
    return one > other ? one : other;
}

static inline kernel_priority priority_of(const kernel_task *task)
{
    return task ? task->priority : KERNEL_NO_PRIORITY;
}

// Ready lists, one for each priority.

static inline kernel_level *ready_level(const kernel *k, const kernel_task *task)
{
    return &k->config.levels[task->priority];
}

void ready_insert_before(kernel *k, kernel_task *task, list_node *position);
void ready_push_front(kernel *k, kernel_task *task);
void ready_push_back(kernel *k, kernel_task *task);
void ready_remove(kernel *k, kernel_task *task);
kernel_task *ready_first(const kernel *k); // of the highest-priority list, or NULL

// Tasks.

// The calling task. In an ISR, where nothing may wait, it is a fault.
kernel_task *task_caller(kernel *k);

// Whether a caller that sleeps, suspends itself or ends keeps the CPU until it unmasks interrupts.
static inline bool task_stops_later(const kernel *k, const kernel_task *task)
{
    return task->masks && k->behaviour->traits.defers_masked_stop;
}

// Takes it off whichever list it is on.
void task_stop(kernel *k, kernel_task *task, kernel_task_state state);

// These only note the new value: the behaviour moves the task between lists.
void task_note_priority(kernel *k, kernel_task *task, kernel_priority priority,
                        priority_cause cause, const kernel_task *other,
                        const kernel_semaphore *mutex);
void task_note_base(kernel *k, kernel_task *task, kernel_priority base);

// Time.

void timers_add(kernel *k, kernel_timer *timer, int64_t tick); // one that is not running
void timers_remove(kernel *k, kernel_timer *timer);            // running or not
void timers_expire(kernel *k);

// The tick at which a relative wait that begins now ends.
int64_t timers_end_of_wait(const kernel *k, int64_t ticks);

// Counts `count` ticks off a slice that is refilled when used up, and says whether it ever was.
bool slice_spend(uint32_t slice_ticks, uint32_t *left_ticks, uint32_t count);

// Waiting.

static inline kernel_task *wait_first(const kernel_semaphore *semaphore)
{
    if (list_is_empty(&semaphore->waiters))
        return NULL;
    return CONTAINER_OF(semaphore->waiters.next, kernel_task, wait_link);
}

void wait_join(kernel *k, kernel_task *task, kernel_semaphore *wanted, kernel_semaphore *queue,
               int64_t until_tick);
void wait_requeue(kernel *k, kernel_task *task);

// As wait_join, for a task that is told of as asleep, and not as waiting for an object.
void wait_line_up(kernel *k, kernel_task *task, kernel_semaphore *line);

// The one way to block. It returns when the task runs again.
void wait_block(kernel *k, kernel_task *task, int64_t until_tick);

// The one way to wake. It does not reschedule.
void wait_wake(kernel *k, kernel_task *task, wake_reason reason);

// Takes the task out of its queue and stops its timer, but does not make it ready.
void wait_abandon(kernel *k, kernel_task *task);

// A task's timer: wakes it with a timeout.
void wait_expire(kernel *k, kernel_timer *timer);

// Semaphores and mutexes.

// Gives the free token to the first waiter and wakes it. Returns that task, or NULL.
kernel_task *semaphore_hand_over(kernel *k, kernel_semaphore *semaphore);

static inline kernel_semaphore *mutex_of_held(const list_node *node)
{
    return CONTAINER_OF(node, kernel_semaphore, held_link);
}

void mutex_own(kernel *k, kernel_semaphore *mutex, kernel_task *task);
void mutex_disown(kernel_semaphore *mutex);
kernel_result mutex_give(kernel *k, kernel_semaphore *mutex);

#endif
