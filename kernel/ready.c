#include "kernel/internal.h"

static uint32_t level_bit(kernel_priority priority)
{
    return UINT32_C(1) << (priority & 31);
}

void ready_insert_before(kernel *k, kernel_task *task, list_node *position)
{
    list_insert_before(position, &task->ready_link);
    k->config.level_words[task->priority >> 5] |= level_bit(task->priority);
    k->top_ready = priority_max(k->top_ready, task->priority);
}

void ready_push_front(kernel *k, kernel_task *task)
{
    ready_insert_before(k, task, ready_level(k, task)->tasks.next);
}

void ready_push_back(kernel *k, kernel_task *task)
{
    ready_insert_before(k, task, &ready_level(k, task)->tasks);
}

static kernel_priority find_top(const kernel *k)
{
    for (int32_t word = k->top_ready >> 5; word >= 0; word--)
        if (k->config.level_words[word])
            return word * 32 + 31 - __builtin_clz(k->config.level_words[word]);
    return KERNEL_NO_PRIORITY;
}

void ready_remove(kernel *k, kernel_task *task)
{
    list_remove(&task->ready_link);
    if (!list_is_empty(&ready_level(k, task)->tasks))
        return;
    k->config.level_words[task->priority >> 5] &= ~level_bit(task->priority);
    k->top_ready = find_top(k);
}

kernel_task *ready_first(const kernel *k)
{
    if (k->top_ready == KERNEL_NO_PRIORITY)
        return NULL;
    return CONTAINER_OF(k->config.levels[k->top_ready].tasks.next, kernel_task, ready_link);
}
