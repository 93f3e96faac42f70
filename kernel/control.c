#include "kernel/control.h"

#include "kernel/internal.h"

static void end_other(kernel *k, kernel_task *task)
{
    const kernel_behaviour *behaviour = k->behaviour;
    task->lock_depth = 0;
    task_stop(k, task, TASK_ENDED);
    if (behaviour->ending)
        behaviour->ending(k, task);
    note_exit(k, task);
    if (behaviour->abort_reschedules || task == k->running || task == k->chosen)
        behaviour->reschedule(k);
}

void task_abort(kernel *k, kernel_task *task)
{
    uint32_t before = port_mask(k);
    if (task == k->running && !port_in_handler(k))
        task_exit(k);
    else
        note_control(k, CONTROL_KILL, task, task->state != TASK_ENDED);
    if (task->state != TASK_ENDED)
        end_other(k, task);
    port_unmask(k, before);
}

static void suspend_waiter(kernel *k, kernel_task *task)
{
    kernel_timer_stop(k, &task->timeout);
    if (task->queued_at && k->behaviour->suspension != SUSPENSION_LEAVES_QUEUE)
        return;
    if (k->behaviour->suspension != SUSPENSION_IS_A_WAIT) {
        task->must_retry = task->wanted != NULL;
        task->wait_result = task->wanted ? RESULT_OK : RESULT_ABORTED;
    }
    note_sleep(k, task, SLEEP_SUSPENDED, KERNEL_FOREVER);
    wait_abandon(k, task);
    if (k->behaviour->left) // which may have ended a boost
        k->behaviour->reschedule(k);
}

static void suspend_ready(kernel *k, kernel_task *task)
{
    note_sleep(k, task, SLEEP_SUSPENDED, KERNEL_FOREVER);
    task_stop(k, task, TASK_WAITING);
    if (task != k->running || k->behaviour->suspension == SUSPENSION_IS_A_WAIT)
        return;
    k->behaviour->reschedule(k);
    if (!port_in_handler(k) && !task_stops_later(k, task))
        port_pause(k);
}

void task_suspend(kernel *k, kernel_task *task)
{
    uint32_t before = port_mask(k);
    bool suspends = !task->is_suspended && task->state != TASK_ENDED;
    note_control(k, CONTROL_SUSPEND, task, suspends);
    if (suspends) {
        task->is_suspended = k->behaviour->suspension != SUSPENSION_IS_A_WAIT;
        if (task->state == TASK_WAITING)
            suspend_waiter(k, task);
        else if (task->state == TASK_READY)
            suspend_ready(k, task);
    }
    port_unmask(k, before);
}

bool task_wake(kernel *k, kernel_task *task)
{
    uint32_t before = port_mask(k);
    bool wakes = task->state == TASK_WAITING && !task->is_suspended;
    if (wakes) {
        wait_wake(k, task, WAKE_RESUMED);
        task->must_retry = k->behaviour->retries_after_timeout;
        k->behaviour->woke(k, task);
    }
    port_unmask(k, before);
    return wakes;
}

// The result of its last wait stays as it is: the task may not have seen it yet.
static void end_suspension(kernel *k, kernel_task *task)
{
    task->is_suspended = false;
    if (task->state != TASK_WAITING || task->queued_at)
        return;
    timers_remove(k, &task->timeout);
    note_wake(k, task, WAKE_RESUMED);
    task->state = TASK_READY;
    k->behaviour->enqueue(k, task);
    k->behaviour->woke(k, task);
}

bool task_resume(kernel *k, kernel_task *task)
{
    uint32_t before = port_mask(k);
    bool ends_any_wait = k->behaviour->traits.resume_ends_any_wait;
    bool resumes = ends_any_wait ? task->state == TASK_WAITING
                                 : task->is_suspended && task->state != TASK_ENDED;
    note_control(k, CONTROL_RESUME, task, resumes);
    if (resumes && ends_any_wait && task->queued_at)
        task_wake(k, task);
    else if (resumes)
        end_suspension(k, task);
    port_unmask(k, before);
    return resumes;
}

static void set_masked(kernel *k, bool masks)
{
    note_control(k, masks ? CONTROL_MASK : CONTROL_UNMASK, NULL, true);
    if (k->running && !port_in_handler(k))
        k->running->masks = masks;
}

uint32_t kernel_mask(kernel *k)
{
    uint32_t before = port_mask(k);
    if (!before)
        set_masked(k, true);
    return before;
}

void kernel_unmask(kernel *k, uint32_t before)
{
    if (port_mask(k) && !before)
        set_masked(k, false);
    port_unmask(k, before);
}

static bool change_lock(kernel *k, bool locks)
{
    uint32_t before = port_mask(k);
    kernel_task *task = task_caller(k);
    if (!k->behaviour->lock_changed || task->lock_depth == (locks ? UINT16_MAX : 0))
        kernel_fault(k, FAULT_OUT_OF_RANGE, NULL);
    bool is_outermost = locks ? task->lock_depth++ == 0 : --task->lock_depth == 0;
    if (is_outermost)
        note_control(k, locks ? CONTROL_LOCK_SCHEDULER : CONTROL_UNLOCK_SCHEDULER, NULL, true);
    bool switches = is_outermost && k->behaviour->lock_changed(k, task);
    port_unmask(k, before);
    return switches;
}

void kernel_lock_scheduler(kernel *k)
{
    change_lock(k, true);
}

bool kernel_unlock_scheduler(kernel *k)
{
    return change_lock(k, false);
}

void kernel_reschedule(kernel *k)
{
    uint32_t before = port_mask(k);
    k->behaviour->reschedule(k);
    port_unmask(k, before);
}

bool kernel_hold_switch(kernel *k)
{
    bool was_held_back = k->switch_held_back;
    k->switch_held_back = false;
    k->holds_back_switch = true;
    return was_held_back;
}

bool kernel_end_hold(kernel *k, bool was_held_back)
{
    bool is_new = k->switch_held_back;
    k->holds_back_switch = false;
    k->switch_held_back |= was_held_back;
    return is_new;
}
