#include "kernel/objects/queue.h"

#include "kernel/internal.h"

// A call that may have to wait.
typedef struct {
    object_use use;
    queue_place place;
    const void *from;
    void *to;
} request;

void queue_init(kernel_queue *queue, kernel_semaphore *object, void *storage, size_t item_bytes)
{
    *queue = (kernel_queue){.object = object, .storage = storage, .item_bytes = item_bytes};
    semaphore_init(
        &queue->senders,
        &(semaphore_config){.id = object->id, .kind = object->kind, .is_fifo = object->is_fifo});
}

void *queue_item_at(const kernel_queue *queue, uint32_t index)
{
    uint32_t to_end = queue->object->limit - queue->first;
    size_t slot = index < to_end ? queue->first + index : index - to_end;
    return queue->item_bytes ? queue->storage + slot * queue->item_bytes : NULL;
}

static void copy(const kernel_queue *queue, void *to, const void *from)
{
    uint8_t *target = to;
    const uint8_t *source = from;
    for (size_t i = 0; i < queue->item_bytes; i++)
        target[i] = source[i];
}

static void put(kernel_queue *queue, const request *call)
{
    kernel_semaphore *object = queue->object;
    uint32_t index = call->place == QUEUE_FRONT ? 0 : object->count;
    if (call->place == QUEUE_FRONT)
        queue->first = (queue->first ? queue->first : object->limit) - 1;
    copy(queue, queue_item_at(queue, index), call->from);
    object->count++;
}

static bool try_send(kernel *k, kernel_queue *queue, const request *call, bool may_wait)
{
    kernel_semaphore *object = queue->object;
    bool is_full = object->count == object->limit;
    const kernel_task *receiver =
        k->behaviour->traits.queue_is_handed_over ? wait_first(object) : NULL;
    if (receiver)
        copy(queue, ((const request *)receiver->wait_data)->to, call->from);
    else if (!is_full)
        put(queue, call);
    else if (call->place == QUEUE_OVERWRITE)
        copy(queue, queue_item_at(queue, 0), call->from);
    else
        return false;
    note_use(k, object, USE_SEND, RESULT_OK, may_wait);
    if (!queue->on_item)
        object_wake_first(k, object, receiver ? WAKE_HANDED : WAKE_RETRY);
    else if (!is_full)
        queue->on_item(k, queue);
    return true;
}

static bool try_receive(kernel *k, kernel_queue *queue, const request *call, bool may_wait)
{
    kernel_semaphore *object = queue->object;
    if (object->count == 0)
        return false;
    copy(queue, call->to, queue_item_at(queue, 0));
    if (call->use == USE_PEEK) {
        note_use(k, object, USE_PEEK, RESULT_OK, may_wait);
        if (!k->behaviour->traits.queue_is_handed_over && !port_in_handler(k))
            object_wake_first(k, object, WAKE_RETRY);
        return true;
    }
    object->count--;
    queue->first = queue->first + 1 < object->limit ? queue->first + 1 : 0;
    const kernel_task *sender =
        k->behaviour->traits.queue_is_handed_over ? wait_first(&queue->senders) : NULL;
    if (sender)
        put(queue, sender->wait_data);
    note_use(k, object, USE_RECEIVE, RESULT_OK, may_wait);
    object_wake_first(k, &queue->senders, sender ? WAKE_HANDED : WAKE_RETRY);
    return true;
}

static bool try_call(kernel *k, kernel_queue *queue, const request *call, bool may_wait)
{
    return (call->use == USE_SEND ? try_send : try_receive)(k, queue, call, may_wait);
}

// A task that is woken with nothing handed over tries again, and may have to wait again.
static kernel_result perform(kernel *k, kernel_queue *queue, request *call, int64_t timeout_ticks)
{
    bool sends = call->use == USE_SEND, may_wait = timeout_ticks > 0;
    int64_t until_tick = may_wait ? timers_end_of_wait(k, timeout_ticks) : 0;
    kernel_result result = RESULT_OK;
    while (!try_call(k, queue, call, may_wait)) {
        bool waits = result == RESULT_OK && k->ticks < until_tick;
        if (waits)
            result = object_wait(k, sends ? &queue->senders : queue->object,
                                 sends ? WAIT_ROOM : WAIT_DATA, call, until_tick);
        else if (result == RESULT_OK)
            result = sends ? RESULT_FULL : RESULT_BUSY;
        bool retries = waits && k->running->must_retry;
        if (retries && queue->object->is_deleted && !k->behaviour->delete_fails_waiters)
            kernel_fault(k, FAULT_USE_AFTER_DELETE, queue->object);
        if (retries)
            continue;
        note_use(k, queue->object, call->use, result, may_wait);
        return result;
    }
    return RESULT_OK;
}

static kernel_result call_masked(kernel *k, kernel_queue *queue, request call,
                                 int64_t timeout_ticks)
{
    uint32_t before = object_enter(k, queue->object, timeout_ticks);
    kernel_result result = perform(k, queue, &call, timeout_ticks);
    port_unmask(k, before);
    return result;
}

kernel_result queue_send(kernel *k, kernel_queue *queue, const void *item, queue_place place,
                         int64_t timeout_ticks)
{
    request call = {.use = USE_SEND, .place = place, .from = item};
    return call_masked(k, queue, call, timeout_ticks);
}

kernel_result queue_receive(kernel *k, kernel_queue *queue, void *item, int64_t timeout_ticks)
{
    return call_masked(k, queue, (request){.use = USE_RECEIVE, .to = item}, timeout_ticks);
}

kernel_result queue_peek(kernel *k, kernel_queue *queue, void *item, int64_t timeout_ticks)
{
    return call_masked(k, queue, (request){.use = USE_PEEK, .to = item}, timeout_ticks);
}

void queue_reset(kernel *k, kernel_queue *queue)
{
    uint32_t before = object_enter(k, queue->object, 0);
    queue->object->count = queue->first = 0;
    note_use(k, queue->object, USE_RESET, RESULT_OK, false);
    if (k->behaviour->reset_fails_waiters) {
        object_wake_all(k, queue->object, WAKE_RESET);
        object_wake_all(k, &queue->senders, WAKE_RESET);
        k->behaviour->reschedule(k);
    } else {
        object_wake_first(k, &queue->senders, WAKE_RETRY);
    }
    port_unmask(k, before);
}

void queue_delete(kernel *k, kernel_queue *queue)
{
    uint32_t before = object_enter(k, queue->object, 0);
    bool has_waiters = wait_first(queue->object) || wait_first(&queue->senders);
    if (has_waiters && !k->behaviour->delete_fails_waiters)
        kernel_fault(k, FAULT_DELETE_WITH_WAITERS, queue->object);
    object_delete(k, queue->object);
    object_wake_all(k, &queue->senders, WAKE_DELETED);
    port_unmask(k, before);
}
