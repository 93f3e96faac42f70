// The scheduler of the literature, with its five locking protocols. The highest-priority ready task
// always runs, and a priority is always exactly what the protocol makes it.
#include "kernel/internal.h"

static void enqueue(kernel *k, kernel_task *task)
{
    task->slice_left_ticks = k->config.slice_ticks;
    ready_push_back(k, task);
}

static bool keeps_cpu(const kernel *k)
{
    const kernel_task *task = k->running;
    return task && task->state == TASK_READY &&
           (task->lock_depth || (!task->has_yielded && task->priority == k->top_ready));
}

static void reschedule(kernel *k)
{
    if (!keeps_cpu(k))
        port_request_switch(k);
}

static void woke(kernel *k, kernel_task *task)
{
    (void)task;
    reschedule(k);
}

static void yield(kernel *k, kernel_task *task)
{
    ready_remove(k, task);
    enqueue(k, task);
    task->has_yielded = true;
    reschedule(k);
}

static kernel_task *choose(kernel *k)
{
    kernel_task *old = k->running;
    if (keeps_cpu(k))
        return old;
    bool is_preempted = old && old->state == TASK_READY && !old->has_yielded;
    if (is_preempted && ready_level(k, old)->tasks.next != &old->ready_link) {
        ready_remove(k, old);
        ready_push_front(k, old);
    }
    if (old)
        old->has_yielded = false;
    return ready_first(k);
}

static bool lock_changed(kernel *k, kernel_task *task)
{
    (void)task;
    reschedule(k);
    return !keeps_cpu(k);
}

static bool raises_holder(const kernel *k)
{
    return k->config.protocol == PROTOCOL_IMMEDIATE_CEILING ||
           k->config.protocol == PROTOCOL_NON_PREEMPTIVE;
}

static bool inherits(const kernel *k)
{
    return k->config.protocol == PROTOCOL_INHERIT || k->config.protocol == PROTOCOL_CEILING;
}

// Slicing a raised holder would let an equal task at the same mutexes, and they could deadlock.
static bool is_sliced(const kernel *k)
{
    return k->config.slice_ticks && k->running && k->running->state == TASK_READY &&
           !k->running->lock_depth && !(raises_holder(k) && !list_is_empty(&k->running->held));
}

static void tick(kernel *k)
{
    timers_expire(k);
    if (is_sliced(k) && slice_spend(k->config.slice_ticks, &k->running->slice_left_ticks, 1))
        yield(k, k->running);
}

static int64_t quiet_ticks(const kernel *k)
{
    if (!is_sliced(k) || (keeps_cpu(k) && !list_has_several(&ready_level(k, k->running)->tasks)))
        return KERNEL_FOREVER;
    return k->running->slice_left_ticks - 1;
}

static void skip_ticks(kernel *k, uint32_t count)
{
    if (is_sliced(k))
        slice_spend(k->config.slice_ticks, &k->running->slice_left_ticks, count);
}

// What holding `mutex` adds to a priority, leaving out one waiter.
static kernel_priority added_by(const kernel *k, const kernel_semaphore *mutex,
                                const kernel_task *ignored)
{
    if (k->config.protocol == PROTOCOL_IMMEDIATE_CEILING)
        return mutex->ceiling;
    if (k->config.protocol == PROTOCOL_NON_PREEMPTIVE)
        return k->config.top_priority;
    const list_node *first = mutex->waiters.next;
    if (ignored && first == &ignored->wait_link)
        first = first->next;
    if (!inherits(k) || first == &mutex->waiters)
        return KERNEL_NO_PRIORITY;
    return CONTAINER_OF(first, kernel_task, wait_link)->priority;
}

static kernel_priority due_priority(const kernel *k, const kernel_task *task,
                                    const kernel_task *ignored)
{
    kernel_priority due = task->base;
    for (const list_node *node = task->held.next; node != &task->held; node = node->next)
        due = priority_max(due, added_by(k, mutex_of_held(node), ignored));
    return due;
}

static kernel_task *blocker_of(const kernel *k, const kernel_task *task)
{
    return inherits(k) && task->queued_at ? task->queued_at->owner : NULL;
}

// Tasks that wait for each other would keep each other's boost alive after its source has gone, so
// a cycle is due only what reaches it from outside. KERNEL_NO_PRIORITY if `start` is in none.
static kernel_priority due_in_cycle(const kernel *k, const kernel_task *start)
{
    kernel_priority due = KERNEL_NO_PRIORITY;
    const kernel_task *task = start;
    for (uint32_t left = k->task_count; left && blocker_of(k, task); left--) {
        due = priority_max(due, due_priority(k, blocker_of(k, task), task));
        task = blocker_of(k, task);
        if (task == start)
            return due;
    }
    return KERNEL_NO_PRIORITY;
}

