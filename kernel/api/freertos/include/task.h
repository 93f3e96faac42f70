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

/* The width of TickType_t is the program's choice, so the library takes the widest. */
uint64_t semsim_freertos_ticks(void);
void semsim_freertos_delay(uint64_t xTicksToDelay);
BaseType_t semsim_freertos_delay_until(uint64_t xPreviousWakeTime, uint64_t xTimeIncrement);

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
