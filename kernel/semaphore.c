#include "kernel/control.h"
#include "kernel/internal.h"

void semaphore_init(kernel_semaphore *semaphore, const semaphore_config *config)
{
    bool is_mutex = semaphore_kind_is_mutex(config->kind);
    *semaphore =
        (kernel_semaphore){.id = config->id,
                           .kind = config->kind,
                           .count = is_mutex ? 1 : config->initial,
                           .limit = is_mutex ? 1 : config->limit,
                           .is_fifo = config->is_fifo,
                           .ceiling = config->has_ceiling ? config->ceiling : KERNEL_NO_PRIORITY,
                           .remembered = KERNEL_NO_PRIORITY};
    list_init(&semaphore->waiters);
}

static bool is_mutex(const kernel_semaphore *semaphore)
{
    return semaphore_kind_is_mutex(semaphore->kind);
}

static void check_not_deleted(kernel *k, const kernel_semaphore *semaphore)
{
    if (semaphore->is_deleted)
        kernel_fault(k, FAULT_USE_AFTER_DELETE, semaphore);
}

// Returns the calling task, or NULL for an ISR.
static kernel_task *check_use(kernel *k, const kernel_semaphore *semaphore)
{
    check_not_deleted(k, semaphore);
    kernel_task *task = port_in_handler(k) ? NULL : k->running;
    if (!task && is_mutex(semaphore))
        kernel_fault(k, FAULT_MUTEX_IN_HANDLER, semaphore);
    return task;
}

static void take_token(kernel *k, kernel_semaphore *semaphore, kernel_task *task, bool handed)
{
    if (is_mutex(semaphore)) {
        mutex_own(k, semaphore, task);
        note_take(k, task, semaphore, 1, handed);
    } else {
        note_take(k, task, semaphore, --semaphore->count, handed);
    }
}

// Returns NULL on success, or else the semaphore in whose queue the task would have to wait.
static kernel_semaphore *try_take(kernel *k, kernel_semaphore *semaphore, kernel_task *task)
{
    const kernel_behaviour *behaviour = k->behaviour;
    if (!is_mutex(semaphore)) {
        if (semaphore->count == 0)
            return semaphore;
        take_token(k, semaphore, task, false);
        return NULL;
    }
    if (semaphore->owner == task) {
        if (semaphore->kind == SEMAPHORE_MUTEX && !behaviour->traits.plain_mutex_nests)
            return semaphore;
        note_take(k, task, semaphore, ++semaphore->depth, false);
        return NULL;
    }
    kernel_semaphore *obstacle =
        behaviour->obstacle ? behaviour->obstacle(k, semaphore, task) : NULL;
    if (obstacle || semaphore->owner)
        return obstacle ? obstacle : semaphore;
    take_token(k, semaphore, task, false);
    if (behaviour->acquired)
        behaviour->acquired(k, semaphore);
    return NULL;
}

bool semaphore_would_wait(kernel *k, kernel_semaphore *semaphore)
{
    const kernel_behaviour *behaviour = k->behaviour;
    if (!is_mutex(semaphore))
        return semaphore->count == 0;
    if (semaphore->owner == k->running)
        return semaphore->kind == SEMAPHORE_MUTEX && !behaviour->traits.plain_mutex_nests;
    return semaphore->owner ||
           (behaviour->obstacle && behaviour->obstacle(k, semaphore, k->running));
}

// Blocks until the take succeeds or fails. A task that is woken without the token tries again, and
// waits again if another task took the token first.
static kernel_result wait_for(kernel *k, kernel_semaphore *semaphore, kernel_semaphore *queue,
                              kernel_task *task, int64_t until_tick)
{
    bool contended = false;
    do {
        wait_join(k, task, semaphore, queue, until_tick);
        if (is_mutex(semaphore))
            contended = k->behaviour->contended(k, queue, task);
        wait_block(k, task, until_tick);
        if (!task->must_retry) {
            if (task->wait_result == RESULT_OK)
                return RESULT_OK;
            if (task->wait_result != RESULT_TIMEOUT && task->wait_result != RESULT_ABORTED)
                return task->wait_result;
            break;
        }
        if (semaphore->is_deleted && k->behaviour->delete_fails_waiters)
            return RESULT_DELETED;
        check_not_deleted(k, semaphore);
        queue = try_take(k, semaphore, task);
        if (!queue)
            return RESULT_OK;
    } while (k->ticks < until_tick && task->wait_result != RESULT_ABORTED);

    if (is_mutex(semaphore) && !semaphore->is_deleted && k->behaviour->gave_up)
        k->behaviour->gave_up(k, semaphore, task, contended);
    return task->wait_result == RESULT_ABORTED ? RESULT_ABORTED : RESULT_TIMEOUT;
}

