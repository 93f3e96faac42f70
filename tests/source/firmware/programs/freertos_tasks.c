#include "freertos_cases.h"

#include <message_buffer.h>
#include <timers.h>

static TaskHandle_t other;

static void a_more_urgent_task_runs_as_it_is_created(void)
{
    spawn("low", 1, note_name);
    spawn("high", 3, note_name);
    spawn("equal", 2, note_name);
    note_name();
    EXPECT_IS(uxTaskGetNumberOfTasks(), 5); // high counts until idle has run
    vTaskDelay(0);
    vTaskDelay(pdMS_TO_TICKS(3));
    EXPECT_NOTES("high@0 test@0 equal@0 low@0");
    EXPECT_IS(xTaskGetTickCount(), 3);
}

static void a_static_task_runs_and_is_found_by_name(void)
{
    static StaticTask_t buffer;
    static StackType_t stack[64];
    other = xTaskCreateStatic(run_job, "a name that is too long", 64, (void *)note_name, 1, stack,
                              &buffer);
    EXPECT(xTaskGetHandle("a name that is ") == other && !xTaskGetHandle("none"));
    vTaskDelay(1);
    EXPECT_NOTES("a name that is @0");
}

static void a_task_goes_through_every_state(void)
{
    sem = xSemaphoreCreateBinary();
    other = spawn("low", 1, take_for_ever);
    EXPECT_IS(eTaskGetState(xTaskGetCurrentTaskHandle()), eRunning);
    EXPECT_IS(eTaskGetState(other), eReady);
    vTaskDelay(1);
    EXPECT_IS(eTaskGetState(other), eBlocked);
    vTaskSuspend(other);
    EXPECT_IS(eTaskGetState(other), eSuspended);
    vTaskDelete(other);
    EXPECT_IS(eTaskGetState(other), eDeleted);
}

static void a_deleted_waiter_leaves_its_boost_behind(void)
{
    sem = xSemaphoreCreateMutex();
    xSemaphoreTake(sem, 0);
    vTaskDelete(spawn("high", 4, take_for_5));
    vTaskDelete(spawn("low", 1, note_name));
    vTaskDelay(10);
    EXPECT_IS(uxTaskPriorityGet(NULL), 4);
    xSemaphoreGive(sem);
    EXPECT_IS(uxTaskPriorityGet(NULL), 2);
    EXPECT_NOTES("");
}

static void delay_until_keeps_its_period_and_catches_up(void)
{
    TickType_t last = xTaskGetTickCount();
    work_ms(2);
    EXPECT(xTaskDelayUntil(&last, 5) == pdTRUE && xTaskGetTickCount() == 5);
    work_ms(7);
    EXPECT(xTaskDelayUntil(&last, 5) == pdFALSE && last == 10);
    vTaskDelayUntil(&last, 5);
    EXPECT_IS(xTaskGetTickCount(), 15);
}

static void suspend_self(void)
{
    vTaskSuspend(NULL);
    note_name();
}

static void delay_for_9(void)
{
    vTaskDelay(9);
    note_name();
}

static void suspensions_do_not_nest_and_end_a_delay(void)
{
    other = spawn("self", 3, suspend_self);
    vTaskSuspend(other);
    vTaskResume(other);
    other = spawn("sleeper", 3, delay_for_9);
    vTaskResume(other);
    vTaskSuspend(other);
    vTaskDelay(2);
    vTaskResume(other);
    EXPECT_NOTES("self@0 sleeper@2");
}

static void a_suspended_waiter_leaves_the_queue_and_keeps_its_time_limit(void)
{
    sem = xSemaphoreCreateBinary();
    other = spawn("high", 4, take_for_5);
    spawn("middle", 3, take_for_5);
    vTaskSuspend(other);
    xSemaphoreGive(sem);
    vTaskDelay(2);
    vTaskResume(other);
    vTaskDelay(9);
    EXPECT_NOTES("middle=1@0 high=0@5");
}

static void a_resumed_waiter_takes_a_token_even_when_late(void)
{
    sem = xSemaphoreCreateBinary();
    other = spawn("high", 4, take_for_5);
    vTaskSuspend(other);
    vTaskDelay(9);
    xSemaphoreGive(sem);
    vTaskResume(other);
    EXPECT_NOTES("high=1@9");
}

