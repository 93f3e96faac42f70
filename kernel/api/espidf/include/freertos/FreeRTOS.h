/* semsim's own header for FreeRTOS as ESP-IDF has it: the whole API, cores and spinlocks. */
#ifndef SEMSIM_ESPIDF_FREERTOS_H
#define SEMSIM_ESPIDF_FREERTOS_H

#ifndef SEMSIM_LIBRARY
#include <assert.h>
#include <event_groups.h>
#include <inttypes.h>
#include <message_buffer.h>
#include <semphr.h>
#include <stdio.h>
#include <stdlib.h>
#endif

#include "../esp_system.h"

#ifdef __cplusplus
extern "C" {
#endif

#define portNUM_PROCESSORS 1
#define configNUM_CORES 1
#define PRO_CPU_NUM 0
#define APP_CPU_NUM 1
#define tskNO_AFFINITY ((BaseType_t)0x7FFFFFFF)

BaseType_t xTaskCreatePinnedToCore(TaskFunction_t pxTaskCode, const char *pcName,
                                   uint32_t ulStackDepth, void *pvParameters,
                                   UBaseType_t uxPriority, TaskHandle_t *pxCreatedTask,
                                   BaseType_t xCoreID);
TaskHandle_t xTaskCreateStaticPinnedToCore(TaskFunction_t pxTaskCode, const char *pcName,
                                           uint32_t ulStackDepth, void *pvParameters,
                                           UBaseType_t uxPriority, StackType_t *puxStackBuffer,
                                           StaticTask_t *pxTaskBuffer, BaseType_t xCoreID);
#define xPortGetCoreID() 0
#define xPortInIsrContext() xPortIsInsideInterrupt()
#define xPortGetTickRateHz() ((uint32_t)configTICK_RATE_HZ)

/* With one core nothing ever spins, so a spinlock's section only masks interrupts. */
typedef struct {
    uint32_t owner, count;
} portMUX_TYPE, spinlock_t;

/* clang-format off */
#define portMUX_INITIALIZER_UNLOCKED {0, 0}
/* clang-format on */
#define SPINLOCK_INITIALIZER portMUX_INITIALIZER_UNLOCKED
#define portMUX_INITIALIZE(mux) ((void)((mux)->owner = (mux)->count = 0))
#define spinlock_initialize(mux) portMUX_INITIALIZE(mux)
#define vPortCPUInitializeMutex(mux) portMUX_INITIALIZE(mux)

void semsim_espidf_enter_critical(const volatile portMUX_TYPE *semsim_mux);
void semsim_espidf_exit_critical(const volatile portMUX_TYPE *semsim_mux);

#undef portENTER_CRITICAL
#undef portEXIT_CRITICAL
#undef taskENTER_CRITICAL
#undef taskEXIT_CRITICAL
#define portENTER_CRITICAL(mux) semsim_espidf_enter_critical(mux)
#define portEXIT_CRITICAL(mux) semsim_espidf_exit_critical(mux)
#define portENTER_CRITICAL_ISR portENTER_CRITICAL
#define portEXIT_CRITICAL_ISR portEXIT_CRITICAL
#define portENTER_CRITICAL_SAFE portENTER_CRITICAL
#define portEXIT_CRITICAL_SAFE portEXIT_CRITICAL
#define taskENTER_CRITICAL portENTER_CRITICAL
#define taskEXIT_CRITICAL portEXIT_CRITICAL
#define taskENTER_CRITICAL_ISR portENTER_CRITICAL
#define taskEXIT_CRITICAL_ISR portEXIT_CRITICAL

/* With no argument it always yields. */
#undef portYIELD_FROM_ISR
#define portYIELD_FROM_ISR(...)                                                                    \
    semsim_freertos_yield_if(sizeof #__VA_ARGS__ == 1 || (__VA_ARGS__ + 0))

#ifdef __cplusplus
}
#endif

#endif
