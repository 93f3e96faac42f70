/* semsim's own header for the Zephyr 3.7 API: singly linked lists. */
#ifndef ZEPHYR_INCLUDE_SYS_SLIST_H_
#define ZEPHYR_INCLUDE_SYS_SLIST_H_

#include "util.h"

typedef struct _snode {
    struct _snode *next;
} sys_snode_t;

typedef struct _slist {
    sys_snode_t *head, *tail;
} sys_slist_t;

#define SYS_SLIST_STATIC_INIT(list)                                                                \
    {                                                                                              \
        NULL, NULL                                                                                 \
    }

static __inline__ void sys_slist_init(sys_slist_t *list)
{
    list->head = list->tail = NULL;
}

static __inline__ bool sys_slist_is_empty(const sys_slist_t *list)
{
    return !list->head;
}

static __inline__ sys_snode_t *sys_slist_peek_head(const sys_slist_t *list)
{
    return list->head;
}

static __inline__ sys_snode_t *sys_slist_peek_tail(const sys_slist_t *list)
{
    return list->tail;
}

static __inline__ sys_snode_t *sys_slist_peek_next(const sys_snode_t *node)
{
    return node ? node->next : NULL;
}

static __inline__ void sys_slist_insert(sys_slist_t *list, sys_snode_t *prev, sys_snode_t *node)
{
    sys_snode_t **link = prev ? &prev->next : &list->head;
    node->next = *link;
    *link = node;
    if (!node->next)
        list->tail = node;
}

static __inline__ void sys_slist_remove(sys_slist_t *list, sys_snode_t *prev, sys_snode_t *node)
{
    *(prev ? &prev->next : &list->head) = node->next;
    if (list->tail == node)
        list->tail = prev;
    node->next = NULL;
}

static __inline__ void sys_slist_prepend(sys_slist_t *list, sys_snode_t *node)
{
    sys_slist_insert(list, NULL, node);
}

static __inline__ void sys_slist_append(sys_slist_t *list, sys_snode_t *node)
{
    sys_slist_insert(list, list->tail, node);
}

static __inline__ sys_snode_t *sys_slist_get(sys_slist_t *list)
{
    sys_snode_t *node = list->head;
    if (node)
        sys_slist_remove(list, NULL, node);
    return node;
}

static __inline__ bool sys_slist_find_and_remove(sys_slist_t *list, sys_snode_t *node)
{
    sys_snode_t *prev = NULL, *next = list->head;
    for (; next && next != node; next = next->next)
        prev = next;
    if (next)
        sys_slist_remove(list, prev, node);
    return next != NULL;
}

static __inline__ size_t sys_slist_len(const sys_slist_t *list)
{
    size_t count = 0;
    const sys_snode_t *node;
    for (node = list->head; node; node = node->next)
        count++;
    return count;
}

#define sys_slist_get_not_empty sys_slist_get

#define SYS_SLIST_CONTAINER(node, item, field)                                                     \
    ((node) ? CONTAINER_OF(node, __typeof__(*(item)), field) : NULL)
#define SYS_SLIST_PEEK_HEAD_CONTAINER(list, item, field)                                           \
    SYS_SLIST_CONTAINER((list)->head, item, field)
#define SYS_SLIST_PEEK_TAIL_CONTAINER(list, item, field)                                           \
    SYS_SLIST_CONTAINER((list)->tail, item, field)
#define SYS_SLIST_PEEK_NEXT_CONTAINER(item, field)                                                 \
    ((item) ? SYS_SLIST_CONTAINER((item)->field.next, item, field) : NULL)
#define SYS_SLIST_FOR_EACH_NODE(list, node) for ((node) = (list)->head; node; (node) = (node)->next)
#define SYS_SLIST_FOR_EACH_NODE_SAFE(list, node, ahead)                                            \
    for ((node) = (list)->head; (ahead) = sys_slist_peek_next(node), node; (node) = (ahead))
#define SYS_SLIST_FOR_EACH_CONTAINER(list, item, field)                                            \
    for ((item) = SYS_SLIST_PEEK_HEAD_CONTAINER(list, item, field); item;                          \
         (item) = SYS_SLIST_PEEK_NEXT_CONTAINER(item, field))
#define SYS_SLIST_FOR_EACH_CONTAINER_SAFE(list, item, ahead, field)                                \
    for ((item) = SYS_SLIST_PEEK_HEAD_CONTAINER(list, item, field);                                \
         (ahead) = SYS_SLIST_PEEK_NEXT_CONTAINER(item, field), item; (item) = (ahead))

#endif
