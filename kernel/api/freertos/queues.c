// The FreeRTOS API: queues, queue sets and the registry. A semaphore is a queue of empty items.
#include "kernel/api/freertos/private.h"

static bool is_semaphore(QueueHandle_t handle)
{
    return !semaphore_kind_is_object(freertos_find_semaphore(handle)->semaphore.kind);
}

static freertos_queue *add_items(QueueHandle_t handle, void *storage, size_t item_bytes)
{
    handle->items = board_keep(sizeof *handle->items);
    queue_init(&handle->items->queue, &handle->inner->semaphore, storage, item_bytes);
    return handle->items;
}

static freertos_queue *items_of(QueueHandle_t handle)
{
    freertos_find_semaphore(handle);
    api_require(handle != NULL, "a queue must be created before it is used");
    return handle->items ? handle->items : add_items(handle, NULL, 0);
}

static QueueHandle_t create(semaphore_kind kind, UBaseType_t length, UBaseType_t item_bytes,
                            void *storage, StaticQueue_t *buffer)
{
    freertos_enter(CALL_PLAIN, "xQueueCreate");
    size_t bytes;
    if (length == 0 || length > INT32_MAX || __builtin_mul_overflow(length, item_bytes, &bytes)) {
        api_require(!freertos_config()->asserts,
                    "a queue needs a length above 0 that fits in memory");
        return NULL;
    }
    if (!buffer && bytes && !(storage = pvPortMalloc(bytes)))
        return NULL;
    QueueHandle_t handle = buffer ? (QueueHandle_t)buffer : board_keep(sizeof *handle);
    *handle = (struct QueueDefinition){
        .inner = api_new_object(NULL, kind, (uint32_t)length, false, handle),
        .is_static = buffer != NULL};
    add_items(handle, storage, item_bytes);
    return handle;
}

QueueHandle_t xQueueCreate(UBaseType_t uxQueueLength, UBaseType_t uxItemSize)
{
    return create(OBJECT_QUEUE, uxQueueLength, uxItemSize, NULL, NULL);
}

QueueHandle_t xQueueCreateStatic(UBaseType_t uxQueueLength, UBaseType_t uxItemSize,
                                 uint8_t *pucQueueStorage, StaticQueue_t *pxQueueBuffer)
{
    api_require(pxQueueBuffer && !pucQueueStorage == !uxItemSize,
                "a static queue needs a buffer, and storage exactly if its items have a size");
    return create(OBJECT_QUEUE, uxQueueLength, uxItemSize, pucQueueStorage, pxQueueBuffer);
}

QueueSetHandle_t xQueueCreateSet(UBaseType_t uxEventQueueLength)
{
    return create(OBJECT_QUEUE_SET, uxEventQueueLength, sizeof(void *), NULL, NULL);
}

QueueSetHandle_t xQueueCreateSetStatic(UBaseType_t uxEventQueueLength, uint8_t *pucQueueStorage,
                                       StaticQueue_t *pxStaticQueue)
{
    api_require(pucQueueStorage && pxStaticQueue, "a static queue set needs both of its buffers");
    return create(OBJECT_QUEUE_SET, uxEventQueueLength, sizeof(void *), pucQueueStorage,
                  pxStaticQueue);
}

static api_semaphore *query(QueueHandle_t handle)
{
    board_enter(CALL_PLAIN);
    return freertos_find_semaphore(handle);
}

BaseType_t xQueueGetStaticBuffers(QueueHandle_t xQueue, uint8_t **ppucQueueStorage,
                                  StaticQueue_t **ppxStaticQueue)
{
    query(xQueue);
    if (!xQueue->is_static)
        return pdFALSE;
    if (ppucQueueStorage)
        *ppucQueueStorage = items_of(xQueue)->queue.storage;
    *ppxStaticQueue = (StaticQueue_t *)xQueue;
    return pdTRUE;
}

// An abort that no queue call has noticed, as of a wait for bits, ends the next before it begins.
int64_t freertos_queue_timeout(uint64_t ticks, bool would_wait)
{
    freertos_check_timeout(ticks);
    int64_t timeout_ticks = freertos_timeout(ticks, would_wait);
    kernel *k = board_kernel();
    if (timeout_ticks == 0 || !would_wait || !k->running->was_aborted)
        return timeout_ticks;
    k->running->was_aborted = false;
    freertos_yield_if_pending(k);
    return 0;
}

BaseType_t freertos_queue_result(kernel_result result)
{
    if (result == RESULT_ABORTED)
        board_kernel()->running->was_aborted = false;
    return result == RESULT_OK;
}

