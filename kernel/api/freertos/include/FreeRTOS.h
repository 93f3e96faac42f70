/* semsim's own header for the FreeRTOS V11 API: configuration, types and the port's macros. */
#ifndef INC_FREERTOS_H
#define INC_FREERTOS_H

#include <stddef.h>
#include <stdint.h>

/* As on the POSIX port, whose configurations use PTHREAD_STACK_MIN. */
#if __STDC_HOSTED__
#include <limits.h>
#endif

#define TICK_TYPE_WIDTH_16_BITS 0
#define TICK_TYPE_WIDTH_32_BITS 1
#define TICK_TYPE_WIDTH_64_BITS 2

#ifndef SEMSIM_LIBRARY
#if __has_include("FreeRTOSConfig.h")
#include "FreeRTOSConfig.h"
#endif
#endif

/* A configuration always sets the tick rate. */
#ifdef configTICK_RATE_HZ
#define SEMSIM_HAS_CONFIG 1
#else
#define SEMSIM_HAS_CONFIG 0
#define configTICK_RATE_HZ 1000
#endif

#ifndef configMAX_PRIORITIES
#define configMAX_PRIORITIES 32
#endif
#ifndef configMINIMAL_STACK_SIZE
#define configMINIMAL_STACK_SIZE 128
#endif
#ifndef configMAX_TASK_NAME_LEN
#define configMAX_TASK_NAME_LEN 16
#endif
#ifndef configUSE_PREEMPTION
#define configUSE_PREEMPTION 1
#endif
#ifndef configUSE_TIME_SLICING
#define configUSE_TIME_SLICING 1
#endif
#ifndef configUSE_TICK_HOOK
#define configUSE_TICK_HOOK 0
#endif
#ifndef configUSE_IDLE_HOOK
#define configUSE_IDLE_HOOK 0
#endif
#ifndef configUSE_MALLOC_FAILED_HOOK
#define configUSE_MALLOC_FAILED_HOOK 0
#endif
#ifndef configINITIAL_TICK_COUNT
#define configINITIAL_TICK_COUNT 0
#endif
#ifndef configSTACK_DEPTH_TYPE
#define configSTACK_DEPTH_TYPE StackType_t
#define SEMSIM_HAS_DEFAULT_DEPTH
#endif
#ifndef configSUPPORT_STATIC_ALLOCATION
#define configSUPPORT_STATIC_ALLOCATION (!SEMSIM_HAS_CONFIG)
#endif
#ifndef configSUPPORT_DYNAMIC_ALLOCATION
#define configSUPPORT_DYNAMIC_ALLOCATION 1
#endif
#ifndef configUSE_MUTEXES
#define configUSE_MUTEXES 1
#endif
#ifndef configUSE_RECURSIVE_MUTEXES
#define configUSE_RECURSIVE_MUTEXES 1
#endif
#ifndef configUSE_COUNTING_SEMAPHORES
#define configUSE_COUNTING_SEMAPHORES 1
#endif
#ifndef configQUEUE_REGISTRY_SIZE
#define configQUEUE_REGISTRY_SIZE 8
#endif
#ifndef configNUMBER_OF_CORES
#define configNUMBER_OF_CORES 1
#endif
#ifndef configUSE_TIMERS
#define configUSE_TIMERS 0
#endif
#ifndef configCHECK_FOR_STACK_OVERFLOW
#define configCHECK_FOR_STACK_OVERFLOW 0
#endif
#ifndef configKERNEL_PROVIDED_STATIC_MEMORY
#define configKERNEL_PROVIDED_STATIC_MEMORY 0
#endif
#ifndef configUSE_TASK_NOTIFICATIONS
#define configUSE_TASK_NOTIFICATIONS 1
#endif
#ifndef configTASK_NOTIFICATION_ARRAY_ENTRIES
#define configTASK_NOTIFICATION_ARRAY_ENTRIES (SEMSIM_HAS_CONFIG ? 1 : 8)
#endif
#ifndef configNUM_THREAD_LOCAL_STORAGE_POINTERS
#define configNUM_THREAD_LOCAL_STORAGE_POINTERS (SEMSIM_HAS_CONFIG ? 0 : 8)
#endif
#ifndef configUSE_QUEUE_SETS
#define configUSE_QUEUE_SETS (!SEMSIM_HAS_CONFIG)
#endif
#ifndef configUSE_EVENT_GROUPS
#define configUSE_EVENT_GROUPS 1
#endif
#ifndef configUSE_STREAM_BUFFERS
#define configUSE_STREAM_BUFFERS 1
#endif
#ifndef configUSE_DAEMON_TASK_STARTUP_HOOK
#define configUSE_DAEMON_TASK_STARTUP_HOOK 0
#endif
#ifndef configTIMER_QUEUE_LENGTH
#define configTIMER_QUEUE_LENGTH 10
#endif
#ifndef configTIMER_SERVICE_TASK_NAME
#define configTIMER_SERVICE_TASK_NAME "Tmr Svc"
#endif
#ifndef configIDLE_TASK_NAME
#define configIDLE_TASK_NAME "IDLE"
#endif
#ifndef configMESSAGE_BUFFER_LENGTH_TYPE
#define configMESSAGE_BUFFER_LENGTH_TYPE size_t
#endif
#ifndef configRUN_TIME_COUNTER_TYPE
#define configRUN_TIME_COUNTER_TYPE uint32_t
#endif
#ifndef configSTATS_BUFFER_MAX_LENGTH
#define configSTATS_BUFFER_MAX_LENGTH 0xFFFF
#endif

