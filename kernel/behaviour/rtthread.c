// RT-Thread 5.3. A reschedule chooses at once, even in an ISR, and the chosen thread is in no
// ready list. A mutex remembers its top: the priority of its highest-priority waiter.
#include "kernel/behaviour/own_calls.h"
#include "kernel/internal.h"

enum {
    IDLE_SLICE_TICKS = 32
};

static void enqueue(kernel *k, kernel_task *task)
{
    if (task != k->chosen)
        ready_push_front(k, task);
}

static void dequeue(kernel *k, kernel_task *task)
{
    if (task != k->chosen)
        ready_remove(k, task);
}

// A thread that has yielded loses the CPU to an equal one too.
static bool keeps_cpu(const kernel *k, const kernel_task *task)
{
    return task->has_yielded ? task->priority > k->top_ready : task->priority >= k->top_ready;
}

static bool is_locked(const kernel *k)
{
    return k->handler_lock_depth || (k->chosen && k->chosen->lock_depth);
}

static void reschedule(kernel *k)
{
    if (is_locked(k)) {
        k->switch_held_back = true;
        return;
    }
    kernel_task *old = k->chosen;
    bool can_run = old && old->state == TASK_READY;
    if (can_run && keeps_cpu(k, old))
        return;
    k->chosen = ready_first(k);
    if (k->chosen)
        ready_remove(k, k->chosen);
    if (can_run && old->has_yielded)
        ready_push_back(k, old);
    else if (can_run)
        ready_push_front(k, old);
    if (old)
        old->has_yielded = false;
    port_request_switch(k);
    if (k->switch_hook && k->chosen != old)
        k->switch_hook(old, k->chosen);
}

static void woke(kernel *k, kernel_task *task)
{
    (void)task;
    reschedule(k);
}

static void yield(kernel *k, kernel_task *task)
{
    task->slice_left_ticks = task->slice_ticks;
    task->has_yielded = true;
    reschedule(k);
}

static kernel_task *choose(kernel *k)
{
    if (k->running && k->running->runs_on && k->running != k->chosen) {
        k->running->runs_on = false;
        note_exit(k, k->running);
    }
    return k->chosen;
}

// A task's key is its initial priority, to which a boost falls back. That undoes a change of the
// current priority alone, which until then counts as the base.
static void move(kernel *k, kernel_task *task, kernel_priority priority, priority_cause cause,
                 const kernel_task *other, const kernel_semaphore *mutex)
{
    if (cause != PRIORITY_SET && (priority < task->base || priority == task->key))
        task_note_base(k, task, task->key);
    if (task->state == TASK_READY)
        dequeue(k, task);
    task_note_priority(k, task, priority, cause, other, mutex);
    if (task->state == TASK_READY)
        enqueue(k, task);
}

void rtthread_overwrite_priority(kernel *k, kernel_task *task, kernel_priority priority,
                                 bool with_initial)
{
    uint32_t before = port_mask(k);
    if (with_initial)
        task->key = priority;
    task_note_base(k, task, priority);
    move(k, task, priority, PRIORITY_SET, k->running, NULL);
    port_unmask(k, before);
}

static void set_priority(kernel *k, kernel_task *task, kernel_priority priority)
{
    rtthread_overwrite_priority(k, task, priority, true);
    reschedule(k);
}

// Unlocking reschedules only if something has asked for that meanwhile.
static bool lock_changed(kernel *k, kernel_task *task)
{
    if (k->switch_held_back && !is_locked(k)) {
        k->switch_held_back = false;
        reschedule(k);
    }
    return k->chosen != task;
}

void rtthread_lock_in_handler(kernel *k, bool locks)
{
    uint32_t before = port_mask(k);
    if (locks)
        k->handler_lock_depth++;
    else if (k->handler_lock_depth)
        k->handler_lock_depth--;
    lock_changed(k, NULL);
    port_unmask(k, before);
}

