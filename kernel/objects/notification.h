// A word and a pending flag that belong to one task, which alone waits for them.
#ifndef KERNEL_OBJECTS_NOTIFICATION_H
#define KERNEL_OBJECTS_NOTIFICATION_H

#include "kernel/objects/object.h"

typedef enum {
    NOTIFICATION_NONE,
    NOTIFICATION_AWAITED, // until the task runs again, even if its wait has timed out
    NOTIFICATION_PENDING,
} notification_state;

typedef struct {
    kernel_task *task;
    kernel_semaphore *object; // its count is the word; may be NULL while only streams use it
    notification_state state;
} kernel_notification;

typedef enum {
    NOTIFY_ONLY,
    NOTIFY_SET_BITS,
    NOTIFY_INCREMENT,
    NOTIFY_OVERWRITE,
    NOTIFY_OFFER, // overwrites, unless one is pending
} notify_action;

// Task or ISR; may switch. False if it refused an offer.
bool notification_send(kernel *k, kernel_notification *slot, notify_action action, uint32_t value);

// Its task; blocks while the word is 0. Returns the word, and then clears it or takes 1 from it.
uint32_t notification_take(kernel *k, kernel_notification *slot, bool clears,
                           int64_t timeout_ticks);

// Its task; blocks unless one is pending, and returns whether one is. It clears `on_entry` only if
// it blocks, and `on_exit` only if it succeeds. `word` gets the word from before that.
bool notification_wait(kernel *k, kernel_notification *slot, uint32_t on_entry, uint32_t on_exit,
                       uint32_t *word, int64_t timeout_ticks);

// Task or ISR. Clears those bits of the word, and returns it as it was.
uint32_t notification_clear(kernel *k, kernel_notification *slot, uint32_t bits);

// Masked; the two halves, for an object whose waits use a task's notification. The first blocks
// once, in the wait queue of `object`.
kernel_result notification_block(kernel *k, kernel_notification *slot, kernel_semaphore *object,
                                 wait_purpose purpose, int64_t until_tick);
void notification_raise(kernel *k, kernel_notification *slot);

#endif