/* For programs that test these before they make a call. */
#if !SEMSIM_HAS_CONFIG
#ifndef INCLUDE_vTaskPrioritySet
#define INCLUDE_vTaskPrioritySet 1
#endif
#ifndef INCLUDE_uxTaskPriorityGet
#define INCLUDE_uxTaskPriorityGet 1
#endif
#ifndef INCLUDE_vTaskDelete
#define INCLUDE_vTaskDelete 1
#endif
#ifndef INCLUDE_vTaskSuspend
#define INCLUDE_vTaskSuspend 1
#endif
#ifndef INCLUDE_vTaskDelay
#define INCLUDE_vTaskDelay 1
#endif
#ifndef INCLUDE_xTaskDelayUntil
#define INCLUDE_xTaskDelayUntil 1
#endif
#ifndef INCLUDE_xTaskAbortDelay
#define INCLUDE_xTaskAbortDelay 1
#endif
#ifndef INCLUDE_xTaskResumeFromISR
#define INCLUDE_xTaskResumeFromISR 1
#endif
#ifndef INCLUDE_eTaskGetState
#define INCLUDE_eTaskGetState 1
#endif
#ifndef INCLUDE_xTaskGetHandle
#define INCLUDE_xTaskGetHandle 1
#endif
#ifndef INCLUDE_xTaskGetCurrentTaskHandle
#define INCLUDE_xTaskGetCurrentTaskHandle 1
#endif
#ifndef INCLUDE_xTaskGetSchedulerState
#define INCLUDE_xTaskGetSchedulerState 1
#endif
#ifndef INCLUDE_uxTaskGetStackHighWaterMark
#define INCLUDE_uxTaskGetStackHighWaterMark 1
#endif
#ifndef INCLUDE_xSemaphoreGetMutexHolder
#define INCLUDE_xSemaphoreGetMutexHolder 1
#endif
#endif

#if configNUMBER_OF_CORES > 1
#error "semsim has one core: configNUMBER_OF_CORES must be 1"
#endif
#if defined(traceTASK_SWITCHED_IN) || defined(traceTASK_SWITCHED_OUT)
#pragma message "semsim never runs the trace macros: SEMSIM_TRACE records the same events"
#endif

typedef long BaseType_t;
typedef unsigned long UBaseType_t;
typedef uint32_t StackType_t;

#if (defined(configUSE_16_BIT_TICKS) && configUSE_16_BIT_TICKS) ||                                 \
    (defined(configTICK_TYPE_WIDTH_IN_BITS) && configTICK_TYPE_WIDTH_IN_BITS == 0)
typedef uint16_t TickType_t;
#define portMAX_DELAY ((TickType_t)UINT16_MAX)
#elif defined(configTICK_TYPE_WIDTH_IN_BITS) && configTICK_TYPE_WIDTH_IN_BITS == 2
typedef uint64_t TickType_t;
#define portMAX_DELAY ((TickType_t)UINT64_MAX)
#else
typedef uint32_t TickType_t;
#define portMAX_DELAY ((TickType_t)UINT32_MAX)
#endif

