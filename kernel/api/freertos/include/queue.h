/* semsim's own header for the FreeRTOS V11 API: queues and queue sets. */
#ifndef QUEUE_H
#define QUEUE_H

#include "task.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct QueueDefinition *QueueHandle_t;
typedef struct QueueDefinition *QueueSetHandle_t;
typedef struct QueueDefinition *QueueSetMemberHandle_t;

#define queueSEND_TO_BACK ((BaseType_t)0)
#define queueSEND_TO_FRONT ((BaseType_t)1)
#define queueOVERWRITE ((BaseType_t)2)

QueueHandle_t xQueueCreate(UBaseType_t uxQueueLength, UBaseType_t uxItemSize);
QueueHandle_t xQueueCreateStatic(UBaseType_t uxQueueLength, UBaseType_t uxItemSize,
                                 uint8_t *pucQueueStorage, StaticQueue_t *pxQueueBuffer);
BaseType_t xQueueGetStaticBuffers(QueueHandle_t xQueue, uint8_t **ppucQueueStorage,
                                  StaticQueue_t **ppxStaticQueue);

BaseType_t semsim_freertos_send(QueueHandle_t xQueue, const void *pvItemToQueue,
                                uint64_t xTicksToWait, BaseType_t xCopyPosition);
BaseType_t semsim_freertos_receive(QueueHandle_t xQueue, void *pvBuffer, uint64_t xTicksToWait);
BaseType_t semsim_freertos_peek(QueueHandle_t xQueue, void *pvBuffer, uint64_t xTicksToWait);

static __inline__ BaseType_t xQueueGenericSend(QueueHandle_t xQueue, const void *pvItemToQueue,
                                               TickType_t xTicksToWait, BaseType_t xCopyPosition)
{
    return semsim_freertos_send(xQueue, pvItemToQueue, xTicksToWait, xCopyPosition);
}

static __inline__ BaseType_t xQueueReceive(QueueHandle_t xQueue, void *pvBuffer,
                                           TickType_t xTicksToWait)
{
    return semsim_freertos_receive(xQueue, pvBuffer, xTicksToWait);
}

static __inline__ BaseType_t xQueuePeek(QueueHandle_t xQueue, void *pvBuffer,
                                        TickType_t xTicksToWait)
{
    return semsim_freertos_peek(xQueue, pvBuffer, xTicksToWait);
}

#define xQueueSend(queue, item, ticks) xQueueGenericSend(queue, item, ticks, queueSEND_TO_BACK)
#define xQueueSendToBack(queue, item, ticks) xQueueSend(queue, item, ticks)
#define xQueueSendToFront(queue, item, ticks)                                                      \
    xQueueGenericSend(queue, item, ticks, queueSEND_TO_FRONT)
#define xQueueOverwrite(queue, item) xQueueGenericSend(queue, item, 0, queueOVERWRITE)

BaseType_t xQueueGenericSendFromISR(QueueHandle_t xQueue, const void *pvItemToQueue,
                                    BaseType_t *pxHigherPriorityTaskWoken,
                                    BaseType_t xCopyPosition);
BaseType_t xQueueReceiveFromISR(QueueHandle_t xQueue, void *pvBuffer,
                                BaseType_t *pxHigherPriorityTaskWoken);
BaseType_t xQueuePeekFromISR(QueueHandle_t xQueue, void *pvBuffer);

#define xQueueSendFromISR(queue, item, woken)                                                      \
    xQueueGenericSendFromISR(queue, item, woken, queueSEND_TO_BACK)
#define xQueueSendToBackFromISR(queue, item, woken) xQueueSendFromISR(queue, item, woken)
#define xQueueSendToFrontFromISR(queue, item, woken)                                               \
    xQueueGenericSendFromISR(queue, item, woken, queueSEND_TO_FRONT)
#define xQueueOverwriteFromISR(queue, item, woken)                                                 \
    xQueueGenericSendFromISR(queue, item, woken, queueOVERWRITE)
#define xQueueGiveFromISR(queue, woken) xQueueSendFromISR(queue, NULL, woken)
#define xQueueSemaphoreTake(queue, ticks) xQueueReceive(queue, NULL, ticks)

UBaseType_t uxQueueMessagesWaiting(QueueHandle_t xQueue);
UBaseType_t uxQueueMessagesWaitingFromISR(QueueHandle_t xQueue);
UBaseType_t uxQueueSpacesAvailable(QueueHandle_t xQueue);
UBaseType_t uxQueueGetQueueLength(QueueHandle_t xQueue);
UBaseType_t uxQueueGetQueueItemSize(QueueHandle_t xQueue);
BaseType_t xQueueIsQueueEmptyFromISR(QueueHandle_t xQueue);
BaseType_t xQueueIsQueueFullFromISR(QueueHandle_t xQueue);
BaseType_t xQueueReset(QueueHandle_t xQueue);
void vQueueDelete(QueueHandle_t xQueue);

QueueSetHandle_t xQueueCreateSet(UBaseType_t uxEventQueueLength);
QueueSetHandle_t xQueueCreateSetStatic(UBaseType_t uxEventQueueLength, uint8_t *pucQueueStorage,
                                       StaticQueue_t *pxStaticQueue);
BaseType_t xQueueAddToSet(QueueSetMemberHandle_t xQueueOrSemaphore, QueueSetHandle_t xQueueSet);
BaseType_t xQueueRemoveFromSet(QueueSetMemberHandle_t xQueueOrSemaphore,
                               QueueSetHandle_t xQueueSet);
QueueSetMemberHandle_t xQueueSelectFromSetFromISR(QueueSetHandle_t xQueueSet);

static __inline__ QueueSetMemberHandle_t xQueueSelectFromSet(QueueSetHandle_t xQueueSet,
                                                             TickType_t xTicksToWait)
{
    QueueSetMemberHandle_t xMember = NULL;
    (void)semsim_freertos_receive(xQueueSet, (void *)&xMember, xTicksToWait);
    return xMember;
}

void vQueueAddToRegistry(QueueHandle_t xQueue, const char *pcQueueName);
void vQueueUnregisterQueue(QueueHandle_t xQueue);
const char *pcQueueGetName(QueueHandle_t xQueue);

#ifdef __cplusplus
}
#endif

#endif
