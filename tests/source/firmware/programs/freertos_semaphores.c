#include "freertos_cases.h"

static void a_binary_semaphore_starts_empty_and_holds_one(void)
{
    sem = xSemaphoreCreateBinary();
    EXPECT_IS(xSemaphoreTake(sem, 0), pdFALSE);
    EXPECT_IS(xQueueIsQueueEmptyFromISR(sem), pdTRUE);
    EXPECT_IS(xSemaphoreGive(sem), pdTRUE);
    EXPECT_IS(xSemaphoreGive(sem), errQUEUE_FULL);
    EXPECT_IS(xQueueIsQueueFullFromISR(sem), pdTRUE);
    EXPECT_IS(xSemaphoreTake(sem, 0), pdTRUE);
    EXPECT(xSemaphoreGetMutexHolder(sem) == NULL);
}

static void the_old_binary_semaphore_starts_full(void)
{
    vSemaphoreCreateBinary(sem);
    EXPECT_IS(uxSemaphoreGetCount(sem), 1);
}

static void a_counting_semaphore_counts_and_resets(void)
{
    sem = xSemaphoreCreateCounting(5, 2);
    xSemaphoreGive(sem);
    EXPECT_IS(uxSemaphoreGetCount(sem), 3);
    EXPECT_IS(uxSemaphoreGetCountFromISR(sem), 3);
    EXPECT_IS(uxQueueSpacesAvailable(sem), 2);
    EXPECT_IS(xQueueReset(sem), pdPASS);
    EXPECT_IS(uxQueueMessagesWaiting(sem), 0);
    EXPECT_IS(uxQueueSpacesAvailable(xSemaphoreCreateCounting(0xFFFFFFFF, 0)), 0xFFFFFFFF);
}

static void a_reset_leaves_the_waiters(void)
{
    sem = xSemaphoreCreateBinary();
    spawn("high", 3, take_for_5);
    xQueueReset(sem);
    vTaskDelay(10);
    EXPECT_NOTES("high=0@5");
}

static void static_semaphores_work_alike(void)
{
    static StaticSemaphore_t buffers[4];
    EXPECT_IS(uxSemaphoreGetCount(xSemaphoreCreateBinaryStatic(&buffers[0])), 0);
    EXPECT_IS(uxSemaphoreGetCount(xSemaphoreCreateCountingStatic(9, 4, &buffers[1])), 4);
    EXPECT_IS(xSemaphoreTake(xSemaphoreCreateMutexStatic(&buffers[2]), 0), pdTRUE);
    sem = xSemaphoreCreateRecursiveMutexStatic(&buffers[3]);
    EXPECT(xSemaphoreTakeRecursive(sem, 0) && xSemaphoreTakeRecursive(sem, 0));
    StaticSemaphore_t *buffer = NULL;
    EXPECT(xSemaphoreGetStaticBuffer(sem, &buffer) && buffer == &buffers[3]);
    EXPECT_IS(xSemaphoreGetStaticBuffer(xSemaphoreCreateBinary(), &buffer), pdFALSE);
    vSemaphoreDelete(sem);
    EXPECT_IS(uxSemaphoreGetCount(xSemaphoreCreateBinaryStatic(&buffers[3])), 0);
}

static void a_mutex_has_a_holder_who_inherits(void)
{
    sem = xSemaphoreCreateMutex();
    EXPECT_IS(xSemaphoreGive(sem), pdFALSE);
    EXPECT_IS(xSemaphoreTake(sem, 0), pdTRUE);
    EXPECT_IS(xSemaphoreTake(sem, 0), pdFALSE);
    EXPECT(xSemaphoreGetMutexHolder(sem) == xTaskGetCurrentTaskHandle());
    TaskHandle_t high = spawn("high", 4, take_for_ever);
    EXPECT_IS(uxTaskPriorityGet(NULL), 4);
    EXPECT_IS(uxTaskBasePriorityGet(NULL), 2);
    EXPECT_IS(xSemaphoreGive(sem), pdTRUE);
    EXPECT_IS(uxTaskPriorityGet(NULL), 2);
    EXPECT(xSemaphoreGetMutexHolderFromISR(sem) == high);
}

static void give_recursively(void)
{
    note("give=%ld", xSemaphoreGiveRecursive(sem));
}

