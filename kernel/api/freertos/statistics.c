// The FreeRTOS API: the list of tasks, their run times and stacks, and the free heap.
#include "kernel/api/freertos/private.h"

enum {
    DEFAULT_DEPTH = 128
};

static uint64_t total_us(void)
{
    return (uint64_t)board_now_ns() / 1000;
}

static uint64_t run_time_us(TaskHandle_t task)
{
    if (!freertos_is_stand_in(task))
        return (uint64_t)board_cpu_ns(task->inner) / 1000;
    return task == freertos_daemon() ? 0 : (uint64_t)board_cpu_ns(NULL) / 1000;
}

static uint64_t run_percent(TaskHandle_t task)
{
    uint64_t one_percent_us = total_us() / 100;
    return one_percent_us ? run_time_us(task) / one_percent_us : 0;
}

uint64_t semsim_freertos_run_time(TaskHandle_t xTask)
{
    board_enter(CALL_PLAIN);
    return run_time_us(freertos_find_task(xTask));
}

uint64_t semsim_freertos_run_percent(TaskHandle_t xTask)
{
    board_enter(CALL_PLAIN);
    return run_percent(freertos_find_task(xTask));
}

// The kernel's own tasks have no size, and nor have CMSIS threads that ask for none.
static size_t depth_of(TaskHandle_t task)
{
    return task->depth ? task->depth : DEFAULT_DEPTH;
}

// Published examples ask this of a deleted task too.
UBaseType_t uxTaskGetStackHighWaterMark(TaskHandle_t xTask)
{
    board_enter(CALL_PLAIN);
    return api_unused_stack(depth_of(xTask ? xTask : freertos_find_task(NULL)));
}

size_t xPortGetFreeHeapSize(void)
{
    board_enter(CALL_PLAIN);
    return api_free_heap_bytes();
}

size_t xPortGetMinimumEverFreeHeapSize(void)
{
    return xPortGetFreeHeapSize();
}

static TaskStatus_t status_of(TaskHandle_t task)
{
    return (TaskStatus_t){.xHandle = task,
                          .pcTaskName = task->name,
                          .xTaskNumber = task->number,
                          .eCurrentState = freertos_state_of(task),
                          .uxCurrentPriority = (UBaseType_t)task->inner->task->priority,
                          .uxBasePriority = (UBaseType_t)task->inner->task->base,
                          .ulRunTimeCounter = (uint32_t)run_time_us(task),
                          .pxStackBase = task->stack,
                          .usStackHighWaterMark = (uint32_t)depth_of(task)};
}

void vTaskGetInfo(TaskHandle_t xTask, TaskStatus_t *pxTaskStatus, BaseType_t xGetFreeStackSpace,
                  eTaskState eState)
{
    board_enter(CALL_TIMED);
    *pxTaskStatus = status_of(freertos_find_task(xTask));
    if (eState != eInvalid && pxTaskStatus->eCurrentState != eRunning)
        pxTaskStatus->eCurrentState = eState;
    if (!xGetFreeStackSpace)
        pxTaskStatus->usStackHighWaterMark = 0;
}

// Ready tasks come first, from the highest priority; then those that wait for a time; then the
// rest.
static int64_t group_of(TaskHandle_t handle)
{
    const kernel_task *task = handle->inner->task;
    if (task->state == TASK_READY)
        return -1 - task->priority;
    return kernel_timer_is_running(&task->timeout) ? task->timeout.node.key : KERNEL_FOREVER;
}

static bool comes_before(TaskHandle_t one, TaskHandle_t other)
{
    if (group_of(one) != group_of(other))
        return group_of(one) < group_of(other);
    return one->number < other->number;
}

static TaskHandle_t listed_after(TaskHandle_t last)
{
    TaskHandle_t best = NULL;
    for (TaskHandle_t task = freertos_next_task(NULL); task; task = freertos_next_task(task))
        if ((!last || comes_before(last, task)) && (!best || comes_before(task, best)))
            best = task;
    return best;
}

UBaseType_t semsim_freertos_system_state(TaskStatus_t *pxTaskStatusArray, UBaseType_t uxArraySize,
                                         uint64_t *pulTotalRunTime)
{
    freertos_enter(CALL_TIMED, "uxTaskGetSystemState");
    *pulTotalRunTime = total_us();
    UBaseType_t count = 0;
    for (TaskHandle_t task = listed_after(NULL); task; task = listed_after(task)) {
        if (count == uxArraySize)
            return 0;
        pxTaskStatusArray[count++] = status_of(task);
    }
    return count;
}

typedef int row_writer(char *out, size_t size, TaskHandle_t task);

static int write_state(char *out, size_t size, TaskHandle_t task)
{
    TaskStatus_t status = status_of(task);
    return api_format(out, size, "\t%c\t%lu\t%lu\t%lu\r\n", "XRBSD"[status.eCurrentState],
                      status.uxCurrentPriority, (unsigned long)depth_of(task), task->number);
}

static int write_run_time(char *out, size_t size, TaskHandle_t task)
{
    unsigned long percent = (unsigned long)run_percent(task);
    return api_format(out, size, "\t%lu\t\t%s%lu%%\r\n", (unsigned long)run_time_us(task),
                      percent ? "" : "<", percent ? percent : 1);
}

static void write_table(char *out, size_t size, row_writer *write_row)
{
    int width = (int)freertos_config()->name_size - 1;
    size_t used = 0;
    for (TaskHandle_t task = listed_after(NULL); task && used < size; task = listed_after(task)) {
        used += (size_t)api_format(out + used, size - used, "%-*s", width, task->name);
        if (used < size)
            used += (size_t)write_row(out + used, size - used, task);
    }
}

void vTaskListTasks(char *pcWriteBuffer, size_t uxBufferLength)
{
    freertos_enter(CALL_TIMED, "vTaskList");
    *pcWriteBuffer = '\0';
    write_table(pcWriteBuffer, uxBufferLength, write_state);
}

void vTaskGetRunTimeStatistics(char *pcWriteBuffer, size_t uxBufferLength)
{
    freertos_enter(CALL_TIMED, "vTaskGetRunTimeStats");
    *pcWriteBuffer = '\0';
    if (total_us() >= 100)
        write_table(pcWriteBuffer, uxBufferLength, write_run_time);
}
