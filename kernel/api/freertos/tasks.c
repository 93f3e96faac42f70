// The FreeRTOS API: tasks.
#include "kernel/api/freertos/private.h"
#include "kernel/behaviour/own_calls.h"

_Static_assert(sizeof(struct tskTaskControlBlock) <= sizeof(StaticTask_t), "it is kept in one");

static struct {
    freertos_stand_in idle;
    TaskHandle_t first; // before the scheduler starts: the one that would run first, or NULL
    UBaseType_t created_count;
} self;

static TaskHandle_t idle(void)
{
    return self.idle.block.inner ? &self.idle.block : NULL;
}

// In a handler, it is the task that was interrupted.
static TaskHandle_t current(void)
{
    if (api_running())
        return api_running()->handle;
    return idle() ? idle() : self.first;
}

TaskHandle_t freertos_find_task(TaskHandle_t handle)
{
    TaskHandle_t task = handle ? handle : current();
    api_require(task && task->inner, "a task must be created before it is used");
    if (task->inner->task->state == TASK_ENDED && task != current())
        board_fault("use_after_delete", NULL, "a task cannot be used after it is deleted");
    return task;
}

TaskHandle_t freertos_find_to_change(TaskHandle_t handle)
{
    TaskHandle_t task = freertos_find_task(handle);
    api_require(task != idle(),
                "in semsim a program can ask about the idle task, but not change it");
    if (freertos_is_stand_in(task))
        freertos_need_daemon();
    return task;
}

static kernel_task *find_alive(TaskHandle_t handle)
{
    return freertos_find_to_change(handle)->inner->task;
}

