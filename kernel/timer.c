// Running timers are in a heap, ordered by their tick and then by when they were started.
#include "kernel/internal.h"

void timers_add(kernel *k, kernel_timer *timer, int64_t tick)
{
    heap_insert(&k->timers, &timer->node, tick, k->timers_started++);
}

void timers_remove(kernel *k, kernel_timer *timer)
{
    if (kernel_timer_is_running(timer))
        heap_remove(&k->timers, &timer->node);
}

void timers_expire(kernel *k)
{
    while (heap_first_key(&k->timers) <= k->ticks) {
        kernel_timer *timer = CONTAINER_OF(k->timers.first, kernel_timer, node);
        heap_remove(&k->timers, &timer->node);
        timer->expire(k, timer);
    }
}

void kernel_timer_start(kernel *k, kernel_timer *timer, int64_t tick)
{
    uint32_t before = port_mask(k);
    timers_remove(k, timer);
    timers_add(k, timer, tick);
    port_unmask(k, before);
}

void kernel_timer_stop(kernel *k, kernel_timer *timer)
{
    uint32_t before = port_mask(k);
    timers_remove(k, timer);
    port_unmask(k, before);
}
