// CMSIS-RTOS v2: mutexes, semaphores, message queues and timers.
#include "kernel/api/cmsis/private.h"

static osStatus_t delete_queue(void *id)
{
    osStatus_t status = cmsis_check(id);
    if (status == osOK)
        vQueueDelete(id);
    return status;
}

// FreeRTOS's mutexes always inherit, so osMutexPrioInherit changes nothing.
osMutexId_t osMutexNew(const osMutexAttr_t *attr)
{
    osMutexAttr_t asked = attr ? *attr : (osMutexAttr_t){0};
    if (cmsis_is_isr() || asked.attr_bits & osMutexRobust ||
        !cmsis_fits(asked.cb_mem, asked.cb_size, sizeof(StaticSemaphore_t)))
        return NULL;
    return cmsis_new_mutex(asked.attr_bits & osMutexRecursive, asked.cb_mem, asked.name);
}

static bool is_recursive(osMutexId_t mutex)
{
    return freertos_find_semaphore(mutex)->semaphore.kind == SEMAPHORE_RECURSIVE_MUTEX;
}

osStatus_t osMutexAcquire(osMutexId_t mutex_id, uint32_t timeout)
{
    osStatus_t status = cmsis_check(mutex_id);
    if (status != osOK)
        return status;
    return cmsis_wait_status(is_recursive(mutex_id) ? xSemaphoreTakeRecursive(mutex_id, timeout)
                                                    : xSemaphoreTake(mutex_id, timeout),
                             timeout);
}

osStatus_t osMutexRelease(osMutexId_t mutex_id)
{
    osStatus_t status = cmsis_check(mutex_id);
    if (status != osOK)
        return status;
    return cmsis_wait_status(
        is_recursive(mutex_id) ? xSemaphoreGiveRecursive(mutex_id) : xSemaphoreGive(mutex_id), 0);
}

osThreadId_t osMutexGetOwner(osMutexId_t mutex_id)
{
    return cmsis_check(mutex_id) == osOK ? xSemaphoreGetMutexHolder(mutex_id) : NULL;
}

osStatus_t osMutexDelete(osMutexId_t mutex_id)
{
    return delete_queue(mutex_id);
}

osSemaphoreId_t osSemaphoreNew(uint32_t max_count, uint32_t initial_count,
                               const osSemaphoreAttr_t *attr)
{
    osSemaphoreAttr_t asked = attr ? *attr : (osSemaphoreAttr_t){0};
    if (cmsis_is_isr() || max_count == 0 || initial_count > max_count ||
        !cmsis_fits(asked.cb_mem, asked.cb_size, sizeof(StaticSemaphore_t)))
        return NULL;
    semaphore_kind kind = max_count == 1 ? SEMAPHORE_BINARY : SEMAPHORE_COUNTING;
    return cmsis_named(freertos_create_semaphore(kind, max_count, initial_count, asked.cb_mem),
                       asked.name);
}

osStatus_t osSemaphoreAcquire(osSemaphoreId_t semaphore_id, uint32_t timeout)
{
    bool is_isr = cmsis_is_isr();
    if (!semaphore_id || (is_isr && timeout))
        return osErrorParameter;
    return cmsis_wait_status(cmsis_take(semaphore_id, timeout, is_isr), timeout);
}

osStatus_t osSemaphoreRelease(osSemaphoreId_t semaphore_id)
{
    if (!semaphore_id)
        return osErrorParameter;
    return cmsis_wait_status(cmsis_give(semaphore_id, cmsis_is_isr()), 0);
}

uint32_t osSemaphoreGetCount(osSemaphoreId_t semaphore_id)
{
    return osMessageQueueGetCount(semaphore_id);
}

osStatus_t osSemaphoreDelete(osSemaphoreId_t semaphore_id)
{
    return delete_queue(semaphore_id);
}

osMessageQueueId_t osMessageQueueNew(uint32_t msg_count, uint32_t msg_size,
                                     const osMessageQueueAttr_t *attr)
{
    osMessageQueueAttr_t asked = attr ? *attr : (osMessageQueueAttr_t){0};
    if (cmsis_is_isr() || msg_count == 0 || msg_size == 0 || !asked.cb_mem != !asked.mq_mem ||
        !cmsis_fits(asked.cb_mem, asked.cb_size, sizeof(StaticQueue_t)) ||
        !cmsis_fits(asked.mq_mem, asked.mq_size, (size_t)msg_count * msg_size))
        return NULL;
    return cmsis_new_queue(msg_count, msg_size, asked.mq_mem, asked.cb_mem, asked.name);
}

