// The FreeRTOS API: task notifications.
#include "kernel/api/freertos/private.h"

kernel_notification *freertos_notification(TaskHandle_t task, UBaseType_t index)
{
    size_t count = freertos_config()->notification_count;
    api_require(index < count,
                "a notification's index must be below configTASK_NOTIFICATION_ARRAY_ENTRIES");
    if (!task->notifications)
        task->notifications = board_keep(count * sizeof *task->notifications);
    task->notifications[index].task = task->inner->task;
    return &task->notifications[index];
}

// A notification enters the trace at its first use, named after its task.
static kernel_notification *find(TaskHandle_t handle, UBaseType_t index)
{
    TaskHandle_t task = freertos_find_to_change(handle);
    kernel_notification *slot = freertos_notification(task, index);
    if (!slot->object) {
        char name[sizeof task->name + 32];
        api_format(name, sizeof name, "%s[%lu]", task->name, index);
        slot->object = &api_new_object(name, OBJECT_NOTIFICATION, 1, false, NULL)->semaphore;
    }
    return slot;
}

static BaseType_t notify(kernel *k, TaskHandle_t task, UBaseType_t index, uint32_t value,
                         eNotifyAction action, uint32_t *previous)
{
    static const notify_action actions[] = {[eNoAction] = NOTIFY_ONLY,
                                            [eSetBits] = NOTIFY_SET_BITS,
                                            [eIncrement] = NOTIFY_INCREMENT,
                                            [eSetValueWithOverwrite] = NOTIFY_OVERWRITE,
                                            [eSetValueWithoutOverwrite] = NOTIFY_OFFER};
    api_require(task != NULL, "a notification needs the handle of the task that it is for");
    api_require((unsigned)action <= eSetValueWithoutOverwrite,
                "a notification needs an eNotifyAction");
    kernel_notification *slot = find(task, index);
    if (previous)
        *previous = slot->object->count;
    return notification_send(k, slot, actions[action], value);
}

BaseType_t xTaskGenericNotify(TaskHandle_t xTaskToNotify, UBaseType_t uxIndexToNotify,
                              uint32_t ulValue, eNotifyAction eAction,
                              uint32_t *pulPreviousNotificationValue)
{
    return notify(freertos_enter(CALL_GIVE, "xTaskNotify"), xTaskToNotify, uxIndexToNotify, ulValue,
                  eAction, pulPreviousNotificationValue);
}

BaseType_t xTaskGenericNotifyFromISR(TaskHandle_t xTaskToNotify, UBaseType_t uxIndexToNotify,
                                     uint32_t ulValue, eNotifyAction eAction,
                                     uint32_t *pulPreviousNotificationValue,
                                     BaseType_t *pxHigherPriorityTaskWoken)
{
    kernel *k = board_enter(CALL_GIVE);
    freertos_hold hold = freertos_begin_from_isr(k);
    BaseType_t result =
        notify(k, xTaskToNotify, uxIndexToNotify, ulValue, eAction, pulPreviousNotificationValue);
    freertos_end_from_isr(k, hold, pxHigherPriorityTaskWoken);
    return result;
}

uint32_t semsim_freertos_notify_take(UBaseType_t uxIndexToWaitOn, BaseType_t xClearCountOnExit,
                                     uint64_t xTicksToWait)
{
    kernel *k = freertos_enter(CALL_STEP, "ulTaskNotifyTake");
    kernel_notification *slot = find(api_caller()->handle, uxIndexToWaitOn);
    return notification_take(k, slot, xClearCountOnExit != pdFALSE,
                             freertos_timeout(xTicksToWait, slot->object->count == 0));
}

BaseType_t semsim_freertos_notify_wait(UBaseType_t uxIndexToWaitOn, uint32_t ulBitsToClearOnEntry,
                                       uint32_t ulBitsToClearOnExit, uint32_t *pulNotificationValue,
                                       uint64_t xTicksToWait)
{
    kernel *k = freertos_enter(CALL_STEP, "xTaskNotifyWait");
    kernel_notification *slot = find(api_caller()->handle, uxIndexToWaitOn);
    uint32_t unwanted;
    return notification_wait(k, slot, ulBitsToClearOnEntry, ulBitsToClearOnExit,
                             pulNotificationValue ? pulNotificationValue : &unwanted,
                             freertos_timeout(xTicksToWait, slot->state != NOTIFICATION_PENDING));
}

BaseType_t xTaskGenericNotifyStateClear(TaskHandle_t xTask, UBaseType_t uxIndexToClear)
{
    freertos_enter(CALL_STEP, "xTaskNotifyStateClear");
    kernel_notification *slot = find(xTask, uxIndexToClear);
    if (slot->state != NOTIFICATION_PENDING)
        return pdFAIL;
    slot->state = NOTIFICATION_NONE;
    return pdPASS;
}

uint32_t ulTaskGenericNotifyValueClear(TaskHandle_t xTask, UBaseType_t uxIndexToClear,
                                       uint32_t ulBitsToClear)
{
    kernel *k = freertos_enter(CALL_STEP, "ulTaskNotifyValueClear");
    return notification_clear(k, find(xTask, uxIndexToClear), ulBitsToClear);
}
