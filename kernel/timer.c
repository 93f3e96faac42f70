#include "kernel/internal.h"

void timers_add(kernel *k, kernel_timer *timer, int64_t tick)
{
    heap_insert(&k->timers, &timer->node, tick, k->timers_started++);
}

void kernel_timer_start(kernel *k, kernel_timer *timer, int64_t tick)
{
    uint32_t before = port_mask(k);
    if (heap_holds(&timer->node))
        heap_remove(&k->timers, &timer->node);
    timers_add(k, timer, tick);
    port_unmask(k, before);
}

void kernel_timer_stop(kernel *k, kernel_timer *timer)
{
    uint32_t before = port_mask(k);
    if (heap_holds(&timer->node))
        heap_remove(&k->timers, &timer->node);
    port_unmask(k, before);
}

void timers_expire(kernel *k)
{
    while (k->timers.first && k->timers.first->key <= k->ticks) {
        kernel_timer *timer = CONTAINER_OF(k->timers.first, kernel_timer, node);
        heap_remove(&k->timers, &timer->node);
        if (MOSTLY(timer->expire == wait_expire)) // by name, it can be inlined
            wait_expire(k, timer);
        else
            timer->expire(k, timer);
    }
}

int64_t timers_end_of_wait(const kernel *k, int64_t ticks)
{
    if (ticks == KERNEL_FOREVER)
        return ticks;
    int64_t from = k->ticks + behaviour_of(k)->traits.extra_wait_ticks;
    return ticks >= KERNEL_FOREVER - from ? KERNEL_FOREVER : from + ticks;
}

bool slice_spend(uint32_t slice_ticks, uint32_t *left_ticks, uint32_t count)
{
    if (count < *left_ticks) {
        *left_ticks -= count;
        return false;
    }
    *left_ticks = slice_ticks - (count - *left_ticks) % slice_ticks;
    return true;
}

int64_t kernel_ticks(kernel *k)
{
    uint32_t before = port_mask(k);
    int64_t ticks = k->ticks;
    port_unmask(k, before);
    return ticks;
}

void kernel_tick(kernel *k)
{
    uint32_t before = port_mask(k);
    k->ticks++;
    behaviour_of(k)->tick(k);
    port_unmask(k, before);
}

int64_t kernel_quiet_ticks(kernel *k)
{
    int64_t quiet = behaviour_of(k)->quiet_ticks(k);
    if (!k->timers.first)
        return quiet;
    int64_t until_timer = k->timers.first->key - k->ticks - 1;
    if (until_timer < 0)
        return 0;
    return until_timer < quiet ? until_timer : quiet;
}

void kernel_skip_ticks(kernel *k, uint32_t count)
{
    k->ticks += count;
    if (k->config.slice_ticks && behaviour_of(k)->skip_ticks)
        behaviour_of(k)->skip_ticks(k, count);
}
