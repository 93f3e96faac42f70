/* semsim's own header for CMSIS-RTOS v1, as ST's wrapper offers it on FreeRTOS. A name that v2 has
 * too begins with semsim_v1_ here: programs include cmsis_os.h, which gives it its plain name. */
#ifndef SEMSIM_CMSIS_V1_H
#define SEMSIM_CMSIS_V1_H

#include "semphr.h"
#include "timers.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef enum {
    semsim_v1_osOK = 0,
    osEventSignal = 0x08,
    osEventMessage = 0x10,
    osEventMail = 0x20,
    osEventTimeout = 0x40,
    semsim_v1_osErrorParameter = 0x80,
    semsim_v1_osErrorResource,
    semsim_v1_osErrorISR,
    osErrorISRRecursive,
    osErrorPriority,
    semsim_v1_osErrorNoMemory,
    osErrorValue,
    osErrorTimeoutResource = 0xC1,
    osErrorOS = 0xFF
} osStatus;

typedef enum {
    semsim_v1_osPriorityIdle = -3,
    semsim_v1_osPriorityLow,
    semsim_v1_osPriorityBelowNormal,
    semsim_v1_osPriorityNormal,
    semsim_v1_osPriorityAboveNormal,
    semsim_v1_osPriorityHigh,
    semsim_v1_osPriorityRealtime,
    semsim_v1_osPriorityError = 0x84
} osPriority;

typedef enum {
    semsim_v1_osThreadRunning,
    semsim_v1_osThreadReady,
    semsim_v1_osThreadBlocked,
    osThreadSuspended,
    osThreadDeleted,
    semsim_v1_osThreadError = 0x7FFFFFFF
} osThreadState;

typedef enum {
    semsim_v1_osTimerOnce,
    semsim_v1_osTimerPeriodic
} os_timer_type;

typedef void (*os_pthread)(void const *argument);
typedef void (*os_ptimer)(void const *argument);
typedef TaskHandle_t osThreadId;
typedef TimerHandle_t osTimerId;
typedef QueueHandle_t osMutexId, osSemaphoreId, osMessageQId;
typedef struct os_pool_cb *osPoolId;
typedef struct os_mailQ_cb *osMailQId;
typedef StaticTask_t osStaticThreadDef_t;
typedef StaticTimer_t osStaticTimerDef_t;
typedef StaticQueue_t osStaticMutexDef_t, osStaticSemaphoreDef_t, osStaticMessageQDef_t;

typedef struct {
    osStatus status;
    union {
        uint32_t v;
        void *p;
        int32_t signals;
    } value;
    union {
        osMailQId mail_id;
        osMessageQId message_id;
    } def;
} osEvent;

/* Definitions. Each also keeps its name, for the trace. */

typedef struct os_thread_def {
    const char *name;
    os_pthread pthread;
    osPriority tpriority;
    uint32_t instances, stacksize;
    uint32_t *buffer;
    osStaticThreadDef_t *controlblock;
} osThreadDef_t;

typedef struct os_timer_def {
    os_ptimer ptimer;
    osStaticTimerDef_t *controlblock;
    const char *semsim_name;
} osTimerDef_t;

typedef struct {
    uint32_t dummy;
    StaticSemaphore_t *controlblock;
    const char *semsim_name;
} osMutexDef_t, osSemaphoreDef_t;

typedef struct os_pool_def {
    uint32_t pool_sz, item_sz;
} osPoolDef_t;

typedef struct {
    uint32_t queue_sz, item_sz;
    uint8_t *buffer;
    osStaticMessageQDef_t *controlblock;
    const char *semsim_name;
} osMessageQDef_t, osMailQDef_t;

#define osThreadDef(name, thread, priority, instances, stack)                                      \
    const osThreadDef_t os_thread_def_##name = {#name, thread, priority, instances, stack, 0, 0}
#define osThreadStaticDef(name, thread, priority, instances, stack, buffer, control)               \
    const osThreadDef_t os_thread_def_##name = {#name, thread, priority, instances,                \
                                                stack, buffer, control}
#define osTimerDef(name, function) const osTimerDef_t os_timer_def_##name = {function, 0, #name}
#define osTimerStaticDef(name, function, control)                                                  \
    const osTimerDef_t os_timer_def_##name = {function, control, #name}
#define osMutexDef(name) const osMutexDef_t os_mutex_def_##name = {0, 0, #name}
#define osMutexStaticDef(name, control) const osMutexDef_t os_mutex_def_##name = {0, control, #name}
#define osSemaphoreDef(name) const osSemaphoreDef_t os_semaphore_def_##name = {0, 0, #name}
#define osSemaphoreStaticDef(name, control)                                                        \
    const osSemaphoreDef_t os_semaphore_def_##name = {0, control, #name}
#define osPoolDef(name, count, type) const osPoolDef_t os_pool_def_##name = {count, sizeof(type)}
#define osMessageQDef(name, count, type)                                                           \
    const osMessageQDef_t os_messageQ_def_##name = {count, sizeof(type), 0, 0, #name}
