// An intrusive ring with one marker node. The caller guards it against interrupts.
#ifndef KERNEL_LIST_H
#define KERNEL_LIST_H

#include <stdbool.h>
#include <stddef.h>

#define CONTAINER_OF(pointer, type, member)                                                        \
    ((type *)(void *)((char *)(pointer)-offsetof(type, member)))

typedef struct list_node {
    struct list_node *next, *previous;
} list_node;

static inline void list_init(list_node *marker)
{
    marker->next = marker->previous = marker;
}

static inline bool list_is_empty(const list_node *marker)
{
    return marker->next == marker;
}

static inline bool list_has_several(const list_node *marker)
{
    return marker->next != marker->previous;
}

// Before the marker is the back of the list.
static inline void list_insert_before(list_node *position, list_node *node)
{
    node->next = position;
    node->previous = position->previous;
    position->previous->next = node;
    position->previous = node;
}

static inline void list_remove(list_node *node)
{
    node->previous->next = node->next;
    node->next->previous = node->previous;
}

#endif
