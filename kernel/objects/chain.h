// A FIFO or LIFO with no limit: the items are the caller's, and are linked through their first
// word.
#ifndef KERNEL_OBJECTS_CHAIN_H
#define KERNEL_OBJECTS_CHAIN_H

#include "kernel/objects/object.h"

typedef struct chain_item {
    struct chain_item *next;
} chain_item;

typedef struct {
    kernel_semaphore *object; // counts the items, and is where receivers wait
    chain_item *first, *last;
} kernel_chain;

// Task or ISR; may switch. Hands the item to the first waiter and returns true, or else links it
// after `previous`, which is NULL for the front.
bool chain_put(kernel *k, kernel_chain *chain, chain_item *previous, chain_item *item);

// Task, where it may block; ISR, if `timeout_ticks` is 0. The first item, or NULL if none came.
chain_item *chain_get(kernel *k, kernel_chain *chain, int64_t timeout_ticks);

// Task or ISR. False if the item is not in the chain.
bool chain_remove(kernel *k, kernel_chain *chain, const chain_item *item);

// Task or ISR; may switch. The first waiter, if there is one, gets NULL.
void chain_cancel_wait(kernel *k, kernel_chain *chain);

#endif
