#include "kernel/api/cmsis/private.h"

bool cmsis_take(SemaphoreHandle_t semaphore, uint32_t ticks, bool from_isr)
{
    if (!from_isr)
        return xSemaphoreTake(semaphore, ticks);
    BaseType_t woken = pdFALSE, result = xSemaphoreTakeFromISR(semaphore, &woken);
    portYIELD_FROM_ISR(woken);
    return result;
}

bool cmsis_give(SemaphoreHandle_t semaphore, bool from_isr)
{
    if (!from_isr)
        return xSemaphoreGive(semaphore);
    BaseType_t woken = pdFALSE, result = xSemaphoreGiveFromISR(semaphore, &woken);
    portYIELD_FROM_ISR(woken);
    return result;
}

bool cmsis_send(QueueHandle_t queue, const void *item, uint32_t ticks, bool from_isr)
{
    if (!from_isr)
        return xQueueSend(queue, item, ticks);
    BaseType_t woken = pdFALSE, result = xQueueSendFromISR(queue, item, &woken);
    portYIELD_FROM_ISR(woken);
    return result;
}

bool cmsis_receive(QueueHandle_t queue, void *item, uint32_t ticks, bool from_isr)
{
    if (!from_isr)
        return xQueueReceive(queue, item, ticks);
    BaseType_t woken = pdFALSE, result = xQueueReceiveFromISR(queue, item, &woken);
    portYIELD_FROM_ISR(woken);
    return result;
}

QueueHandle_t cmsis_named(QueueHandle_t queue, const char *name)
{
    if (queue && name)
        vQueueAddToRegistry(queue, name);
    return queue;
}

SemaphoreHandle_t cmsis_new_mutex(bool is_recursive, void *memory, const char *name)
{
    if (is_recursive)
        return cmsis_named(memory ? xSemaphoreCreateRecursiveMutexStatic(memory)
                                  : xSemaphoreCreateRecursiveMutex(),
                           name);
    return cmsis_named(memory ? xSemaphoreCreateMutexStatic(memory) : xSemaphoreCreateMutex(),
                       name);
}

QueueHandle_t cmsis_new_queue(uint32_t length, uint32_t item_size, void *items, void *memory,
                              const char *name)
{
    return cmsis_named(items && memory ? xQueueCreateStatic(length, item_size, items, memory)
                                       : xQueueCreate(length, item_size),
                       name);
}
