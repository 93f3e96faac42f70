/* semsim's own header for the FreeRTOS V11 API: software timers. */
#ifndef TIMERS_H
#define TIMERS_H

#include "task.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct tmrTimerControl *TimerHandle_t;
typedef void (*TimerCallbackFunction_t)(TimerHandle_t xTimer);
typedef void (*PendedFunction_t)(void *, uint32_t);

TimerHandle_t semsim_freertos_create_timer(const char *pcTimerName, uint64_t xTimerPeriodInTicks,
                                           BaseType_t xAutoReload, void *pvTimerID,
                                           TimerCallbackFunction_t pxCallbackFunction,
                                           StaticTimer_t *pxTimerBuffer);

#define xTimerCreateStatic(name, period, reloads, id, callback, buffer)                            \
    semsim_freertos_create_timer(name, (TickType_t)(period), (BaseType_t)(reloads), id, callback,  \
                                 buffer)
#define xTimerCreate(name, period, reloads, id, callback)                                          \
    xTimerCreateStatic(name, period, reloads, id, callback, NULL)

enum semsim_timer_command {
    SEMSIM_TIMER_START,
    SEMSIM_TIMER_STOP,
    SEMSIM_TIMER_PERIOD,
    SEMSIM_TIMER_DELETE
};

BaseType_t semsim_freertos_command(TimerHandle_t xTimer, enum semsim_timer_command xCommand,
                                   uint64_t xNewPeriod, uint64_t xTicksToWait);
BaseType_t semsim_freertos_command_from_isr(TimerHandle_t xTimer,
                                            enum semsim_timer_command xCommand, uint64_t xNewPeriod,
                                            BaseType_t *pxHigherPriorityTaskWoken);

#define xTimerStart(timer, ticks)                                                                  \
    semsim_freertos_command(timer, SEMSIM_TIMER_START, 0, (TickType_t)(ticks))
#define xTimerReset(timer, ticks) xTimerStart(timer, ticks)
#define xTimerStop(timer, ticks)                                                                   \
    semsim_freertos_command(timer, SEMSIM_TIMER_STOP, 0, (TickType_t)(ticks))
#define xTimerChangePeriod(timer, period, ticks)                                                   \
    semsim_freertos_command(timer, SEMSIM_TIMER_PERIOD, (TickType_t)(period), (TickType_t)(ticks))
#define xTimerDelete(timer, ticks)                                                                 \
    semsim_freertos_command(timer, SEMSIM_TIMER_DELETE, 0, (TickType_t)(ticks))
#define xTimerStartFromISR(timer, woken)                                                           \
    semsim_freertos_command_from_isr(timer, SEMSIM_TIMER_START, 0, woken)
#define xTimerResetFromISR(timer, woken) xTimerStartFromISR(timer, woken)
#define xTimerStopFromISR(timer, woken)                                                            \
    semsim_freertos_command_from_isr(timer, SEMSIM_TIMER_STOP, 0, woken)
#define xTimerChangePeriodFromISR(timer, period, woken)                                            \
    semsim_freertos_command_from_isr(timer, SEMSIM_TIMER_PERIOD, (TickType_t)(period), woken)

BaseType_t semsim_freertos_pend(PendedFunction_t xFunctionToPend, void *pvParameter1,
                                uint32_t ulParameter2, uint64_t xTicksToWait);
#define xTimerPendFunctionCall(function, first, second, ticks)                                     \
    semsim_freertos_pend(function, first, second, (TickType_t)(ticks))
BaseType_t xTimerPendFunctionCallFromISR(PendedFunction_t xFunctionToPend, void *pvParameter1,
                                         uint32_t ulParameter2,
                                         BaseType_t *pxHigherPriorityTaskWoken);

BaseType_t xTimerIsTimerActive(TimerHandle_t xTimer);
void *pvTimerGetTimerID(TimerHandle_t xTimer);
void vTimerSetTimerID(TimerHandle_t xTimer, void *pvNewID);
const char *pcTimerGetName(TimerHandle_t xTimer);
void vTimerSetReloadMode(TimerHandle_t xTimer, BaseType_t xAutoReload);
BaseType_t xTimerGetReloadMode(TimerHandle_t xTimer);
#define uxTimerGetReloadMode(timer) ((UBaseType_t)xTimerGetReloadMode(timer))
BaseType_t xTimerGetStaticBuffer(TimerHandle_t xTimer, StaticTimer_t **ppxTimerBuffer);
TaskHandle_t xTimerGetTimerDaemonTaskHandle(void);

uint64_t semsim_freertos_period(TimerHandle_t xTimer);
uint64_t semsim_freertos_expiry(TimerHandle_t xTimer);
#define xTimerGetPeriod(timer) ((TickType_t)semsim_freertos_period(timer))
#define xTimerGetExpiryTime(timer) ((TickType_t)semsim_freertos_expiry(timer))

#ifdef __cplusplus
}
#endif

#endif
