// The FreeRTOS API: stream buffers and message buffers.
#include "kernel/api/freertos/private.h"
#include "kernel/objects/stream.h"

struct StreamBufferDef_t {
    api_semaphore *inner; // first, as in a queue
    kernel_stream stream;
    UBaseType_t index; // of the notification on which its tasks wait
    bool is_static;
};

_Static_assert(sizeof(struct StreamBufferDef_t) <= sizeof(StaticStreamBuffer_t),
               "it is kept in one");

// NOLINTNEXTLINE(readability-non-const-parameter): the stream writes to the storage
static StreamBufferHandle_t create(size_t size, size_t trigger, BaseType_t type, uint8_t *storage,
                                   StaticStreamBuffer_t *buffer)
{
    freertos_enter(CALL_PLAIN, "xStreamBufferCreate");
    bool has_messages = type == sbTYPE_MESSAGE_BUFFER;
    size_t length_bytes = has_messages ? freertos_config()->message_length_bytes : 0;
    api_require(size > length_bytes && size <= INT32_MAX,
                "a buffer needs room for at least one byte of data");
    api_require(trigger <= size, "a trigger level cannot be above the buffer's size");
    if (!buffer && !(storage = pvPortMalloc(size)))
        return NULL;
    StreamBufferHandle_t made = buffer ? (StreamBufferHandle_t)buffer : board_keep(sizeof *made);
    // One byte always stays unused, and only a buffer on the heap is given an extra one.
    api_semaphore *inner =
        api_new_object(NULL, has_messages ? OBJECT_MESSAGE_BUFFER : OBJECT_STREAM_BUFFER,
                       (uint32_t)(buffer ? size - 1 : size), false, made);
    *made =
        (struct StreamBufferDef_t){.inner = inner,
                                   .stream = {.object = &inner->semaphore,
                                              .storage = storage,
                                              .length_bytes = (uint32_t)length_bytes,
                                              .trigger_bytes = trigger ? (uint32_t)trigger : 1,
                                              .is_batching = type == sbTYPE_STREAM_BATCHING_BUFFER},
                                   .is_static = buffer != NULL};
    return made;
}

StreamBufferHandle_t semsim_freertos_create_stream(size_t xBufferSizeBytes,
                                                   size_t xTriggerLevelBytes,
                                                   BaseType_t xStreamBufferType)
{
    return create(xBufferSizeBytes, xTriggerLevelBytes, xStreamBufferType, NULL, NULL);
}

StreamBufferHandle_t semsim_freertos_create_static_stream(
    size_t xBufferSizeBytes, size_t xTriggerLevelBytes, BaseType_t xStreamBufferType,
    uint8_t *pucStreamBufferStorageArea, StaticStreamBuffer_t *pxStaticStreamBuffer)
{
    api_require(pucStreamBufferStorageArea && pxStaticStreamBuffer,
                "a static stream buffer needs both of its buffers");
    return create(xBufferSizeBytes, xTriggerLevelBytes, xStreamBufferType,
                  pucStreamBufferStorageArea, pxStaticStreamBuffer);
}

static kernel_stream *find(StreamBufferHandle_t handle)
{
    api_require(handle && handle->inner,
                "a stream or message buffer must be created before it is used");
    api_require_alive(handle->inner);
    return &handle->stream;
}

static kernel_stream *query(StreamBufferHandle_t handle)
{
    board_enter(CALL_PLAIN);
    return find(handle);
}

BaseType_t xStreamBufferGetStaticBuffers(StreamBufferHandle_t xStreamBuffer,
                                         uint8_t **ppucStreamBufferStorageArea,
                                         StaticStreamBuffer_t **ppxStaticStreamBuffer)
{
    const kernel_stream *stream = query(xStreamBuffer);
    if (xStreamBuffer->is_static) {
        *ppucStreamBufferStorageArea = stream->storage;
        *ppxStaticStreamBuffer = (StaticStreamBuffer_t *)xStreamBuffer;
    }
    return xStreamBuffer->is_static;
}

