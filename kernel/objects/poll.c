#include "kernel/objects/poll.h"

#include "kernel/internal.h"

static poll_watch *watch_at(const list_node *node)
{
    return CONTAINER_OF(node, poll_watch, link);
}

static void add_watch(list_node *all, poll_watch *watch)
{
    list_node *node = all->next;
    while (node != all && (watch_at(node)->object != watch->object ||
                           watch_at(node)->task->priority >= watch->task->priority))
        node = node->next;
    list_insert_before(node, &watch->link);
}

kernel_result poll_wait(kernel *k, list_node *all, kernel_semaphore *poll, poll_watch *watches,
                        size_t count, int64_t until_tick)
{
    uint32_t before = object_enter(k, poll, 1);
    for (size_t index = 0; index < count; index++) {
        watches[index].task = task_caller(k);
        watches[index].news = 0;
        add_watch(all, &watches[index]);
    }
    kernel_result result = object_wait(k, poll, WAIT_ANY, NULL, until_tick);
    for (size_t index = 0; index < count; index++)
        if (!watches[index].news)
            list_remove(&watches[index].link);
    note_use(k, poll, USE_WAIT, result, true);
    port_unmask(k, before);
    return result;
}

bool poll_tell(kernel *k, list_node *all, const kernel_semaphore *object, uint32_t news,
               bool is_cancellation)
{
    list_node *node = all->next;
    while (node != all && watch_at(node)->object != object)
        node = node->next;
    if (node == all)
        return false;
    poll_watch *watch = watch_at(node);
    list_remove(node);
    watch->news = news;
    if (watch->task->wanted) {
        note_use(k, watch->task->wanted, USE_SIGNAL, RESULT_OK, false);
        wait_wake(k, watch->task, is_cancellation ? WAKE_RESUMED : WAKE_HANDED);
    }
    return true;
}
