#include "kernel/internal.h"

void ready_insert_before(kernel *k, kernel_task *task, list_node *position)
{
    kernel_priority priority = task->priority;
    list_insert_before(position, &task->ready_link);
    k->top_ready = priority_max(k->top_ready, priority);
    bits_add(k->config.level_words, (uint32_t)priority);
}

void ready_push_front(kernel *k, kernel_task *task)
{
    ready_insert_before(k, task, ready_level(k, task)->tasks.next);
}

void ready_push_back(kernel *k, kernel_task *task)
{
    ready_insert_before(k, task, &ready_level(k, task)->tasks);
}

// The highest ready priority, given that none is above `from`.
static kernel_priority find_top(const kernel *k, kernel_priority from)
{
    for (; from >= 0; from -= 32) {
        uint32_t word = k->config.level_words[(uint32_t)from / 32];
        if (word)
            return from / 32 * 32 + bits_highest(word);
    }
    return KERNEL_NO_PRIORITY;
}

void ready_remove(kernel *k, kernel_task *task)
{
    list_remove(&task->ready_link);
    if (!list_is_empty(&ready_level(k, task)->tasks))
        return;
    bits_remove(k->config.level_words, (uint32_t)task->priority);
    if (task->priority == k->top_ready)
        k->top_ready = find_top(k, task->priority);
}

kernel_task *ready_first(const kernel *k)
{
    if (k->top_ready == KERNEL_NO_PRIORITY)
        return NULL;
    list_node *first = k->config.levels[k->top_ready].tasks.next;
    return CONTAINER_OF(first, kernel_task, ready_link);
}