static void a_recursive_mutex_is_freed_by_its_last_give(void)
{
    sem = xSemaphoreCreateRecursiveMutex();
    EXPECT(xSemaphoreTakeRecursive(sem, portMAX_DELAY) && xSemaphoreTakeRecursive(sem, 9));
    spawn("other", 3, give_recursively);
    EXPECT_NOTES("give=0@0");
    EXPECT(xSemaphoreGiveRecursive(sem) && uxSemaphoreGetCount(sem) == 0);
    EXPECT(xSemaphoreGiveRecursive(sem) && uxSemaphoreGetCount(sem) == 1);
    EXPECT_IS(xSemaphoreGiveRecursive(sem), pdFAIL);
}

static void the_call_decides_whether_a_mutex_nests(void)
{
    sem = xSemaphoreCreateMutex();
    EXPECT(xSemaphoreTakeRecursive(sem, 0) && xSemaphoreTakeRecursive(sem, 0));
    sem = xSemaphoreCreateRecursiveMutex();
    EXPECT(xSemaphoreTake(sem, 0) && !xSemaphoreTake(sem, 0));
}

static void give_and_yield(void)
{
    BaseType_t woken = pdFALSE;
    EXPECT(xPortIsInsideInterrupt());
    BaseType_t given = xSemaphoreGiveFromISR(sem, &woken);
    note("given=%ld,woken=%ld", given, woken);
    portYIELD_FROM_ISR(woken);
}

static void give_and_forget(void)
{
    xSemaphoreGiveFromISR(sem, NULL);
}

static void a_handler_that_yields_switches_at_once(void)
{
    sem = xSemaphoreCreateBinary();
    spawn("high", 3, take_for_ever);
    handler_at_us(1500, give_and_yield);
    work_ms(3);
    EXPECT_NOTES("given=1,woken=1@1.5 high=1@1.5");
}

static void a_handler_that_does_not_yield_switches_at_the_tick(void)
{
    sem = xSemaphoreCreateBinary();
    spawn("high", 3, take_for_ever);
    handler_at_us(1500, give_and_forget);
    work_ms(3);
    EXPECT_NOTES("high=1@2");
}

static void the_woken_flag_is_only_for_a_more_urgent_task(void)
{
    sem = xSemaphoreCreateBinary();
    spawn("equal", 2, take_for_ever);
    taskYIELD();
    in_handler(give_and_yield);
    in_handler(give_and_yield);
    EXPECT_NOTES("given=1,woken=0@0 given=0,woken=0@0");
}

static void take_twice(void)
{
    BaseType_t woken = pdFALSE;
    EXPECT(xSemaphoreTakeFromISR(sem, &woken) && !xSemaphoreTakeFromISR(sem, NULL));
    note("woken=%ld", woken);
}

static void a_handler_can_take(void)
{
    sem = xSemaphoreCreateCounting(3, 1);
    in_handler(take_twice);
    EXPECT_NOTES("woken=0@0");
}

static void the_registry_names_a_semaphore(void)
{
    sem = xSemaphoreCreateBinary();
    EXPECT(pcQueueGetName(sem) == NULL);
    vQueueAddToRegistry(sem, "rx");
    EXPECT_TEXT(pcQueueGetName(sem), "rx");
    vQueueUnregisterQueue(sem);
    EXPECT(pcQueueGetName(sem) == NULL);
}

static void end_scheduler(void)
{
    note("count=%lu", uxSemaphoreGetCount(sem));
    vTaskEndScheduler();
}

static void main_uses_semaphores_before_and_after_the_scheduler(void)
{
    SemaphoreHandle_t mutex = xSemaphoreCreateRecursiveMutex();
    EXPECT(xSemaphoreTakeRecursive(mutex, portMAX_DELAY) && xSemaphoreTakeRecursive(mutex, 0));
    EXPECT_IS(uxSemaphoreGetCount(mutex), 0);
    EXPECT(xSemaphoreGiveRecursive(mutex) && xSemaphoreGiveRecursive(mutex));
    EXPECT_IS(xSemaphoreGiveRecursive(mutex), pdFAIL);
    vSemaphoreDelete(mutex);
    sem = xSemaphoreCreateCounting(2, 1);
    EXPECT(xQueueReset(sem) && !xSemaphoreTake(sem, 0));
    EXPECT(xSemaphoreGive(sem) && xSemaphoreGive(sem) && !xSemaphoreGive(sem));
    EXPECT(xSemaphoreTake(sem, portMAX_DELAY));
    TaskHandle_t task = spawn("task", 1, end_scheduler);
    vTaskStartScheduler();
    EXPECT_NOTES("count=1@0");
    EXPECT(xSemaphoreTake(sem, 0));
    vSemaphoreDelete(sem);
    vTaskDelete(task);
}