// On FreeRTOS a message has no priority.
osStatus_t osMessageQueuePut(osMessageQueueId_t mq_id, const void *msg_ptr, uint8_t msg_prio,
                             uint32_t timeout)
{
    (void)msg_prio;
    bool is_isr = cmsis_is_isr();
    if (!mq_id || !msg_ptr || (is_isr && timeout))
        return osErrorParameter;
    return cmsis_wait_status(cmsis_send(mq_id, msg_ptr, timeout, is_isr), timeout);
}

// NOLINTNEXTLINE(readability-non-const-parameter)
osStatus_t osMessageQueueGet(osMessageQueueId_t mq_id, void *msg_ptr, uint8_t *msg_prio,
                             uint32_t timeout)
{
    (void)msg_prio;
    bool is_isr = cmsis_is_isr();
    if (!mq_id || !msg_ptr || (is_isr && timeout))
        return osErrorParameter;
    return cmsis_wait_status(cmsis_receive(mq_id, msg_ptr, timeout, is_isr), timeout);
}

uint32_t osMessageQueueGetCapacity(osMessageQueueId_t mq_id)
{
    return mq_id ? (uint32_t)uxQueueGetQueueLength(mq_id) : 0;
}

uint32_t osMessageQueueGetMsgSize(osMessageQueueId_t mq_id)
{
    return mq_id ? (uint32_t)uxQueueGetQueueItemSize(mq_id) : 0;
}

uint32_t osMessageQueueGetCount(osMessageQueueId_t mq_id)
{
    if (!mq_id)
        return 0;
    return (uint32_t)(cmsis_is_isr() ? uxQueueMessagesWaitingFromISR(mq_id)
                                     : uxQueueMessagesWaiting(mq_id));
}

uint32_t osMessageQueueGetSpace(osMessageQueueId_t mq_id)
{
    return osMessageQueueGetCapacity(mq_id) - osMessageQueueGetCount(mq_id);
}

osStatus_t osMessageQueueReset(osMessageQueueId_t mq_id)
{
    osStatus_t status = cmsis_check(mq_id);
    if (status == osOK)
        xQueueReset(mq_id);
    return status;
}

osStatus_t osMessageQueueDelete(osMessageQueueId_t mq_id)
{
    return delete_queue(mq_id);
}

typedef struct {
    osTimerFunc_t function;
    void *argument;
} timer_call;

static void expire(TimerHandle_t timer)
{
    const timer_call *call = pvTimerGetTimerID(timer);
    call->function(call->argument);
}

osTimerId_t osTimerNew(osTimerFunc_t func, osTimerType_t type, void *argument,
                       const osTimerAttr_t *attr)
{
    osTimerAttr_t asked = attr ? *attr : (osTimerAttr_t){0};
    if (cmsis_is_isr() || !func || !cmsis_fits(asked.cb_mem, asked.cb_size, sizeof(StaticTimer_t)))
        return NULL;
    timer_call *call = board_keep(sizeof *call);
    *call = (timer_call){func, argument};
    return xTimerCreateStatic(asked.name, 1, type != osTimerOnce, call, expire, asked.cb_mem);
}

const char *osTimerGetName(osTimerId_t timer_id)
{
    return timer_id ? pcTimerGetName(timer_id) : NULL;
}

osStatus_t osTimerStart(osTimerId_t timer_id, uint32_t ticks)
{
    osStatus_t status = cmsis_check(ticks ? timer_id : NULL);
    return status != osOK ? status : cmsis_wait_status(xTimerChangePeriod(timer_id, ticks, 0), 0);
}

osStatus_t osTimerStop(osTimerId_t timer_id)
{
    osStatus_t status = cmsis_check(timer_id);
    if (status != osOK)
        return status;
    if (!xTimerIsTimerActive(timer_id))
        return osErrorResource;
    return xTimerStop(timer_id, 0) ? osOK : osError;
}

uint32_t osTimerIsRunning(osTimerId_t timer_id)
{
    return cmsis_check(timer_id) == osOK && xTimerIsTimerActive(timer_id);
}

osStatus_t osTimerDelete(osTimerId_t timer_id)
{
    osStatus_t status = cmsis_check(timer_id);
    return status != osOK ? status : cmsis_wait_status(xTimerDelete(timer_id, 0), 0);
}
