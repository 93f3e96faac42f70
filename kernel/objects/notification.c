#include "kernel/objects/notification.h"

#include "kernel/internal.h"

kernel_result notification_block(kernel *k, kernel_notification *slot, kernel_semaphore *object,
                                 wait_purpose purpose, int64_t until_tick)
{
    slot->state = NOTIFICATION_AWAITED;
    kernel_result result = object_wait(k, object, purpose, NULL, until_tick);
    return result == RESULT_OK ? RESULT_ABORTED : result; // what it means if it finds nothing
}

// A task whose wait has timed out, but which has yet to run, is made ready a second time.
void notification_raise(kernel *k, kernel_notification *slot)
{
    kernel_task *task = slot->task;
    bool is_awaited = slot->state == NOTIFICATION_AWAITED && task->state != TASK_ENDED;
    slot->state = NOTIFICATION_PENDING;
    if (!is_awaited)
        return;
    if (task->state == TASK_READY) {
        k->behaviour->dequeue(k, task);
        k->behaviour->enqueue(k, task);
    } else {
        wait_wake(k, task, WAKE_HANDED);
    }
    k->behaviour->woke(k, task);
}

bool notification_send(kernel *k, kernel_notification *slot, notify_action action, uint32_t value)
{
    uint32_t before = object_enter(k, slot->object, 0);
    uint32_t *word = &slot->object->count;
    bool is_refused = action == NOTIFY_OFFER && slot->state == NOTIFICATION_PENDING;
    if (action == NOTIFY_SET_BITS)
        *word |= value;
    else if (action == NOTIFY_INCREMENT)
        *word += 1;
    else if (action != NOTIFY_ONLY && !is_refused)
        *word = value;
    note_use(k, slot->object, USE_SIGNAL, is_refused ? RESULT_FULL : RESULT_OK, false);
    notification_raise(k, slot);
    port_unmask(k, before);
    return !is_refused;
}

static kernel_result wait_unless(kernel *k, kernel_notification *slot, bool has_come,
                                 int64_t timeout_ticks)
{
    if (has_come || timeout_ticks <= 0)
        return RESULT_BUSY;
    return notification_block(k, slot, slot->object, WAIT_SIGNAL,
                              timers_end_of_wait(k, timeout_ticks));
}

uint32_t notification_take(kernel *k, kernel_notification *slot, bool clears, int64_t timeout_ticks)
{
    uint32_t before = object_enter(k, slot->object, timeout_ticks);
    kernel_result failure = wait_unless(k, slot, slot->object->count != 0, timeout_ticks);
    uint32_t word = slot->object->count;
    slot->object->count = clears || word == 0 ? 0 : word - 1;
    slot->state = NOTIFICATION_NONE;
    note_use(k, slot->object, USE_RECEIVE, word ? RESULT_OK : failure, timeout_ticks > 0);
    port_unmask(k, before);
    return word;
}

bool notification_wait(kernel *k, kernel_notification *slot, uint32_t on_entry, uint32_t on_exit,
                       uint32_t *word, int64_t timeout_ticks)
{
    uint32_t before = object_enter(k, slot->object, timeout_ticks);
    bool has_come = slot->state == NOTIFICATION_PENDING;
    if (!has_come && timeout_ticks > 0)
        slot->object->count &= ~on_entry;
    kernel_result failure = wait_unless(k, slot, has_come, timeout_ticks);
    has_come = slot->state == NOTIFICATION_PENDING;
    *word = slot->object->count;
    if (has_come)
        slot->object->count &= ~on_exit;
    slot->state = NOTIFICATION_NONE;
    note_use(k, slot->object, USE_RECEIVE, has_come ? RESULT_OK : failure, timeout_ticks > 0);
    port_unmask(k, before);
    return has_come;
}

uint32_t notification_clear(kernel *k, kernel_notification *slot, uint32_t bits)
{
    uint32_t before = object_enter(k, slot->object, 0);
    uint32_t word = slot->object->count;
    slot->object->count &= ~bits;
    note_use(k, slot->object, USE_CLEAR, RESULT_OK, false);
    port_unmask(k, before);
    return word;
}