static void main_waits(void)
{
    xSemaphoreTake(xSemaphoreCreateBinary(), 1);
}

static void main_keeps_a_mutex(void)
{
    spawn("task", 1, note_name);
    xSemaphoreTake(xSemaphoreCreateMutex(), 0);
    vTaskStartScheduler();
}

static void use_after_delete(void)
{
    sem = xSemaphoreCreateBinary();
    vSemaphoreDelete(sem);
    xSemaphoreGive(sem);
}

static void delete_with_a_waiter(void)
{
    sem = xSemaphoreCreateBinary();
    spawn("high", 3, take_for_ever);
    vSemaphoreDelete(sem);
}

static void use_before_create(void)
{
    xSemaphoreTake(sem, 0);
}

static void more_tokens_than_room(void)
{
    xSemaphoreCreateCounting(2, 3);
}

static void more_tokens_than_a_trace_holds(void)
{
    xSemaphoreCreateCounting(0xFFFFFFFF, 0xFFFFFFFF);
}

static void give_as_a_task_would(void)
{
    xSemaphoreGive(sem);
}

static void task_call_in_a_handler(void)
{
    sem = xSemaphoreCreateBinary();
    in_handler(give_as_a_task_would);
}

static void mutex_in_a_handler(void)
{
    sem = xSemaphoreCreateMutex();
    xSemaphoreTake(sem, 0);
    in_handler(give_and_forget);
}

static void give_of_anothers_mutex(void)
{
    sem = xSemaphoreCreateMutex();
    xSemaphoreTake(sem, 0);
    spawn("thief", 3, give_as_a_task_would);
}

static void recursive_take_of_a_semaphore(void)
{
    xSemaphoreTakeRecursive(xSemaphoreCreateBinary(), 0);
}

static void wait_in_a_critical_section(void)
{
    sem = xSemaphoreCreateCounting(1, 1);
    taskENTER_CRITICAL();
    EXPECT(xSemaphoreTake(sem, 1) && !xSemaphoreTake(sem, 0));
    xSemaphoreTake(sem, 1);
}

static void timeout_with_the_scheduler_suspended(void)
{
    vTaskSuspendAll();
    xSemaphoreTake(xSemaphoreCreateCounting(1, 1), 1);
}

const test_case cases[] = {
    PASSES(a_binary_semaphore_starts_empty_and_holds_one),
    PASSES(the_old_binary_semaphore_starts_full),
    PASSES(a_counting_semaphore_counts_and_resets),
    PASSES(a_reset_leaves_the_waiters),
    PASSES(static_semaphores_work_alike),
    PASSES(a_mutex_has_a_holder_who_inherits),
    PASSES(a_recursive_mutex_is_freed_by_its_last_give),
    PASSES(the_call_decides_whether_a_mutex_nests),
    PASSES(a_handler_that_yields_switches_at_once),
    PASSES(a_handler_that_does_not_yield_switches_at_the_tick),
    PASSES(the_woken_flag_is_only_for_a_more_urgent_task),
    PASSES(a_handler_can_take),
    PASSES(the_registry_names_a_semaphore),
    PASSES(main_uses_semaphores_before_and_after_the_scheduler),
    FAULTS(main_waits, "on sem: main cannot wait"),
    FAULTS(main_keeps_a_mutex, "on mutex: main cannot hold a mutex"),
    FAULTS(use_after_delete, "in test, on sem: a semaphore cannot be used after"),
    FAULTS(delete_with_a_waiter, "that has waiters"),
    FAULTS(use_before_create, "must be created"),
    FAULTS(more_tokens_than_room, "no more tokens than that"),
    FAULTS(more_tokens_than_a_trace_holds, "more than 2147483647 tokens"),
    FAULTS(task_call_in_a_handler, "in irq: an interrupt handler cannot call xSemaphoreGive"),
    FAULTS(mutex_in_a_handler, "cannot use a mutex"),
    FAULTS(give_of_anothers_mutex, "in thief"),
    FAULTS(recursive_take_of_a_semaphore, "only a mutex"),
    FAULTS(wait_in_a_critical_section, "while interrupts are masked"),
    FAULTS(timeout_with_the_scheduler_suspended, "while the scheduler is locked"),
    {0},
};
