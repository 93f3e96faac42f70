/* semsim's own header for the FreeRTOS V11 API: semaphores and mutexes. */
#ifndef SEMAPHORE_H
#define SEMAPHORE_H

#include "queue.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef QueueHandle_t SemaphoreHandle_t;

SemaphoreHandle_t xSemaphoreCreateBinary(void);
SemaphoreHandle_t xSemaphoreCreateCounting(UBaseType_t uxMaxCount, UBaseType_t uxInitialCount);
SemaphoreHandle_t xSemaphoreCreateMutex(void);
SemaphoreHandle_t xSemaphoreCreateRecursiveMutex(void);

SemaphoreHandle_t xSemaphoreCreateBinaryStatic(StaticSemaphore_t *pxSemaphoreBuffer);
SemaphoreHandle_t xSemaphoreCreateCountingStatic(UBaseType_t uxMaxCount, UBaseType_t uxInitialCount,
                                                 StaticSemaphore_t *pxSemaphoreBuffer);
SemaphoreHandle_t xSemaphoreCreateMutexStatic(StaticSemaphore_t *pxMutexBuffer);
SemaphoreHandle_t xSemaphoreCreateRecursiveMutexStatic(StaticSemaphore_t *pxMutexBuffer);
BaseType_t xSemaphoreGetStaticBuffer(SemaphoreHandle_t xSemaphore,
                                     StaticSemaphore_t **ppxSemaphoreBuffer);

/* Unlike xSemaphoreCreateBinary, it makes one that has been given. */
SemaphoreHandle_t semsim_freertos_create_given(void);
#define vSemaphoreCreateBinary(xSemaphore)                                                         \
    do {                                                                                           \
        (xSemaphore) = semsim_freertos_create_given();                                             \
    } while (0)

BaseType_t xSemaphoreGive(SemaphoreHandle_t xSemaphore);
BaseType_t xSemaphoreGiveRecursive(SemaphoreHandle_t xMutex);
BaseType_t xSemaphoreGiveFromISR(SemaphoreHandle_t xSemaphore,
                                 BaseType_t *pxHigherPriorityTaskWoken);
BaseType_t xSemaphoreTakeFromISR(SemaphoreHandle_t xSemaphore,
                                 BaseType_t *pxHigherPriorityTaskWoken);

TaskHandle_t xSemaphoreGetMutexHolder(SemaphoreHandle_t xMutex);
#define xSemaphoreGetMutexHolderFromISR(xMutex) xSemaphoreGetMutexHolder(xMutex)
#define uxSemaphoreGetCount(xSemaphore) uxQueueMessagesWaiting(xSemaphore)
#define uxSemaphoreGetCountFromISR(xSemaphore) uxQueueMessagesWaitingFromISR(xSemaphore)
#define vSemaphoreDelete(xSemaphore) vQueueDelete(xSemaphore)

BaseType_t semsim_freertos_take(SemaphoreHandle_t xSemaphore, uint64_t xBlockTime);
BaseType_t semsim_freertos_take_recursive(SemaphoreHandle_t xMutex, uint64_t xBlockTime);

static __inline__ BaseType_t xSemaphoreTake(SemaphoreHandle_t xSemaphore, TickType_t xBlockTime)
{
    return semsim_freertos_take(xSemaphore, xBlockTime);
}

static __inline__ BaseType_t xSemaphoreTakeRecursive(SemaphoreHandle_t xMutex,
                                                     TickType_t xBlockTime)
{
    return semsim_freertos_take_recursive(xMutex, xBlockTime);
}

#ifdef __cplusplus
}
#endif

#endif