TaskHandle_t freertos_next_task(TaskHandle_t task)
{
    TaskHandle_t daemon = freertos_daemon();
    if (task && freertos_is_stand_in(task))
        return task == idle() && daemon && freertos_is_stand_in(daemon) ? daemon : NULL;
    const api_task *next = api_next_task(task ? task->inner : NULL);
    return next ? next->handle : idle();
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

// A stand-in that becomes a real task keeps its number.
static void christen(TaskHandle_t task, const char *name)
{
    size_t name_size = (size_t)freertos_config()->name_size;
    api_copy_name(task->name, name_size < sizeof task->name ? name_size : sizeof task->name, name);
    if (!task->number)
        task->number = ++self.created_count;
}

void freertos_create_task(TaskHandle_t task, TaskFunction_t code, const char *name, size_t depth,
                          void *parameter, UBaseType_t priority)
{
    api_require(code != NULL, "a task needs a function");
    task->code = code;
    task->parameter = parameter;
    task->depth = depth;
    christen(task, name);
    task->inner = api_new_task(name, level_of(priority), depth * sizeof(StackType_t), run, task);
}

void freertos_create_stand_in(freertos_stand_in *made, const char *name, UBaseType_t priority)
{
    kernel_priority level = level_of(priority);
    made->task =
        (kernel_task){.state = TASK_READY, .id = ID_NONE, .priority = level, .base = level};
    made->api = (api_task){.task = &made->task, .handle = &made->block};
    made->block.inner = &made->api;
    christen(&made->block, name);
}

// Of the highest-priority tasks, the one created last runs first.
static void consider_as_first(TaskHandle_t task)
{
    if (!self.first || self.first->inner->task->priority <= task->inner->task->priority)
        self.first = task;
}

static void start(kernel *k, TaskHandle_t task)
{
    if (!idle())
        consider_as_first(task);
    task_start(k, task->inner->task);
}

// Main has stopped the task that would have run first, so the kernel chooses, which uses a turn.
static void choose_first_again(kernel *k, TaskHandle_t stopped)
{
    if (idle() || stopped != self.first)
        return;
    kernel_task *chosen = freertos_take_turn(k);
    self.first = chosen ? board_task_of(chosen)->handle : NULL;
}

// With no configuration, the daemon is taken to be above every task, and so to run first.
void freertos_start_tasks(kernel *k)
{
    if (idle())
        return;
    freertos_create_stand_in(&self.idle, freertos_config()->idle_name, tskIDLE_PRIORITY);
    consider_as_first(idle());
    freertos_start_daemon(k);
    if (freertos_daemon())
        consider_as_first(freertos_daemon());
    kernel_task *first = self.first->inner->task;
    bool is_known = freertos_config()->has_config || self.first == freertos_daemon();
    if (self.first != idle() && is_known && first->priority == k->top_ready)
        freertos_run_first(k, first);
}

BaseType_t xTaskCreate(TaskFunction_t pxTaskCode, const char *pcName, size_t uxStackDepth,
                       void *pvParameters, UBaseType_t uxPriority, TaskHandle_t *pxCreatedTask)
{
    kernel *k = freertos_enter(CALL_STEP, "xTaskCreate");
    TaskHandle_t task = board_keep(sizeof *task);
    freertos_create_task(task, pxTaskCode, pcName, uxStackDepth, pvParameters, uxPriority);
    if (pxCreatedTask)
        *pxCreatedTask = task;
    start(k, task);
    return pdPASS;
}

// The task runs on a stack of the board's, so the program's is only checked.
TaskHandle_t xTaskCreateStatic(TaskFunction_t pxTaskCode, const char *pcName, size_t uxStackDepth,
                               void *pvParameters, UBaseType_t uxPriority,
                               StackType_t *puxStackBuffer, StaticTask_t *pxTaskBuffer)
{
    kernel *k = freertos_enter(CALL_STEP, "xTaskCreateStatic");
    api_require(puxStackBuffer && pxTaskBuffer, "xTaskCreateStatic needs both of its buffers");
    api_require(!api_is_task_handle(pxTaskBuffer),
                "a StaticTask_t cannot be reused before its task is deleted");
    TaskHandle_t task = (TaskHandle_t)pxTaskBuffer;
    *task = (struct tskTaskControlBlock){0};
    task->stack = puxStackBuffer;
    freertos_create_task(task, pxTaskCode, pcName, uxStackDepth, pvParameters, uxPriority);
    start(k, task);
    return task;
}

static bool is_caller(const api_task *task)
{
    return board_where() == CONTEXT_TASK && task == api_running();
}

void vTaskDelete(TaskHandle_t xTaskToDelete)
{
    bool ends_self = !xTaskToDelete || is_caller(xTaskToDelete->inner);
    kernel *k = freertos_enter(ends_self ? CALL_GIVE : CALL_STEP, "vTaskDelete");
    TaskHandle_t task = freertos_find_to_change(xTaskToDelete);
    if (is_caller(task->inner)) {
        freertos_require_switch();
        k->unreaped_count++;
    }
    api_end_task(task->inner);
    choose_first_again(k, task);
}

void vTaskSuspend(TaskHandle_t xTaskToSuspend)
{
    kernel *k = freertos_enter(CALL_STEP, "vTaskSuspend");
    TaskHandle_t task = freertos_find_to_change(xTaskToSuspend);
    if (is_caller(task->inner))
        freertos_require_switch();
    size_t count = task->notifications ? freertos_config()->notification_count : 0;
    for (size_t index = 0; index < count; index++)
        if (task->notifications[index].state == NOTIFICATION_AWAITED)
            task->notifications[index].state = NOTIFICATION_NONE;
    api_suspend(task->inner);
    choose_first_again(k, task);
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
    // With the scheduler suspended, whether to switch is decided only when that ends.
    if (k->running && k->running->lock_depth)
        k->switch_held_back = false;
    BaseType_t woken = pdFALSE;
    freertos_end_from_isr(k, hold, &woken);
    return woken;
}

// Of all waits, only those on a notification are in no list of an object's.
static bool waits_in_a_list(const kernel_task *task)
{
    return task->wanted && task->wanted->kind != OBJECT_NOTIFICATION &&
           task->wanted->kind != OBJECT_STREAM_BUFFER &&
           task->wanted->kind != OBJECT_MESSAGE_BUFFER;
}

BaseType_t xTaskAbortDelay(TaskHandle_t xTask)
{
    kernel *k = freertos_enter(CALL_STEP, "xTaskAbortDelay");
    api_require(xTask != NULL, "xTaskAbortDelay needs a task handle");
    kernel_task *task = find_alive(xTask);
    uint32_t before = port_mask(k);
    task->was_aborted |= waits_in_a_list(task);
    bool wakes = task != k->running && task_wake(k, task);
    freertos_yield_if_pending(k);
    port_unmask(k, before);
    return wakes;
}

eTaskState freertos_state_of(TaskHandle_t task)
{
    const kernel_task *inner = task->inner->task;
    if (task == current())
        return eRunning;
    if (inner->state == TASK_ENDED)
        return eDeleted;
    if (inner->state == TASK_WAITING)
        return inner->is_suspended ? eSuspended : eBlocked;
    return eReady;
}

eTaskState eTaskGetState(TaskHandle_t xTask)
{
    board_enter(CALL_TIMED);
    api_require(xTask != NULL, "eTaskGetState needs a task handle");
    return freertos_state_of(xTask);
}

void vTaskPrioritySet(TaskHandle_t xTask, UBaseType_t uxNewPriority)
{
    kernel *k = freertos_enter(CALL_STEP, "vTaskPrioritySet");
    task_set_priority(k, find_alive(xTask), level_of(uxNewPriority));
}

static UBaseType_t priority_of(TaskHandle_t handle, bool wants_base)
{
    board_enter(CALL_PLAIN);
    if (!handle && !current())
        return tskIDLE_PRIORITY;
    const kernel_task *task = freertos_find_task(handle)->inner->task;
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
    return current();
}

TaskHandle_t xTaskGetIdleTaskHandle(void)
{
    board_enter(CALL_PLAIN);
    api_require(idle() != NULL, "the idle task exists only once the scheduler has started");
    return idle();
}

TaskHandle_t xTaskGetHandle(const char *pcNameToQuery)
{
    board_enter(CALL_PLAIN);
    TaskHandle_t task = freertos_next_task(NULL);
    while (task && api_compare_names(task->name, pcNameToQuery) != 0)
        task = freertos_next_task(task);
    return task;
}

char *pcTaskGetName(TaskHandle_t xTaskToQuery)
{
    static char idle_name[] = "IDLE";
    board_enter(CALL_PLAIN);
    TaskHandle_t task = xTaskToQuery ? xTaskToQuery : current();
    return task ? task->name : idle_name;
}

UBaseType_t uxTaskGetNumberOfTasks(void)
{
    UBaseType_t count = board_enter(CALL_PLAIN)->unreaped_count;
    for (TaskHandle_t task = freertos_next_task(NULL); task; task = freertos_next_task(task))
        count++;
    return count;
}
