#include "kernel/internal.h"

static void check_priority(kernel *k, kernel_priority priority)
{
    if (priority < 0 || priority >= k->config.level_count)
        kernel_fault(k, FAULT_OUT_OF_RANGE, NULL);
}

void task_init(kernel *k, kernel_task *task, int32_t id, kernel_priority priority)
{
    check_priority(k, priority);
    *task = (kernel_task){.id = id,
                          .priority = priority,
                          .base = priority,
                          .key = priority,
                          .slice_left_ticks = k->config.slice_ticks,
                          .slice_ticks = k->config.slice_ticks,
                          .timeout.expire = wait_expire};
    list_init(&task->held);
    uint32_t before = port_mask(k);
    k->task_count++;
    port_unmask(k, before);
}

kernel_task *task_caller(kernel *k)
{
    if (port_in_handler(k) || !k->running)
        kernel_fault(k, FAULT_WAIT_IN_HANDLER, NULL);
    return k->running;
}

// It was suspended before its start, and the behaviour has made it ready all the same.
static void stay_suspended(kernel *k, kernel_task *task)
{
    note_sleep(k, task, SLEEP_SUSPENDED, KERNEL_FOREVER);
    task->state = TASK_WAITING;
    k->behaviour->dequeue(k, task);
}

void task_start(kernel *k, kernel_task *task)
{
    uint32_t before = port_mask(k);
    if (task->state == TASK_CREATED) {
        wait_wake(k, task, WAKE_START);
        if (task->is_suspended && task->state == TASK_READY)
            stay_suspended(k, task);
        else
            k->behaviour->woke(k, task);
    }
    port_unmask(k, before);
}

void task_stop(kernel *k, kernel_task *task, kernel_task_state state)
{
    bool was_ready = task->state == TASK_READY;
    task->state = state;
    if (was_ready)
        k->behaviour->dequeue(k, task);
    else
        wait_abandon(k, task);
}

// It may already have slept or ended in this critical section.
static void exit_later(kernel *k, kernel_task *task)
{
    if (task->state != TASK_ENDED)
        note_exit(k, task);
    task->lock_depth = 0;
    task_stop(k, task, TASK_ENDED);
    k->behaviour->reschedule(k);
}

void task_exit(kernel *k)
{
    port_mask(k);
    kernel_task *task = task_caller(k);
    if (task_stops_later(k, task)) {
        exit_later(k, task);
        return;
    }
    task->lock_depth = 0;
    if (k->behaviour->ending)
        k->behaviour->ending(k, task);
    task->state = TASK_ENDED;
    note_exit(k, task);
    k->behaviour->dequeue(k, task);
    k->behaviour->reschedule(k);
    port_pause(k);
}

void task_yield(kernel *k)
{
    uint32_t before = port_mask(k);
    kernel_task *task = task_caller(k);
    note_yield(k, task);
    k->behaviour->yield(k, task);
    port_unmask(k, before);
}

// This takes the place of any earlier sleep or suspension in the same critical section.
static void sleep_later(kernel *k, kernel_task *task, int64_t tick, sleep_reason reason)
{
    if (task->state == TASK_ENDED)
        return;
    note_sleep(k, task, reason, tick);
    task_stop(k, task, TASK_WAITING);
    task->is_suspended = task->was_aborted = false;
    if (tick != KERNEL_FOREVER)
        timers_add(k, &task->timeout, tick);
    k->behaviour->reschedule(k);
}

static void sleep_until(kernel *k, kernel_task *task, int64_t tick, sleep_reason reason)
{
    if (task_stops_later(k, task)) {
        sleep_later(k, task, tick, reason);
        return;
    }
    note_sleep(k, task, reason, tick);
    wait_block(k, task, tick);
}

void task_sleep(kernel *k, int64_t ticks)
{
    if (ticks <= 0) {
        task_yield(k);
        return;
    }
    uint32_t before = port_mask(k);
    sleep_until(k, task_caller(k), timers_end_of_wait(k, ticks), SLEEP_DELAY);
    port_unmask(k, before);
}

bool task_sleep_until(kernel *k, int64_t tick, sleep_reason reason)
{
    uint32_t before = port_mask(k);
    kernel_task *task = task_caller(k);
    bool is_ahead = tick > k->ticks;
    if (is_ahead)
        sleep_until(k, task, tick, reason);
    port_unmask(k, before);
    return is_ahead;
}

void task_set_priority(kernel *k, kernel_task *task, kernel_priority priority)
{
    check_priority(k, priority);
    uint32_t before = port_mask(k);
    k->behaviour->set_priority(k, task, priority);
    port_unmask(k, before);
}

void task_note_priority(kernel *k, kernel_task *task, kernel_priority priority,
                        priority_cause cause, const kernel_task *other,
                        const kernel_semaphore *mutex)
{
    kernel_priority from = task->priority;
    task->priority = priority;
    if (task->queued_at)
        task->queued_at->may_be_unsorted = true;
    if (from != priority)
        note_priority(k, task, from, cause, other, mutex);
}

void task_note_base(kernel *k, kernel_task *task, kernel_priority base)
{
    kernel_priority from = task->base;
    task->base = base;
    if (from != base)
        note_base(k, task, from);
}
