// The kernel on a Cortex-M3. Tasks run on the process stack; idle and handlers on the main stack.
#ifndef KERNEL_CORTEX_M_CORTEX_M_H
#define KERNEL_CORTEX_M_CORTEX_M_H

#include "kernel/kernel.h"

enum {
    CORTEX_M_MAX_TICK_CYCLES = 1 << 24, // SysTick counts in 24 bits
    CORTEX_M_CONTEXT_BYTES = 72,        // what a switch leaves on a task's stack
};

// Every task of the kernel must be one of these.
typedef struct {
    kernel_task task;
    void *stack_pointer;
} cortex_m_task;

// From main, once, before any task is started. Calls kernel_init, and leaves interrupts masked.
void cortex_m_init(kernel *k, const kernel_config *config);

// Any context; after task_init and before task_start. The task ends when `entry` returns.
// A stack too small for one context is a fault.
void cortex_m_task_prepare(cortex_m_task *task, void *stack, size_t stack_bytes,
                           void (*entry)(void *argument), void *argument);

// From main. Starts the tick and unmasks interrupts. It returns when no task is ready, and the
// caller goes on as the idle task, which must neither wait nor end. A tick is from 2 to
// CORTEX_M_MAX_TICK_CYCLES cycles of the CPU's clock; anything else is a fault.
void cortex_m_start(uint32_t tick_cycles);

// Idle. Sleeps until an interrupt comes.
void cortex_m_sleep(void);

// Any context. `priority` is the NVIC's: 0 is the highest, and a chip keeps the top bits only.
void cortex_m_enable_interrupt(uint32_t number, uint8_t priority);

// ISR. The last call of every ISR that uses the kernel. Entry needs no call.
void cortex_m_leave_handler(void);

// For the vector table.
void cortex_m_systick_handler(void);
void cortex_m_pendsv_handler(void);

#endif
