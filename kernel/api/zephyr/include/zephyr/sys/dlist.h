/* semsim's own header for the Zephyr 3.7 API: doubly linked lists. */
#ifndef ZEPHYR_INCLUDE_SYS_DLIST_H_
#define ZEPHYR_INCLUDE_SYS_DLIST_H_

#include "util.h"

typedef struct _dnode {
    struct _dnode *next, *prev;
} sys_dnode_t, sys_dlist_t;

#define SYS_DLIST_STATIC_INIT(list)                                                                \
    {                                                                                              \
        list, list                                                                                 \
    }

static __inline__ void sys_dlist_init(sys_dlist_t *list)
{
    list->next = list->prev = list;
}

static __inline__ void sys_dnode_init(sys_dnode_t *node)
{
    node->next = node->prev = NULL;
}

static __inline__ bool sys_dnode_is_linked(const sys_dnode_t *node)
{
    return node->next != NULL;
}

static __inline__ bool sys_dlist_is_empty(const sys_dlist_t *list)
{
    return list->next == list;
}

static __inline__ sys_dnode_t *sys_dlist_peek_next(const sys_dlist_t *list, const sys_dnode_t *node)
{
    return node && node->next != list ? node->next : NULL;
}

static __inline__ sys_dnode_t *sys_dlist_peek_head(const sys_dlist_t *list)
{
    return sys_dlist_peek_next(list, list);
}

static __inline__ sys_dnode_t *sys_dlist_peek_tail(const sys_dlist_t *list)
{
    return list->prev != list ? list->prev : NULL;
}

static __inline__ void sys_dlist_insert(sys_dnode_t *successor, sys_dnode_t *node)
{
    node->next = successor;
    node->prev = successor->prev;
    node->prev->next = successor->prev = node;
}

static __inline__ void sys_dlist_append(sys_dlist_t *list, sys_dnode_t *node)
{
    sys_dlist_insert(list, node);
}

static __inline__ void sys_dlist_prepend(sys_dlist_t *list, sys_dnode_t *node)
{
    sys_dlist_insert(list->next, node);
}

static __inline__ void sys_dlist_remove(sys_dnode_t *node)
{
    node->prev->next = node->next;
    node->next->prev = node->prev;
    sys_dnode_init(node);
}

static __inline__ sys_dnode_t *sys_dlist_get(sys_dlist_t *list)
{
    sys_dnode_t *node = sys_dlist_peek_head(list);
    if (node)
        sys_dlist_remove(node);
    return node;
}

#define SYS_DLIST_CONTAINER(node, item, field)                                                     \
    ((node) ? CONTAINER_OF(node, __typeof__(*(item)), field) : NULL)
#define SYS_DLIST_PEEK_HEAD_CONTAINER(list, item, field)                                           \
    SYS_DLIST_CONTAINER(sys_dlist_peek_head(list), item, field)
#define SYS_DLIST_PEEK_NEXT_CONTAINER(list, item, field)                                           \
    ((item) ? SYS_DLIST_CONTAINER(sys_dlist_peek_next(list, &(item)->field), item, field) : NULL)
#define SYS_DLIST_FOR_EACH_NODE(list, node)                                                        \
    for ((node) = sys_dlist_peek_head(list); node; (node) = sys_dlist_peek_next(list, node))
#define SYS_DLIST_FOR_EACH_NODE_SAFE(list, node, ahead)                                            \
    for ((node) = sys_dlist_peek_head(list); (ahead) = sys_dlist_peek_next(list, node), node;      \
         (node) = (ahead))
#define SYS_DLIST_FOR_EACH_CONTAINER(list, item, field)                                            \
    for ((item) = SYS_DLIST_PEEK_HEAD_CONTAINER(list, item, field); item;                          \
         (item) = SYS_DLIST_PEEK_NEXT_CONTAINER(list, item, field))
#define SYS_DLIST_FOR_EACH_CONTAINER_SAFE(list, item, ahead, field)                                \
    for ((item) = SYS_DLIST_PEEK_HEAD_CONTAINER(list, item, field);                                \
         (ahead) = SYS_DLIST_PEEK_NEXT_CONTAINER(list, item, field), item; (item) = (ahead))

#endif
