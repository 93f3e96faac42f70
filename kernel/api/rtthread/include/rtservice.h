/* semsim's own header for the RT-Thread 5 API: linked lists. */
#ifndef __RT_SERVICE_H__
#define __RT_SERVICE_H__

#include "rtdef.h"

typedef struct rt_list_node {
    struct rt_list_node *next, *prev;
} rt_list_t;

typedef struct rt_slist_node {
    struct rt_slist_node *next;
} rt_slist_t;

#define RT_LIST_OBJECT_INIT(list)                                                                  \
    {                                                                                              \
        &(list), &(list)                                                                           \
    }
#define RT_SLIST_OBJECT_INIT(list)                                                                 \
    {                                                                                              \
        RT_NULL                                                                                    \
    }

static __inline__ void rt_list_init(rt_list_t *list)
{
    list->next = list->prev = list;
}

static __inline__ void rt_list_insert_after(rt_list_t *place, rt_list_t *node)
{
    node->prev = place;
    node->next = place->next;
    node->next->prev = place->next = node;
}

static __inline__ void rt_list_insert_before(rt_list_t *place, rt_list_t *node)
{
    rt_list_insert_after(place->prev, node);
}

static __inline__ void rt_list_remove(rt_list_t *node)
{
    node->prev->next = node->next;
    node->next->prev = node->prev;
    rt_list_init(node);
}

static __inline__ int rt_list_isempty(const rt_list_t *list)
{
    return list->next == list;
}

static __inline__ unsigned int rt_list_len(const rt_list_t *list)
{
    unsigned int count = 0;
    const rt_list_t *node;
    for (node = list->next; node != list; node = node->next)
        count++;
    return count;
}

#define rt_list_entry rt_container_of
#define rt_list_first_entry(list, type, member) rt_list_entry((list)->next, type, member)
#define rt_list_for_each(node, list)                                                               \
    for ((node) = (list)->next; (node) != (list); (node) = (node)->next)
#define rt_list_for_each_safe(node, ahead, list)                                                   \
    for ((node) = (list)->next; (ahead) = (node)->next, (node) != (list); (node) = (ahead))
#define rt_list_for_each_entry(item, list, member)                                                 \
    for ((item) = rt_list_first_entry(list, __typeof__(*(item)), member);                          \
         &(item)->member != (list);                                                                \
         (item) = rt_list_first_entry(&(item)->member, __typeof__(*(item)), member))

static __inline__ void rt_slist_init(rt_slist_t *list)
{
    list->next = RT_NULL;
}

static __inline__ void rt_slist_insert(rt_slist_t *place, rt_slist_t *node)
{
    node->next = place->next;
    place->next = node;
}

static __inline__ rt_slist_t *rt_slist_tail(rt_slist_t *list)
{
    while (list->next)
        list = list->next;
    return list;
}

static __inline__ void rt_slist_append(rt_slist_t *list, rt_slist_t *node)
{
    rt_slist_insert(rt_slist_tail(list), node);
}

static __inline__ rt_slist_t *rt_slist_remove(rt_slist_t *list, const rt_slist_t *node)
{
    rt_slist_t *place = list;
    while (place->next && place->next != node)
        place = place->next;
    if (place->next)
        place->next = node->next;
    return list;
}

static __inline__ unsigned int rt_slist_len(const rt_slist_t *list)
{
    unsigned int count = 0;
    for (; list->next; list = list->next)
        count++;
    return count;
}

#define rt_slist_first(list) ((list)->next)
#define rt_slist_next(node) ((node)->next)
#define rt_slist_isempty(list) ((list)->next == RT_NULL)
#define rt_slist_entry rt_container_of
#define rt_slist_for_each(node, list) for ((node) = (list)->next; node; (node) = (node)->next)

#endif
