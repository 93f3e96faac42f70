// What the two versions of CMSIS-RTOS share. Both only make calls of the FreeRTOS API.
#ifndef KERNEL_API_CMSIS_PRIVATE_H
#define KERNEL_API_CMSIS_PRIVATE_H

#include "kernel/api/freertos/private.h"

// After the above, which defines SEMSIM_LIBRARY.
#include "kernel/api/freertos/include/cmsis_os2.h"
#include "kernel/api/freertos/include/semsim_cmsis_v1.h"

static inline bool cmsis_in_handler(void)
{
    return board_where() == CONTEXT_HANDLER;
}

// v2 also treats a thread in a critical section as an ISR.
bool cmsis_is_isr(void);
bool cmsis_is_v2(void); // the program has called osKernelInitialize

// The common start of a v2 call that only a thread can make.
static inline osStatus_t cmsis_check(const void *id)
{
    if (cmsis_is_isr())
        return osErrorISR;
    return id ? osOK : osErrorParameter;
}

static inline osStatus_t cmsis_wait_status(bool has_succeeded, uint32_t timeout)
{
    if (has_succeeded)
        return osOK;
    return timeout ? osErrorTimeout : osErrorResource;
}

// Whether v2's attributes give either enough memory or none at all.
static inline bool cmsis_fits(const void *memory, uint32_t size, size_t needed)
{
    return memory ? size >= needed : size == 0;
}

// With `from_isr` these make the FromISR call, and yield if it woke a task.
bool cmsis_take(SemaphoreHandle_t semaphore, uint32_t ticks, bool from_isr);
bool cmsis_give(SemaphoreHandle_t semaphore, bool from_isr);
bool cmsis_send(QueueHandle_t queue, const void *item, uint32_t ticks, bool from_isr);
bool cmsis_receive(QueueHandle_t queue, void *item, uint32_t ticks, bool from_isr);

// In these, `memory` and `name` may be NULL.
SemaphoreHandle_t cmsis_new_mutex(bool is_recursive, void *memory, const char *name);
QueueHandle_t cmsis_new_queue(uint32_t length, uint32_t item_size, void *items, void *memory,
                              const char *name);
QueueHandle_t cmsis_named(QueueHandle_t queue, const char *name);

#endif
