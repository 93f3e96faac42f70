// The few decisions in which kernels differ. All are called with interrupts masked.
#ifndef KERNEL_BEHAVIOUR_H
#define KERNEL_BEHAVIOUR_H

#include "kernel/semaphore.h"

// What becomes of a task that is suspended while it waits for a semaphore.
typedef enum {
    SUSPENSION_LEAVES_QUEUE,  // it tries again when resumed, with the time that is left
    SUSPENSION_OUTLASTS_WAIT, // it waits on with no time limit, and then stays suspended
    SUSPENSION_IS_A_WAIT,     // it waits on likewise, and a give or a resume ends both
} suspension_rule;

typedef struct kernel_behaviour {
    kernel_traits traits; // first, so that a pointer to it finds the behaviour

    bool queues_by_key;
    bool retries_after_timeout; // a token that is there when the waiter runs again is taken
    bool reset_fails_waiters;
    bool delete_fails_waiters; // otherwise waiters make it a fault
    bool delete_reschedules;
    bool foreign_give_is_fault; // of a plain mutex that another task holds
    bool handler_end_reschedules;
    bool abort_reschedules;
    bool abort_gives_up; // a mutex's owner is treated as if its aborted waiter had timed out
    suspension_rule suspension;

    // The task's state has just become, or stopped being, TASK_READY.
    void (*enqueue)(kernel *k, kernel_task *task);
    void (*dequeue)(kernel *k, kernel_task *task);
    // After a give, a start or a timer has made one task ready.
    void (*woke)(kernel *k, kernel_task *task);
    // After the caller has stopped being ready, and after a reset.
    void (*reschedule)(kernel *k);
    void (*yield)(kernel *k, kernel_task *task);
    kernel_task *(*choose)(kernel *k);
    void (*set_priority)(kernel *k, kernel_task *task, kernel_priority priority);
    // The caller's lock_depth has left or reached 0. Returns whether it switches. May be NULL.
    bool (*lock_changed)(kernel *k, kernel_task *task);

    // Does the whole tick, and calls timers_expire at the right point in it.
    void (*tick)(kernel *k);
    // How many ticks it would do nothing in but count, were there no timers; and that counting.
    int64_t (*quiet_ticks)(const kernel *k);
    void (*skip_ticks)(kernel *k, uint32_t count); // may be NULL

    // Mutexes. Only `contended` and `released` are required.
    // The mutex in whose queue the task must wait, or NULL if it may lock.
    kernel_semaphore *(*obstacle)(kernel *k, kernel_semaphore *mutex, kernel_task *task);
    void (*acquired)(kernel *k, kernel_semaphore *mutex); // taken when free, not handed over
    // The waiter has joined the queue and is still ready. The result is kept for `gave_up`.
    bool (*contended)(kernel *k, kernel_semaphore *mutex, kernel_task *waiter);
    // The waiter has left the queue without the mutex; and later runs, about to return a timeout.
    void (*left)(kernel *k, kernel_semaphore *mutex, kernel_task *waiter);
    void (*gave_up)(kernel *k, kernel_semaphore *mutex, kernel_task *waiter, bool contended);
    // The mutex has no owner now. `released` sees to the waiters and to rescheduling.
    void (*released)(kernel *k, kernel_semaphore *mutex, kernel_task *owner);
    void (*deleted)(kernel *k, kernel_semaphore *mutex, kernel_task *owner); // owner may be NULL
    void (*ending)(kernel *k, kernel_task *task);
} kernel_behaviour;

extern const kernel_behaviour textbook_behaviour, freertos_behaviour, zephyr_behaviour,
    rtthread_behaviour;

#endif