typedef void (*TaskFunction_t)(void *);

typedef struct xSTATIC_TCB {
    uint64_t semsim_room[20];
} StaticTask_t;

typedef struct xSTATIC_QUEUE {
    void *semsim_room[8];
} StaticQueue_t;
typedef StaticQueue_t StaticSemaphore_t;

typedef struct xSTATIC_EVENT_GROUP {
    void *semsim_room[2];
} StaticEventGroup_t;

typedef struct xSTATIC_TIMER {
    uint64_t semsim_room[10];
} StaticTimer_t;

typedef struct xSTATIC_STREAM_BUFFER {
    void *semsim_room[12];
} StaticStreamBuffer_t;
typedef StaticStreamBuffer_t StaticMessageBuffer_t;

#define pdFALSE ((BaseType_t)0)
#define pdTRUE ((BaseType_t)1)
#define pdFALSE_SIGNED pdFALSE
#define pdTRUE_SIGNED pdTRUE
#define pdFALSE_UNSIGNED ((UBaseType_t)0)
#define pdTRUE_UNSIGNED ((UBaseType_t)1)
#define pdPASS pdTRUE
#define pdFAIL pdFALSE
#define errQUEUE_EMPTY ((BaseType_t)0)
#define errQUEUE_FULL ((BaseType_t)0)
#define errCOULD_NOT_ALLOCATE_REQUIRED_MEMORY (-1)
#define errQUEUE_BLOCKED (-4)
#define errQUEUE_YIELD (-5)

#ifndef pdMS_TO_TICKS
#define pdMS_TO_TICKS(ms) ((TickType_t)((uint64_t)(ms) * (uint64_t)(configTICK_RATE_HZ) / 1000U))
#endif
#ifndef pdTICKS_TO_MS
#define pdTICKS_TO_MS(ticks)                                                                       \
    ((TickType_t)((uint64_t)(ticks)*1000U / (uint64_t)(configTICK_RATE_HZ)))
#endif
#define portTICK_PERIOD_MS ((TickType_t)1000 / (configTICK_RATE_HZ))

#define portCHAR char
#define portSHORT short
#define portLONG long
#define portFLOAT float
#define portDOUBLE double
#define portBASE_TYPE long
#define portSTACK_TYPE uint32_t
#define portPOINTER_SIZE_TYPE uintptr_t
#define portSTACK_GROWTH (-1)
#define portINLINE __inline__
#define portBYTE_ALIGNMENT 8
#define portBYTE_ALIGNMENT_MASK 7
#define portPRIVILEGE_BIT ((UBaseType_t)0)
#define portNOP() ((void)0)
#define portMEMORY_BARRIER() __asm__ __volatile__("" ::: "memory")

/* As on a port with no secure side, no MPU and no lazy FPU context, these stand for nothing. */
#ifndef portALLOCATE_SECURE_CONTEXT
#define portALLOCATE_SECURE_CONTEXT(size)
#endif
#ifndef portTASK_USES_FLOATING_POINT
#define portTASK_USES_FLOATING_POINT()
#endif
#ifndef portSOFTWARE_BARRIER
#define portSOFTWARE_BARRIER()
#endif
#ifndef portDONT_DISCARD
#define portDONT_DISCARD
#endif
#ifndef PRIVILEGED_FUNCTION
#define PRIVILEGED_FUNCTION
#endif
#ifndef PRIVILEGED_DATA
#define PRIVILEGED_DATA
#endif
#ifndef mtCOVERAGE_TEST_MARKER
#define mtCOVERAGE_TEST_MARKER()
#endif
#ifndef configMIN
#define configMIN(a, b) ((a) < (b) ? (a) : (b))
#endif
#ifndef configMAX
#define configMAX(a, b) ((a) > (b) ? (a) : (b))
#endif

/* NOLINTBEGIN(bugprone-macro-parentheses) */
#define portTASK_FUNCTION_PROTO(function, parameter) void function(void *parameter)
#define portTASK_FUNCTION(function, parameter) void function(void *parameter)
/* NOLINTEND(bugprone-macro-parentheses) */

