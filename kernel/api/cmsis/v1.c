// CMSIS-RTOS v1, with the habits of ST's wrapper. Its times are in milliseconds.
#include "kernel/api/cmsis/private.h"

#define OK semsim_v1_osOK

enum {
    V2_STEP = 8 // between the named priorities of v2
};

static osStatus status_of(bool has_succeeded)
{
    return has_succeeded ? OK : osErrorOS;
}

static uint32_t at_least_a_tick(uint32_t ms)
{
    uint32_t tick_ms = 1000 / osKernelGetTickFreq();
    api_require(tick_ms > 0, "CMSIS-RTOS v1 needs a tick rate of at most 1000 Hz");
    if (ms == osWaitForever)
        return portMAX_DELAY;
    return ms < tick_ms ? 1 : ms / tick_ms;
}

static uint32_t timeout_of(uint32_t ms)
{
    return ms ? at_least_a_tick(ms) : 0;
}

// A file of a v2 program that has used none of v2's own names comes here too: see cmsis_os.h. So
// delays and priorities follow the program's version.
static UBaseType_t to_freertos(osPriority priority)
{
    if (priority == semsim_v1_osPriorityError)
        return tskIDLE_PRIORITY;
    UBaseType_t rank = (UBaseType_t)(priority - semsim_v1_osPriorityIdle);
    if (!cmsis_is_v2())
        return rank;
    return rank ? rank * V2_STEP : osPriorityIdle;
}

osPriority semsim_v1_osThreadGetPriority(osThreadId thread_id)
{
    int rank = (int)uxTaskPriorityGet(thread_id) / (cmsis_is_v2() ? V2_STEP : 1);
    int priority = semsim_v1_osPriorityIdle + rank;
    return priority <= semsim_v1_osPriorityRealtime ? priority : semsim_v1_osPriorityError;
}

osStatus semsim_v1_osDelay(uint32_t millisec)
{
    if (cmsis_is_v2())
        return osDelay(millisec) == osOK ? OK : semsim_v1_osErrorISR;
    vTaskDelay(at_least_a_tick(millisec));
    return OK;
}

osStatus semsim_v1_osDelayUntil(uint32_t *PreviousWakeTime, uint32_t millisec)
{
    vTaskDelayUntil(PreviousWakeTime, at_least_a_tick(millisec));
    return OK;
}

osStatus osAbortDelay(osThreadId thread_id)
{
    xTaskAbortDelay(thread_id);
    return OK;
}

osStatus semsim_v1_osKernelStart(void)
{
    vTaskStartScheduler();
    return OK;
}

int32_t semsim_v1_osKernelRunning(void)
{
    return xTaskGetSchedulerState() != taskSCHEDULER_NOT_STARTED;
}

uint32_t osKernelSysTick(void)
{
    return osKernelGetTickCount();
}

osThreadId osThreadCreate(const osThreadDef_t *thread_def, void *argument)
{
    const osThreadDef_t *def = thread_def;
    TaskFunction_t code = (TaskFunction_t)def->pthread;
    UBaseType_t priority = to_freertos(def->tpriority);
    if (def->buffer && def->controlblock)
        return xTaskCreateStatic(code, def->name, def->stacksize, argument, priority, def->buffer,
                                 def->controlblock);
    TaskHandle_t task;
    xTaskCreate(code, def->name, def->stacksize, argument, priority, &task);
    return task;
}

osThreadId semsim_v1_osThreadGetId(void)
{
    return xTaskGetCurrentTaskHandle();
}

// The two lists of states are in the same order.
osThreadState semsim_v1_osThreadGetState(osThreadId thread_id)
{
    return (osThreadState)eTaskGetState(thread_id);
}

osStatus osThreadIsSuspended(osThreadId thread_id)
{
    return status_of(eTaskGetState(thread_id) == eSuspended);
}

osStatus semsim_v1_osThreadTerminate(osThreadId thread_id)
{
    vTaskDelete(thread_id);
    return OK;
}

osStatus semsim_v1_osThreadYield(void)
{
    taskYIELD();
    return OK;
}

osStatus semsim_v1_osThreadSetPriority(osThreadId thread_id, osPriority priority)
{
    vTaskPrioritySet(thread_id, to_freertos(priority));
    return OK;
}

osStatus semsim_v1_osThreadSuspend(osThreadId thread_id)
{
    vTaskSuspend(thread_id);
    return OK;
}

osStatus semsim_v1_osThreadResume(osThreadId thread_id)
{
    if (cmsis_in_handler())
        portYIELD_FROM_ISR(xTaskResumeFromISR(thread_id));
    else
        vTaskResume(thread_id);
    return OK;
}