void vStreamBufferDelete(StreamBufferHandle_t xStreamBuffer)
{
    kernel *k = freertos_enter(CALL_STEP, "vStreamBufferDelete");
    kernel_stream *stream = find(xStreamBuffer);
    uint32_t before = port_mask(k);
    if (stream->object->waiter_count)
        kernel_fault(k, FAULT_DELETE_WITH_WAITERS, stream->object);
    object_delete(k, stream->object);
    port_unmask(k, before);
    if (!xStreamBuffer->is_static)
        board_free(stream->storage);
}

// The caller's notification, or NULL if the caller is no task.
static kernel_notification *own_slot(StreamBufferHandle_t handle)
{
    return board_where() == CONTEXT_TASK
               ? freertos_notification(api_running()->handle, handle->index)
               : NULL;
}

static int64_t timeout_of(StreamBufferHandle_t handle, uint64_t ticks, bool would_wait,
                          const kernel_notification *waiter)
{
    if (ticks > 0 && would_wait && waiter)
        board_fault("bad_argument", handle->inner,
                    "a stream or message buffer can have only one writer and one reader that wait");
    return freertos_timeout(ticks, would_wait);
}

size_t semsim_freertos_write(StreamBufferHandle_t xStreamBuffer, const void *pvTxData,
                             size_t xDataLengthBytes, uint64_t xTicksToWait)
{
    kernel *k = freertos_enter(CALL_GIVE, "xStreamBufferSend");
    kernel_stream *stream = find(xStreamBuffer);
    api_require(pvTxData != NULL, "a send needs data");
    int64_t timeout_ticks =
        timeout_of(xStreamBuffer, xTicksToWait, stream_write_would_wait(stream, xDataLengthBytes),
                   stream->writer);
    uint32_t before = port_mask(k);
    size_t count =
        stream_write(k, stream, pvTxData, xDataLengthBytes, own_slot(xStreamBuffer), timeout_ticks);
    if (count && stream->object->count >= stream->trigger_bytes)
        freertos_yield_if_pending(k);
    port_unmask(k, before);
    return count;
}

size_t semsim_freertos_read(StreamBufferHandle_t xStreamBuffer, void *pvRxData,
                            size_t xBufferLengthBytes, uint64_t xTicksToWait)
{
    kernel *k = freertos_enter(CALL_STEP, "xStreamBufferReceive");
    kernel_stream *stream = find(xStreamBuffer);
    api_require(pvRxData != NULL, "a receive needs a buffer");
    int64_t timeout_ticks =
        timeout_of(xStreamBuffer, xTicksToWait, stream_read_would_wait(stream), stream->reader);
    uint32_t before = port_mask(k);
    size_t count = stream_read(k, stream, pvRxData, xBufferLengthBytes, own_slot(xStreamBuffer),
                               timeout_ticks);
    if (count)
        freertos_yield_if_pending(k);
    port_unmask(k, before);
    return count;
}

size_t xStreamBufferSendFromISR(StreamBufferHandle_t xStreamBuffer, const void *pvTxData,
                                size_t xDataLengthBytes, BaseType_t *pxHigherPriorityTaskWoken)
{
    kernel *k = board_enter(CALL_GIVE);
    api_require(pvTxData != NULL, "a send needs data");
    freertos_hold hold = freertos_begin_from_isr(k);
    size_t count = stream_write(k, find(xStreamBuffer), pvTxData, xDataLengthBytes, NULL, 0);
    freertos_end_from_isr(k, hold, pxHigherPriorityTaskWoken);
    return count;
}