static bool is_full(QueueHandle_t handle)
{
    return api_count(handle->inner) == handle->inner->semaphore.limit;
}

// Unlike xSemaphoreGive, a send can wait for the count to fall below its limit.
static BaseType_t give_when_room(kernel *k, QueueHandle_t handle, uint64_t ticks)
{
    int64_t timeout_ticks = freertos_queue_timeout(ticks, is_full(handle));
    uint32_t before = port_mask(k);
    int64_t until_tick =
        timeout_ticks < KERNEL_FOREVER - k->ticks ? k->ticks + timeout_ticks : KERNEL_FOREVER;
    kernel_result result = RESULT_OK;
    while (is_full(handle) && result == RESULT_OK && k->ticks < until_tick)
        result = object_wait(k, &items_of(handle)->queue.senders, WAIT_ROOM, NULL, until_tick);
    port_unmask(k, before);
    freertos_queue_result(result);
    return freertos_give(handle);
}

static BaseType_t send_item(kernel *k, QueueHandle_t handle, const void *item, uint64_t ticks,
                            BaseType_t position)
{
    if (is_semaphore(handle))
        return give_when_room(k, handle, ticks);
    kernel_queue *queue = &handle->items->queue;
    api_require(item || !queue->item_bytes, "a send needs an item");
    api_require(position != queueOVERWRITE || queue->object->limit == 1,
                "only a queue of length 1 can be overwritten");
    queue_place place = position == queueOVERWRITE      ? QUEUE_OVERWRITE
                        : position == queueSEND_TO_BACK ? QUEUE_BACK
                                                        : QUEUE_FRONT;
    int64_t timeout_ticks =
        freertos_queue_timeout(ticks, place != QUEUE_OVERWRITE && is_full(handle));
    return freertos_queue_result(queue_send(k, queue, item, place, timeout_ticks));
}

BaseType_t semsim_freertos_send(QueueHandle_t xQueue, const void *pvItemToQueue,
                                uint64_t xTicksToWait, BaseType_t xCopyPosition)
{
    kernel *k = freertos_enter(CALL_GIVE, "xQueueSend");
    return send_item(k, xQueue, pvItemToQueue, xTicksToWait, xCopyPosition);
}

BaseType_t xQueueGenericSendFromISR(QueueHandle_t xQueue, const void *pvItemToQueue,
                                    BaseType_t *pxHigherPriorityTaskWoken, BaseType_t xCopyPosition)
{
    kernel *k = board_enter(CALL_GIVE);
    freertos_hold hold = freertos_begin_from_isr(k);
    BaseType_t result = send_item(k, xQueue, pvItemToQueue, 0, xCopyPosition);
    freertos_end_from_isr(k, hold, pxHigherPriorityTaskWoken);
    return result;
}

static BaseType_t read_item(kernel *k, QueueHandle_t handle, void *item, uint64_t ticks, bool peeks)
{
    if (is_semaphore(handle) && !peeks)
        return freertos_take(handle, ticks);
    kernel_queue *queue = &items_of(handle)->queue;
    api_require(item || !queue->item_bytes, "a receive needs a buffer for the item");
    int64_t timeout_ticks = freertos_queue_timeout(ticks, queue->object->count == 0);
    return freertos_queue_result(
        (peeks ? queue_peek : queue_receive)(k, queue, item, timeout_ticks));
}

BaseType_t semsim_freertos_receive(QueueHandle_t xQueue, void *pvBuffer, uint64_t xTicksToWait)
{
    kernel *k = freertos_enter(CALL_STEP, "xQueueReceive");
    return read_item(k, xQueue, pvBuffer, xTicksToWait, false);
}

BaseType_t semsim_freertos_peek(QueueHandle_t xQueue, void *pvBuffer, uint64_t xTicksToWait)
{
    return read_item(freertos_enter(CALL_STEP, "xQueuePeek"), xQueue, pvBuffer, xTicksToWait, true);
}

BaseType_t xQueueReceiveFromISR(QueueHandle_t xQueue, void *pvBuffer,
                                BaseType_t *pxHigherPriorityTaskWoken)
{
    kernel *k = board_enter(CALL_STEP);
    freertos_hold hold = freertos_begin_from_isr(k);
    BaseType_t result = read_item(k, xQueue, pvBuffer, 0, false);
    freertos_end_from_isr(k, hold, pxHigherPriorityTaskWoken);
    return result;
}

BaseType_t xQueuePeekFromISR(QueueHandle_t xQueue, void *pvBuffer)
{
    kernel *k = board_enter(CALL_STEP);
    api_require(items_of(xQueue)->queue.item_bytes > 0, "an ISR cannot peek at a semaphore");
    return read_item(k, xQueue, pvBuffer, 0, true);
}

