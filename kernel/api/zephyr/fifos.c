// The Zephyr API: k_queue, on which FIFOs and LIFOs stand.
#include "kernel/api/zephyr/private.h"

#include "kernel/objects/chain.h"

// Stands in a chain for data that has no first word to lend.
typedef struct wrapper {
    chain_item item;
    void *data;
    struct wrapper *older;
} wrapper;

typedef struct {
    kernel_chain chain;
    wrapper *wrappers;
} queue_record;

static queue_record *find(struct k_queue *queue)
{
    zephyr_require_initialised(queue, "a FIFO, a LIFO or a queue");
    zephyr_object *outer = &queue->semsim_object;
    if (!outer->inner) {
        queue_record *record = board_keep(sizeof *record);
        record->chain.object =
            zephyr_new_object(outer, queue->semsim_is_lifo ? OBJECT_LIFO : OBJECT_FIFO, INT32_MAX);
        outer->inner = record;
    }
    return outer->inner;
}

kernel_semaphore *zephyr_object_of_queue(struct k_queue *queue)
{
    return find(queue)->chain.object;
}

void k_queue_init(struct k_queue *queue)
{
    *queue = (struct k_queue){zephyr_renew(queue, SEMSIM_ZEPHYR_OTHER), false};
}

void k_lifo_init(struct k_lifo *lifo)
{
    k_queue_init(&lifo->_queue);
    lifo->_queue.semsim_is_lifo = true;
}

typedef enum {
    AT_FRONT,
    AT_BACK,
    AFTER_ITEM
} position;

// Masked.
static void put_one(kernel *k, kernel_chain *chain, chain_item *previous, void *data)
{
    api_require(data != NULL, "NULL cannot be put into a FIFO, a LIFO or a queue");
    api_require(data != chain->last, "an item cannot be put again while it is still in the queue");
    if (!chain_put(k, chain, previous, data))
        zephyr_tell_poller(chain->object, K_POLL_STATE_DATA_AVAILABLE);
}

static void put(struct k_queue *queue, position where, void *previous, void *data)
{
    kernel *k = board_enter(CALL_GIVE);
    kernel_chain *chain = &find(queue)->chain;
    uint32_t before = port_mask(k);
    put_one(k, chain, where == AT_BACK ? chain->last : previous, data);
    kernel_reschedule(k);
    port_unmask(k, before);
}

void k_queue_append(struct k_queue *queue, void *data)
{
    put(queue, AT_BACK, NULL, data);
}

void k_queue_prepend(struct k_queue *queue, void *data)
{
    put(queue, AT_FRONT, NULL, data);
}

void k_queue_insert(struct k_queue *queue, void *prev, void *data)
{
    put(queue, AFTER_ITEM, prev, data);
}

static int32_t put_wrapped(struct k_queue *queue, position where, void *data)
{
    queue_record *record = find(queue);
    wrapper *made = board_allocate(sizeof *made);
    if (!made)
        return -ENOMEM;
    *made = (wrapper){.data = data, .older = record->wrappers};
    record->wrappers = made;
    put(queue, where, NULL, made);
    return 0;
}

int32_t k_queue_alloc_append(struct k_queue *queue, void *data)
{
    return put_wrapped(queue, AT_BACK, data);
}

int32_t k_queue_alloc_prepend(struct k_queue *queue, void *data)
{
    return put_wrapped(queue, AT_FRONT, data);
}

int k_queue_append_list(struct k_queue *queue, void *head, void *tail)
{
    kernel *k = board_enter(CALL_GIVE);
    kernel_chain *chain = &find(queue)->chain;
    if (!head || !tail)
        return -EINVAL;
    uint32_t before = port_mask(k);
    for (chain_item *item = head, *next; item; item = next) {
        next = item == tail ? NULL : item->next;
        put_one(k, chain, chain->last, item);
    }
    kernel_reschedule(k);
    port_unmask(k, before);
    return 0;
}

int k_queue_merge_slist(struct k_queue *queue, sys_slist_t *list)
{
    sys_slist_t taken = *list;
    sys_slist_init(list);
    return k_queue_append_list(queue, taken.head, taken.tail);
}

static void *unwrap(queue_record *record, chain_item *item, bool frees)
{
    wrapper **link = &record->wrappers;
    while (*link && &(*link)->item != item)
        link = &(*link)->older;
    wrapper *found = *link;
    if (!found)
        return item;
    void *data = found->data;
    if (frees) {
        *link = found->older;
        board_free(found);
    }
    return data;
}

void *k_queue_get(struct k_queue *queue, k_timeout_t timeout)
{
    kernel *k = board_enter(CALL_STEP);
    queue_record *record = find(queue);
    return unwrap(record, chain_get(k, &record->chain, zephyr_wait_ticks(timeout)), true);
}

void *k_queue_peek_head(struct k_queue *queue)
{
    board_enter(CALL_TIMED);
    return unwrap(find(queue), find(queue)->chain.first, false);
}

void *k_queue_peek_tail(struct k_queue *queue)
{
    board_enter(CALL_TIMED);
    return unwrap(find(queue), find(queue)->chain.last, false);
}

int k_queue_is_empty(struct k_queue *queue)
{
    board_enter(CALL_TIMED);
    return find(queue)->chain.first == NULL;
}

bool k_queue_remove(struct k_queue *queue, void *data)
{
    kernel *k = board_enter(CALL_STEP);
    return chain_remove(k, &find(queue)->chain, data);
}

bool k_queue_unique_append(struct k_queue *queue, void *data)
{
    for (const chain_item *item = find(queue)->chain.first; item; item = item->next)
        if (item == data)
            return false;
    k_queue_append(queue, data);
    return true;
}

void k_queue_cancel_wait(struct k_queue *queue)
{
    kernel *k = board_enter(CALL_STEP);
    kernel_chain *chain = &find(queue)->chain;
    uint32_t before = port_mask(k);
    chain_cancel_wait(k, chain);
    zephyr_tell_poller(chain->object, K_POLL_STATE_CANCELLED);
    kernel_reschedule(k);
    port_unmask(k, before);
}
