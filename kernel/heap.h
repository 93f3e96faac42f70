// An intrusive pairing heap: it needs no allocation, and its cost grows slowly with its size.
// The caller guards it against interrupts.
#ifndef KERNEL_HEAP_H
#define KERNEL_HEAP_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

// All zeroes is a node that is in no heap.
typedef struct heap_node {
    int64_t key;
    uint64_t order; // decides between equal keys
    struct heap_node *child, *sibling;
    struct heap_node **link; // the pointer that points here
} heap_node;

// All zeroes is an empty heap.
typedef struct {
    heap_node *first; // the smallest
} heap;

void heap_insert(heap *into, heap_node *node, int64_t key, uint64_t order);
void heap_remove(heap *from, heap_node *node);

static inline bool heap_holds(const heap_node *node)
{
    return node->link != NULL;
}

static inline int64_t heap_first_key(const heap *of)
{
    return of->first ? of->first->key : INT64_MAX;
}

#endif
