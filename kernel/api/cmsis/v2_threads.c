// CMSIS-RTOS v2: the kernel, threads and delays.
#include "kernel/api/cmsis/private.h"

static bool is_initialised;

bool cmsis_is_v2(void)
{
    return is_initialised;
}

bool cmsis_is_isr(void)
{
    if (board_where() != CONTEXT_TASK)
        return cmsis_in_handler();
    return board_is_masked();
}

osKernelState_t osKernelGetState(void)
{
    BaseType_t state = xTaskGetSchedulerState();
    if (state == taskSCHEDULER_NOT_STARTED)
        return is_initialised ? osKernelReady : osKernelInactive;
    return state == taskSCHEDULER_RUNNING ? osKernelRunning : osKernelLocked;
}

static osStatus_t require_state(osKernelState_t state)
{
    if (cmsis_is_isr())
        return osErrorISR;
    return osKernelGetState() == state ? osOK : osError;
}

osStatus_t osKernelInitialize(void)
{
    osStatus_t status = require_state(osKernelInactive);
    is_initialised |= status == osOK;
    return status;
}

osStatus_t osKernelStart(void)
{
    osStatus_t status = require_state(osKernelReady);
    if (status == osOK)
        vTaskStartScheduler();
    return status;
}

osStatus_t osKernelGetInfo(osVersion_t *version, char *id_buf, uint32_t id_size)
{
    uint32_t number = tskKERNEL_VERSION_MAJOR * 10000000 + tskKERNEL_VERSION_MINOR * 10000 +
                      tskKERNEL_VERSION_BUILD;
    if (version)
        *version = (osVersion_t){number, number};
    if (id_buf)
        api_copy_name(id_buf, id_size, "FreeRTOS " tskKERNEL_VERSION_NUMBER);
    return osOK;
}

// 1 if the scheduler is locked, 0 if not, or an error.
static int32_t lock_state(void)
{
    if (cmsis_is_isr())
        return osErrorISR;
    osKernelState_t state = osKernelGetState();
    return state < osKernelRunning ? osError : state == osKernelLocked;
}

int32_t osKernelLock(void)
{
    int32_t before = lock_state();
    if (before == 0)
        vTaskSuspendAll();
    return before;
}

int32_t osKernelUnlock(void)
{
    int32_t before = lock_state();
    if (before != 1)
        return before;
    xTaskResumeAll();
    return lock_state() == 0 ? 1 : osError;
}

int32_t osKernelRestoreLock(int32_t lock)
{
    if (lock != 0 && lock != 1)
        return cmsis_is_isr() ? osErrorISR : osError;
    int32_t before = lock ? osKernelLock() : osKernelUnlock();
    return before < 0 ? before : lock;
}

uint32_t osKernelGetTickCount(void)
{
    return (uint32_t)(semsim_freertos_ticks() & freertos_config()->tick_mask);
}

uint32_t osKernelGetTickFreq(void)
{
    return (uint32_t)freertos_config()->tick_rate;
}

uint32_t semsim_cmsis_cycles(uint32_t frequency)
{
    const uint64_t second_ns = 1000000000;
    board_enter(CALL_TIMED);
    uint64_t now_ns = (uint64_t)board_now_ns();
    return (uint32_t)(now_ns / second_ns * frequency + now_ns % second_ns * frequency / second_ns);
}

static bool is_priority(osPriority_t priority)
{
    return priority >= osPriorityIdle && priority <= osPriorityISR;
}

osThreadId_t osThreadNew(osThreadFunc_t func, void *argument, const osThreadAttr_t *attr)
{
    osThreadAttr_t asked = attr ? *attr : (osThreadAttr_t){0};
    osPriority_t priority = asked.priority == osPriorityNone ? osPriorityNormal : asked.priority;
    if (cmsis_is_isr() || !func || !is_priority(priority) || asked.attr_bits & osThreadJoinable ||
        !cmsis_fits(asked.cb_mem, asked.cb_size, sizeof(StaticTask_t)) ||
        !asked.cb_mem != !asked.stack_mem || (asked.stack_mem && !asked.stack_size))
        return NULL;
    size_t depth = asked.stack_size / sizeof(StackType_t);
    if (asked.cb_mem)
        return xTaskCreateStatic(func, asked.name, depth, argument, (UBaseType_t)priority,
                                 asked.stack_mem, asked.cb_mem);
    TaskHandle_t task;
    xTaskCreate(func, asked.name, depth, argument, (UBaseType_t)priority, &task);
    return task;
}

