#include "kernel/internal.h"

int64_t timers_end_of_wait(const kernel *k, int64_t ticks)
{
    if (ticks >= KERNEL_NEXT_TICK)
        return ticks == KERNEL_FOREVER ? ticks : k->ticks + 1;
    int64_t from = k->ticks + k->behaviour->traits.extra_wait_ticks;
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
    k->behaviour->tick(k);
    port_unmask(k, before);
}

int64_t kernel_quiet_ticks(kernel *k)
{
    int64_t quiet = k->behaviour->quiet_ticks(k);
    int64_t first_tick = heap_first_key(&k->timers);
    if (first_tick == KERNEL_FOREVER)
        return quiet;
    int64_t until_timer = first_tick - k->ticks - 1;
    if (until_timer < 0)
        return 0;
    return until_timer < quiet ? until_timer : quiet;
}

void kernel_skip_ticks(kernel *k, uint32_t count)
{
    k->ticks += count;
    if (k->config.slice_ticks && k->behaviour->skip_ticks)
        k->behaviour->skip_ticks(k, count);
}
