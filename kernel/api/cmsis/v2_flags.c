// CMSIS-RTOS v2: thread flags, which are a task's notification, and event flags.
#include "kernel/api/cmsis/private.h"

#define NOT_THREAD_FLAGS 0x80000000U
#define NOT_EVENT_FLAGS 0xFF000000U

static bool satisfies(uint32_t found, uint32_t flags, uint32_t options)
{
    return options & osFlagsWaitAll ? (found & flags) == flags : (found & flags) != 0;
}

// Asking also leaves a notification pending, as in Arm's wrapper.
static uint32_t flags_of(TaskHandle_t task)
{
    uint32_t flags;
    xTaskNotifyAndQuery(task, 0, eNoAction, &flags);
    return flags;
}

uint32_t osThreadFlagsSet(osThreadId_t thread_id, uint32_t flags)
{
    if (!thread_id || flags & NOT_THREAD_FLAGS)
        return osFlagsErrorParameter;
    if (!cmsis_is_isr()) {
        xTaskNotify(thread_id, flags, eSetBits);
        // The thread may have run and ended by now.
        return freertos_state_of(thread_id) == eDeleted ? 0 : flags_of(thread_id);
    }
    BaseType_t woken = pdFALSE;
    xTaskNotifyFromISR(thread_id, flags, eSetBits, &woken);
    xTaskNotifyAndQueryFromISR(thread_id, 0, eNoAction, &flags, NULL);
    portYIELD_FROM_ISR(woken);
    return flags;
}

uint32_t osThreadFlagsGet(void)
{
    return cmsis_is_isr() ? osFlagsErrorISR : flags_of(xTaskGetCurrentTaskHandle());
}

uint32_t osThreadFlagsClear(uint32_t flags)
{
    if (cmsis_is_isr())
        return osFlagsErrorISR;
    if (flags & NOT_THREAD_FLAGS)
        return osFlagsErrorParameter;
    uint32_t before = osThreadFlagsGet();
    xTaskNotify(xTaskGetCurrentTaskHandle(), before & ~flags, eSetValueWithOverwrite);
    return before;
}

uint32_t osThreadFlagsWait(uint32_t flags, uint32_t options, uint32_t timeout)
{
    if (cmsis_is_isr())
        return osFlagsErrorISR;
    if (flags & NOT_THREAD_FLAGS)
        return osFlagsErrorParameter;
    uint32_t found = 0, value, left = timeout, start = xTaskGetTickCount();
    while (xTaskNotifyWait(0, options & osFlagsNoClear ? 0 : flags, &value, left)) {
        found = (found & flags) | value;
        if (satisfies(found, flags, options))
            return found;
        if (timeout == 0)
            break;
        uint32_t passed = timeout == osWaitForever ? 0 : xTaskGetTickCount() - start;
        left = passed < timeout ? timeout - passed : 0;
    }
    return (uint32_t)cmsis_wait_status(false, timeout);
}

osEventFlagsId_t osEventFlagsNew(const osEventFlagsAttr_t *attr)
{
    osEventFlagsAttr_t asked = attr ? *attr : (osEventFlagsAttr_t){0};
    if (cmsis_is_isr() || !cmsis_fits(asked.cb_mem, asked.cb_size, sizeof(StaticEventGroup_t)))
        return NULL;
    EventGroupHandle_t group =
        asked.cb_mem ? xEventGroupCreateStatic(asked.cb_mem) : xEventGroupCreate();
    if (asked.name)
        board_name_semaphore(freertos_find_semaphore(group), asked.name);
    return group;
}

uint32_t osEventFlagsSet(osEventFlagsId_t ef_id, uint32_t flags)
{
    if (!ef_id || flags & NOT_EVENT_FLAGS)
        return osFlagsErrorParameter;
    if (!cmsis_is_isr())
        return xEventGroupSetBits(ef_id, flags);
    BaseType_t woken = pdFALSE;
    if (!xEventGroupSetBitsFromISR(ef_id, flags, &woken))
        return osFlagsErrorResource;
    flags |= xEventGroupGetBitsFromISR(ef_id);
    portYIELD_FROM_ISR(woken);
    return flags;
}

uint32_t osEventFlagsClear(osEventFlagsId_t ef_id, uint32_t flags)
{
    if (!ef_id || flags & NOT_EVENT_FLAGS)
        return osFlagsErrorParameter;
    if (!cmsis_is_isr())
        return xEventGroupClearBits(ef_id, flags);
    uint32_t before = xEventGroupGetBitsFromISR(ef_id);
    if (!xEventGroupClearBitsFromISR(ef_id, flags))
        return osFlagsErrorResource;
    portYIELD_FROM_ISR(pdTRUE);
    return before;
}

uint32_t osEventFlagsGet(osEventFlagsId_t ef_id)
{
    return ef_id ? xEventGroupGetBitsFromISR(ef_id) : 0;
}

uint32_t osEventFlagsWait(osEventFlagsId_t ef_id, uint32_t flags, uint32_t options,
                          uint32_t timeout)
{
    if (!ef_id || flags & NOT_EVENT_FLAGS)
        return osFlagsErrorParameter;
    if (cmsis_is_isr())
        return timeout ? osFlagsErrorParameter : osFlagsErrorISR;
    uint32_t found = xEventGroupWaitBits(ef_id, flags, !(options & osFlagsNoClear),
                                         options & osFlagsWaitAll, timeout);
    return satisfies(found, flags, options) ? found : (uint32_t)cmsis_wait_status(false, timeout);
}

osStatus_t osEventFlagsDelete(osEventFlagsId_t ef_id)
{
    osStatus_t status = cmsis_check(ef_id);
    if (status == osOK)
        vEventGroupDelete(ef_id);
    return status;
}
