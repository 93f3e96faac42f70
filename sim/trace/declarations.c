#include "sim/trace/declarations.h"

#include "sim/support/host.h"

#include <stdlib.h>
#include <string.h>

enum {
    MOST_MARK_TEXTS = 100000
};

const char *declarations_keep(declarations *decls, const char *chars)
{
    char *copy = memory_copy_text(chars);
    ARRAY_PUSH(decls->kept, copy);
    return copy;
}

int32_t declarations_add_text(declarations *decls, const char *chars)
{
    int32_t index = name_map_get(&decls->text_indexes, chars);
    if (index != NONE)
        return index;
    index = (int32_t)decls->texts.count;
    const char *kept = declarations_keep(decls, chars);
    ARRAY_PUSH(decls->texts, kept);
    name_map_put(&decls->text_indexes, kept, index);
    return index;
}

int32_t declarations_add_mark_text(declarations *decls, const char *chars)
{
    bool fits =
        decls->texts.count < MOST_MARK_TEXTS || name_map_get(&decls->text_indexes, chars) != NONE;
    return declarations_add_text(decls, fits ? chars : "...");
}

int32_t declarations_add_deadlock(declarations *decls, declared_deadlock cycle)
{
    for (size_t index = 0; index < decls->deadlocks.count; index++) {
        const declared_deadlock *known = &decls->deadlocks.items[index];
        if (known->count == cycle.count &&
            memcmp(known->links, cycle.links, cycle.count * sizeof *cycle.links) == 0) {
            free(cycle.links);
            return (int32_t)index;
        }
    }
    ARRAY_PUSH(decls->deadlocks, cycle);
    return (int32_t)decls->deadlocks.count - 1;
}

void declarations_clear(declarations *decls)
{
    while (decls->kept.count)
        free(decls->kept.items[--decls->kept.count]);
    while (decls->deadlocks.count)
        free(decls->deadlocks.items[--decls->deadlocks.count].links);
    decls->actors.count = decls->semaphores.count = decls->steps.count = 0;
    if (decls->texts.count)
        name_map_free(&decls->text_indexes);
    decls->texts.count = 0;
    decls->cpu_hz = 0;
    decls->recording = (recording_info){0};
    decls->name = decls->description = decls->overload = NULL;
    decls->fault_rule = decls->fault_message = NULL;
}

void declarations_free(declarations *decls)
{
    declarations_clear(decls);
    free(decls->actors.items);
    free(decls->semaphores.items);
    free(decls->steps.items);
    free(decls->texts.items);
    free(decls->deadlocks.items);
    free(decls->kept.items);
    *decls = (declarations){0};
}

int32_t declarations_find_actor(const declarations *decls, const char *name)
{
    for (size_t index = 0; index < decls->actors.count; index++)
        if (strcmp(decls->actors.items[index].name, name) == 0)
            return (int32_t)index;
    return NONE;
}

int32_t declarations_find_semaphore(const declarations *decls, const char *name)
{
    for (size_t index = 0; index < decls->semaphores.count; index++)
        if (strcmp(decls->semaphores.items[index].name, name) == 0)
            return (int32_t)index;
    return NONE;
}

static int compare_actors(const void *first, const void *second, void *context)
{
    const declarations *decls = context;
    int32_t left = *(const int32_t *)first, right = *(const int32_t *)second;
    const declared_actor *one = &decls->actors.items[left], *other = &decls->actors.items[right];
    if (one->is_interrupt != other->is_interrupt)
        return one->is_interrupt ? -1 : 1;
    if (one->priority == other->priority)
        return left - right;
    bool smaller_first = !one->is_interrupt && decls->smallest_is_urgent;
    return (one->priority < other->priority) == smaller_first ? -1 : 1;
}

index_list actors_by_priority(const declarations *decls)
{
    index_list order = {0};
    while (order.count < decls->actors.count)
        ARRAY_PUSH(order, (int32_t)order.count);
    if (order.count)
        host_sort(order.items, order.count, sizeof(int32_t), compare_actors, (void *)decls);
    return order;
}

bool declarations_have_mutex(const declarations *decls)
{
    for (size_t i = 0; i < decls->semaphores.count; i++)
        if (semaphore_kind_is_mutex(decls->semaphores.items[i].kind))
            return true;
    return false;
}
