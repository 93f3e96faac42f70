// The FreeRTOS API: tasks.
#include "kernel/api/freertos/private.h"

struct tskTaskControlBlock {
    api_task *inner;
    TaskFunction_t code;
    void *parameter;
    char name[9 * sizeof(void *)];
};

_Static_assert(sizeof(struct tskTaskControlBlock) <= sizeof(StaticTask_t), "it is kept in one");

// NULL stands for the caller, or in a handler for the task that it interrupted.
static api_task *find(TaskHandle_t handle)
{
    api_task *task = handle ? handle->inner : api_running();
    api_require(task != NULL, "a task handle can be NULL only while a task runs");
    return task;
}

static kernel_task *find_alive(TaskHandle_t handle)
{
    kernel_task *task = find(handle)->task;
    if (task->state == TASK_ENDED)
        board_fault("use_after_delete", NULL, "a task cannot be used after it is deleted");
    return task;
}

// FreeRTOS asserts on a priority that is too large; without configASSERT it uses the largest.
static kernel_priority level_of(UBaseType_t priority)
{
    UBaseType_t most = (UBaseType_t)freertos_config()->priority_count - 1;
    if (priority > most && freertos_config()->asserts)
        board_fault("out_of_range", NULL,
                    "priority %lu is not below configMAX_PRIORITIES, which is %lu", priority,
                    most + 1);
    return (kernel_priority)(priority > most ? most : priority);
}

static void run(void *handle)
{
    TaskHandle_t task = handle;
    task->code(task->parameter);
    board_fault("task_returned", NULL,
                "a FreeRTOS task must not return from its function, but call vTaskDelete(NULL)");
}

static void create(TaskHandle_t task, TaskFunction_t code, const char *name, size_t depth,
                   void *parameter, UBaseType_t priority)
{
    size_t name_size = (size_t)freertos_config()->name_size;
    api_require(code != NULL, "a task needs a function");
    task->code = code;
    task->parameter = parameter;
    api_copy_name(task->name, name_size < sizeof task->name ? name_size : sizeof task->name, name);
    task->inner = api_new_task(name, level_of(priority), depth * sizeof(StackType_t), run, task);
}

BaseType_t xTaskCreate(TaskFunction_t pxTaskCode, const char *pcName, size_t uxStackDepth,
                       void *pvParameters, UBaseType_t uxPriority, TaskHandle_t *pxCreatedTask)
{
    kernel *k = freertos_enter(CALL_STEP, "xTaskCreate");
    TaskHandle_t task = board_keep(sizeof *task);
    create(task, pxTaskCode, pcName, uxStackDepth, pvParameters, uxPriority);
    if (pxCreatedTask)
        *pxCreatedTask = task;
    task_start(k, task->inner->task);
    return pdPASS;
}

// The task runs on a stack of the board's, so the program's is only checked.
TaskHandle_t xTaskCreateStatic(TaskFunction_t pxTaskCode, const char *pcName, size_t uxStackDepth,
                               void *pvParameters, UBaseType_t uxPriority,
                               // NOLINTNEXTLINE(readability-non-const-parameter)
                               StackType_t *puxStackBuffer, StaticTask_t *pxTaskBuffer)
{
    kernel *k = freertos_enter(CALL_STEP, "xTaskCreateStatic");
    api_require(puxStackBuffer && pxTaskBuffer, "xTaskCreateStatic needs both of its buffers");
    api_require(!api_is_task_handle(pxTaskBuffer),
                "a StaticTask_t cannot be reused before its task is deleted");
    TaskHandle_t task = (TaskHandle_t)pxTaskBuffer;
    create(task, pxTaskCode, pcName, uxStackDepth, pvParameters, uxPriority);
    task_start(k, task->inner->task);
    return task;
}

static bool is_caller(const api_task *task)
{
    return board_where() == CONTEXT_TASK && task == api_running();
}

void vTaskDelete(TaskHandle_t xTaskToDelete)
{
    bool ends_self = !xTaskToDelete || is_caller(xTaskToDelete->inner);
    freertos_enter(ends_self ? CALL_GIVE : CALL_STEP, "vTaskDelete");
    if (ends_self)
        api_require_preemptible();
    api_end_task(board_task_of(find_alive(xTaskToDelete)));
}

