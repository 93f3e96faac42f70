// What the parts of the FreeRTOS API share.
#ifndef KERNEL_API_FREERTOS_PRIVATE_H
#define KERNEL_API_FREERTOS_PRIVATE_H

#define SEMSIM_LIBRARY
#include "kernel/api/api.h"
#include "kernel/api/freertos/include/semphr.h"

const struct semsim_freertos_config *freertos_config(void);

// As board_enter, for a call that has a FromISR form: the port asserts that no handler makes it.
kernel *freertos_enter(board_call call, const char *name);

// Around a FromISR call that may wake a task. The second says whether the handler should yield.
typedef struct {
    uint32_t mask;
    bool was_held_back;
} freertos_hold;

freertos_hold freertos_begin_from_isr(kernel *k);
bool freertos_end_from_isr(kernel *k, freertos_hold hold);

int64_t freertos_ticks(uint64_t ticks); // as the kernel counts them
api_semaphore *freertos_find_semaphore(void *handle);

#endif