static void resume_other(void)
{
    EXPECT_IS(uxTaskPriorityGetFromISR(other), 3);
    EXPECT_IS(uxTaskBasePriorityGetFromISR(NULL), 2);
    BaseType_t must_yield = xTaskResumeFromISR(other);
    note("yield=%ld,tick=%u", must_yield, xTaskGetTickCountFromISR());
    portEND_SWITCHING_ISR(must_yield);
}

static void a_handler_can_resume(void)
{
    other = spawn("high", 3, suspend_self);
    handler_at_us(1500, resume_other);
    work_ms(2);
    EXPECT_NOTES("yield=1,tick=1@1.5 high@1.5");
}

static void abort_delay_ends_a_delay_or_a_wait(void)
{
    EXPECT_IS(xTaskAbortDelay(xTaskGetCurrentTaskHandle()), pdFAIL);
    EXPECT_IS(xTaskAbortDelay(spawn("suspended", 3, suspend_self)), pdFAIL);
    EXPECT_IS(xTaskAbortDelay(spawn("sleeper", 3, delay_for_9)), pdPASS);
    sem = xSemaphoreCreateMutex();
    xSemaphoreTake(sem, 0);
    EXPECT_IS(xTaskAbortDelay(spawn("waiter", 4, take_for_ever)), pdPASS);
    taskYIELD(); // its priority is no higher than the boost that it lent
    EXPECT_NOTES("sleeper@0 waiter=0@0");
    EXPECT_IS(uxTaskPriorityGet(NULL), 2);
}

static void setting_a_priority_can_switch(void)
{
    vTaskPrioritySet(spawn("raised", 1, note_name), 3);
    spawn("low", 1, note_name);
    vTaskPrioritySet(NULL, tskIDLE_PRIORITY);
    EXPECT_NOTES("raised@0 low@0");
}

static void note_handler(void)
{
    UBaseType_t before = taskENTER_CRITICAL_FROM_ISR();
    note("irq");
    taskEXIT_CRITICAL_FROM_ISR(before);
}

static void a_critical_section_nests_and_holds_everything_back(void)
{
    handler_at_us(500, note_handler);
    taskENTER_CRITICAL();
    taskENTER_CRITICAL();
    spawn("high", 3, note_name);
    work_ms(2);
    taskEXIT_CRITICAL();
    EXPECT_IS(xTaskGetTickCount(), 0);
    taskEXIT_CRITICAL();
    EXPECT_NOTES("irq@2 high@2");
    EXPECT_IS(xTaskGetTickCount(), 1); // the tick can be pending only once
}

static void interrupts_can_be_disabled(void)
{
    taskDISABLE_INTERRUPTS();
    in_handler(note_handler);
    work_ms(1);
    taskENABLE_INTERRUPTS();
    EXPECT_NOTES("irq@1");
}

static void a_suspended_scheduler_stops_switches_and_the_clock(void)
{
    spawn("high", 3, delay_for_9);
    handler_at_us(500, note_handler);
    vTaskSuspendAll();
    vTaskSuspendAll();
    EXPECT_IS(xTaskGetSchedulerState(), taskSCHEDULER_SUSPENDED);
    work_ms(12);
    EXPECT_IS(xTaskGetTickCount(), 0);
    EXPECT_IS(xTaskResumeAll(), pdFALSE);
    EXPECT_IS(xTaskResumeAll(), pdTRUE);
    EXPECT_IS(xTaskGetSchedulerState(), taskSCHEDULER_RUNNING);
    EXPECT_IS(xTaskGetTickCount(), 12);
    EXPECT_NOTES("irq@0.5 high@12");
}

static void a_give_waits_for_the_scheduler_to_resume(void)
{
    sem = xSemaphoreCreateBinary();
    spawn("high", 3, take_for_ever);
    vTaskSuspendAll();
    EXPECT_IS(xTaskResumeAll(), pdFALSE);
    vTaskSuspendAll();
    xSemaphoreGive(sem);
    note_name();
    EXPECT_IS(xTaskResumeAll(), pdTRUE);
    EXPECT_NOTES("test@0 high=1@0");
}

static void work_then_note(void)
{
    work_ms(2);
    note_name();
}

static void equal_tasks_share_the_ticks(void)
{
    spawn("a", 1, work_then_note);
    spawn("b", 1, work_then_note);
    vTaskDelay(9);
    EXPECT_NOTES("a@3 b@4");
}

