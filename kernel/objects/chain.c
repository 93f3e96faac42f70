#include "kernel/objects/chain.h"

#include "kernel/internal.h"

static chain_item **link_after(kernel_chain *chain, chain_item *previous)
{
    return previous ? &previous->next : &chain->first;
}

static void insert_after(kernel_chain *chain, chain_item *previous, chain_item *item)
{
    item->next = *link_after(chain, previous);
    *link_after(chain, previous) = item;
    if (previous == chain->last)
        chain->last = item;
    chain->object->count++;
}

static chain_item *remove_after(kernel_chain *chain, chain_item *previous)
{
    chain_item *item = *link_after(chain, previous);
    *link_after(chain, previous) = item == chain->last ? NULL : item->next;
    if (item == chain->last)
        chain->last = previous;
    chain->object->count--;
    return item;
}

bool chain_put(kernel *k, kernel_chain *chain, chain_item *previous, chain_item *item)
{
    uint32_t before = object_enter(k, chain->object, 0);
    const kernel_task *receiver = wait_first(chain->object);
    if (receiver)
        *(chain_item **)receiver->wait_data = item;
    else
        insert_after(chain, previous, item);
    note_use(k, chain->object, USE_SEND, RESULT_OK, false);
    object_wake_first(k, chain->object, WAKE_HANDED);
    port_unmask(k, before);
    return receiver != NULL;
}

chain_item *chain_get(kernel *k, kernel_chain *chain, int64_t timeout_ticks)
{
    uint32_t before = object_enter(k, chain->object, timeout_ticks);
    chain_item *item = chain->first ? remove_after(chain, NULL) : NULL;
    kernel_result result = item ? RESULT_OK : RESULT_BUSY;
    if (!item && timeout_ticks > 0)
        result = object_wait(k, chain->object, WAIT_DATA, (void *)&item,
                             timers_end_of_wait(k, timeout_ticks));
    note_use(k, chain->object, USE_RECEIVE, result, timeout_ticks > 0);
    port_unmask(k, before);
    return item;
}

bool chain_remove(kernel *k, kernel_chain *chain, const chain_item *item)
{
    uint32_t before = object_enter(k, chain->object, 0);
    chain_item *previous = NULL, *next = chain->first;
    for (; next && next != item; next = next->next)
        previous = next;
    if (next) {
        remove_after(chain, previous);
        note_use(k, chain->object, USE_RECEIVE, RESULT_OK, false);
    }
    port_unmask(k, before);
    return next != NULL;
}

void chain_cancel_wait(kernel *k, kernel_chain *chain)
{
    uint32_t before = object_enter(k, chain->object, 0);
    note_use(k, chain->object, USE_CANCEL, RESULT_OK, false);
    object_wake_first(k, chain->object, WAKE_RESUMED);
    port_unmask(k, before);
}
