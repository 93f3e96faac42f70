// The FreeRTOS API: software timers and pended functions. daemon.c runs them.
#include "kernel/api/freertos/daemon.h"

_Static_assert(sizeof(struct tmrTimerControl) <= sizeof(StaticTimer_t), "it is kept in one");

TimerHandle_t semsim_freertos_create_timer(const char *pcTimerName, uint64_t xTimerPeriodInTicks,
                                           BaseType_t xAutoReload, void *pvTimerID,
                                           TimerCallbackFunction_t pxCallbackFunction,
                                           StaticTimer_t *pxTimerBuffer)
{
    freertos_enter(CALL_PLAIN, "xTimerCreate");
    api_require(xTimerPeriodInTicks > 0 && pxCallbackFunction,
                "a timer needs a period above 0, and a callback");
    TimerHandle_t timer = pxTimerBuffer ? (TimerHandle_t)pxTimerBuffer : board_keep(sizeof *timer);
    *timer = (struct tmrTimerControl){
        .inner = api_new_object(pcTimerName, OBJECT_TIMER, 1, false, timer),
        .period_ticks = freertos_ticks(xTimerPeriodInTicks),
        .name = pcTimerName,
        .id = pvTimerID,
        .callback = pxCallbackFunction,
        .reloads = xAutoReload != pdFALSE,
        .is_static = pxTimerBuffer != NULL};
    list_init(&timer->link);
    return timer;
}

static TimerHandle_t find(TimerHandle_t timer)
{
    api_require(timer && timer->inner, "a timer must be created before it is used");
    api_require_alive(timer->inner);
    return timer;
}

static daemon_command command_for(kernel *k, TimerHandle_t timer, enum semsim_timer_command command,
                                  uint64_t period)
{
    return (daemon_command){.timer = find(timer),
                            .command = command,
                            .ticks = command == SEMSIM_TIMER_PERIOD ? freertos_ticks(period)
                                                                    : kernel_ticks(k)};
}

static BaseType_t send_from_isr(kernel *k, daemon_command command, BaseType_t *woken)
{
    freertos_hold hold = freertos_begin_from_isr(k);
    BaseType_t result = daemon_send(k, command, 0);
    freertos_end_from_isr(k, hold, woken);
    return result;
}

// A command waits for room only while the scheduler runs.
BaseType_t semsim_freertos_command(TimerHandle_t xTimer, enum semsim_timer_command xCommand,
                                   uint64_t xNewPeriod, uint64_t xTicksToWait)
{
    kernel *k = freertos_enter(CALL_STEP, "xTimerStart or another timer command");
    bool may_wait = board_where() == CONTEXT_TASK && !k->running->lock_depth;
    return daemon_send(k, command_for(k, xTimer, xCommand, xNewPeriod),
                       may_wait ? xTicksToWait : 0);
}

BaseType_t semsim_freertos_command_from_isr(TimerHandle_t xTimer,
                                            enum semsim_timer_command xCommand, uint64_t xNewPeriod,
                                            BaseType_t *pxHigherPriorityTaskWoken)
{
    kernel *k = board_enter(CALL_GIVE);
    return send_from_isr(k, command_for(k, xTimer, xCommand, xNewPeriod),
                         pxHigherPriorityTaskWoken);
}

static daemon_command call_of(PendedFunction_t function, void *first, uint32_t second)
{
    api_require(function != NULL, "a pended call needs a function");
    return (daemon_command){.function = function, .first = first, .second = second};
}

BaseType_t semsim_freertos_pend(PendedFunction_t xFunctionToPend, void *pvParameter1,
                                uint32_t ulParameter2, uint64_t xTicksToWait)
{
    kernel *k = freertos_enter(CALL_GIVE, "xTimerPendFunctionCall");
    return daemon_send(k, call_of(xFunctionToPend, pvParameter1, ulParameter2), xTicksToWait);
}

BaseType_t xTimerPendFunctionCallFromISR(PendedFunction_t xFunctionToPend, void *pvParameter1,
                                         uint32_t ulParameter2,
                                         BaseType_t *pxHigherPriorityTaskWoken)
{
    kernel *k = board_enter(CALL_GIVE);
    return send_from_isr(k, call_of(xFunctionToPend, pvParameter1, ulParameter2),
                         pxHigherPriorityTaskWoken);
}

static TimerHandle_t query(TimerHandle_t timer)
{
    board_enter(CALL_PLAIN);
    return find(timer);
}

BaseType_t xTimerIsTimerActive(TimerHandle_t xTimer)
{
    board_enter(CALL_TIMED);
    return find(xTimer)->inner->semaphore.count != 0;
}

void *pvTimerGetTimerID(TimerHandle_t xTimer)
{
    return query(xTimer)->id;
}

void vTimerSetTimerID(TimerHandle_t xTimer, void *pvNewID)
{
    query(xTimer)->id = pvNewID;
}

const char *pcTimerGetName(TimerHandle_t xTimer)
{
    return query(xTimer)->name;
}

void vTimerSetReloadMode(TimerHandle_t xTimer, BaseType_t xAutoReload)
{
    query(xTimer)->reloads = xAutoReload != pdFALSE;
}

BaseType_t xTimerGetReloadMode(TimerHandle_t xTimer)
{
    return query(xTimer)->reloads;
}

BaseType_t xTimerGetStaticBuffer(TimerHandle_t xTimer, StaticTimer_t **ppxTimerBuffer)
{
    if (query(xTimer)->is_static)
        *ppxTimerBuffer = (StaticTimer_t *)xTimer;
    return xTimer->is_static;
}

uint64_t semsim_freertos_period(TimerHandle_t xTimer)
{
    return (uint64_t)query(xTimer)->period_ticks;
}

uint64_t semsim_freertos_expiry(TimerHandle_t xTimer)
{
    return (uint64_t)query(xTimer)->expiry_tick + freertos_config()->first_tick;
}
