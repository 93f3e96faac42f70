#include "sim/tools/explore/gaps.h"

#include <stdlib.h>

static bool is_in_a_cycle(const lock_order *order, const step *take)
{
    for (size_t i = 0; i < order->cycles.count; i++) {
        const lock_cycle *cycle = &order->cycles.items[i];
        for (size_t link = 0; link < cycle->count; link++)
            if (cycle->items[link].task == take->actor && cycle->items[link].wanted == take->target)
                return true;
    }
    return false;
}

// False if there were too many paths to find them all.
static bool find_cycles(const scenario *plan, lock_order *order)
{
    for (int32_t task = 0; task < (int32_t)plan->tasks.count; task++)
        outline_note_lock_order(plan, task, order);
    index_list tokens = {0};
    for (size_t i = 0; i < plan->semaphores.count; i++) {
        const declared_semaphore *lock = &plan->semaphores.items[i].declared;
        ARRAY_PUSH(tokens, semaphore_kind_is_mutex(lock->kind) ? 1 : (int32_t)lock->initial);
    }
    bool is_complete = lock_order_find_cycles(order, &tokens, plan->tasks.count);
    free(tokens.items);
    return is_complete;
}

void gaps_keep_risky(const scenario *plan, outline *outlines)
{
    lock_order order = {0};
    bool is_complete = find_cycles(plan, &order);
    for (size_t task = 0; is_complete && task < plan->tasks.count; task++) {
        outline *of = &outlines[task];
        size_t kept = 0;
        for (size_t i = 0; i < of->gap_count; i++)
            if (is_in_a_cycle(&order, &plan->steps.items[of->gaps[i].take]))
                of->gaps[kept++] = of->gaps[i];
        of->gap_count = kept;
    }
    lock_order_free(&order);
}
