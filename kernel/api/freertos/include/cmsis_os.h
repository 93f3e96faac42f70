/* STM32Cube calls the header of either CMSIS-RTOS version cmsis_os.h, and the two give different
 * values to the same names. Here those names mean v1 until the file first uses a name that only v2
 * has, such as osThreadId_t, or includes cmsis_os2.h. */
#ifndef CMSIS_OS_H_
#define CMSIS_OS_H_

#define SEMSIM_CMSIS(name) name
#pragma push_macro("SEMSIM_CMSIS")
#ifndef CMSIS_OS2_H_
#undef SEMSIM_CMSIS
#define SEMSIM_CMSIS(name) semsim_v1_##name
#endif

#include "cmsis_os2.h"
#include "event_groups.h"
#include "semphr.h"
#include "semsim_cmsis_v1.h"

/* Brings back the first definition above, and saves it again for the next use. */
#define SEMSIM_CMSIS_IS_V2                                                                         \
    _Pragma("pop_macro(\"SEMSIM_CMSIS\")") _Pragma("push_macro(\"SEMSIM_CMSIS\")")

#define osStatus_t SEMSIM_CMSIS_IS_V2 osStatus_t
#define osPriority_t SEMSIM_CMSIS_IS_V2 osPriority_t
#define osKernelState_t SEMSIM_CMSIS_IS_V2 osKernelState_t
#define osThreadState_t SEMSIM_CMSIS_IS_V2 osThreadState_t
#define osThreadId_t SEMSIM_CMSIS_IS_V2 osThreadId_t
#define osThreadAttr_t SEMSIM_CMSIS_IS_V2 osThreadAttr_t
#define osTimerId_t SEMSIM_CMSIS_IS_V2 osTimerId_t
#define osTimerAttr_t SEMSIM_CMSIS_IS_V2 osTimerAttr_t
#define osMutexId_t SEMSIM_CMSIS_IS_V2 osMutexId_t
#define osMutexAttr_t SEMSIM_CMSIS_IS_V2 osMutexAttr_t
#define osSemaphoreId_t SEMSIM_CMSIS_IS_V2 osSemaphoreId_t
#define osSemaphoreAttr_t SEMSIM_CMSIS_IS_V2 osSemaphoreAttr_t
#define osEventFlagsId_t SEMSIM_CMSIS_IS_V2 osEventFlagsId_t
#define osMessageQueueId_t SEMSIM_CMSIS_IS_V2 osMessageQueueId_t
#define osMemoryPoolId_t SEMSIM_CMSIS_IS_V2 osMemoryPoolId_t
#define osKernelInitialize SEMSIM_CMSIS_IS_V2 osKernelInitialize
#define osKernelGetState SEMSIM_CMSIS_IS_V2 osKernelGetState
#define osKernelGetTickCount SEMSIM_CMSIS_IS_V2 osKernelGetTickCount
#define osThreadNew SEMSIM_CMSIS_IS_V2 osThreadNew
#define osMutexNew SEMSIM_CMSIS_IS_V2 osMutexNew
#define osSemaphoreNew SEMSIM_CMSIS_IS_V2 osSemaphoreNew
#define osMessageQueuePut SEMSIM_CMSIS_IS_V2 osMessageQueuePut
#define osMessageQueueGet SEMSIM_CMSIS_IS_V2 osMessageQueueGet
#define osThreadFlagsWait SEMSIM_CMSIS_IS_V2 osThreadFlagsWait
#define osMutexAcquire SEMSIM_CMSIS_IS_V2 osMutexAcquire
#define osSemaphoreAcquire SEMSIM_CMSIS_IS_V2 osSemaphoreAcquire

#define osOK SEMSIM_CMSIS(osOK)
#define osErrorParameter SEMSIM_CMSIS(osErrorParameter)
#define osErrorResource SEMSIM_CMSIS(osErrorResource)
#define osErrorISR SEMSIM_CMSIS(osErrorISR)
#define osErrorNoMemory SEMSIM_CMSIS(osErrorNoMemory)
#define osPriorityIdle SEMSIM_CMSIS(osPriorityIdle)
#define osPriorityLow SEMSIM_CMSIS(osPriorityLow)
#define osPriorityBelowNormal SEMSIM_CMSIS(osPriorityBelowNormal)
#define osPriorityNormal SEMSIM_CMSIS(osPriorityNormal)
#define osPriorityAboveNormal SEMSIM_CMSIS(osPriorityAboveNormal)
#define osPriorityHigh SEMSIM_CMSIS(osPriorityHigh)
#define osPriorityRealtime SEMSIM_CMSIS(osPriorityRealtime)
#define osPriorityError SEMSIM_CMSIS(osPriorityError)
#define osThreadRunning SEMSIM_CMSIS(osThreadRunning)
#define osThreadReady SEMSIM_CMSIS(osThreadReady)
#define osThreadBlocked SEMSIM_CMSIS(osThreadBlocked)
#define osThreadError SEMSIM_CMSIS(osThreadError)
#define osTimerOnce SEMSIM_CMSIS(osTimerOnce)
#define osTimerPeriodic SEMSIM_CMSIS(osTimerPeriodic)
#define osKernelStart SEMSIM_CMSIS(osKernelStart)
#define osKernelRunning SEMSIM_CMSIS(osKernelRunning)
#define osDelay SEMSIM_CMSIS(osDelay)
#define osDelayUntil SEMSIM_CMSIS(osDelayUntil)
#define osThreadGetId SEMSIM_CMSIS(osThreadGetId)
#define osThreadGetState SEMSIM_CMSIS(osThreadGetState)
#define osThreadTerminate SEMSIM_CMSIS(osThreadTerminate)
#define osThreadYield SEMSIM_CMSIS(osThreadYield)
#define osThreadSetPriority SEMSIM_CMSIS(osThreadSetPriority)
#define osThreadGetPriority SEMSIM_CMSIS(osThreadGetPriority)
#define osThreadSuspend SEMSIM_CMSIS(osThreadSuspend)
#define osThreadResume SEMSIM_CMSIS(osThreadResume)
#define osTimerStart SEMSIM_CMSIS(osTimerStart)
#define osTimerStop SEMSIM_CMSIS(osTimerStop)
#define osTimerDelete SEMSIM_CMSIS(osTimerDelete)
#define osMutexRelease SEMSIM_CMSIS(osMutexRelease)
#define osMutexDelete SEMSIM_CMSIS(osMutexDelete)
#define osSemaphoreRelease SEMSIM_CMSIS(osSemaphoreRelease)
#define osSemaphoreGetCount SEMSIM_CMSIS(osSemaphoreGetCount)
#define osSemaphoreDelete SEMSIM_CMSIS(osSemaphoreDelete)

#endif