static void the_heap_allocates(void)
{
    char *memory = pvPortCalloc(100, 2);
    EXPECT(memory && memory[199] == 0);
    vPortFree(memory);
    EXPECT(!pvPortMalloc(0) && !pvPortCalloc(SIZE_MAX, 2));
}

static void main_sees_no_scheduler_yet(void)
{
    EXPECT_IS(xTaskGetSchedulerState(), taskSCHEDULER_NOT_STARTED);
    EXPECT(xTaskGetCurrentTaskHandle() == NULL && xTaskGetTickCount() == 0);
    vTaskSuspendAll();
    taskENTER_CRITICAL();
    spawn("first", 1, note_name);
    spawn("second", 1, note_name);
    vTaskSuspend(spawn("suspended", 2, note_name));
    vTaskDelete(spawn("deleted", 2, note_name));
    spawn("last", 0, vTaskEndScheduler);
    taskEXIT_CRITICAL();
    taskENABLE_INTERRUPTS();
    EXPECT_IS(xTaskResumeAll(), pdFALSE);
    EXPECT_NOTES("");
    vTaskStartScheduler();
    EXPECT_NOTES("first@0 second@0");
}

static void main_delays(void)
{
    vTaskDelay(1);
}

static void main_polls_the_tick(void)
{
    while (xTaskGetTickCount() == 0) {
    }
}

static void start_again(void)
{
    vTaskStartScheduler();
}

static void just_return(void *parameter)
{
    (void)parameter;
}

static void return_from_a_task(void)
{
    xTaskCreate(just_return, "quitter", 128, NULL, 3, NULL);
}

static void priority_too_large(void)
{
    vTaskPrioritySet(NULL, configMAX_PRIORITIES);
}

static void delay_with_the_scheduler_suspended(void)
{
    vTaskSuspendAll();
    vTaskDelay(1);
}

static void exit_without_enter(void)
{
    taskEXIT_CRITICAL();
}

static void resume_a_deleted_task(void)
{
    vTaskResume(spawn("gone", 3, note_name));
}

static void failed_assertion(void)
{
    configASSERT(other == NULL);
    configASSERT(other != NULL);
}

static BaseType_t read_number(void *number)
{
    return *(int *)number;
}

static void never_expires(TimerHandle_t timer)
{
    note("%s", pcTimerGetName(timer));
}

static void sleep_for_5(void)
{
    vTaskDelay(5);
    note_name();
}

static void a_task_keeps_pointers_and_a_tag(void)
{
    int number = 7;
    vTaskSetThreadLocalStoragePointer(NULL, 7, &number);
    vTaskSetThreadLocalStoragePointer(NULL, 8, &number);
    EXPECT(pvTaskGetThreadLocalStoragePointer(NULL, 7) == &number);
    EXPECT(!pvTaskGetThreadLocalStoragePointer(NULL, 8));
    EXPECT_IS(xTaskCallApplicationTaskHook(NULL, &number), pdFAIL);
    vTaskSetApplicationTaskTag(NULL, read_number);
    EXPECT(xTaskGetApplicationTaskTag(NULL) == read_number);
    EXPECT_IS(xTaskCallApplicationTaskHook(NULL, &number), 7);
}

static void catching_up_ends_delays_and_timeouts(void)
{
    TimeOut_t began;
    TickType_t left = 8;
    vTaskSetTimeOutState(&began);
    spawn("sleeper", 3, sleep_for_5);
    EXPECT_IS(xTaskCatchUpTicks(5), pdTRUE);
    EXPECT_NOTES("sleeper@0");
    EXPECT_IS(xTaskGetTickCount(), 5);
    EXPECT(!xTaskCheckForTimeOut(&began, &left) && left == 3);
    vTaskDelay(3);
    EXPECT(xTaskCheckForTimeOut(&began, &left) && left == 0);
}

static void statistics_count_microseconds(void)
{
    char table[200];
    TaskStatus_t status;
    work_ms(1);
    vTaskDelay(3);
    EXPECT(ulTaskGetRunTimeCounter(NULL) == 1000 && ulTaskGetIdleRunTimePercent() == 75);
    vTaskGetInfo(NULL, &status, pdFALSE, eInvalid);
    EXPECT(status.eCurrentState == eRunning && status.usStackHighWaterMark == 0);
    vTaskGetRunTimeStats(table);
    EXPECT_TEXT(table, "test           \t1000\t\t25%\r\nIDLE           \t3000\t\t75%\r\n");
    vTaskList(table);
    EXPECT_TEXT(table, "test           \tX\t2\t128\t1\r\nIDLE           \tR\t0\t128\t2\r\n");
}

