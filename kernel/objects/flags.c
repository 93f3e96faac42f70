#include "kernel/objects/flags.h"

#include "kernel/internal.h"

static bool try_wish(kernel_semaphore *flags, flags_wish *wish)
{
    wish->seen = flags->count;
    bool is_met = flags_satisfy(flags->count, wish);
    if (is_met && wish->clears)
        flags->count &= ~wish->bits;
    return is_met;
}

static kernel_result wait_once(kernel *k, kernel_semaphore *flags, flags_wish *wish, int64_t tick)
{
    kernel_result result = object_wait(k, flags, WAIT_BITS, wish, tick);
    if (!k->running->must_retry)
        return result;
    if (try_wish(flags, wish))
        return RESULT_OK;
    return result == RESULT_OK ? RESULT_ABORTED : result; // a suspension ended it
}

kernel_result flags_wait(kernel *k, kernel_semaphore *flags, flags_wish *wish,
                         int64_t timeout_ticks)
{
    uint32_t before = object_enter(k, flags, timeout_ticks);
    kernel_result result = try_wish(flags, wish) ? RESULT_OK : RESULT_BUSY;
    if (result != RESULT_OK && timeout_ticks > 0)
        result = wait_once(k, flags, wish, timers_end_of_wait(k, timeout_ticks));
    note_use(k, flags, USE_WAIT, result, timeout_ticks > 0);
    port_unmask(k, before);
    return result;
}

// Returns the highest-priority task that it woke, or NULL.
static kernel_task *wake_satisfied(kernel *k, kernel_semaphore *flags)
{
    bool is_reversed = k->behaviour->traits.flags_wake_last_first;
    uint32_t word = flags->count;
    kernel_task *highest = NULL;
    list_node *node = is_reversed ? flags->waiters.previous : flags->waiters.next;
    while (node != &flags->waiters) {
        kernel_task *waiter = CONTAINER_OF(node, kernel_task, wait_link);
        flags_wish *wish = waiter->wait_data;
        node = is_reversed ? node->previous : node->next;
        if (!flags_satisfy(word, wish))
            continue;
        wish->seen = word;
        if (wish->clears)
            flags->count &= ~wish->bits;
        wait_wake(k, waiter, WAKE_HANDED);
        if (waiter->priority > priority_of(highest))
            highest = waiter;
    }
    return highest;
}

uint32_t flags_change(kernel *k, kernel_semaphore *flags, uint32_t to_clear, uint32_t to_set)
{
    uint32_t before = object_enter(k, flags, 0);
    uint32_t old = flags->count;
    flags->count = (old & ~to_clear) | to_set;
    note_use(k, flags, to_set || !to_clear ? USE_SET : USE_CLEAR, RESULT_OK, false);
    kernel_task *highest = wake_satisfied(k, flags);
    if (highest)
        k->behaviour->woke(k, highest);
    port_unmask(k, before);
    return old;
}

void flags_delete(kernel *k, kernel_semaphore *flags)
{
    uint32_t before = object_enter(k, flags, 0);
    flags->is_deleted = true;
    note_destroy(k, flags);
    while (wait_first(flags))
        object_wake_first(k, flags, WAKE_DELETED);
    port_unmask(k, before);
}