kernel_result semaphore_take(kernel *k, kernel_semaphore *semaphore, int64_t timeout_ticks)
{
    uint32_t before = port_mask(k);
    kernel_task *task = check_use(k, semaphore);
    if (!task && timeout_ticks > 0)
        kernel_fault(k, FAULT_WAIT_IN_HANDLER, semaphore);
    kernel_semaphore *queue = try_take(k, semaphore, task);
    kernel_result result = queue ? RESULT_BUSY : RESULT_OK;
    if (queue && timeout_ticks > 0)
        result = wait_for(k, semaphore, queue, task, timers_end_of_wait(k, timeout_ticks));
    port_unmask(k, before);
    return result;
}

kernel_result semaphore_take_until(kernel *k, kernel_semaphore *semaphore, int64_t tick)
{
    uint32_t before = port_mask(k);
    kernel_task *task = check_use(k, semaphore);
    if (!task)
        kernel_fault(k, FAULT_WAIT_IN_HANDLER, semaphore);
    kernel_semaphore *queue = try_take(k, semaphore, task);
    kernel_result result = queue ? wait_for(k, semaphore, queue, task, tick) : RESULT_OK;
    port_unmask(k, before);
    return result;
}

kernel_task *semaphore_hand_over(kernel *k, kernel_semaphore *semaphore)
{
    kernel_task *waiter = wait_first(semaphore);
    if (waiter) {
        take_token(k, semaphore, waiter, true);
        wait_wake(k, waiter, WAKE_HANDED);
    }
    return waiter;
}

static kernel_result give_token(kernel *k, kernel_semaphore *semaphore, kernel_task *task)
{
    if (semaphore->count >= semaphore->limit) {
        note_give(k, task, semaphore, semaphore->count, RESULT_FULL);
        return RESULT_FULL;
    }
    note_give(k, task, semaphore, ++semaphore->count, RESULT_OK);
    kernel_task *waiter = wait_first(semaphore);
    if (!waiter)
        return RESULT_OK;
    if (k->behaviour->traits.semaphore_is_handed_over)
        semaphore_hand_over(k, semaphore);
    else
        wait_wake(k, waiter, WAKE_RETRY);
    k->behaviour->woke(k, waiter);
    return RESULT_OK;
}

kernel_result semaphore_give(kernel *k, kernel_semaphore *semaphore)
{
    uint32_t before = port_mask(k);
    kernel_task *task = check_use(k, semaphore);
    kernel_result result =
        is_mutex(semaphore) ? mutex_give(k, semaphore) : give_token(k, semaphore, task);
    port_unmask(k, before);
    return result;
}

kernel_result semaphore_give_without_yield(kernel *k, kernel_semaphore *semaphore,
                                           bool *wants_switch)
{
    uint32_t before = port_mask(k);
    bool was_held_back = kernel_hold_switch(k);
    kernel_result result = semaphore_give(k, semaphore);
    *wants_switch |= kernel_end_hold(k, was_held_back);
    port_unmask(k, before);
    return result;
}

// A task that stands in this queue only because of a ceiling wants another mutex, and tries again.
static void fail_waiters(kernel *k, kernel_semaphore *semaphore, wake_reason reason)
{
    for (kernel_task *waiter; (waiter = wait_first(semaphore));)
        wait_wake(k, waiter, waiter->wanted == semaphore ? reason : WAKE_RETRY);
}

void semaphore_reset(kernel *k, kernel_semaphore *semaphore, uint32_t count)
{
    uint32_t before = port_mask(k);
    check_use(k, semaphore);
    if (is_mutex(semaphore))
        kernel_fault(k, FAULT_RESET_OF_MUTEX, semaphore);
    if (count > semaphore->limit)
        kernel_fault(k, FAULT_OUT_OF_RANGE, semaphore);
    semaphore->count = count;
    note_reset(k, semaphore);
    if (k->behaviour->reset_fails_waiters) {
        fail_waiters(k, semaphore, WAKE_RESET);
        k->behaviour->reschedule(k);
    }
    port_unmask(k, before);
}

void semaphore_delete(kernel *k, kernel_semaphore *semaphore)
{
    const kernel_behaviour *behaviour = k->behaviour;
    uint32_t before = port_mask(k);
    check_not_deleted(k, semaphore);
    if (!behaviour->traits.has_delete)
        kernel_fault(k, FAULT_NO_DELETE, semaphore);
    if (wait_first(semaphore) && !behaviour->delete_fails_waiters)
        kernel_fault(k, FAULT_DELETE_WITH_WAITERS, semaphore);
    semaphore->is_deleted = true;
    note_destroy(k, semaphore);
    kernel_task *owner = semaphore->owner;
    if (owner)
        mutex_disown(semaphore);
    fail_waiters(k, semaphore, WAKE_DELETED);
    if (is_mutex(semaphore) && behaviour->deleted)
        behaviour->deleted(k, semaphore, owner);
    if (behaviour->delete_reschedules)
        behaviour->reschedule(k);
    port_unmask(k, before);
}
