/* semsim's own header for CMSIS-RTOS v2, as Arm's wrapper offers it on FreeRTOS. */
#ifdef SEMSIM_CMSIS_IS_V2
SEMSIM_CMSIS_IS_V2 /* see cmsis_os.h */
#endif

#ifndef CMSIS_OS2_H_
#define CMSIS_OS2_H_

#include "FreeRTOS.h"

#ifdef __cplusplus
    extern "C"
{
#endif

#ifndef SEMSIM_LIBRARY
    /* With no FreeRTOSConfig.h, this asks for the settings of a new STM32Cube project. */
    __attribute__((__weak__)) char semsim_uses_cmsis = 1; /* NOLINT(misc-definitions-in-headers) */
#endif

#define osWaitForever 0xFFFFFFFFU

#define osFlagsWaitAny 0U
#define osFlagsWaitAll 1U
#define osFlagsNoClear 2U
#define osFlagsError 0x80000000U
#define osFlagsErrorUnknown 0xFFFFFFFFU
#define osFlagsErrorTimeout 0xFFFFFFFEU
#define osFlagsErrorResource 0xFFFFFFFDU
#define osFlagsErrorParameter 0xFFFFFFFCU
#define osFlagsErrorISR 0xFFFFFFFAU

#define osThreadDetached 0U
#define osThreadJoinable 1U
#define osMutexRecursive 1U
#define osMutexPrioInherit 2U
#define osMutexRobust 8U

    typedef enum {
        osOK = 0,
        osError = -1,
        osErrorTimeout = -2,
        osErrorResource = -3,
        osErrorParameter = -4,
        osErrorNoMemory = -5,
        osErrorISR = -6,
        osStatusReserved = 0x7FFFFFFF
    } osStatus_t;

    typedef enum {
        osKernelError = -1,
        osKernelInactive,
        osKernelReady,
        osKernelRunning,
        osKernelLocked,
        osKernelSuspended
    } osKernelState_t;

    typedef enum {
        osThreadError = -1,
        osThreadInactive,
        osThreadReady,
        osThreadRunning,
        osThreadBlocked,
        osThreadTerminated
    } osThreadState_t;

/* Each named priority has seven more above it, such as osPriorityLow1 to osPriorityLow7. */
#define SEMSIM_EIGHT(name, first)                                                                  \
    name = (first), name##1, name##2, name##3, name##4, name##5, name##6, name##7

    typedef enum {
        osPriorityError = -1,
        osPriorityNone,
        osPriorityIdle,
        SEMSIM_EIGHT(osPriorityLow, 8),
        SEMSIM_EIGHT(osPriorityBelowNormal, 16),
        SEMSIM_EIGHT(osPriorityNormal, 24),
        SEMSIM_EIGHT(osPriorityAboveNormal, 32),
        SEMSIM_EIGHT(osPriorityHigh, 40),
        SEMSIM_EIGHT(osPriorityRealtime, 48),
        osPriorityISR
    } osPriority_t;

    typedef enum {
        osTimerOnce,
        osTimerPeriodic
    } osTimerType_t;

    typedef void *osThreadId_t, *osTimerId_t, *osEventFlagsId_t, *osMutexId_t, *osSemaphoreId_t,
        *osMemoryPoolId_t, *osMessageQueueId_t;
    typedef void (*osThreadFunc_t)(void *argument);
    typedef void (*osTimerFunc_t)(void *argument);

    typedef struct {
        uint32_t api, kernel;
    } osVersion_t;

    typedef struct {
        const char *name;
        uint32_t attr_bits;
        void *cb_mem;
        uint32_t cb_size;
        void *stack_mem;
        uint32_t stack_size;
        osPriority_t priority;
        uint32_t tz_module, reserved;
    } osThreadAttr_t;

    typedef struct {
        const char *name;
        uint32_t attr_bits;
        void *cb_mem;
        uint32_t cb_size;
    } osTimerAttr_t, osEventFlagsAttr_t, osMutexAttr_t, osSemaphoreAttr_t;

    typedef struct {
        const char *name;
        uint32_t attr_bits;
        void *cb_mem;
        uint32_t cb_size;
        void *mp_mem;
        uint32_t mp_size;
    } osMemoryPoolAttr_t;

    typedef struct {
        const char *name;
        uint32_t attr_bits;
        void *cb_mem;
        uint32_t cb_size;
        void *mq_mem;
        uint32_t mq_size;
    } osMessageQueueAttr_t;

    osStatus_t osKernelInitialize(void);
    osStatus_t osKernelGetInfo(osVersion_t * version, char *id_buf, uint32_t id_size);
    osKernelState_t osKernelGetState(void);
    osStatus_t osKernelStart(void);
    int32_t osKernelLock(void);
    int32_t osKernelUnlock(void);
    int32_t osKernelRestoreLock(int32_t lock);
    uint32_t osKernelGetTickCount(void);
    uint32_t osKernelGetTickFreq(void);

    /* These need configCPU_CLOCK_HZ. */
    uint32_t semsim_cmsis_cycles(uint32_t frequency);
#define osKernelGetSysTimerFreq() ((uint32_t)(configCPU_CLOCK_HZ))
#define osKernelGetSysTimerCount() semsim_cmsis_cycles(osKernelGetSysTimerFreq())

    osThreadId_t osThreadNew(osThreadFunc_t func, void *argument, const osThreadAttr_t *attr);
    const char *osThreadGetName(osThreadId_t thread_id);
    osThreadId_t osThreadGetId(void);
    osThreadState_t osThreadGetState(osThreadId_t thread_id);
    osStatus_t osThreadSetPriority(osThreadId_t thread_id, osPriority_t priority);
    osPriority_t osThreadGetPriority(osThreadId_t thread_id);
    osStatus_t osThreadYield(void);
    osStatus_t osThreadSuspend(osThreadId_t thread_id);
    osStatus_t osThreadResume(osThreadId_t thread_id);
    __attribute__((__noreturn__)) void osThreadExit(void);
    osStatus_t osThreadTerminate(osThreadId_t thread_id);
    uint32_t osThreadGetCount(void);
    uint32_t osThreadGetStackSpace(osThreadId_t thread_id);
    uint32_t osThreadEnumerate(osThreadId_t * thread_array, uint32_t array_items);
    osStatus_t osDelay(uint32_t ticks);
    osStatus_t osDelayUntil(uint32_t ticks);

    uint32_t osThreadFlagsSet(osThreadId_t thread_id, uint32_t flags);
    uint32_t osThreadFlagsClear(uint32_t flags);
    uint32_t osThreadFlagsGet(void);
    uint32_t osThreadFlagsWait(uint32_t flags, uint32_t options, uint32_t timeout);

    osEventFlagsId_t osEventFlagsNew(const osEventFlagsAttr_t *attr);
    uint32_t osEventFlagsSet(osEventFlagsId_t ef_id, uint32_t flags);
    uint32_t osEventFlagsClear(osEventFlagsId_t ef_id, uint32_t flags);
    uint32_t osEventFlagsGet(osEventFlagsId_t ef_id);
    uint32_t osEventFlagsWait(osEventFlagsId_t ef_id, uint32_t flags, uint32_t options,
                              uint32_t timeout);
    osStatus_t osEventFlagsDelete(osEventFlagsId_t ef_id);

    osTimerId_t osTimerNew(osTimerFunc_t func, osTimerType_t type, void *argument,
                           const osTimerAttr_t *attr);
    const char *osTimerGetName(osTimerId_t timer_id);
    osStatus_t osTimerStart(osTimerId_t timer_id, uint32_t ticks);
    osStatus_t osTimerStop(osTimerId_t timer_id);
    uint32_t osTimerIsRunning(osTimerId_t timer_id);
    osStatus_t osTimerDelete(osTimerId_t timer_id);

    osMutexId_t osMutexNew(const osMutexAttr_t *attr);
    osStatus_t osMutexAcquire(osMutexId_t mutex_id, uint32_t timeout);
    osStatus_t osMutexRelease(osMutexId_t mutex_id);
    osThreadId_t osMutexGetOwner(osMutexId_t mutex_id);
    osStatus_t osMutexDelete(osMutexId_t mutex_id);

    osSemaphoreId_t osSemaphoreNew(uint32_t max_count, uint32_t initial_count,
                                   const osSemaphoreAttr_t *attr);
    osStatus_t osSemaphoreAcquire(osSemaphoreId_t semaphore_id, uint32_t timeout);
    osStatus_t osSemaphoreRelease(osSemaphoreId_t semaphore_id);
    uint32_t osSemaphoreGetCount(osSemaphoreId_t semaphore_id);
    osStatus_t osSemaphoreDelete(osSemaphoreId_t semaphore_id);

    osMemoryPoolId_t osMemoryPoolNew(uint32_t block_count, uint32_t block_size,
                                     const osMemoryPoolAttr_t *attr);
    const char *osMemoryPoolGetName(osMemoryPoolId_t mp_id);
    void *osMemoryPoolAlloc(osMemoryPoolId_t mp_id, uint32_t timeout);
    osStatus_t osMemoryPoolFree(osMemoryPoolId_t mp_id, void *block);
    uint32_t osMemoryPoolGetCapacity(osMemoryPoolId_t mp_id);
    uint32_t osMemoryPoolGetBlockSize(osMemoryPoolId_t mp_id);
    uint32_t osMemoryPoolGetCount(osMemoryPoolId_t mp_id);
    uint32_t osMemoryPoolGetSpace(osMemoryPoolId_t mp_id);
    osStatus_t osMemoryPoolDelete(osMemoryPoolId_t mp_id);

    osMessageQueueId_t osMessageQueueNew(uint32_t msg_count, uint32_t msg_size,
                                         const osMessageQueueAttr_t *attr);
    osStatus_t osMessageQueuePut(osMessageQueueId_t mq_id, const void *msg_ptr, uint8_t msg_prio,
                                 uint32_t timeout);
    osStatus_t osMessageQueueGet(osMessageQueueId_t mq_id, void *msg_ptr, uint8_t *msg_prio,
                                 uint32_t timeout);
    uint32_t osMessageQueueGetCapacity(osMessageQueueId_t mq_id);
    uint32_t osMessageQueueGetMsgSize(osMessageQueueId_t mq_id);
    uint32_t osMessageQueueGetCount(osMessageQueueId_t mq_id);
    uint32_t osMessageQueueGetSpace(osMessageQueueId_t mq_id);
    osStatus_t osMessageQueueReset(osMessageQueueId_t mq_id);
    osStatus_t osMessageQueueDelete(osMessageQueueId_t mq_id);

#ifdef __cplusplus
}
#endif

#endif
