#include "sim/trace/cast.h"

#include <stdlib.h>
#include <string.h>

const char *cast_keep(cast *who, const char *chars)
{
    char *copy = memory_copy_text(chars);
    ARRAY_PUSH(who->kept, copy);
    return copy;
}

int32_t cast_add_deadlock(cast *who, cast_deadlock cycle)
{
    for (size_t index = 0; index < who->deadlocks.count; index++) {
        const cast_deadlock *known = &who->deadlocks.items[index];
        if (known->count == cycle.count &&
            memcmp(known->links, cycle.links, cycle.count * sizeof *cycle.links) == 0) {
            free(cycle.links);
            return (int32_t)index;
        }
    }
    ARRAY_PUSH(who->deadlocks, cycle);
    return (int32_t)who->deadlocks.count - 1;
}

void cast_clear(cast *who)
{
    while (who->kept.count)
        free(who->kept.items[--who->kept.count]);
    while (who->deadlocks.count)
        free(who->deadlocks.items[--who->deadlocks.count].links);
    who->actors.count = who->semaphores.count = who->steps.count = 0;
    who->name = who->description = who->fault_rule = who->fault_message = NULL;
}

void cast_free(cast *who)
{
    cast_clear(who);
    free(who->actors.items);
    free(who->semaphores.items);
    free(who->steps.items);
    free(who->deadlocks.items);
    free(who->kept.items);
    *who = (cast){0};
}

int32_t cast_find_actor(const cast *who, const char *name)
{
    for (size_t index = 0; index < who->actors.count; index++)
        if (strcmp(who->actors.items[index].name, name) == 0)
            return (int32_t)index;
    return NONE;
}

int32_t cast_find_semaphore(const cast *who, const char *name)
{
    for (size_t index = 0; index < who->semaphores.count; index++)
        if (strcmp(who->semaphores.items[index].name, name) == 0)
            return (int32_t)index;
    return NONE;
}

static int compare_actors(const void *first, const void *second, void *context)
{
    const cast *who = context;
    int32_t left = *(const int32_t *)first, right = *(const int32_t *)second;
    const cast_actor *one = &who->actors.items[left], *other = &who->actors.items[right];
    if (one->is_interrupt != other->is_interrupt)
        return one->is_interrupt ? -1 : 1;
    if (one->priority == other->priority)
        return left - right;
    bool smaller_first = !one->is_interrupt && who->smallest_is_urgent;
    return (one->priority < other->priority) == smaller_first ? -1 : 1;
}

index_list cast_order(const cast *who)
{
    index_list order = {0};
    while (order.count < who->actors.count)
        ARRAY_PUSH(order, (int32_t)order.count);
    if (order.count)
        qsort_r(order.items, order.count, sizeof(int32_t), compare_actors, (void *)who);
    return order;
}