static void a_static_buffer_holds_one_byte_less(void)
{
    static uint8_t storage[16], *found_storage;
    static StaticStreamBuffer_t memory, *found_memory;
    StreamBufferHandle_t stream = xStreamBufferCreateStatic(16, 1, storage, &memory);
    EXPECT(xStreamBufferGetStaticBuffers(stream, &found_storage, &found_memory));
    EXPECT(found_storage == storage && found_memory == &memory);
    EXPECT_IS(xStreamBufferSend(stream, "sixteen letters!", 16, 0), 15);
    EXPECT(xStreamBufferIsFull(stream) && !xStreamBufferIsEmpty(stream));
    vStreamBufferSetStreamBufferNotificationIndex(stream, 2);
    EXPECT_IS(uxStreamBufferGetStreamBufferNotificationIndex(stream), 2);
    EXPECT(!xStreamBufferSendCompletedFromISR(stream, NULL));
    EXPECT(!xStreamBufferReceiveCompletedFromISR(stream, NULL));
    EXPECT(xStreamBufferResetFromISR(stream) && xStreamBufferIsEmpty(stream));
    vStreamBufferDelete(stream);
    MessageBufferHandle_t messages = xMessageBufferCreate(32);
    EXPECT_IS(xMessageBufferSend(messages, "abc", 3, 0), 3);
    EXPECT_IS(xMessageBufferNextLengthBytes(messages), 3);
    vMessageBufferDelete(messages);
}

static void a_timer_keeps_its_settings(void)
{
    static StaticTimer_t memory, *found;
    TimerHandle_t timer = xTimerCreateStatic("t", 5, pdFALSE, NULL, never_expires, &memory);
    vTimerSetTimerID(timer, &memory);
    vTimerSetReloadMode(timer, pdTRUE);
    EXPECT(pvTimerGetTimerID(timer) == &memory && xTimerGetReloadMode(timer));
    EXPECT(xTimerGetStaticBuffer(timer, &found) && found == &memory);
    EXPECT_IS(xTimerGetPeriod(timer), 5);
}

const test_case cases[] = {
    PASSES(a_timer_keeps_its_settings),
    PASSES(a_static_buffer_holds_one_byte_less),
    PASSES(statistics_count_microseconds),
    PASSES(catching_up_ends_delays_and_timeouts),
    PASSES(a_task_keeps_pointers_and_a_tag),
    PASSES(a_more_urgent_task_runs_as_it_is_created),
    PASSES(a_static_task_runs_and_is_found_by_name),
    PASSES(a_task_goes_through_every_state),
    PASSES(a_deleted_waiter_leaves_its_boost_behind),
    PASSES(delay_until_keeps_its_period_and_catches_up),
    PASSES(suspensions_do_not_nest_and_end_a_delay),
    PASSES(a_suspended_waiter_leaves_the_queue_and_keeps_its_time_limit),
    PASSES(a_resumed_waiter_takes_a_token_even_when_late),
    PASSES(a_handler_can_resume),
    PASSES(abort_delay_ends_a_delay_or_a_wait),
    PASSES(setting_a_priority_can_switch),
    PASSES(a_critical_section_nests_and_holds_everything_back),
    PASSES(interrupts_can_be_disabled),
    PASSES(a_suspended_scheduler_stops_switches_and_the_clock),
    PASSES(a_give_waits_for_the_scheduler_to_resume),
    PASSES(equal_tasks_share_the_ticks),
    PASSES(the_heap_allocates),
    PASSES(main_sees_no_scheduler_yet),
    FAULTS(main_delays, "only a task can make this call"),
    FAULTS(main_polls_the_tick, "the clock starts with the scheduler"),
    FAULTS(start_again, "only once"),
    FAULTS(return_from_a_task, "in quitter: a FreeRTOS task must not return"),
    FAULTS(priority_too_large, "priority 32 is not below configMAX_PRIORITIES"),
    FAULTS(delay_with_the_scheduler_suspended, "while the scheduler is locked"),
    FAULTS(exit_without_enter, "must follow a taskENTER_CRITICAL"),
    FAULTS(resume_a_deleted_task, "after it is deleted"),
    FAULTS(failed_assertion,
           "the assertion other != NULL failed at tests/source/firmware/programs/"),
    {0},
};
