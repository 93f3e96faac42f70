// Zephyr 3.7 LTS. The next thread is picked at every change, but runs only from a switch point on.
#include "kernel/behaviour/own_calls.h"
#include "kernel/internal.h"

static bool is_preemptible(const kernel *k, const kernel_task *task)
{
    return task && task->priority < k->config.level_count - k->config.cooperative_count &&
           !task->lock_depth;
}

static bool is_sliced(const kernel *k, const kernel_task *task)
{
    return is_preemptible(k, task) &&
           task->priority < k->config.level_count - k->config.unsliced_count;
}

static void restart_slice(kernel *k, const kernel_task *task)
{
    k->slice_is_timed = k->config.slice_ticks && is_sliced(k, task);
    k->slice_left_ticks = k->config.slice_ticks;
}

void zephyr_set_slice(kernel *k, uint32_t slice_ticks, kernel_priority highest)
{
    uint32_t before = port_mask(k);
    k->config.slice_ticks = slice_ticks;
    k->config.unsliced_count = k->config.level_count - 1 - highest;
    restart_slice(k, k->running);
    port_unmask(k, before);
}

static void pick(kernel *k, bool forced)
{
    kernel_task *running = k->running;
    if (!forced && running && running->state == TASK_READY && !is_preemptible(k, running)) {
        k->chosen = running;
        return;
    }
    k->chosen = ready_first(k);
    if (k->chosen != running)
        restart_slice(k, k->chosen);
}

void zephyr_pick(kernel *k, bool forced)
{
    uint32_t before = port_mask(k);
    pick(k, forced);
    port_unmask(k, before);
}

// A thread that has masked interrupts passes no switch point, and unmasking is none.
static bool lets_go(kernel *k, const kernel_task *task)
{
    return !task || !task->masks || task->state != TASK_READY || port_in_handler(k);
}

static void switch_point(kernel *k)
{
    if (k->chosen != k->running && lets_go(k, k->running))
        port_request_switch(k);
}

static void enqueue(kernel *k, kernel_task *task)
{
    if (task->is_suspended) {
        task->state = TASK_WAITING;
        note_sleep(k, task, SLEEP_SUSPENDED, KERNEL_FOREVER);
        return;
    }
    ready_push_back(k, task);
    pick(k, false);
}

static void dequeue(kernel *k, kernel_task *task)
{
    ready_remove(k, task);
    pick(k, true);
}

static void woke(kernel *k, kernel_task *task)
{
    (void)task;
    switch_point(k);
}

static void send_to_back(kernel *k, kernel_task *task)
{
    ready_remove(k, task);
    ready_push_back(k, task);
    pick(k, true);
}

static void yield(kernel *k, kernel_task *task)
{
    send_to_back(k, task);
    if (k->chosen == task)
        return;
    port_request_switch(k);
    if (task->masks)
        port_pause(k);
}

static kernel_task *choose(kernel *k)
{
    return k->chosen;
}

// Returns whether the thread is ready.
static bool move(kernel *k, kernel_task *task, kernel_priority priority, priority_cause cause,
                 const kernel_task *other, const kernel_semaphore *mutex)
{
    bool is_ready = task->state == TASK_READY;
    if (is_ready)
        ready_remove(k, task);
    task_note_priority(k, task, priority, cause, other, mutex);
    if (is_ready) {
        ready_push_back(k, task);
        pick(k, true);
    }
    return is_ready;
}

static void set_priority(kernel *k, kernel_task *task, kernel_priority priority)
{
    task_note_base(k, task, priority);
    bool is_locked = k->running && k->running->lock_depth;
    if (move(k, task, priority, PRIORITY_SET, k->running, NULL) && !is_locked)
        switch_point(k);
}

static bool lock_changed(kernel *k, kernel_task *task)
{
    if (task->lock_depth)
        return false;
    pick(k, false);
    switch_point(k);
    return k->chosen != task;
}

static bool slice_can_end(const kernel *k)
{
    return k->slice_is_timed && is_sliced(k, k->running) && k->running->state == TASK_READY;
}