const char *osThreadGetName(osThreadId_t thread_id)
{
    return thread_id ? pcTaskGetName(thread_id) : NULL;
}

osThreadId_t osThreadGetId(void)
{
    return xTaskGetCurrentTaskHandle();
}

osThreadState_t osThreadGetState(osThreadId_t thread_id)
{
    static const osThreadState_t states[] = {[eRunning] = osThreadRunning,
                                             [eReady] = osThreadReady,
                                             [eBlocked] = osThreadBlocked,
                                             [eSuspended] = osThreadBlocked,
                                             [eDeleted] = osThreadTerminated};
    return cmsis_check(thread_id) == osOK ? states[eTaskGetState(thread_id)] : osThreadError;
}

uint32_t osThreadGetStackSpace(osThreadId_t thread_id)
{
    if (cmsis_check(thread_id) != osOK)
        return 0;
    return (uint32_t)(uxTaskGetStackHighWaterMark(thread_id) * sizeof(StackType_t));
}

osStatus_t osThreadSetPriority(osThreadId_t thread_id, osPriority_t priority)
{
    osStatus_t status = cmsis_check(is_priority(priority) ? thread_id : NULL);
    if (status == osOK)
        vTaskPrioritySet(thread_id, (UBaseType_t)priority);
    return status;
}

osPriority_t osThreadGetPriority(osThreadId_t thread_id)
{
    if (cmsis_check(thread_id) != osOK)
        return osPriorityError;
    return (osPriority_t)uxTaskPriorityGet(thread_id);
}

osStatus_t osThreadYield(void)
{
    if (cmsis_is_isr())
        return osErrorISR;
    taskYIELD();
    return osOK;
}

static osStatus_t apply(void (*call)(TaskHandle_t task), osThreadId_t thread_id)
{
    osStatus_t status = cmsis_check(thread_id);
    if (status == osOK)
        call(thread_id);
    return status;
}

osStatus_t osThreadSuspend(osThreadId_t thread_id)
{
    return apply(vTaskSuspend, thread_id);
}

osStatus_t osThreadResume(osThreadId_t thread_id)
{
    return apply(vTaskResume, thread_id);
}

osStatus_t osThreadTerminate(osThreadId_t thread_id)
{
    if (osThreadGetState(thread_id) == osThreadTerminated)
        return osErrorResource;
    return apply(vTaskDelete, thread_id);
}

void osThreadExit(void)
{
    api_require_preemptible();
    vTaskDelete(NULL);
    __builtin_unreachable();
}

uint32_t osThreadGetCount(void)
{
    return cmsis_is_isr() ? 0 : (uint32_t)uxTaskGetNumberOfTasks();
}

uint32_t osThreadEnumerate(osThreadId_t *thread_array, uint32_t array_items)
{
    uint32_t count = 0;
    TaskHandle_t task = cmsis_check(thread_array) == osOK ? freertos_next_task(NULL) : NULL;
    for (; task && count < array_items; task = freertos_next_task(task))
        thread_array[count++] = task;
    return count;
}

osStatus_t osDelay(uint32_t ticks)
{
    if (cmsis_is_isr())
        return osErrorISR;
    if (ticks)
        vTaskDelay(ticks);
    return osOK;
}

osStatus_t osDelayUntil(uint32_t ticks)
{
    if (cmsis_is_isr())
        return osErrorISR;
    TickType_t now = xTaskGetTickCount(), left = ticks - now;
    if (left == 0 || left > INT32_MAX)
        return osErrorParameter;
    vTaskDelayUntil(&now, left);
    return osOK;
}
