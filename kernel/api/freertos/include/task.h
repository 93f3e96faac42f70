/* semsim's own header for the FreeRTOS V11 API: tasks, time and the scheduler. */
#ifndef INC_TASK_H
#define INC_TASK_H

#include "FreeRTOS.h"

#ifdef __cplusplus
extern "C" {
#endif

#define tskKERNEL_VERSION_NUMBER "V11.3.0"
#define tskKERNEL_VERSION_MAJOR 11
#define tskKERNEL_VERSION_MINOR 3
#define tskKERNEL_VERSION_BUILD 0
#define tskIDLE_PRIORITY ((UBaseType_t)0U)

#define taskSCHEDULER_SUSPENDED ((BaseType_t)0)
#define taskSCHEDULER_NOT_STARTED ((BaseType_t)1)
#define taskSCHEDULER_RUNNING ((BaseType_t)2)

#define taskYIELD() portYIELD()
#define taskENTER_CRITICAL() portENTER_CRITICAL()
#define taskEXIT_CRITICAL() portEXIT_CRITICAL()
#define taskENTER_CRITICAL_FROM_ISR() portSET_INTERRUPT_MASK_FROM_ISR()
#define taskEXIT_CRITICAL_FROM_ISR(uxSavedStatus) portCLEAR_INTERRUPT_MASK_FROM_ISR(uxSavedStatus)
#define taskDISABLE_INTERRUPTS() portDISABLE_INTERRUPTS()
#define taskENABLE_INTERRUPTS() portENABLE_INTERRUPTS()

typedef struct tskTaskControlBlock *TaskHandle_t;

typedef enum {
    eRunning = 0,
    eReady,
    eBlocked,
    eSuspended,
    eDeleted,
    eInvalid
} eTaskState;

/* A stack's depth is a size_t here, whatever configSTACK_DEPTH_TYPE is. */
BaseType_t xTaskCreate(TaskFunction_t pxTaskCode, const char *pcName, size_t uxStackDepth,
                       void *pvParameters, UBaseType_t uxPriority, TaskHandle_t *pxCreatedTask);
TaskHandle_t xTaskCreateStatic(TaskFunction_t pxTaskCode, const char *pcName, size_t uxStackDepth,
                               void *pvParameters, UBaseType_t uxPriority,
                               StackType_t *puxStackBuffer, StaticTask_t *pxTaskBuffer);
void vTaskDelete(TaskHandle_t xTaskToDelete);

void vTaskSuspend(TaskHandle_t xTaskToSuspend);
void vTaskResume(TaskHandle_t xTaskToResume);
BaseType_t xTaskResumeFromISR(TaskHandle_t xTaskToResume);
BaseType_t xTaskAbortDelay(TaskHandle_t xTask);
eTaskState eTaskGetState(TaskHandle_t xTask);

void vTaskPrioritySet(TaskHandle_t xTask, UBaseType_t uxNewPriority);
UBaseType_t uxTaskPriorityGet(TaskHandle_t xTask);
UBaseType_t uxTaskPriorityGetFromISR(TaskHandle_t xTask);
UBaseType_t uxTaskBasePriorityGet(TaskHandle_t xTask);
UBaseType_t uxTaskBasePriorityGetFromISR(TaskHandle_t xTask);

TaskHandle_t xTaskGetCurrentTaskHandle(void);
TaskHandle_t xTaskGetHandle(const char *pcNameToQuery);
char *pcTaskGetName(TaskHandle_t xTaskToQuery);
UBaseType_t uxTaskGetNumberOfTasks(void);

void vTaskStartScheduler(void);
void vTaskEndScheduler(void);
void vTaskSuspendAll(void);
BaseType_t xTaskResumeAll(void);
BaseType_t xTaskGetSchedulerState(void);

TaskHandle_t xTaskGetIdleTaskHandle(void);
void vTaskSetThreadLocalStoragePointer(TaskHandle_t xTaskToSet, BaseType_t xIndex, void *pvValue);
void *pvTaskGetThreadLocalStoragePointer(TaskHandle_t xTaskToQuery, BaseType_t xIndex);

typedef BaseType_t (*TaskHookFunction_t)(void *);
void vTaskSetApplicationTaskTag(TaskHandle_t xTask, TaskHookFunction_t pxHookFunction);
TaskHookFunction_t xTaskGetApplicationTaskTag(TaskHandle_t xTask);
#define xTaskGetApplicationTaskTagFromISR(task) xTaskGetApplicationTaskTag(task)
BaseType_t xTaskCallApplicationTaskHook(TaskHandle_t xTask, void *pvParameter);

/* Notifications. */

#define tskDEFAULT_INDEX_TO_NOTIFY (0)

typedef enum {
    eNoAction = 0,
    eSetBits,
    eIncrement,
    eSetValueWithOverwrite,
    eSetValueWithoutOverwrite
} eNotifyAction;

BaseType_t xTaskGenericNotify(TaskHandle_t xTaskToNotify, UBaseType_t uxIndexToNotify,
                              uint32_t ulValue, eNotifyAction eAction,
                              uint32_t *pulPreviousNotificationValue);
BaseType_t xTaskGenericNotifyFromISR(TaskHandle_t xTaskToNotify, UBaseType_t uxIndexToNotify,
                                     uint32_t ulValue, eNotifyAction eAction,
                                     uint32_t *pulPreviousNotificationValue,
                                     BaseType_t *pxHigherPriorityTaskWoken);
BaseType_t xTaskGenericNotifyStateClear(TaskHandle_t xTask, UBaseType_t uxIndexToClear);
uint32_t ulTaskGenericNotifyValueClear(TaskHandle_t xTask, UBaseType_t uxIndexToClear,
                                       uint32_t ulBitsToClear);
uint32_t semsim_freertos_notify_take(UBaseType_t uxIndexToWaitOn, BaseType_t xClearCountOnExit,
                                     uint64_t xTicksToWait);
BaseType_t semsim_freertos_notify_wait(UBaseType_t uxIndexToWaitOn, uint32_t ulBitsToClearOnEntry,
                                       uint32_t ulBitsToClearOnExit, uint32_t *pulNotificationValue,
                                       uint64_t xTicksToWait);

#define xTaskNotifyAndQueryIndexed xTaskGenericNotify
#define xTaskNotifyAndQueryIndexedFromISR xTaskGenericNotifyFromISR
#define xTaskNotifyStateClearIndexed xTaskGenericNotifyStateClear
#define ulTaskNotifyValueClearIndexed ulTaskGenericNotifyValueClear
#define xTaskNotifyIndexed(task, index, value, action)                                             \
    xTaskGenericNotify(task, index, value, action, NULL)
#define xTaskNotifyIndexedFromISR(task, index, value, action, woken)                               \
    xTaskGenericNotifyFromISR(task, index, value, action, NULL, woken)
#define xTaskNotifyGiveIndexed(task, index) xTaskNotifyIndexed(task, index, 0, eIncrement)
#define vTaskNotifyGiveIndexedFromISR(task, index, woken)                                          \
    ((void)xTaskNotifyIndexedFromISR(task, index, 0, eIncrement, woken))
#define ulTaskNotifyTakeIndexed(index, clears, ticks)                                              \
    semsim_freertos_notify_take(index, clears, (TickType_t)(ticks))
#define xTaskNotifyWaitIndexed(index, on_entry, on_exit, value, ticks)                             \
    semsim_freertos_notify_wait(index, (uint32_t)(on_entry), (uint32_t)(on_exit), value,           \
                                (TickType_t)(ticks))

#define xTaskNotify(task, value, action) xTaskNotifyIndexed(task, 0, value, action)
#define xTaskNotifyFromISR(task, value, action, woken)                                             \
    xTaskNotifyIndexedFromISR(task, 0, value, action, woken)
#define xTaskNotifyAndQuery(task, value, action, previous)                                         \
    xTaskGenericNotify(task, 0, value, action, previous)
#define xTaskNotifyAndQueryFromISR(task, value, action, previous, woken)                           \
    xTaskGenericNotifyFromISR(task, 0, value, action, previous, woken)
#define xTaskNotifyGive(task) xTaskNotifyGiveIndexed(task, 0)
#define vTaskNotifyGiveFromISR(task, woken) vTaskNotifyGiveIndexedFromISR(task, 0, woken)
#define ulTaskNotifyTake(clears, ticks) ulTaskNotifyTakeIndexed(0, clears, ticks)
#define xTaskNotifyWait(on_entry, on_exit, value, ticks)                                           \
    xTaskNotifyWaitIndexed(0, on_entry, on_exit, value, ticks)
#define xTaskNotifyStateClear(task) xTaskGenericNotifyStateClear(task, 0)
#define ulTaskNotifyValueClear(task, bits) ulTaskGenericNotifyValueClear(task, 0, (uint32_t)(bits))

/* Statistics. Run time counts in microseconds. No stack is measured: each is shown as unused. */

typedef struct xTASK_STATUS {
    TaskHandle_t xHandle;
    const char *pcTaskName;
    UBaseType_t xTaskNumber;
    eTaskState eCurrentState;
    UBaseType_t uxCurrentPriority, uxBasePriority;
    uint32_t ulRunTimeCounter;
    StackType_t *pxStackBase;
    uint32_t usStackHighWaterMark;
} TaskStatus_t;

UBaseType_t uxTaskGetStackHighWaterMark(TaskHandle_t xTask);
#define uxTaskGetStackHighWaterMark2(task)                                                         \
    ((configSTACK_DEPTH_TYPE)uxTaskGetStackHighWaterMark(task))

void vTaskGetInfo(TaskHandle_t xTask, TaskStatus_t *pxTaskStatus, BaseType_t xGetFreeStackSpace,
                  eTaskState eState);
void vTaskListTasks(char *pcWriteBuffer, size_t uxBufferLength);
void vTaskGetRunTimeStatistics(char *pcWriteBuffer, size_t uxBufferLength);
#define vTaskList(buffer) vTaskListTasks(buffer, configSTATS_BUFFER_MAX_LENGTH)
#define vTaskGetRunTimeStats(buffer)                                                               \
    vTaskGetRunTimeStatistics(buffer, configSTATS_BUFFER_MAX_LENGTH)

UBaseType_t semsim_freertos_system_state(TaskStatus_t *pxTaskStatusArray, UBaseType_t uxArraySize,
                                         uint64_t *pulTotalRunTime);
uint64_t semsim_freertos_run_time(TaskHandle_t xTask);
uint64_t semsim_freertos_run_percent(TaskHandle_t xTask);
#define ulTaskGetRunTimeCounter(task) ((configRUN_TIME_COUNTER_TYPE)semsim_freertos_run_time(task))
#define ulTaskGetRunTimePercent(task)                                                              \
    ((configRUN_TIME_COUNTER_TYPE)semsim_freertos_run_percent(task))
#define ulTaskGetIdleRunTimeCounter() ulTaskGetRunTimeCounter(xTaskGetIdleTaskHandle())
#define ulTaskGetIdleRunTimePercent() ulTaskGetRunTimePercent(xTaskGetIdleTaskHandle())

static __inline__ UBaseType_t uxTaskGetSystemState(TaskStatus_t *pxTaskStatusArray,
                                                   UBaseType_t uxArraySize,
                                                   configRUN_TIME_COUNTER_TYPE *pulTotalRunTime)
{
    uint64_t ulTotal;
    UBaseType_t uxCount = semsim_freertos_system_state(pxTaskStatusArray, uxArraySize, &ulTotal);
    if (pulTotalRunTime)
        *pulTotalRunTime = (configRUN_TIME_COUNTER_TYPE)ulTotal;
    return uxCount;
}

/* The width of TickType_t is the program's choice, so the library takes the widest. */
uint64_t semsim_freertos_ticks(void);
void semsim_freertos_delay(uint64_t xTicksToDelay);
BaseType_t semsim_freertos_delay_until(uint64_t xPreviousWakeTime, uint64_t xTimeIncrement);

BaseType_t semsim_freertos_catch_up(uint64_t xTicksToCatchUp);
#define xTaskCatchUpTicks(ticks) semsim_freertos_catch_up((TickType_t)(ticks))

typedef struct xTIME_OUT {
    uint64_t xTimeOnEntering;
} TimeOut_t;

void vTaskSetTimeOutState(TimeOut_t *pxTimeOut);
BaseType_t semsim_freertos_check_time_out(TimeOut_t *pxTimeOut, uint64_t *pxTicksToWait);

static __inline__ BaseType_t xTaskCheckForTimeOut(TimeOut_t *pxTimeOut, TickType_t *pxTicksToWait)
{
    uint64_t xTicksLeft = *pxTicksToWait;
    BaseType_t xIsOver = semsim_freertos_check_time_out(pxTimeOut, &xTicksLeft);
    *pxTicksToWait = (TickType_t)xTicksLeft;
    return xIsOver;
}

static __inline__ TickType_t xTaskGetTickCount(void)
{
    return (TickType_t)semsim_freertos_ticks();
}

static __inline__ TickType_t xTaskGetTickCountFromISR(void)
{
    return xTaskGetTickCount();
}

static __inline__ void vTaskDelay(TickType_t xTicksToDelay)
{
    semsim_freertos_delay(xTicksToDelay);
}

static __inline__ BaseType_t xTaskDelayUntil(TickType_t *pxPreviousWakeTime,
                                             TickType_t xTimeIncrement)
{
    TickType_t xPreviousWakeTime = *pxPreviousWakeTime;
    *pxPreviousWakeTime = (TickType_t)(xPreviousWakeTime + xTimeIncrement);
    return semsim_freertos_delay_until(xPreviousWakeTime, xTimeIncrement);
}

#define vTaskDelayUntil(pxPreviousWakeTime, xTimeIncrement)                                        \
    ((void)xTaskDelayUntil(pxPreviousWakeTime, xTimeIncrement))

#ifdef __cplusplus
}
#endif

#endif