static void tick(kernel *k)
{
    if (k->slice_left_ticks)
        k->slice_left_ticks--;
    timers_expire(k);
    if (slice_can_end(k) && k->slice_left_ticks == 0) {
        send_to_back(k, k->running);
        restart_slice(k, k->running);
    }
    switch_point(k);
}

static int64_t quiet_ticks(const kernel *k)
{
    if (k->chosen != k->running)
        return 0;
    if (!slice_can_end(k))
        return KERNEL_FOREVER;
    if (k->slice_left_ticks == 0)
        return 0;
    bool is_alone = k->top_ready == k->running->priority &&
                    !list_has_several(&ready_level(k, k->running)->tasks);
    return is_alone ? KERNEL_FOREVER : k->slice_left_ticks - 1;
}

static void skip_ticks(kernel *k, uint32_t count)
{
    if (slice_can_end(k))
        slice_spend(k->config.slice_ticks, &k->slice_left_ticks, count);
    else
        k->slice_left_ticks -= count < k->slice_left_ticks ? count : k->slice_left_ticks;
}

static void acquired(kernel *k, kernel_semaphore *mutex)
{
    (void)k;
    mutex->remembered = mutex->owner->priority;
}

static bool contended(kernel *k, kernel_semaphore *mutex, kernel_task *waiter)
{
    return mutex->owner->priority < waiter->priority &&
           move(k, mutex->owner, waiter->priority, PRIORITY_INHERIT, waiter, mutex);
}

static void gave_up(kernel *k, kernel_semaphore *mutex, kernel_task *waiter, bool moved_ready)
{
    kernel_priority due = priority_max(mutex->remembered, priority_of(wait_first(mutex)));
    if (mutex->owner && mutex->owner->priority != due)
        moved_ready |= move(k, mutex->owner, due, PRIORITY_TIMEOUT, waiter, mutex);
    if (moved_ready)
        switch_point(k);
}

static void released(kernel *k, kernel_semaphore *mutex, kernel_task *owner)
{
    if (owner->priority != mutex->remembered)
        move(k, owner, mutex->remembered, PRIORITY_RESTORE, NULL, mutex);
    if (semaphore_hand_over(k, mutex)) {
        acquired(k, mutex);
        switch_point(k);
    }
}

void zephyr_change_owner(kernel *k, kernel_semaphore *mutex, kernel_task *task)
{
    uint32_t before = port_mask(k);
    note_give(k, mutex->owner, mutex, 0, RESULT_OK);
    list_remove(&mutex->held_link);
    list_insert_before(&task->held, &mutex->held_link);
    mutex->owner = task;
    for (uint32_t depth = 1; depth <= mutex->depth; depth++)
        note_take(k, task, mutex, depth, true);
    port_unmask(k, before);
}

const kernel_behaviour zephyr_behaviour = {
    .traits = {.name = "zephyr",
               .title = "Zephyr",
               .follows = "3.7 LTS",
               .smallest_is_urgent = true,
               .extra_wait_ticks = 1,
               .has_cooperative = true,
               .waits_in_sections = true,
               .defers_masked_wake = true,
               .has_negative_priorities = true,
               .has_slice_length = true,
               .plain_mutex_nests = true,
               .mutex_is_handed_over = true,
               .semaphore_is_handed_over = true,
               .queue_is_handed_over = true,
               .flags_wake_last_first = true},
    .reset_fails_waiters = true,
    .handler_end_reschedules = true,
    .suspension = SUSPENSION_OUTLASTS_WAIT,
    .enqueue = enqueue,
    .dequeue = dequeue,
    .woke = woke,
    .reschedule = switch_point,
    .yield = yield,
    .choose = choose,
    .set_priority = set_priority,
    .lock_changed = lock_changed,
    .tick = tick,
    .quiet_ticks = quiet_ticks,
    .skip_ticks = skip_ticks,
    .acquired = acquired,
    .contended = contended,
    .gave_up = gave_up,
    .released = released,
};
