// The FreeRTOS API: what a program keeps in a task, as local storage and as a tag.
#include "kernel/api/freertos/private.h"

static TaskHandle_t query(TaskHandle_t handle)
{
    board_enter(CALL_PLAIN);
    return freertos_find_task(handle);
}

// NULL if there is no such index.
static void **local_at(TaskHandle_t task, BaseType_t index)
{
    size_t count = freertos_config()->local_count;
    if (index < 0 || (size_t)index >= count)
        return NULL;
    if (!task->locals)
        task->locals = (void **)board_keep(count * sizeof(void *));
    return &task->locals[index];
}

void vTaskSetThreadLocalStoragePointer(TaskHandle_t xTaskToSet, BaseType_t xIndex, void *pvValue)
{
    void **local = local_at(query(xTaskToSet), xIndex);
    if (local)
        *local = pvValue;
}

void *pvTaskGetThreadLocalStoragePointer(TaskHandle_t xTaskToQuery, BaseType_t xIndex)
{
    void **local = local_at(query(xTaskToQuery), xIndex);
    return local ? *local : NULL;
}

void vTaskSetApplicationTaskTag(TaskHandle_t xTask, TaskHookFunction_t pxHookFunction)
{
    query(xTask)->tag = pxHookFunction;
}

TaskHookFunction_t xTaskGetApplicationTaskTag(TaskHandle_t xTask)
{
    return query(xTask)->tag;
}

BaseType_t xTaskCallApplicationTaskHook(TaskHandle_t xTask, void *pvParameter)
{
    TaskHookFunction_t tag = query(xTask)->tag;
    return tag ? tag(pvParameter) : pdFAIL;
}
