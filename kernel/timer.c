// Running timers are in a heap. When there are many, those due soon go on a wheel instead: a list
// for each coming tick, and a bit for each list that is in use.
#include "kernel/internal.h"

static uint32_t slot_of(const kernel *k, int64_t tick)
{
    return (uint32_t)tick & (k->config.slot_count - 1);
}

static void wheel_add(kernel *k, kernel_timer *timer)
{
    uint32_t slot = slot_of(k, timer->node.key);
    if (!bits_has(k->config.slot_words, slot))
        list_init(&k->config.slots[slot]);
    list_insert_before(&k->config.slots[slot], &timer->slot_link);
    bits_add(k->config.slot_words, slot);
    if (k->wheel_count++ == 0 || timer->node.key < k->wheel_tick)
        k->wheel_tick = timer->node.key;
}

// The wheel is not empty, and has nothing before `tick`.
static int64_t wheel_first_tick(const kernel *k, int64_t tick)
{
    for (;;) {
        uint32_t slot = slot_of(k, tick);
        uint32_t later = k->config.slot_words[slot / 32] >> slot % 32;
        if (later)
            return tick + __builtin_ctz(later);
        tick += 32 - slot % 32;
    }
}

static void wheel_remove(kernel *k, kernel_timer *timer)
{
    bool is_last = !list_has_several(&timer->slot_link);
    list_remove(&timer->slot_link);
    timer->slot_link.next = NULL;
    if (is_last)
        bits_remove(k->config.slot_words, slot_of(k, timer->node.key));
    if (--k->wheel_count)
        k->wheel_tick = wheel_first_tick(k, k->wheel_tick);
}

void timers_add(kernel *k, kernel_timer *timer, int64_t tick)
{
    if (k->timers.count >= HEAP_MOST_IN_CHAIN && tick > k->ticks &&
        tick - k->ticks < k->config.slot_count) {
        timer->node.key = tick;
        timer->node.order = k->timers_started++;
        wheel_add(k, timer);
    } else {
        heap_insert(&k->timers, &timer->node, tick, k->timers_started++);
    }
}

void timers_remove(kernel *k, kernel_timer *timer)
{
    if (heap_holds(&timer->node))
        heap_remove(&k->timers, &timer->node);
    else if (timer->slot_link.next)
        wheel_remove(k, timer);
}

// The next to expire if it is due, or else NULL.
static kernel_timer *first_due(const kernel *k)
{
    heap_node *first = k->timers.first;
    if (k->wheel_count && k->wheel_tick <= k->ticks) {
        list_node *link = k->config.slots[slot_of(k, k->wheel_tick)].next;
        kernel_timer *timer = CONTAINER_OF(link, kernel_timer, slot_link);
        if (!first || heap_precedes(&timer->node, first))
            return timer;
    }
    return first && first->key <= k->ticks ? CONTAINER_OF(first, kernel_timer, node) : NULL;
}

void timers_expire(kernel *k)
{
    for (kernel_timer *timer; (timer = first_due(k));) {
        timers_remove(k, timer);
        if (timer->expire == wait_expire) // by name, it can be inlined
            wait_expire(k, timer);
        else
            timer->expire(k, timer);
    }
}

int64_t timers_first_tick(const kernel *k)
{
    int64_t tick = heap_first_key(&k->timers);
    return k->wheel_count && k->wheel_tick < tick ? k->wheel_tick : tick;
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
