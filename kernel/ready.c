#include "kernel/internal.h"

static uint32_t *word_of(const kernel *k, kernel_priority priority)
{
    return &k->config.level_words[(uint32_t)priority / 32];
}

static uint32_t bit_of(kernel_priority priority)
{
    return UINT32_C(1) << (uint32_t)priority % 32;
}

void ready_insert_before(kernel *k, kernel_task *task, list_node *position)
{
    kernel_priority priority = task->priority;
    list_insert_before(position, &task->ready_link);
    if (priority > k->top_ready)
        k->top_ready = priority;
    *word_of(k, priority) |= bit_of(priority);
}

void ready_push_front(kernel *k, kernel_task *task)
{
    ready_insert_before(k, task, ready_level(k, task)->tasks.next);
}

void ready_push_back(kernel *k, kernel_task *task)
{
    ready_insert_before(k, task, &ready_level(k, task)->tasks);
}

// The most urgent ready priority, given that none is above `from`.
static kernel_priority find_top(const kernel *k, kernel_priority from)
{
    while (RARELY(*word_of(k, from) == 0))
        if ((from -= 32) < 0)
            return KERNEL_NO_PRIORITY;
    return (from & ~31) + (__builtin_clz(*word_of(k, from)) ^ 31);
}

void ready_remove(kernel *k, kernel_task *task)
{
    kernel_priority priority = task->priority;
    bool is_last = !list_has_several(&task->ready_link);
    list_remove(&task->ready_link);
    if (RARELY(!is_last))
        return;
    bool is_top = priority == k->top_ready;
    *word_of(k, priority) &= ~bit_of(priority);
    if (MOSTLY(is_top))
        k->top_ready = find_top(k, priority);
}

kernel_task *ready_first(const kernel *k)
{
    if (k->top_ready == KERNEL_NO_PRIORITY)
        return NULL;
    return CONTAINER_OF(k->config.levels[k->top_ready].tasks.next, kernel_task, ready_link);
}