// Brings the task's priority up to date, and then that of each task that it waits for.
static void update(kernel *k, kernel_task *task, priority_cause cause, const kernel_task *other,
                   const kernel_semaphore *mutex)
{
    for (; task; task = blocker_of(k, task)) {
        kernel_priority due = due_in_cycle(k, task);
        if (due == KERNEL_NO_PRIORITY)
            due = due_priority(k, task, NULL);
        if (due == task->priority)
            return;
        bool rises = due > task->priority;
        if (task->state == TASK_READY)
            ready_remove(k, task);
        task_note_priority(k, task, due, cause, other, mutex);
        if (task->state == TASK_READY)
            ready_push_front(k, task);
        if (task->queued_at && !task->queued_at->is_fifo)
            wait_requeue(k, task);
        if (rises) {
            cause = PRIORITY_INHERIT;
            other = task;
            mutex = task->queued_at;
        }
    }
}

static void set_priority(kernel *k, kernel_task *task, kernel_priority priority)
{
    task_note_base(k, task, priority);
    update(k, task, PRIORITY_SET, k->running, NULL);
    reschedule(k);
}

static kernel_semaphore *obstacle(kernel *k, kernel_semaphore *mutex, kernel_task *task)
{
    if (k->config.protocol != PROTOCOL_CEILING)
        return NULL;
    kernel_semaphore *highest = mutex->owner ? mutex : NULL;
    for (list_node *node = k->locked.next; node != &k->locked; node = node->next) {
        kernel_semaphore *held = CONTAINER_OF(node, kernel_semaphore, locked_link);
        if (held->owner != task && (!highest || held->ceiling > highest->ceiling))
            highest = held;
    }
    return highest && highest->ceiling >= task->priority ? highest : NULL;
}

static void acquired(kernel *k, kernel_semaphore *mutex)
{
    if (raises_holder(k))
        update(k, mutex->owner, PRIORITY_CEILING, NULL, mutex);
}

static bool contended(kernel *k, kernel_semaphore *mutex, kernel_task *waiter)
{
    update(k, mutex->owner, PRIORITY_INHERIT, waiter, mutex);
    return false;
}

static void left(kernel *k, kernel_semaphore *mutex, kernel_task *waiter)
{
    update(k, mutex->owner, PRIORITY_TIMEOUT, waiter, mutex);
}

// Only a running task acquires a mutex: the published blocking bounds depend on it.
static void released(kernel *k, kernel_semaphore *mutex, kernel_task *owner)
{
    for (kernel_task *waiter; (waiter = wait_first(mutex));)
        wait_wake(k, waiter, WAKE_RETRY);
    update(k, owner, PRIORITY_RESTORE, NULL, mutex);
    reschedule(k);
}

// A task that wants the mutex, but stands in another's queue because of a ceiling, or NULL.
static kernel_task *blocked_by_ceiling(const kernel *k, const kernel_semaphore *mutex)
{
    for (const list_node *node = k->locked.next; node != &k->locked; node = node->next) {
        const list_node *queue = &CONTAINER_OF(node, kernel_semaphore, locked_link)->waiters;
        for (const list_node *link = queue->next; link != queue; link = link->next)
            if (CONTAINER_OF(link, kernel_task, wait_link)->wanted == mutex)
                return CONTAINER_OF(link, kernel_task, wait_link);
    }
    return NULL;
}

static void deleted(kernel *k, kernel_semaphore *mutex, kernel_task *owner)
{
    for (kernel_task *waiter; (waiter = blocked_by_ceiling(k, mutex));)
        wait_wake(k, waiter, WAKE_DELETED);
    update(k, owner, PRIORITY_RESTORE, NULL, mutex);
}

const kernel_behaviour textbook_behaviour = {
    .traits = {.name = "textbook",
               .title = "Textbook",
               .has_protocols = true,
               .has_fifo = true,
               .has_ceilings = true,
               .has_negative_priorities = true,
               .has_slice_length = true,
               .has_reset_value = true,
               .has_delete = true,
               .inheritance_chains = true,
               .inheritance_recomputes = true,
               .semaphore_is_handed_over = true},
    .reset_fails_waiters = true,
    .delete_fails_waiters = true,
    .delete_reschedules = true,
    .abort_reschedules = true,
    .enqueue = enqueue,
    .dequeue = ready_remove,
    .woke = woke,
    .reschedule = reschedule,
    .yield = yield,
    .choose = choose,
    .set_priority = set_priority,
    .lock_changed = lock_changed,
    .tick = tick,
    .quiet_ticks = quiet_ticks,
    .skip_ticks = skip_ticks,
    .obstacle = obstacle,
    .acquired = acquired,
    .contended = contended,
    .left = left,
    .released = released,
    .deleted = deleted,
};