UBaseType_t uxQueueMessagesWaiting(QueueHandle_t xQueue)
{
    return api_count(query(xQueue));
}

UBaseType_t uxQueueMessagesWaitingFromISR(QueueHandle_t xQueue)
{
    return uxQueueMessagesWaiting(xQueue);
}

UBaseType_t uxQueueSpacesAvailable(QueueHandle_t xQueue)
{
    const api_semaphore *found = query(xQueue);
    return found->semaphore.limit - api_count(found);
}

UBaseType_t uxQueueGetQueueLength(QueueHandle_t xQueue)
{
    return query(xQueue)->semaphore.limit;
}

UBaseType_t uxQueueGetQueueItemSize(QueueHandle_t xQueue)
{
    query(xQueue);
    return items_of(xQueue)->queue.item_bytes;
}

BaseType_t xQueueIsQueueEmptyFromISR(QueueHandle_t xQueue)
{
    return uxQueueMessagesWaiting(xQueue) == 0;
}

BaseType_t xQueueIsQueueFullFromISR(QueueHandle_t xQueue)
{
    return uxQueueSpacesAvailable(xQueue) == 0;
}

BaseType_t xQueueReset(QueueHandle_t xQueue)
{
    kernel *k = freertos_enter(CALL_STEP, "xQueueReset");
    if (is_semaphore(xQueue))
        freertos_reset(xQueue);
    else
        queue_reset(k, &xQueue->items->queue);
    return pdPASS;
}

void vQueueDelete(QueueHandle_t xQueue)
{
    kernel *k = freertos_enter(CALL_STEP, "vQueueDelete");
    if (is_semaphore(xQueue)) {
        api_delete(xQueue->inner);
    } else {
        queue_delete(k, &xQueue->items->queue);
        if (!xQueue->is_static)
            board_free(xQueue->items->queue.storage);
    }
    xQueue->name = NULL;
}

void freertos_post_to_set(kernel *k, kernel_queue *member)
{
    QueueSetHandle_t set = CONTAINER_OF(member, freertos_queue, queue)->set;
    void *handle = CONTAINER_OF(member->object, api_semaphore, semaphore)->handle;
    if (queue_send(k, &set->items->queue, (void *)&handle, QUEUE_BACK, 0) != RESULT_OK &&
        freertos_config()->asserts)
        board_fault("bad_argument", set->inner,
                    "a queue set needs room for every item that its members hold");
}

// Only an empty member can join or leave.
static BaseType_t change_set(QueueSetMemberHandle_t member, QueueSetHandle_t from,
                             QueueSetHandle_t to)
{
    freertos_enter(CALL_TIMED, "xQueueAddToSet or xQueueRemoveFromSet");
    api_require(items_of(from ? from : to)->queue.item_bytes == sizeof(void *),
                "a queue set must be made by xQueueCreateSet");
    freertos_queue *items = items_of(member);
    if (items->set != from || api_count(member->inner) > 0)
        return pdFAIL;
    items->set = to;
    items->queue.on_item = to ? freertos_post_to_set : NULL;
    return pdPASS;
}

BaseType_t xQueueAddToSet(QueueSetMemberHandle_t xQueueOrSemaphore, QueueSetHandle_t xQueueSet)
{
    return change_set(xQueueOrSemaphore, NULL, xQueueSet);
}

BaseType_t xQueueRemoveFromSet(QueueSetMemberHandle_t xQueueOrSemaphore, QueueSetHandle_t xQueueSet)
{
    return change_set(xQueueOrSemaphore, xQueueSet, NULL);
}

QueueSetMemberHandle_t xQueueSelectFromSetFromISR(QueueSetHandle_t xQueueSet)
{
    QueueSetMemberHandle_t member = NULL;
    xQueueReceiveFromISR(xQueueSet, (void *)&member, NULL);
    return member;
}

void vQueueAddToRegistry(QueueHandle_t xQueue, const char *pcQueueName)
{
    api_semaphore *found = query(xQueue);
    if (pcQueueName) {
        xQueue->name = pcQueueName;
        board_name_semaphore(found, pcQueueName);
    }
}

void vQueueUnregisterQueue(QueueHandle_t xQueue)
{
    query(xQueue);
    xQueue->name = NULL;
}

const char *pcQueueGetName(QueueHandle_t xQueue)
{
    board_enter(CALL_PLAIN);
    api_require(xQueue != NULL, "pcQueueGetName needs a handle");
    return xQueue->name;
}