osStatus osThreadSuspendAll(void)
{
    vTaskSuspendAll();
    return OK;
}

// It reports an error whenever no switch was due.
osStatus osThreadResumeAll(void)
{
    return status_of(xTaskResumeAll());
}

osStatus osThreadList(uint8_t *buffer)
{
    vTaskList((char *)buffer);
    return OK;
}

int32_t osSignalSet(osThreadId thread_id, int32_t signals)
{
    uint32_t before = 0;
    BaseType_t woken = pdFALSE;
    if (cmsis_in_handler())
        xTaskNotifyAndQueryFromISR(thread_id, (uint32_t)signals, eSetBits, &before, &woken);
    else
        xTaskNotifyAndQuery(thread_id, (uint32_t)signals, eSetBits, &before);
    portYIELD_FROM_ISR(woken);
    return (int32_t)before;
}

static osStatus event_status(bool has_come, osStatus kind, uint32_t millisec)
{
    if (has_come)
        return kind;
    return millisec && !cmsis_in_handler() ? osEventTimeout : OK;
}

// Any signal ends the wait: `signals` only says which to clear.
osEvent osSignalWait(int32_t signals, uint32_t millisec)
{
    osEvent event = {.status = semsim_v1_osErrorISR, .value.p = NULL};
    if (cmsis_in_handler())
        return event;
    bool has_come = xTaskNotifyWait(0, signals, &event.value.v, timeout_of(millisec));
    event.status =
        event_status(has_come, event.value.signals < 0 ? osErrorValue : osEventSignal, millisec);
    return event;
}

// The callback is given the timer, and `argument` is its ID.
osTimerId osTimerCreate(const osTimerDef_t *timer_def, os_timer_type type, void *argument)
{
    return xTimerCreateStatic(timer_def->semsim_name, 1, type == semsim_v1_osTimerPeriodic,
                              argument, (TimerCallbackFunction_t)timer_def->ptimer,
                              timer_def->controlblock);
}

static osStatus command_timer(osTimerId timer, enum semsim_timer_command command, uint32_t ticks)
{
    if (!cmsis_in_handler())
        return status_of(semsim_freertos_command(timer, command, ticks, 0));
    BaseType_t woken = pdFALSE;
    bool is_sent = semsim_freertos_command_from_isr(timer, command, ticks, &woken);
    portYIELD_FROM_ISR(woken);
    return status_of(is_sent);
}

osStatus semsim_v1_osTimerStart(osTimerId timer_id, uint32_t millisec)
{
    return command_timer(timer_id, SEMSIM_TIMER_PERIOD, at_least_a_tick(millisec));
}

osStatus semsim_v1_osTimerStop(osTimerId timer_id)
{
    return command_timer(timer_id, SEMSIM_TIMER_STOP, 0);
}

osStatus semsim_v1_osTimerDelete(osTimerId timer_id)
{
    if (cmsis_in_handler())
        return semsim_v1_osErrorISR;
    return status_of(xTimerDelete(timer_id, portMAX_DELAY));
}

osMutexId osMutexCreate(const osMutexDef_t *mutex_def)
{
    return cmsis_new_mutex(false, mutex_def->controlblock, mutex_def->semsim_name);
}

osStatus osMutexWait(osMutexId mutex_id, uint32_t millisec)
{
    if (!mutex_id)
        return semsim_v1_osErrorParameter;
    return status_of(cmsis_take(mutex_id, timeout_of(millisec), cmsis_in_handler()));
}

osStatus semsim_v1_osMutexRelease(osMutexId mutex_id)
{
    return status_of(cmsis_give(mutex_id, cmsis_in_handler()));
}

osStatus semsim_v1_osMutexDelete(osMutexId mutex_id)
{
    return osMessageDelete(mutex_id);
}

osMutexId osRecursiveMutexCreate(const osMutexDef_t *mutex_def)
{
    return cmsis_new_mutex(true, mutex_def->controlblock, mutex_def->semsim_name);
}

osStatus osRecursiveMutexWait(osMutexId mutex_id, uint32_t millisec)
{
    if (!mutex_id)
        return semsim_v1_osErrorParameter;
    return status_of(xSemaphoreTakeRecursive(mutex_id, timeout_of(millisec)));
}

osStatus osRecursiveMutexRelease(osMutexId mutex_id)
{
    return status_of(xSemaphoreGiveRecursive(mutex_id));
}

// It begins full, but for a static binary semaphore, which begins empty.
osSemaphoreId osSemaphoreCreate(const osSemaphoreDef_t *semaphore_def, int32_t count)
{
    StaticSemaphore_t *memory = semaphore_def->controlblock;
    UBaseType_t limit = (uint32_t)count;
    return cmsis_named(count == 1
                           ? freertos_create_semaphore(SEMAPHORE_BINARY, 1, !memory, memory)
                           : freertos_create_semaphore(SEMAPHORE_COUNTING, limit, limit, memory),
                       semaphore_def->semsim_name);
}