#define osMessageQStaticDef(name, count, type, buffer, control)                                    \
    const osMessageQDef_t os_messageQ_def_##name = {count, sizeof(type), buffer, control, #name}
#define osMailQDef(name, count, type)                                                              \
    const osMailQDef_t os_mailQ_def_##name = {count, sizeof(type), 0, 0, #name}

#define osThread(name) (&os_thread_def_##name)
#define osTimer(name) (&os_timer_def_##name)
#define osMutex(name) (&os_mutex_def_##name)
#define osSemaphore(name) (&os_semaphore_def_##name)
#define osPool(name) (&os_pool_def_##name)
#define osMessageQ(name) (&os_messageQ_def_##name)
#define osMailQ(name) (&os_mailQ_def_##name)

osStatus semsim_v1_osKernelStart(void);
int32_t semsim_v1_osKernelRunning(void);
uint32_t osKernelSysTick(void);
#define osKernelSysTickFrequency (configTICK_RATE_HZ)
#define osKernelSysTickMicroSec(us) ((uint64_t)(us)*osKernelSysTickFrequency / 1000000)

osThreadId osThreadCreate(const osThreadDef_t *thread_def, void *argument);
osThreadId semsim_v1_osThreadGetId(void);
osThreadState semsim_v1_osThreadGetState(osThreadId thread_id);
osStatus osThreadIsSuspended(osThreadId thread_id);
osStatus semsim_v1_osThreadTerminate(osThreadId thread_id);
osStatus semsim_v1_osThreadYield(void);
osStatus semsim_v1_osThreadSetPriority(osThreadId thread_id, osPriority priority);
osPriority semsim_v1_osThreadGetPriority(osThreadId thread_id);
osStatus semsim_v1_osThreadSuspend(osThreadId thread_id);
osStatus semsim_v1_osThreadResume(osThreadId thread_id);
osStatus osThreadSuspendAll(void);
osStatus osThreadResumeAll(void);
osStatus osThreadList(uint8_t *buffer);
osStatus semsim_v1_osDelay(uint32_t millisec);
osStatus semsim_v1_osDelayUntil(uint32_t *PreviousWakeTime, uint32_t millisec);
osStatus osAbortDelay(osThreadId thread_id);

int32_t osSignalSet(osThreadId thread_id, int32_t signals);
osEvent osSignalWait(int32_t signals, uint32_t millisec);

osTimerId osTimerCreate(const osTimerDef_t *timer_def, os_timer_type type, void *argument);
osStatus semsim_v1_osTimerStart(osTimerId timer_id, uint32_t millisec);
osStatus semsim_v1_osTimerStop(osTimerId timer_id);
osStatus semsim_v1_osTimerDelete(osTimerId timer_id);

osMutexId osMutexCreate(const osMutexDef_t *mutex_def);
osStatus osMutexWait(osMutexId mutex_id, uint32_t millisec);
osStatus semsim_v1_osMutexRelease(osMutexId mutex_id);
osStatus semsim_v1_osMutexDelete(osMutexId mutex_id);
osMutexId osRecursiveMutexCreate(const osMutexDef_t *mutex_def);
osStatus osRecursiveMutexWait(osMutexId mutex_id, uint32_t millisec);
osStatus osRecursiveMutexRelease(osMutexId mutex_id);

osSemaphoreId osSemaphoreCreate(const osSemaphoreDef_t *semaphore_def, int32_t count);
int32_t osSemaphoreWait(osSemaphoreId semaphore_id, uint32_t millisec);
osStatus semsim_v1_osSemaphoreRelease(osSemaphoreId semaphore_id);
uint32_t semsim_v1_osSemaphoreGetCount(osSemaphoreId semaphore_id);
osStatus semsim_v1_osSemaphoreDelete(osSemaphoreId semaphore_id);

osPoolId osPoolCreate(const osPoolDef_t *pool_def);
void *osPoolAlloc(osPoolId pool_id);
void *osPoolCAlloc(osPoolId pool_id);
osStatus osPoolFree(osPoolId pool_id, void *block);

osMessageQId osMessageCreate(const osMessageQDef_t *queue_def, osThreadId thread_id);
osStatus osMessagePut(osMessageQId queue_id, uint32_t info, uint32_t millisec);
osEvent osMessageGet(osMessageQId queue_id, uint32_t millisec);
osEvent osMessagePeek(osMessageQId queue_id, uint32_t millisec);
uint32_t osMessageWaiting(osMessageQId queue_id);
uint32_t osMessageAvailableSpace(osMessageQId queue_id);
osStatus osMessageDelete(osMessageQId queue_id);

osMailQId osMailCreate(const osMailQDef_t *queue_def, osThreadId thread_id);
void *osMailAlloc(osMailQId queue_id, uint32_t millisec);
void *osMailCAlloc(osMailQId queue_id, uint32_t millisec);
osStatus osMailPut(osMailQId queue_id, void *mail);
osEvent osMailGet(osMailQId queue_id, uint32_t millisec);
osStatus osMailFree(osMailQId queue_id, void *mail);

#ifdef __cplusplus
}
#endif

#endif
