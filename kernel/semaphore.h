// Binary and counting semaphores, and both kinds of mutex. Any use after delete is a fault.
#ifndef KERNEL_SEMAPHORE_H
#define KERNEL_SEMAPHORE_H

#include "kernel/kernel.h"

typedef struct {
    int32_t id;
    semaphore_kind kind;
    uint32_t initial, limit; // not for a mutex
    bool is_fifo;
    bool has_ceiling;
    kernel_priority ceiling;
} semaphore_config;

struct kernel_semaphore {
    list_node waiters;
    int32_t id;
    semaphore_kind kind;
    uint32_t count, limit; // a mutex counts 1 when free
    int32_t waiter_count;
    bool is_fifo, is_deleted;
    bool may_be_unsorted; // a waiter's priority has changed since the queue was last empty

    kernel_task *owner;
    uint32_t depth;
    kernel_priority ceiling;
    kernel_priority remembered; // by the behaviour, for inheritance
    list_node held_link, locked_link;
};

// Any context.
void semaphore_init(kernel_semaphore *semaphore, const semaphore_config *config);

// Task, where it may block; ISR, if it is no mutex and `timeout_ticks` is 0.
// OK; BUSY if it would have had to wait; TIMEOUT; RESET, DELETED or ABORTED if that ended the wait.
kernel_result semaphore_take(kernel *k, kernel_semaphore *semaphore, int64_t timeout_ticks);

// Task; blocks. The same, with the wait ending at exactly that tick, which is still to come.
kernel_result semaphore_take_until(kernel *k, kernel_semaphore *semaphore, int64_t tick);

// Task. Whether a take of it would have to wait now.
bool semaphore_would_wait(kernel *k, kernel_semaphore *semaphore);

// Task; ISR, if it is no mutex. May switch. OK; FULL at the limit; NOT_OWNER for a mutex.
kernel_result semaphore_give(kernel *k, kernel_semaphore *semaphore);

// ISR. As semaphore_give, but a behaviour with has_manual_yield keeps the switch for the next
// tick. `wants_switch` is set if it did, and is otherwise left alone.
kernel_result semaphore_give_without_yield(kernel *k, kernel_semaphore *semaphore,
                                           bool *wants_switch);

// Task or ISR; not for a mutex. Sets the count, and may fail the waiters and switch.
void semaphore_reset(kernel *k, kernel_semaphore *semaphore, uint32_t count);

// Task. Fails the waiters, or is a fault where the behaviour forbids that.
void semaphore_delete(kernel *k, kernel_semaphore *semaphore);

// Any context.
static inline uint32_t semaphore_count(const kernel_semaphore *semaphore)
{
    return semaphore->count;
}

// Any context.
static inline bool semaphore_is_deleted(const kernel_semaphore *semaphore)
{
    return semaphore->is_deleted;
}

#endif
