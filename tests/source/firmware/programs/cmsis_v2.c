// CMSIS-RTOS v2, beyond what tests/recordings/api/cmsis shows. As in an STM32Cube project it comes
// through cmsis_os.h, and there is no FreeRTOSConfig.h.
#define configCPU_CLOCK_HZ 8000000

#include "freertos_cases.h"

#include <cmsis_os.h>

_Static_assert(osPriorityNormal == 0, "the names mean v1 at first");
static osThreadId_t other;
_Static_assert(osPriorityNormal == 24 && osErrorISR == -6, "and v2 after one of its own");

static void main_the_kernel_must_be_initialised_once(void)
{
    char name[9];
    osVersion_t version;
    EXPECT_IS(osKernelStart(), osError);
    EXPECT_IS(osKernelLock(), osError);
    EXPECT_IS(osKernelInitialize(), osOK);
    EXPECT_IS(osKernelInitialize(), osError);
    EXPECT_IS(osKernelGetState(), osKernelReady);
    osKernelGetInfo(&version, name, sizeof name);
    EXPECT_TEXT(name, "FreeRTOS");
    EXPECT_IS(version.kernel, 110030000);
}

static void locks_do_not_nest(void)
{
    EXPECT_IS(osKernelLock(), 0);
    EXPECT_IS(osKernelLock(), 1);
    EXPECT_IS(osKernelUnlock(), 1);
    EXPECT_IS(osKernelUnlock(), 0);
    EXPECT_IS(osKernelRestoreLock(1), 1);
    EXPECT_IS(osKernelGetState(), osKernelLocked);
    EXPECT_IS(osKernelRestoreLock(2), osError);
    EXPECT_IS(osKernelRestoreLock(0), 0);
    EXPECT_IS(osKernelGetState(), osKernelRunning);
}

static void wait_for_flag(void *argument)
{
    (void)argument;
    osThreadFlagsWait(1, osFlagsWaitAny, osWaitForever);
    osThreadExit();
}

static void threads_have_states_and_priorities(void)
{
    static StaticTask_t block;
    static uint32_t stack[64];
    osThreadAttr_t attr = {.name = "top", .priority = osPriorityRealtime7, .cb_mem = &block};
    EXPECT(!osThreadNew(wait_for_flag, NULL, &attr));
    attr.cb_size = sizeof block;
    attr.stack_mem = stack;
    attr.stack_size = sizeof stack;
    other = osThreadNew(wait_for_flag, NULL, &attr);
    EXPECT_TEXT(osThreadGetName(other), "top");
    EXPECT_IS(osThreadGetState(other), osThreadBlocked);
    EXPECT_IS(osThreadSetPriority(other, osPriorityNone), osErrorParameter);
    EXPECT_IS(osThreadSetPriority(other, osPriorityIdle), osOK);
    EXPECT_IS(osThreadSuspend(other) | osThreadResume(other) | osThreadYield(), osOK);
    EXPECT_IS(osThreadGetState(other), osThreadReady);
    osThreadId_t all[9];
    EXPECT_IS(osThreadEnumerate(all, 9), osThreadGetCount());
    EXPECT(all[0] == osThreadGetId());
    EXPECT_IS(osThreadTerminate(other), osOK);
    EXPECT_IS(osThreadTerminate(other), osErrorResource);
    EXPECT_IS(osThreadFlagsSet(osThreadNew(wait_for_flag, NULL, NULL), 1), 0);
}

static void a_critical_section_counts_as_an_isr(void)
{
    osSemaphoreId_t tokens = osSemaphoreNew(1, 1, NULL);
    taskENTER_CRITICAL();
    EXPECT_IS(osDelay(1), osErrorISR);
    EXPECT_IS(osDelayUntil(1), osErrorISR);
    EXPECT_IS(osThreadYield(), osErrorISR);
    EXPECT_IS(osThreadGetPriority(osThreadGetId()), osPriorityError);
    EXPECT_IS(osSemaphoreAcquire(tokens, 0), osOK);
    EXPECT_IS(osThreadFlagsClear(1), osFlagsErrorISR);
    taskEXIT_CRITICAL();
}

static osEventFlagsId_t flags;

static void clear_flag(void)
{
    EXPECT_IS(osEventFlagsClear(flags, 1), 3);
    EXPECT_IS(osEventFlagsWait(flags, 1, osFlagsWaitAny, 0), osFlagsErrorISR);
}

static void the_daemon_clears_an_isrs_flags(void)
{
    flags = osEventFlagsNew(&(osEventFlagsAttr_t){.name = "flags"});
    osEventFlagsSet(flags, 3);
    in_handler(clear_flag);
    osDelay(1);
    EXPECT_IS(osEventFlagsGet(flags), 2);
}

static void note_argument(void *argument)
{
    note("%s", (char *)argument);
}

static void timers_get_their_argument(void)
{
    osTimerId_t timer =
        osTimerNew(note_argument, osTimerPeriodic, "tock", &(osTimerAttr_t){.name = "clock"});
    EXPECT_TEXT(osTimerGetName(timer), "clock");
    EXPECT_IS(osTimerStop(timer), osErrorResource);
    EXPECT_IS(osTimerStart(timer, 2), osOK);
    EXPECT_IS(osDelayUntil(osKernelGetTickCount() + 5), osOK);
    EXPECT_IS(osDelayUntil(4), osErrorParameter);
    EXPECT_IS(osKernelGetSysTimerCount(), 40000);
    EXPECT(osTimerIsRunning(timer));
    EXPECT_IS(osTimerStop(timer), osOK);
    osDelay(5);
    EXPECT_IS(osTimerDelete(timer), osOK);
    EXPECT_NOTES("tock@2 tock@4");
}

static osMemoryPoolId_t pool;
static void *held;

static void free_block(void)
{
    EXPECT_IS(osMemoryPoolFree(pool, held), osOK);
}

static void a_thread_waits_for_a_block(void)
{
    pool = osMemoryPoolNew(1, 6, &(osMemoryPoolAttr_t){.name = "frames"});
    held = osMemoryPoolAlloc(pool, 0);
    EXPECT(held && !osMemoryPoolAlloc(pool, 1) && osMemoryPoolGetCount(pool) == 1);
    EXPECT_TEXT(osMemoryPoolGetName(pool), "frames");
    EXPECT_IS(osMemoryPoolGetBlockSize(pool), 6);
    EXPECT_IS(osMemoryPoolFree(pool, &held), osErrorParameter);
    handler_at_us(2500, free_block);
    EXPECT(osMemoryPoolAlloc(pool, osWaitForever) == held && semsim_now_us() == 2500);
    EXPECT_IS(osMemoryPoolDelete(pool), osOK);
    EXPECT_IS(osMemoryPoolFree(pool, held), osErrorResource);
}

static void stack_space_is_in_bytes(void)
{
    EXPECT_IS(osThreadGetStackSpace(osThreadGetId()), 512);
    EXPECT_IS(osThreadGetStackSpace(NULL), 0);
}

const test_case cases[] = {
    PASSES(stack_space_is_in_bytes),
    PASSES(main_the_kernel_must_be_initialised_once),
    PASSES(locks_do_not_nest),
    PASSES(threads_have_states_and_priorities),
    PASSES(a_critical_section_counts_as_an_isr),
    PASSES(the_daemon_clears_an_isrs_flags),
    PASSES(timers_get_their_argument),
    PASSES(a_thread_waits_for_a_block),
    {0},
};
