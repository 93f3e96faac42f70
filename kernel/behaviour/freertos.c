// FreeRTOS V11.3.0. Equal tasks take turns round a ring, and a woken waiter competes for its token.
#include "kernel/behaviour/own_calls.h"
#include "kernel/internal.h"

static void enqueue(kernel *k, kernel_task *task)
{
    ready_insert_before(k, task, ready_level(k, task)->cursor);
}

static void dequeue(kernel *k, kernel_task *task)
{
    kernel_level *level = ready_level(k, task);
    if (level->cursor == &task->ready_link)
        level->cursor = task->ready_link.previous;
    ready_remove(k, task);
}

static void reschedule(kernel *k)
{
    port_request_switch(k);
}

// With preemption off every level is cooperative, and only idle is preempted.
static void preempt(kernel *k)
{
    if (!k->config.cooperative_count || !k->running)
        reschedule(k);
}

static void woke(kernel *k, kernel_task *task)
{
    bool is_pended = k->chosen && (task->left_a_queue || port_in_handler(k));
    task->pended_order = is_pended ? ++k->pended_count : 0;
    task->left_a_queue = false;
    if (task->priority <= priority_of(k->running))
        return;
    if (k->holds_back_switch)
        k->switch_held_back = true;
    else
        preempt(k);
}

static void yield(kernel *k, kernel_task *task)
{
    (void)task;
    reschedule(k);
}

void freertos_run_first(kernel *k, kernel_task *task)
{
    k->chosen = task;
}

// The first task, or the one that has locked the scheduler.
static kernel_task *keep_chosen(kernel *k)
{
    kernel_task *task = k->chosen;
    k->switch_held_back = task->lock_depth > 0;
    if (!task->lock_depth)
        k->chosen = NULL;
    return task;
}

static kernel_task *take_turn(kernel *k)
{
    if (k->top_ready <= 0) // idle shares the lowest priority
        k->unreaped_count = 0;
    if (k->top_ready == KERNEL_NO_PRIORITY)
        return NULL;
    kernel_level *level = &k->config.levels[k->top_ready];
    level->cursor = level->cursor->next;
    if (level->cursor == &level->tasks)
        level->cursor = level->cursor->next;
    return CONTAINER_OF(level->cursor, kernel_task, ready_link);
}

static kernel_task *choose(kernel *k)
{
    kernel_task *task = k->chosen ? keep_chosen(k) : NULL;
    if (task && task->lock_depth)
        return task;
    k->switch_held_back = false;
    if (!task)
        task = take_turn(k);
    if (!task || task->id != ID_NONE)
        return task;
    task_stop(k, task, TASK_WAITING); // a stand-in
    return take_turn(k);
}

static void move(kernel *k, kernel_task *task, kernel_priority priority, priority_cause cause,
                 const kernel_task *other, const kernel_semaphore *mutex)
{
    if (task->state == TASK_READY)
        dequeue(k, task);
    task_note_priority(k, task, priority, cause, other, mutex);
    task->key = priority;
    if (task->state == TASK_READY)
        enqueue(k, task);
}

static void set_priority(kernel *k, kernel_task *task, kernel_priority base)
{
    if (base == task->base)
        return;
    bool switches = task == k->running ? base < task->base
                                       : base > task->base && base > priority_of(k->running);
    bool keeps_boost = task->priority != task->base && task->priority >= base;
    task_note_base(k, task, base);
    move(k, task, keeps_boost ? task->priority : base, PRIORITY_SET, k->running, NULL);
    task->key = base;
    if (switches)
        preempt(k);
}

static bool tick_reschedules(const kernel *k)
{
    return k->switch_held_back || (k->config.slice_ticks && k->running &&
                                   list_has_several(&ready_level(k, k->running)->tasks));
}

static void tick(kernel *k)
{
    if (k->chosen) {
        k->ticks--;
        k->ticks_held_back++;
    }
    timers_expire(k);
    if (k->config.tick_hook)
        k->config.tick_hook();
    if (!k->chosen && tick_reschedules(k))
        preempt(k);
}