// A status, though the standard asks for the number of tokens.
int32_t osSemaphoreWait(osSemaphoreId semaphore_id, uint32_t millisec)
{
    return (int32_t)osMutexWait(semaphore_id, millisec);
}

osStatus semsim_v1_osSemaphoreRelease(osSemaphoreId semaphore_id)
{
    return semsim_v1_osMutexRelease(semaphore_id);
}

uint32_t semsim_v1_osSemaphoreGetCount(osSemaphoreId semaphore_id)
{
    return osMessageWaiting(semaphore_id);
}

osStatus semsim_v1_osSemaphoreDelete(osSemaphoreId semaphore_id)
{
    return osMessageDelete(semaphore_id);
}

// A message has at most 32 bits, even if its type is wider on the host.
osMessageQId osMessageCreate(const osMessageQDef_t *queue_def, osThreadId thread_id)
{
    (void)thread_id;
    uint32_t size = queue_def->item_sz < sizeof(uint32_t) ? queue_def->item_sz : sizeof(uint32_t);
    return cmsis_new_queue(queue_def->queue_sz, size, queue_def->buffer, queue_def->controlblock,
                           queue_def->semsim_name);
}

// With no timeout it still waits for a tick.
osStatus osMessagePut(osMessageQId queue_id, uint32_t info, uint32_t millisec)
{
    return status_of(cmsis_send(queue_id, &info, at_least_a_tick(millisec), cmsis_in_handler()));
}

static osEvent receive(QueueHandle_t queue, uint32_t millisec, osStatus kind, bool is_peek)
{
    osEvent event = {
        .status = semsim_v1_osErrorParameter, .value.p = NULL, .def.message_id = queue};
    if (!queue)
        return event;
    uint32_t ticks = timeout_of(millisec);
    bool has_come = is_peek ? xQueuePeek(queue, &event.value, ticks)
                            : cmsis_receive(queue, &event.value, ticks, cmsis_in_handler());
    event.status = event_status(has_come, kind, millisec);
    return event;
}

osEvent osMessageGet(osMessageQId queue_id, uint32_t millisec)
{
    return receive(queue_id, millisec, osEventMessage, false);
}

osEvent osMessagePeek(osMessageQId queue_id, uint32_t millisec)
{
    return receive(queue_id, millisec, osEventMessage, true);
}

uint32_t osMessageWaiting(osMessageQId queue_id)
{
    return (uint32_t)uxQueueMessagesWaitingFromISR(queue_id);
}

uint32_t osMessageAvailableSpace(osMessageQId queue_id)
{
    return (uint32_t)uxQueueSpacesAvailable(queue_id);
}

osStatus osMessageDelete(osMessageQId queue_id)
{
    if (cmsis_in_handler())
        return semsim_v1_osErrorISR;
    vQueueDelete(queue_id);
    return OK;
}

struct os_mailQ_cb {
    QueueHandle_t queue;
    osPoolId pool;
};

osMailQId osMailCreate(const osMailQDef_t *queue_def, osThreadId thread_id)
{
    (void)thread_id;
    osMailQId mail = board_keep(sizeof *mail);
    mail->queue =
        cmsis_new_queue(queue_def->queue_sz, sizeof(void *), NULL, NULL, queue_def->semsim_name);
    mail->pool = osPoolCreate(&(osPoolDef_t){queue_def->queue_sz, queue_def->item_sz});
    return mail;
}

// Neither of these two ever waits.
void *osMailAlloc(osMailQId queue_id, uint32_t millisec)
{
    (void)millisec;
    return queue_id ? osPoolAlloc(queue_id->pool) : NULL;
}

void *osMailCAlloc(osMailQId queue_id, uint32_t millisec)
{
    (void)millisec;
    return queue_id ? osPoolCAlloc(queue_id->pool) : NULL;
}

osStatus osMailPut(osMailQId queue_id, void *mail)
{
    if (!queue_id)
        return semsim_v1_osErrorParameter;
    return status_of(cmsis_send(queue_id->queue, (void *)&mail, 0, cmsis_in_handler()));
}

osEvent osMailGet(osMailQId queue_id, uint32_t millisec)
{
    osEvent event = receive(queue_id ? queue_id->queue : NULL, millisec, osEventMail, false);
    event.def.mail_id = queue_id;
    return event;
}

osStatus osMailFree(osMailQId queue_id, void *mail)
{
    return osPoolFree(queue_id ? queue_id->pool : NULL, mail);
}