static bool is_sliced(const kernel *k)
{
    return k->config.slice_ticks && k->chosen;
}

// The idle thread has a slice too. Its end finds a thread that was woken with no reschedule.
static bool spend_idle_slice(kernel *k, uint32_t count)
{
    if (k->slice_left_ticks == 0)
        k->slice_left_ticks = IDLE_SLICE_TICKS;
    return slice_spend(IDLE_SLICE_TICKS, &k->slice_left_ticks, count);
}

static void tick(kernel *k)
{
    if (is_sliced(k) && slice_spend(k->chosen->slice_ticks, &k->chosen->slice_left_ticks, 1))
        yield(k, k->chosen);
    else if (k->config.slice_ticks && !k->chosen && spend_idle_slice(k, 1) && ready_first(k))
        reschedule(k);
    if (k->config.tick_hook)
        k->config.tick_hook();
    timers_expire(k);
}

static int64_t quiet_ticks(const kernel *k)
{
    const kernel_task *task = k->chosen;
    if (!task)
        return k->config.slice_ticks && ready_first(k) ? 0 : KERNEL_FOREVER;
    bool is_unrivalled = task->state == TASK_READY && k->top_ready < task->priority;
    if (!is_sliced(k) || (is_unrivalled && !task->lock_depth))
        return KERNEL_FOREVER;
    return task->slice_left_ticks - 1;
}

static void skip_ticks(kernel *k, uint32_t count)
{
    if (!k->chosen)
        spend_idle_slice(k, count);
    else if (slice_spend(k->chosen->slice_ticks, &k->chosen->slice_left_ticks, count))
        k->chosen->has_yielded = true;
}

static kernel_priority due_priority(const kernel_task *task)
{
    kernel_priority due = task->key;
    for (const list_node *node = task->held.next; node != &task->held; node = node->next) {
        const kernel_semaphore *mutex = mutex_of_held(node);
        due = priority_max(due, priority_max(mutex->remembered, mutex->ceiling));
    }
    return due;
}

static void renew_top(kernel_semaphore *mutex)
{
    mutex->remembered = priority_of(wait_first(mutex));
}

static void pass_on(kernel *k, kernel_task *task, kernel_priority priority, priority_cause cause,
                    const kernel_task *other, const kernel_semaphore *from)
{
    move(k, task, priority, cause, other, from);
    for (kernel_semaphore *mutex; (mutex = task->queued_at) && mutex->owner; task = mutex->owner) {
        wait_requeue(k, task);
        renew_top(mutex);
        kernel_priority due = due_priority(mutex->owner);
        if (due == mutex->owner->priority)
            break;
        if (due > mutex->owner->priority)
            move(k, mutex->owner, due, PRIORITY_INHERIT, wait_first(mutex), mutex);
        else
            move(k, mutex->owner, due, cause, other, from);
    }
}

void rtthread_set_ceiling(kernel *k, kernel_semaphore *mutex, kernel_priority ceiling)
{
    uint32_t before = port_mask(k);
    mutex->ceiling = ceiling;
    kernel_task *owner = mutex->owner;
    if (owner && due_priority(owner) != owner->priority)
        pass_on(k, owner, due_priority(owner), PRIORITY_CEILING, NULL, mutex);
    port_unmask(k, before);
}

static void acquired(kernel *k, kernel_semaphore *mutex)
{
    mutex->remembered = KERNEL_NO_PRIORITY;
    if (mutex->ceiling > mutex->owner->priority)
        move(k, mutex->owner, mutex->ceiling, PRIORITY_CEILING, NULL, mutex);
}

static bool contended(kernel *k, kernel_semaphore *mutex, kernel_task *waiter)
{
    waiter->contends = mutex;
    if (waiter->priority > mutex->remembered) {
        mutex->remembered = waiter->priority;
        if (waiter->priority > mutex->owner->priority)
            pass_on(k, mutex->owner, waiter->priority, PRIORITY_INHERIT, waiter, mutex);
    }
    return false;
}