size_t xStreamBufferReceiveFromISR(StreamBufferHandle_t xStreamBuffer, void *pvRxData,
                                   size_t xBufferLengthBytes, BaseType_t *pxHigherPriorityTaskWoken)
{
    kernel *k = board_enter(CALL_STEP);
    api_require(pvRxData != NULL, "a receive needs a buffer");
    freertos_hold hold = freertos_begin_from_isr(k);
    size_t count = stream_read(k, find(xStreamBuffer), pvRxData, xBufferLengthBytes, NULL, 0);
    freertos_end_from_isr(k, hold, pxHigherPriorityTaskWoken);
    return count;
}

static BaseType_t wake_from_isr(StreamBufferHandle_t handle, bool wakes_reader, BaseType_t *woken)
{
    kernel *k = board_enter(CALL_GIVE);
    kernel_stream *stream = find(handle);
    freertos_hold hold = freertos_begin_from_isr(k);
    bool has_woken = stream_wake(k, wakes_reader ? &stream->reader : &stream->writer);
    freertos_end_from_isr(k, hold, woken);
    return has_woken;
}

BaseType_t xStreamBufferSendCompletedFromISR(StreamBufferHandle_t xStreamBuffer,
                                             BaseType_t *pxHigherPriorityTaskWoken)
{
    return wake_from_isr(xStreamBuffer, true, pxHigherPriorityTaskWoken);
}

BaseType_t xStreamBufferReceiveCompletedFromISR(StreamBufferHandle_t xStreamBuffer,
                                                BaseType_t *pxHigherPriorityTaskWoken)
{
    return wake_from_isr(xStreamBuffer, false, pxHigherPriorityTaskWoken);
}

BaseType_t xStreamBufferReset(StreamBufferHandle_t xStreamBuffer)
{
    kernel *k = freertos_enter(CALL_STEP, "xStreamBufferReset");
    return stream_reset(k, find(xStreamBuffer));
}

BaseType_t xStreamBufferResetFromISR(StreamBufferHandle_t xStreamBuffer)
{
    kernel *k = board_enter(CALL_STEP);
    return stream_reset(k, find(xStreamBuffer));
}

BaseType_t xStreamBufferSetTriggerLevel(StreamBufferHandle_t xStreamBuffer, size_t xTriggerLevel)
{
    kernel_stream *stream = query(xStreamBuffer);
    if (xTriggerLevel > stream->object->limit)
        return pdFALSE;
    stream->trigger_bytes = xTriggerLevel ? (uint32_t)xTriggerLevel : 1;
    return pdTRUE;
}

size_t xStreamBufferBytesAvailable(StreamBufferHandle_t xStreamBuffer)
{
    return query(xStreamBuffer)->object->count;
}

size_t xStreamBufferSpacesAvailable(StreamBufferHandle_t xStreamBuffer)
{
    const kernel_semaphore *object = query(xStreamBuffer)->object;
    return object->limit - object->count;
}

BaseType_t xStreamBufferIsFull(StreamBufferHandle_t xStreamBuffer)
{
    size_t room = xStreamBufferSpacesAvailable(xStreamBuffer);
    return room <= xStreamBuffer->stream.length_bytes;
}

BaseType_t xStreamBufferIsEmpty(StreamBufferHandle_t xStreamBuffer)
{
    return xStreamBufferBytesAvailable(xStreamBuffer) == 0;
}

size_t xStreamBufferNextMessageLengthBytes(StreamBufferHandle_t xStreamBuffer)
{
    return stream_next_length(query(xStreamBuffer));
}

UBaseType_t uxStreamBufferGetStreamBufferNotificationIndex(StreamBufferHandle_t xStreamBuffer)
{
    query(xStreamBuffer);
    return xStreamBuffer->index;
}

void vStreamBufferSetStreamBufferNotificationIndex(StreamBufferHandle_t xStreamBuffer,
                                                   UBaseType_t uxNotificationIndex)
{
    const kernel_stream *stream = query(xStreamBuffer);
    api_require(!stream->reader && !stream->writer &&
                    uxNotificationIndex < freertos_config()->notification_count,
                "a buffer's notification index must exist, and cannot change while a task waits");
    xStreamBuffer->index = uxNotificationIndex;
}
