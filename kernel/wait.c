#include "kernel/internal.h"

static kernel_priority rank(const kernel *k, const kernel_task *task)
{
    return k->behaviour->queues_by_key ? task->key : task->priority;
}

static kernel_priority rank_at(const kernel *k, const list_node *node)
{
    return rank(k, CONTAINER_OF(node, const kernel_task, wait_link));
}

// So that a large pool of equal tasks does not walk its whole queue at every wait.
static bool belongs_last(const kernel *k, const kernel_semaphore *queue, const kernel_task *task)
{
    return queue->waiter_count == 0 || queue->is_fifo ||
           (!queue->may_be_unsorted && rank_at(k, queue->waiters.previous) >= rank(k, task));
}

// From the front, since some behaviours leave a queue unsorted when a waiter's priority changes.
static int32_t stand_in_queue(const kernel *k, kernel_task *task)
{
    kernel_semaphore *queue = task->queued_at;
    list_node *node = &queue->waiters;
    int32_t position = queue->waiter_count;
    if (!belongs_last(k, queue, task)) {
        node = node->next;
        for (position = 0; node != &queue->waiters && rank_at(k, node) >= rank(k, task); position++)
            node = node->next;
    }
    list_insert_before(node, &task->wait_link);
    queue->waiter_count++;
    return position;
}

static void leave_queue(kernel_task *task)
{
    list_remove(&task->wait_link);
    if (--task->queued_at->waiter_count == 0)
        task->queued_at->may_be_unsorted = false;
}

void wait_join(kernel *k, kernel_task *task, kernel_semaphore *wanted, kernel_semaphore *queue,
               int64_t until_tick)
{
    task->wanted = wanted;
    task->queued_at = queue;
    int32_t position = stand_in_queue(k, task);
    note_block(k, task, position, until_tick);
}

void wait_line_up(kernel *k, kernel_task *task, kernel_semaphore *line)
{
    task->queued_at = line;
    stand_in_queue(k, task);
}

void wait_requeue(kernel *k, kernel_task *task)
{
    const list_node *behind = task->wait_link.next;
    leave_queue(task);
    int32_t position = stand_in_queue(k, task);
    if (task->wait_link.next != behind)
        note_requeue(k, task, position);
}

void wait_block(kernel *k, kernel_task *task, int64_t until_tick)
{
    task->state = TASK_WAITING;
    task->was_aborted = false;
    k->behaviour->dequeue(k, task);
    if (until_tick != KERNEL_FOREVER)
        timers_add(k, &task->timeout, until_tick);
    k->behaviour->reschedule(k);
    port_pause(k);
}

// Returns the queue that it stood in, or NULL.
static kernel_semaphore *unlink_waiter(kernel *k, kernel_task *task)
{
    kernel_semaphore *queue = task->queued_at;
    if (queue)
        leave_queue(task);
    timers_remove(k, &task->timeout);
    task->wanted = task->queued_at = NULL;
    return queue;
}

// A mutex's owner may have inherited its priority from the task that has left.
static void tell_behaviour(kernel *k, kernel_semaphore *queue, kernel_task *task)
{
    if (queue && queue->owner && k->behaviour->left)
        k->behaviour->left(k, queue, task);
}

void wait_abandon(kernel *k, kernel_task *task)
{
    tell_behaviour(k, unlink_waiter(k, task), task);
}

static void make_ready(kernel *k, kernel_task *task, kernel_result result)
{
    kernel_semaphore *queue = unlink_waiter(k, task);
    task->wait_result = result;
    task->state = TASK_READY;
    k->behaviour->enqueue(k, task);
    if (result != RESULT_OK)
        tell_behaviour(k, queue, task);
}

static kernel_result result_of(wake_reason reason)
{
    switch (reason) {
    case WAKE_RESET:
        return RESULT_RESET;
    case WAKE_DELETED:
        return RESULT_DELETED;
    case WAKE_RESUMED:
        return RESULT_ABORTED;
    default:
        return RESULT_OK;
    }
}

void wait_wake(kernel *k, kernel_task *task, wake_reason reason)
{
    note_wake(k, task, reason);
    task->must_retry = task->left_a_queue = reason == WAKE_RETRY;
    make_ready(k, task, result_of(reason));
}

void wait_expire(kernel *k, kernel_timer *timer)
{
    kernel_task *task = CONTAINER_OF(timer, kernel_task, timeout);
    if (task->wanted) {
        note_timeout(k, task);
        task->must_retry = k->behaviour->retries_after_timeout;
        make_ready(k, task, RESULT_TIMEOUT);
    } else {
        wait_wake(k, task, WAKE_TIME);
    }
    k->behaviour->woke(k, task);
}