static void gave_up(kernel *k, kernel_semaphore *mutex, kernel_task *waiter, bool unused)
{
    (void)unused;
    waiter->contends = NULL;
    renew_top(mutex);
    kernel_task *owner = mutex->owner;
    if (owner && owner->priority == waiter->priority && due_priority(owner) != owner->priority)
        pass_on(k, owner, due_priority(owner), PRIORITY_TIMEOUT, waiter, mutex);
}

// The owner has lost the mutex. Returns whether it may have owed its priority to it.
static bool restore(kernel *k, const kernel_semaphore *mutex, kernel_task *owner)
{
    bool recomputes = mutex->ceiling != KERNEL_NO_PRIORITY || owner->priority == mutex->remembered;
    if (recomputes)
        move(k, owner, due_priority(owner), PRIORITY_RESTORE, NULL, mutex);
    return recomputes;
}

// Returns whether that calls for a reschedule.
static bool pass_to_waiter(kernel *k, kernel_semaphore *mutex, kernel_task *owner)
{
    bool recomputes = restore(k, mutex, owner);
    kernel_task *heir = semaphore_hand_over(k, mutex);
    if (heir)
        heir->contends = NULL;
    renew_top(mutex);
    return recomputes || heir;
}

static void released(kernel *k, kernel_semaphore *mutex, kernel_task *owner)
{
    if (pass_to_waiter(k, mutex, owner))
        reschedule(k);
}

static void deleted(kernel *k, kernel_semaphore *mutex, kernel_task *owner)
{
    if (owner && restore(k, mutex, owner))
        reschedule(k);
}

// Returns whether that calls for a reschedule.
static bool release_all(kernel *k, kernel_task *task)
{
    bool reschedules = false;
    while (!list_is_empty(&task->held)) {
        kernel_semaphore *mutex = mutex_of_held(task->held.previous);
        mutex_disown(mutex);
        note_give(k, task, mutex, 0, RESULT_OK);
        reschedules |= pass_to_waiter(k, mutex, task);
    }
    return reschedules;
}

// Only its owner can release a mutex, so a thread that another deletes keeps them all.
static void ending(kernel *k, kernel_task *task)
{
    if (task->contends && !task->contends->is_deleted)
        gave_up(k, task->contends, task, false);
    if (task == k->running && !port_in_handler(k))
        release_all(k, task);
    task->runs_on = false;
}

void rtthread_delete_running(kernel *k)
{
    uint32_t before = port_mask(k);
    kernel_task *task = k->running;
    bool is_own_call = !port_in_handler(k);
    if (!is_own_call)
        note_control(k, CONTROL_KILL, task, true);
    if (task->state == TASK_READY)
        dequeue(k, task);
    task->state = TASK_ENDED;
    task->runs_on = true;
    if (is_own_call && release_all(k, task))
        reschedule(k);
    port_unmask(k, before);
}

const kernel_behaviour rtthread_behaviour = {
    .traits = {.name = "rtthread",
               .title = "RT-Thread",
               .follows = "5.3 development, March 2026",
               .smallest_is_urgent = true,
               .has_fifo = true,
               .loses_masked_ticks = true,
               .lock_forbids_mutexes = true,
               .defers_own_suspend = true,
               .resume_ends_any_wait = true,
               .has_ceilings = true,
               .has_slice_length = true,
               .has_reset_value = true,
               .has_delete = true,
               .plain_mutex_nests = true,
               .inheritance_chains = true,
               .inheritance_recomputes = true,
               .mutex_is_handed_over = true,
               .semaphore_is_handed_over = true},
    .reset_fails_waiters = true,
    .delete_fails_waiters = true,
    .suspension = SUSPENSION_IS_A_WAIT,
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
    .skip_ticks = skip_ticks,
    .acquired = acquired,
    .contended = contended,
    .gave_up = gave_up,
    .released = released,
    .deleted = deleted,
    .ending = ending,
};
