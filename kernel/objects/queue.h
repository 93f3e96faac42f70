// A queue of items of one size, which are copied in and out.
#ifndef KERNEL_OBJECTS_QUEUE_H
#define KERNEL_OBJECTS_QUEUE_H

#include "kernel/objects/object.h"

typedef struct kernel_queue {
    kernel_semaphore *object; // counts the items, and is where receivers wait
    kernel_semaphore senders; // only a wait queue, with the object's id
    unsigned char *storage;
    size_t item_bytes;
    uint32_t first;
    // If set, this hears of each new item in place of the receivers.
    void (*on_item)(kernel *k, struct kernel_queue *queue);
} kernel_queue;

typedef enum {
    QUEUE_BACK,
    QUEUE_FRONT,
    QUEUE_OVERWRITE, // of a full queue, replaces the first item
} queue_place;

// Any context. The object is initialised, with a count of 0. `storage` holds its limit of items.
void queue_init(kernel_queue *queue, kernel_semaphore *object, void *storage, size_t item_bytes);

// Task, where they may block; ISR, if `timeout_ticks` is 0. May switch.
// OK; FULL or BUSY if there was no room or no item, and no time left to wait; TIMEOUT; RESET,
// DELETED or ABORTED if that ended the wait.
kernel_result queue_send(kernel *k, kernel_queue *queue, const void *item, queue_place place,
                         int64_t timeout_ticks);
kernel_result queue_receive(kernel *k, kernel_queue *queue, void *item, int64_t timeout_ticks);

// The same, but the item stays. With a timeout, only where items are not handed over.
kernel_result queue_peek(kernel *k, kernel_queue *queue, void *item, int64_t timeout_ticks);

// Masked. The item that is `index` places from the front.
void *queue_item_at(const kernel_queue *queue, uint32_t index);

// Task or ISR; may switch. Empties it, and either fails all waiters or wakes one sender.
void queue_reset(kernel *k, kernel_queue *queue);

// Task. Fails the waiters, or is a fault where the behaviour forbids that.
void queue_delete(kernel *k, kernel_queue *queue);

#endif