/* The names from before V8. */
#if !defined(configENABLE_BACKWARD_COMPATIBILITY) || configENABLE_BACKWARD_COMPATIBILITY
#define portTickType TickType_t
#define portTICK_RATE_MS portTICK_PERIOD_MS
#define xTaskHandle TaskHandle_t
#define xQueueHandle QueueHandle_t
#define xSemaphoreHandle SemaphoreHandle_t
#define xQueueSetHandle QueueSetHandle_t
#define xQueueSetMemberHandle QueueSetMemberHandle_t
#define xTimerHandle TimerHandle_t
#define xTimeOutType TimeOut_t
#define xTaskStatusType TaskStatus_t
#define tmrTIMER_CALLBACK TimerCallbackFunction_t
#define pdTASK_HOOK_CODE TaskHookFunction_t
#define pcTimerGetTimerName pcTimerGetName
#define vTaskGetTaskInfo vTaskGetInfo
#define xTaskGetIdleRunTimeCounter ulTaskGetIdleRunTimeCounter
#define pdTASK_CODE TaskFunction_t
#define pcTaskGetTaskName pcTaskGetName
#define pcQueueGetQueueName pcQueueGetName
#define eTaskStateGet eTaskGetState
#endif

#ifdef __cplusplus
extern "C" {
#endif

void *pvPortMalloc(size_t xWantedSize);
void *pvPortCalloc(size_t xNum, size_t xSize);
void vPortFree(void *pv);
size_t xPortGetFreeHeapSize(void);
size_t xPortGetMinimumEverFreeHeapSize(void);
void vPortEnterCritical(void);
void vPortExitCritical(void);
void vPortYield(void);
BaseType_t xPortIsInsideInterrupt(void);

#define portYIELD() vPortYield()
#define portYIELD_WITHIN_API() portYIELD()
#define portGET_CORE_ID() 0
#define portYIELD_FROM_ISR(xSwitchRequired) semsim_freertos_yield_if((xSwitchRequired) != pdFALSE)
#define portEND_SWITCHING_ISR(xSwitchRequired) portYIELD_FROM_ISR(xSwitchRequired)
#define portENTER_CRITICAL() vPortEnterCritical()
#define portEXIT_CRITICAL() vPortExitCritical()
#define portDISABLE_INTERRUPTS() semsim_freertos_disable(__FILE__, __LINE__)
#define portENABLE_INTERRUPTS() semsim_freertos_unmask(0)
#define portSET_INTERRUPT_MASK_FROM_ISR() semsim_freertos_mask()
#define portCLEAR_INTERRUPT_MASK_FROM_ISR(uxSavedStatus) semsim_freertos_unmask(uxSavedStatus)

/* The rest serves the macros, and is not for programs to use. */

void semsim_freertos_yield_if(int semsim_wanted);
void semsim_freertos_disable(const char *semsim_file, int semsim_line);
UBaseType_t semsim_freertos_mask(void);
void semsim_freertos_unmask(UBaseType_t semsim_before);
__attribute__((__noreturn__)) void semsim_freertos_fail(const char *, const char *, int);

#define configASSERT_DEFINED 1
#ifdef configASSERT
#define SEMSIM_ASSERTS 1
#else
#define SEMSIM_ASSERTS (!SEMSIM_HAS_CONFIG)
#define configASSERT(x) ((x) ? (void)0 : semsim_freertos_fail(#x, __FILE__, __LINE__))
#endif

struct semsim_freertos_config {
    uint64_t tick_rate, tick_mask, first_tick;
    long priority_count, name_size, timer_priority;
    int has_config, asserts, preempts, slices, has_timer_task, asks_for_memory;
    void (*tick_hook)(void), (*idle_hook)(void), (*malloc_failed_hook)(void);
    const char *source_file, *timer_name, *idle_name;
    size_t timer_queue_length, notification_count, local_count, message_length_bytes;
    void (*timer_hook)(void);
};

/* The library is built once, so it learns the program's configuration by calling this. */
void semsim_freertos_configure(struct semsim_freertos_config *semsim_config);

#ifndef SEMSIM_LIBRARY

#if configUSE_TICK_HOOK
void vApplicationTickHook(void);
#define SEMSIM_TICK_HOOK vApplicationTickHook
#elif !SEMSIM_HAS_CONFIG
__attribute__((__weak__)) void vApplicationTickHook(void);
#define SEMSIM_TICK_HOOK vApplicationTickHook
#else
#define SEMSIM_TICK_HOOK NULL
#endif

#if configUSE_IDLE_HOOK
void vApplicationIdleHook(void);
#define SEMSIM_IDLE_HOOK vApplicationIdleHook
#elif !SEMSIM_HAS_CONFIG
__attribute__((__weak__)) void vApplicationIdleHook(void);
#define SEMSIM_IDLE_HOOK vApplicationIdleHook
#else
#define SEMSIM_IDLE_HOOK NULL
#endif

#if configUSE_MALLOC_FAILED_HOOK
void vApplicationMallocFailedHook(void);
#define SEMSIM_MALLOC_FAILED_HOOK vApplicationMallocFailedHook
#else
#define SEMSIM_MALLOC_FAILED_HOOK NULL
#endif

#if configUSE_DAEMON_TASK_STARTUP_HOOK
void vApplicationDaemonTaskStartupHook(void);
#define SEMSIM_TIMER_HOOK vApplicationDaemonTaskStartupHook
#else
#define SEMSIM_TIMER_HOOK NULL
#endif

/* The size was a uint32_t before V11.1, so with any other type a program may have either form. */
#ifdef SEMSIM_HAS_DEFAULT_DEPTH
void vApplicationGetIdleTaskMemory(StaticTask_t **, StackType_t **, uint32_t *);
void vApplicationGetTimerTaskMemory(StaticTask_t **, StackType_t **, uint32_t *);
#endif

#if configUSE_TIMERS && defined(configTIMER_TASK_PRIORITY)
#define SEMSIM_TIMER_PRIORITY (configTIMER_TASK_PRIORITY)
#else
#define SEMSIM_TIMER_PRIORITY ((configMAX_PRIORITIES)-1)
#endif

/* NOLINTNEXTLINE(misc-definitions-in-headers) */
__attribute__((__weak__)) void
semsim_freertos_configure(struct semsim_freertos_config *semsim_config)
{
    semsim_config->tick_rate = (uint64_t)(configTICK_RATE_HZ);
    semsim_config->tick_mask = portMAX_DELAY;
    semsim_config->first_tick = (uint64_t)(configINITIAL_TICK_COUNT);
    semsim_config->priority_count = (long)(configMAX_PRIORITIES);
    semsim_config->name_size = (long)(configMAX_TASK_NAME_LEN);
    semsim_config->timer_priority = (long)SEMSIM_TIMER_PRIORITY;
    semsim_config->has_config = SEMSIM_HAS_CONFIG;
    semsim_config->asserts = SEMSIM_ASSERTS;
    semsim_config->preempts = configUSE_PREEMPTION;
    semsim_config->slices = configUSE_TIME_SLICING;
    semsim_config->has_timer_task = configUSE_TIMERS;
    semsim_config->asks_for_memory = /* NOLINTNEXTLINE(bugprone-branch-clone) */
        configKERNEL_PROVIDED_STATIC_MEMORY ? 0 : configSUPPORT_STATIC_ALLOCATION;
    semsim_config->tick_hook = SEMSIM_TICK_HOOK;
    semsim_config->idle_hook = SEMSIM_IDLE_HOOK;
    semsim_config->malloc_failed_hook = SEMSIM_MALLOC_FAILED_HOOK;
    semsim_config->source_file = __BASE_FILE__;
    semsim_config->timer_name = configTIMER_SERVICE_TASK_NAME;
    semsim_config->idle_name = configIDLE_TASK_NAME;
    semsim_config->timer_queue_length = (size_t)(configTIMER_QUEUE_LENGTH);
    semsim_config->notification_count = (size_t)(configTASK_NOTIFICATION_ARRAY_ENTRIES);
    semsim_config->local_count = (size_t)(configNUM_THREAD_LOCAL_STORAGE_POINTERS);
    semsim_config->message_length_bytes = sizeof(configMESSAGE_BUFFER_LENGTH_TYPE);
    semsim_config->timer_hook = SEMSIM_TIMER_HOOK;
}

#endif

#ifdef __cplusplus
}
#endif

#endif
