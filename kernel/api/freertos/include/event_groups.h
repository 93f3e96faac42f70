/* semsim's own header for the FreeRTOS V11 API: event groups. */
#ifndef EVENT_GROUPS_H
#define EVENT_GROUPS_H

#include "timers.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct EventGroupDef_t *EventGroupHandle_t;
typedef TickType_t EventBits_t;

EventGroupHandle_t xEventGroupCreate(void);
EventGroupHandle_t xEventGroupCreateStatic(StaticEventGroup_t *pxEventGroupBuffer);
BaseType_t xEventGroupGetStaticBuffer(EventGroupHandle_t xEventGroup,
                                      StaticEventGroup_t **ppxEventGroupBuffer);
void vEventGroupDelete(EventGroupHandle_t xEventGroup);

uint32_t semsim_freertos_wait_bits(EventGroupHandle_t xEventGroup, uint64_t uxBitsToWaitFor,
                                   BaseType_t xClearOnExit, BaseType_t xWaitForAllBits,
                                   uint64_t xTicksToWait);
uint32_t semsim_freertos_sync(EventGroupHandle_t xEventGroup, uint64_t uxBitsToSet,
                              uint64_t uxBitsToWaitFor, uint64_t xTicksToWait);
uint32_t semsim_freertos_set_bits(EventGroupHandle_t xEventGroup, uint64_t uxBitsToSet);
uint32_t semsim_freertos_clear_bits(EventGroupHandle_t xEventGroup, uint64_t uxBitsToClear);
uint32_t semsim_freertos_bits(EventGroupHandle_t xEventGroup);
BaseType_t semsim_freertos_set_bits_from_isr(EventGroupHandle_t xEventGroup, uint64_t uxBitsToSet,
                                             BaseType_t *pxHigherPriorityTaskWoken);
BaseType_t semsim_freertos_clear_bits_from_isr(EventGroupHandle_t xEventGroup,
                                               uint64_t uxBitsToClear);

static __inline__ EventBits_t
xEventGroupWaitBits(EventGroupHandle_t xEventGroup, EventBits_t uxBitsToWaitFor,
                    BaseType_t xClearOnExit, BaseType_t xWaitForAllBits, TickType_t xTicksToWait)
{
    return (EventBits_t)semsim_freertos_wait_bits(xEventGroup, uxBitsToWaitFor, xClearOnExit,
                                                  xWaitForAllBits, xTicksToWait);
}

static __inline__ EventBits_t xEventGroupSync(EventGroupHandle_t xEventGroup,
                                              EventBits_t uxBitsToSet, EventBits_t uxBitsToWaitFor,
                                              TickType_t xTicksToWait)
{
    return (EventBits_t)semsim_freertos_sync(xEventGroup, uxBitsToSet, uxBitsToWaitFor,
                                             xTicksToWait);
}

static __inline__ EventBits_t xEventGroupSetBits(EventGroupHandle_t xEventGroup,
                                                 EventBits_t uxBitsToSet)
{
    return (EventBits_t)semsim_freertos_set_bits(xEventGroup, uxBitsToSet);
}

static __inline__ EventBits_t xEventGroupClearBits(EventGroupHandle_t xEventGroup,
                                                   EventBits_t uxBitsToClear)
{
    return (EventBits_t)semsim_freertos_clear_bits(xEventGroup, uxBitsToClear);
}

static __inline__ EventBits_t xEventGroupGetBitsFromISR(EventGroupHandle_t xEventGroup)
{
    return (EventBits_t)semsim_freertos_bits(xEventGroup);
}

#define xEventGroupGetBits(group) xEventGroupClearBits(group, 0)
#define xEventGroupSetBitsFromISR(group, bits, woken)                                              \
    semsim_freertos_set_bits_from_isr(group, (EventBits_t)(bits), woken)
#define xEventGroupClearBitsFromISR(group, bits)                                                   \
    semsim_freertos_clear_bits_from_isr(group, (EventBits_t)(bits))

#ifdef __cplusplus
}
#endif

#endif
