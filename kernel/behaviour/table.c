#include "kernel/behaviour.h"

const kernel_traits *kernel_traits_at(size_t index)
{
    static const kernel_behaviour *const behaviours[KERNEL_COUNT] = {
        &textbook_behaviour,
        &freertos_behaviour,
        &zephyr_behaviour,
        &rtthread_behaviour,
    };
    return index < KERNEL_COUNT ? &behaviours[index]->traits : NULL;
}
