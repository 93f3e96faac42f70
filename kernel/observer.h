// What the kernel tells whoever watches it. Notes come with interrupts masked, and an observer
// must not call the kernel.
#ifndef KERNEL_OBSERVER_H
#define KERNEL_OBSERVER_H

#include "kernel/traits.h"

struct kernel;

typedef enum {
    FAULT_MUTEX_IN_HANDLER,
    FAULT_WAIT_IN_HANDLER,
    FAULT_USE_AFTER_DELETE,
    FAULT_DELETE_WITH_WAITERS,
    FAULT_NO_DELETE,
    FAULT_FOREIGN_GIVE,
    FAULT_TIMEOUT_ON_OWN_MUTEX,
    FAULT_RESET_OF_MUTEX,
    FAULT_OUT_OF_RANGE,
    FAULT_COUNT
} kernel_fault_rule;

typedef enum {
    SLEEP_DELAY,
    SLEEP_PERIOD, // between jobs
    SLEEP_SUSPENDED,
    SLEEP_JOIN,
    SLEEP_REASON_COUNT
} sleep_reason;

typedef enum {
    WAKE_START,
    WAKE_TIME,   // a sleep is over, or the next job is due
    WAKE_HANDED, // with the token: its take is told just before
    WAKE_RETRY,  // without the token: it tries again when it runs
    WAKE_RESET,
    WAKE_DELETED,
    WAKE_RESUMED, // resumed, woken early, or the task that it joined has ended
    WAKE_REASON_COUNT
} wake_reason;

// What a task that stands in a wait queue waits for.
typedef enum {
    WAIT_TOKEN, // of a semaphore or a mutex
    WAIT_DATA,
    WAIT_ROOM,
    WAIT_BITS,
    WAIT_SIGNAL, // of a condition variable, or a notification
    WAIT_ANY,    // of several objects
    WAIT_WORK,   // a kernel's own task has nothing to do, which is never a hang
    WAIT_FINISH, // of a work item, or of all in a work queue
    WAIT_PURPOSE_COUNT
} wait_purpose;

// A call on an object that is no semaphore. Those up to USE_WAIT can be a task's wait for its job.
typedef enum {
    USE_RECEIVE,
    USE_PEEK,
    USE_WAIT,
    USE_SEND,
    USE_SET,
    USE_CLEAR,
    USE_SIGNAL,
    USE_RESET,
    USE_SUBMIT,
    USE_CANCEL,
    USE_START,
    USE_STOP,
    USE_RUN,
    USE_FINISH,
    USE_COUNT
} object_use;

typedef enum {
    PRIORITY_INHERIT, // from `other`, who waits for `object`
    PRIORITY_CEILING, // for holding `object`, also under non_preemptive
    PRIORITY_RESTORE, // `object` was given or deleted
    PRIORITY_TIMEOUT, // `other` stopped waiting for `object`
    PRIORITY_SET,     // by `other`
    PRIORITY_CAUSE_COUNT
} priority_cause;

typedef enum {
    CONTROL_MASK,
    CONTROL_UNMASK,
    CONTROL_LOCK_SCHEDULER,
    CONTROL_UNLOCK_SCHEDULER,
    CONTROL_SUSPEND,
    CONTROL_RESUME,
    CONTROL_KILL,
} control_call;

// Tasks and semaphores are told by the `id` that their creator chose.
enum {
    ID_NONE = -1,
    ID_HANDLER = -2, // the interrupt handler that is running
};

// Each is told after the change. `level` is the count, or how deeply a mutex is held.
typedef struct {
    void (*take)(struct kernel *k, int32_t taker, int32_t semaphore, uint32_t level, bool handed);
    void (*give)(struct kernel *k, int32_t giver, int32_t semaphore, uint32_t level,
                 kernel_result result);
    void (*reset)(struct kernel *k, int32_t semaphore, uint32_t level);
    void (*destroy)(struct kernel *k, int32_t semaphore);
    // `queue` differs from `semaphore` when a ceiling blocks the task. `position` counts from 0.
    void (*block)(struct kernel *k, int32_t task, int32_t semaphore, int32_t queue,
                  int32_t position, int64_t until_tick);
    void (*requeue)(struct kernel *k, int32_t task, int32_t semaphore, int32_t queue,
                    int32_t position);
    void (*timeout)(struct kernel *k, int32_t task, int32_t semaphore);
    void (*sleep)(struct kernel *k, int32_t task, sleep_reason reason, int64_t until_tick);
    void (*wake)(struct kernel *k, int32_t task, int32_t semaphore, wake_reason reason);
    void (*yield)(struct kernel *k, int32_t task);
    void (*exit)(struct kernel *k, int32_t task);
    void (*priority)(struct kernel *k, int32_t task, int32_t from, int32_t to, priority_cause cause,
                     int32_t other, int32_t mutex);
    void (*base)(struct kernel *k, int32_t task, int32_t from, int32_t to);
    void (*fault)(struct kernel *k, kernel_fault_rule rule, int32_t semaphore);
    // May be NULL. Told before the change. `task` is ID_NONE for a mask or a scheduler lock.
    void (*control)(struct kernel *k, control_call call, int32_t task, bool has_effect);
    // May be NULL. A call on a queue or another such object has taken effect, or has failed.
    void (*use)(struct kernel *k, int32_t object, object_use use, kernel_result result,
                uint32_t level);
} kernel_observer;

#endif
