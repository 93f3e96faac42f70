/* semsim's own header for the FreeRTOS V11 API: stream buffers. */
#ifndef STREAM_BUFFER_H
#define STREAM_BUFFER_H

#include "task.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct StreamBufferDef_t *StreamBufferHandle_t;

#define sbTYPE_STREAM_BUFFER ((BaseType_t)0)
#define sbTYPE_MESSAGE_BUFFER ((BaseType_t)1)
#define sbTYPE_STREAM_BATCHING_BUFFER ((BaseType_t)2)

StreamBufferHandle_t semsim_freertos_create_stream(size_t xBufferSizeBytes,
                                                   size_t xTriggerLevelBytes,
                                                   BaseType_t xStreamBufferType);
StreamBufferHandle_t semsim_freertos_create_static_stream(
    size_t xBufferSizeBytes, size_t xTriggerLevelBytes, BaseType_t xStreamBufferType,
    uint8_t *pucStreamBufferStorageArea, StaticStreamBuffer_t *pxStaticStreamBuffer);

#define xStreamBufferCreate(size, trigger)                                                         \
    semsim_freertos_create_stream(size, trigger, sbTYPE_STREAM_BUFFER)
#define xStreamBufferCreateStatic(size, trigger, storage, buffer)                                  \
    semsim_freertos_create_static_stream(size, trigger, sbTYPE_STREAM_BUFFER, storage, buffer)
#define xStreamBatchingBufferCreate(size, trigger)                                                 \
    semsim_freertos_create_stream(size, trigger, sbTYPE_STREAM_BATCHING_BUFFER)
#define xStreamBatchingBufferCreateStatic(size, trigger, storage, buffer)                          \
    semsim_freertos_create_static_stream(size, trigger, sbTYPE_STREAM_BATCHING_BUFFER, storage,    \
                                         buffer)

BaseType_t xStreamBufferGetStaticBuffers(StreamBufferHandle_t xStreamBuffer,
                                         uint8_t **ppucStreamBufferStorageArea,
                                         StaticStreamBuffer_t **ppxStaticStreamBuffer);
void vStreamBufferDelete(StreamBufferHandle_t xStreamBuffer);

size_t semsim_freertos_write(StreamBufferHandle_t xStreamBuffer, const void *pvTxData,
                             size_t xDataLengthBytes, uint64_t xTicksToWait);
size_t semsim_freertos_read(StreamBufferHandle_t xStreamBuffer, void *pvRxData,
                            size_t xBufferLengthBytes, uint64_t xTicksToWait);
#define xStreamBufferSend(stream, data, length, ticks)                                             \
    semsim_freertos_write(stream, data, length, (TickType_t)(ticks))
#define xStreamBufferReceive(stream, data, length, ticks)                                          \
    semsim_freertos_read(stream, data, length, (TickType_t)(ticks))

size_t xStreamBufferSendFromISR(StreamBufferHandle_t xStreamBuffer, const void *pvTxData,
                                size_t xDataLengthBytes, BaseType_t *pxHigherPriorityTaskWoken);
size_t xStreamBufferReceiveFromISR(StreamBufferHandle_t xStreamBuffer, void *pvRxData,
                                   size_t xBufferLengthBytes,
                                   BaseType_t *pxHigherPriorityTaskWoken);
BaseType_t xStreamBufferSendCompletedFromISR(StreamBufferHandle_t xStreamBuffer,
                                             BaseType_t *pxHigherPriorityTaskWoken);
BaseType_t xStreamBufferReceiveCompletedFromISR(StreamBufferHandle_t xStreamBuffer,
                                                BaseType_t *pxHigherPriorityTaskWoken);

BaseType_t xStreamBufferReset(StreamBufferHandle_t xStreamBuffer);
BaseType_t xStreamBufferResetFromISR(StreamBufferHandle_t xStreamBuffer);
BaseType_t xStreamBufferSetTriggerLevel(StreamBufferHandle_t xStreamBuffer, size_t xTriggerLevel);
BaseType_t xStreamBufferIsFull(StreamBufferHandle_t xStreamBuffer);
BaseType_t xStreamBufferIsEmpty(StreamBufferHandle_t xStreamBuffer);
size_t xStreamBufferSpacesAvailable(StreamBufferHandle_t xStreamBuffer);
size_t xStreamBufferBytesAvailable(StreamBufferHandle_t xStreamBuffer);
size_t xStreamBufferNextMessageLengthBytes(StreamBufferHandle_t xStreamBuffer);
UBaseType_t uxStreamBufferGetStreamBufferNotificationIndex(StreamBufferHandle_t xStreamBuffer);
void vStreamBufferSetStreamBufferNotificationIndex(StreamBufferHandle_t xStreamBuffer,
                                                   UBaseType_t uxNotificationIndex);

#ifdef __cplusplus
}
#endif

#endif