static kernel_task *find_pended(const kernel *k, uint32_t order)
{
    for (kernel_priority priority = k->top_ready; priority >= 0; priority--) {
        const list_node *ring = &k->config.levels[priority].tasks;
        for (list_node *node = ring->next; node != ring; node = node->next)
            if (CONTAINER_OF(node, kernel_task, ready_link)->pended_order == order)
                return CONTAINER_OF(node, kernel_task, ready_link);
    }
    return NULL;
}

// A task that a handler or a give woke under the lock joins its ring only now.
static void admit_pended(kernel *k)
{
    uint32_t count = k->pended_count;
    k->pended_count = 0;
    for (uint32_t order = 1; order <= count; order++) {
        kernel_task *task = find_pended(k, order);
        if (!task)
            continue;
        dequeue(k, task);
        enqueue(k, task);
        woke(k, task);
    }
}

// The clock stands while the scheduler is locked, and then catches up.
static bool lock_changed(kernel *k, kernel_task *task)
{
    k->chosen = task->lock_depth ? task : NULL;
    if (k->chosen)
        return false;
    k->holds_back_switch = true;
    admit_pended(k);
    for (; k->ticks_held_back; k->ticks_held_back--) {
        k->ticks++;
        timers_expire(k);
        k->switch_held_back = tick_reschedules(k);
    }
    k->holds_back_switch = false;
    if (k->switch_held_back)
        preempt(k);
    return k->switch_held_back && !k->config.cooperative_count;
}

static int64_t quiet_ticks(const kernel *k)
{
    return tick_reschedules(k) || k->chosen || k->config.tick_hook ? 0 : KERNEL_FOREVER;
}

static bool contended(kernel *k, kernel_semaphore *mutex, kernel_task *waiter)
{
    kernel_task *owner = mutex->owner;
    if (owner->priority < waiter->priority)
        move(k, owner, waiter->priority, PRIORITY_INHERIT, waiter, mutex);
    return owner->base < waiter->priority;
}

static void gave_up(kernel *k, kernel_semaphore *mutex, kernel_task *waiter, bool inherited)
{
    kernel_task *owner = mutex->owner;
    if (!inherited || list_has_several(&owner->held) || owner->holds_deleted_mutex)
        return;
    const kernel_task *first = wait_first(mutex);
    kernel_priority due = priority_max(owner->base, first ? first->key : KERNEL_NO_PRIORITY);
    if (due == owner->priority)
        return;
    if (owner == waiter)
        kernel_fault(k, FAULT_TIMEOUT_ON_OWN_MUTEX, mutex);
    move(k, owner, due, PRIORITY_TIMEOUT, waiter, mutex);
}

static void released(kernel *k, kernel_semaphore *mutex, kernel_task *owner)
{
    bool falls = owner->priority != owner->base && list_is_empty(&owner->held) &&
                 !owner->holds_deleted_mutex;
    if (falls)
        move(k, owner, owner->base, PRIORITY_RESTORE, NULL, mutex);
    kernel_task *waiter = wait_first(mutex);
    if (waiter) {
        wait_wake(k, waiter, WAKE_RETRY);
        woke(k, waiter);
    } else if (falls) {
        preempt(k);
    }
}

// A task's held mutexes are only counted, and a delete does not count one off.
static void deleted(kernel *k, kernel_semaphore *mutex, kernel_task *owner)
{
    (void)k;
    (void)mutex;
    if (owner)
        owner->holds_deleted_mutex = true;
}

const kernel_behaviour freertos_behaviour = {
    .traits = {.name = "freertos",
               .title = "FreeRTOS",
               .follows = "V11.3.0",
               .default_slice_ticks = 1,
               .has_delete = true,
               .has_manual_yield = true,
               .loses_masked_ticks = true,
               .defers_masked_stop = true,
               .lock_forbids_timeouts = true},
    .queues_by_key = true,
    .retries_after_timeout = true,
    .foreign_give_is_fault = true,
    .enqueue = enqueue,
    .dequeue = dequeue,
    .woke = woke,
    .reschedule = reschedule,
    .yield = yield,
    .choose = choose,
    .set_priority = set_priority,
    .lock_changed = lock_changed,
    .tick = tick,
    .quiet_ticks = quiet_ticks,
    .contended = contended,
    .gave_up = gave_up,
    .released = released,
    .deleted = deleted,
};
