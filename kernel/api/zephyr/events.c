// The Zephyr API: events and condition variables.
#include "kernel/api/zephyr/private.h"

#include "kernel/objects/condition.h"
#include "kernel/objects/flags.h"

static kernel_semaphore *find_event(struct k_event *event)
{
    zephyr_require_initialised(event, "an event");
    return zephyr_plain_object(&event->semsim_object, OBJECT_FLAGS);
}

void k_event_init(struct k_event *event)
{
    *event = (struct k_event){zephyr_renew(event, SEMSIM_ZEPHYR_OTHER), 0};
}

uint32_t k_event_set_masked(struct k_event *event, uint32_t events, uint32_t events_mask)
{
    kernel *k = board_enter(CALL_GIVE);
    kernel_semaphore *flags = find_event(event);
    uint32_t before = port_mask(k);
    uint32_t old = flags_change(k, flags, events_mask & ~events, events_mask & events);
    kernel_reschedule(k);
    port_unmask(k, before);
    return old & events_mask;
}

uint32_t k_event_post(struct k_event *event, uint32_t events)
{
    return k_event_set_masked(event, events, events);
}

uint32_t k_event_set(struct k_event *event, uint32_t events)
{
    return k_event_set_masked(event, events, UINT32_MAX);
}

uint32_t k_event_clear(struct k_event *event, uint32_t events)
{
    return k_event_set_masked(event, 0, events);
}

static uint32_t wait_for(struct k_event *event, flags_wish wish, bool resets, k_timeout_t timeout)
{
    kernel *k = board_enter(CALL_STEP);
    kernel_semaphore *flags = find_event(event);
    if (wish.bits == 0)
        return 0;
    uint32_t before = port_mask(k);
    if (resets)
        flags_change(k, flags, UINT32_MAX, 0);
    kernel_result result = flags_wait(k, flags, &wish, zephyr_wait_ticks(timeout));
    port_unmask(k, before);
    return result == RESULT_OK ? wish.seen & wish.bits : 0;
}

uint32_t k_event_wait(struct k_event *event, uint32_t events, bool reset, k_timeout_t timeout)
{
    return wait_for(event, (flags_wish){.bits = events}, reset, timeout);
}

uint32_t k_event_wait_all(struct k_event *event, uint32_t events, bool reset, k_timeout_t timeout)
{
    return wait_for(event, (flags_wish){.bits = events, .wants_all = true}, reset, timeout);
}

uint32_t k_event_test(struct k_event *event, uint32_t events_mask)
{
    board_enter(CALL_TIMED);
    return find_event(event)->count & events_mask;
}

static kernel_semaphore *find_condvar(struct k_condvar *condvar)
{
    zephyr_require_initialised(condvar, "a condition variable");
    return zephyr_plain_object(&condvar->semsim_object, OBJECT_CONDITION);
}

int k_condvar_init(struct k_condvar *condvar)
{
    *condvar = (struct k_condvar){zephyr_renew(condvar, SEMSIM_ZEPHYR_OTHER)};
    return 0;
}

int k_condvar_signal(struct k_condvar *condvar)
{
    kernel *k = board_enter(CALL_GIVE);
    condition_signal(k, find_condvar(condvar));
    return 0;
}

int k_condvar_broadcast(struct k_condvar *condvar)
{
    kernel *k = board_enter(CALL_GIVE);
    return condition_broadcast(k, find_condvar(condvar));
}

// It unlocks one level of the mutex, and even K_NO_WAIT waits for the next tick.
int k_condvar_wait(struct k_condvar *condvar, struct k_mutex *mutex, k_timeout_t timeout)
{
    kernel *k = board_enter(CALL_STEP);
    kernel_semaphore *condition = find_condvar(condvar);
    api_semaphore *lock = zephyr_find_semaphore(mutex);
    uint32_t before = port_mask(k);
    api_give(lock);
    kernel_result result = condition_wait(k, condition, zephyr_end_of(timeout));
    port_unmask(k, before);
    api_take(lock, KERNEL_FOREVER);
    return zephyr_error_of(result);
}