void vTaskSuspend(TaskHandle_t xTaskToSuspend)
{
    freertos_enter(CALL_STEP, "vTaskSuspend");
    api_task *task = board_task_of(find_alive(xTaskToSuspend));
    if (is_caller(task))
        api_require_preemptible();
    api_suspend(task);
}

void vTaskResume(TaskHandle_t xTaskToResume)
{
    kernel *k = freertos_enter(CALL_STEP, "vTaskResume");
    api_require(xTaskToResume != NULL, "vTaskResume needs a task handle");
    task_resume(k, find_alive(xTaskToResume));
}

BaseType_t xTaskResumeFromISR(TaskHandle_t xTaskToResume)
{
    kernel *k = board_enter(CALL_GIVE);
    api_require(xTaskToResume != NULL, "xTaskResumeFromISR needs a task handle");
    freertos_hold hold = freertos_begin_from_isr(k);
    task_resume(k, find_alive(xTaskToResume));
    return freertos_end_from_isr(k, hold);
}

BaseType_t xTaskAbortDelay(TaskHandle_t xTask)
{
    kernel *k = freertos_enter(CALL_STEP, "xTaskAbortDelay");
    api_require(xTask != NULL, "xTaskAbortDelay needs a task handle");
    return task_wake(k, find_alive(xTask));
}

eTaskState eTaskGetState(TaskHandle_t xTask)
{
    const kernel *k = board_enter(CALL_TIMED);
    api_require(xTask != NULL, "eTaskGetState needs a task handle");
    const kernel_task *task = xTask->inner->task;
    if (task->state == TASK_ENDED)
        return eDeleted;
    if (task->state == TASK_WAITING)
        return task->is_suspended ? eSuspended : eBlocked;
    return task == k->running ? eRunning : eReady;
}

void vTaskPrioritySet(TaskHandle_t xTask, UBaseType_t uxNewPriority)
{
    kernel *k = freertos_enter(CALL_STEP, "vTaskPrioritySet");
    task_set_priority(k, find_alive(xTask), level_of(uxNewPriority));
}

static UBaseType_t priority_of(TaskHandle_t handle, bool wants_base)
{
    board_enter(CALL_PLAIN);
    if (!handle && !api_running())
        return tskIDLE_PRIORITY;
    const kernel_task *task = find_alive(handle);
    return (UBaseType_t)(wants_base ? task->base : task->priority);
}

UBaseType_t uxTaskPriorityGet(TaskHandle_t xTask)
{
    return priority_of(xTask, false);
}

UBaseType_t uxTaskPriorityGetFromISR(TaskHandle_t xTask)
{
    return priority_of(xTask, false);
}

UBaseType_t uxTaskBasePriorityGet(TaskHandle_t xTask)
{
    return priority_of(xTask, true);
}

UBaseType_t uxTaskBasePriorityGetFromISR(TaskHandle_t xTask)
{
    return priority_of(xTask, true);
}

TaskHandle_t xTaskGetCurrentTaskHandle(void)
{
    board_enter(CALL_PLAIN);
    return api_running() ? api_running()->handle : NULL;
}

TaskHandle_t xTaskGetHandle(const char *pcNameToQuery)
{
    board_enter(CALL_PLAIN);
    for (api_task *next = api_next_task(NULL); next; next = api_next_task(next))
        if (api_compare_names(((TaskHandle_t)next->handle)->name, pcNameToQuery) == 0)
            return next->handle;
    return NULL;
}

char *pcTaskGetName(TaskHandle_t xTaskToQuery)
{
    static char idle_name[] = "IDLE";
    board_enter(CALL_PLAIN);
    if (!xTaskToQuery && !api_running())
        return idle_name;
    return ((TaskHandle_t)find(xTaskToQuery)->handle)->name;
}

UBaseType_t uxTaskGetNumberOfTasks(void)
{
    board_enter(CALL_PLAIN);
    UBaseType_t own_count = freertos_config()->has_timer_task ? 2 : 1; // idle is one of them
    UBaseType_t count = board_where() == CONTEXT_MAIN ? 0 : own_count;
    for (api_task *next = api_next_task(NULL); next; next = api_next_task(next))
        count++;
    return count;
}
