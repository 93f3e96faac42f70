#include "sim/source/scenario/run/ranks.h"

#include <stdlib.h>
#include <string.h>

// The lowest level whose priority is not below this one.
kernel_priority ranks_find(const priority_ranks *ranks, int32_t priority)
{
    size_t low = 0, high = ranks->shown.count;
    while (low < high) {
        size_t middle = (low + high) / 2;
        int32_t found = ranks->shown.items[middle];
        if (ranks->smallest_is_urgent ? found > priority : found < priority)
            low = middle + 1;
        else
            high = middle;
    }
    return (kernel_priority)low;
}

static void add(priority_ranks *ranks, int32_t priority)
{
    size_t at = (size_t)ranks_find(ranks, priority);
    if (at < ranks->shown.count && ranks->shown.items[at] == priority)
        return;
    ARRAY_PUSH(ranks->shown, priority);
    int32_t *slot = &ranks->shown.items[at];
    memmove(slot + 1, slot, (ranks->shown.count - 1 - at) * sizeof *slot);
    *slot = priority;
}

kernel_config ranks_gather(priority_ranks *ranks, const scenario *plan)
{
    ranks->shown.count = 0;
    ranks->smallest_is_urgent = plan->smallest_is_urgent;
    for (size_t index = 0; index < plan->tasks.count; index++)
        add(ranks, plan->tasks.items[index].declared.priority);
    int32_t top = ranks->shown.count ? ranks->shown.items[ranks->shown.count - 1] : 0;
    for (size_t index = 0; index < plan->semaphores.count; index++)
        if (plan->semaphores.items[index].declared.has_ceiling)
            add(ranks, plan->semaphores.items[index].declared.ceiling);
    for (size_t index = 0; index < plan->steps.count; index++)
        if (plan->steps.items[index].kind == STEP_SET_PRIORITY)
            add(ranks, (int32_t)plan->steps.items[index].amount);

    size_t count = ranks->shown.count;
    ARRAY_RESIZE(ranks->levels, count);
    ARRAY_RESIZE(ranks->level_words, KERNEL_LEVEL_WORDS(count));
    kernel_priority level_count = (kernel_priority)count;
    return (kernel_config){.traits = plan->kernel,
                           .levels = ranks->levels.items,
                           .level_words = ranks->level_words.items,
                           .level_count = level_count,
                           .cooperative_count = plan->negative_is_cooperative
                                                    ? level_count - ranks_find(ranks, -1)
                                                    : 0,
                           .top_priority = ranks_find(ranks, top),
                           .protocol = plan->protocol,
                           .slice_ticks = plan->slice_ticks};
}

void ranks_free(priority_ranks *ranks)
{
    free(ranks->shown.items);
    free(ranks->levels.items);
    free(ranks->level_words.items);
}
