// CMSIS-RTOS v1, beyond what tests/recordings/api/cmsis shows. The tick is 10 ms.
#define configTICK_RATE_HZ 100

#include "freertos_cases.h"

#include <cmsis_os.h>

static osThreadId other;

static void sleeper(const void *argument)
{
    (void)argument;
    for (;;) {
        osThreadSuspend(NULL);
        note("resumed");
        osDelay(1000);
        note("woken");
    }
}

static void resume_other(void)
{
    osThreadResume(other);
    EXPECT_IS(osSignalSet(other, 1), 0);
    EXPECT_IS(osSemaphoreDelete(NULL), osErrorISR);
}

static void threads_are_suspended_resumed_and_woken(void)
{
    static uint32_t stack[128];
    static osStaticThreadDef_t block;
    osThreadStaticDef(sleeper, sleeper, osPriorityHigh, 0, 128, stack, &block);
    other = osThreadCreate(osThread(sleeper), NULL);
    EXPECT(osKernelRunning() && other == (osThreadId)&block);
    EXPECT_IS(osThreadGetState(other), osThreadSuspended);
    EXPECT_IS(osThreadIsSuspended(other), osOK);
    in_handler(resume_other);
    EXPECT_IS(osThreadGetState(other), osThreadBlocked);
    osAbortDelay(other);
    osThreadSuspendAll();
    osThreadResume(other);
    EXPECT_IS(osThreadResumeAll(), osOK);
    EXPECT_NOTES("resumed@0 woken@0 resumed@0");
    osThreadSetPriority(osThreadGetId(), osPriorityRealtime);
    EXPECT_IS(uxTaskPriorityGet(NULL), 6);
    uint8_t list[200];
    osThreadYield();
    osThreadList(list);
    EXPECT(strstr((char *)list, "sleeper"));
}

static void times_are_milliseconds_and_last_at_least_a_tick(void)
{
    uint32_t last = osKernelSysTick();
    osDelay(0);
    note("0");
    osDelay(29);
    note("29");
    osDelayUntil(&last, 50);
    note("50");
    EXPECT_NOTES("0@10 29@30 50@50");
}

static void semaphores_begin_full_but_for_a_static_binary_one(void)
{
    static osStaticSemaphoreDef_t block;
    osSemaphoreDef(plain);
    osSemaphoreStaticDef(fixed, &block);
    EXPECT_IS(osSemaphoreGetCount(osSemaphoreCreate(osSemaphore(plain), 3)), 3);
    EXPECT_IS(osSemaphoreGetCount(osSemaphoreCreate(osSemaphore(fixed), 1)), 0);
    osSemaphoreId one = osSemaphoreCreate(osSemaphore(plain), 1);
    EXPECT_IS(osSemaphoreRelease(one), osErrorOS);
    EXPECT_IS(osSemaphoreWait(one, 0), osOK);
    EXPECT_IS(osSemaphoreWait(one, 1), osErrorOS);
    EXPECT_IS(osSemaphoreDelete(one), osOK);
}

static void a_pool_runs_out_and_takes_back_only_its_blocks(void)
{
    osPoolDef(pair, 2, uint64_t);
    osPoolId pool = osPoolCreate(osPool(pair));
    uint64_t *first = osPoolAlloc(pool);
    EXPECT(osPoolAlloc(pool) && !osPoolAlloc(pool));
    *first = UINT64_MAX;
    EXPECT_IS(osPoolFree(pool, first + 2), osErrorParameter);
    EXPECT_IS(osPoolFree(pool, first), osOK);
    EXPECT(osPoolCAlloc(pool) == first && *first == 0);
    EXPECT_IS(osMailGet(NULL, 0).status, osErrorParameter);
}

// This file has named nothing of v2, as a small file of a v2 project may not.
static void main_a_file_without_v2_names_follows_a_v2_program(void)
{
#pragma push_macro("osKernelInitialize")
#undef osKernelInitialize
    osKernelInitialize();
#pragma pop_macro("osKernelInitialize")
    osThreadDef(sleeper, sleeper, osPriorityBelowNormal, 0, 128);
    other = osThreadCreate(osThread(sleeper), NULL);
    EXPECT_IS(uxTaskPriorityGet(other), 16);
    EXPECT_IS(osThreadGetPriority(other), osPriorityBelowNormal);
    EXPECT_IS(osDelay(0), osOK);
}

const test_case cases[] = {
    PASSES(threads_are_suspended_resumed_and_woken),
    PASSES(times_are_milliseconds_and_last_at_least_a_tick),
    PASSES(semaphores_begin_full_but_for_a_static_binary_one),
    PASSES(a_pool_runs_out_and_takes_back_only_its_blocks),
    PASSES(main_a_file_without_v2_names_follows_a_v2_program),
    {0},
};
