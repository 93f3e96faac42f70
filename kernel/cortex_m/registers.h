// The registers of the ARMv7-M system control space that the port uses.
#ifndef KERNEL_CORTEX_M_REGISTERS_H
#define KERNEL_CORTEX_M_REGISTERS_H

#include <stddef.h>
#include <stdint.h>

typedef struct {
    uint32_t control, reload, current;
} systick_registers;

// One bit for each interrupt, but a byte in `priority`.
typedef struct {
    uint32_t set_enable[32], clear_enable[32], set_pending[32], clear_pending[32];
    uint32_t active[64];
    uint8_t priority[240];
} nvic_registers;

typedef struct {
    uint32_t cpu_id, interrupt_state, vector_table, reset_control, sleep_control, configuration;
    uint8_t other_priorities[10], pendsv_priority, systick_priority;
} scb_registers;

_Static_assert(offsetof(nvic_registers, priority) == 0x300, "NVIC_IPR0 is at 0xE000E400");
_Static_assert(offsetof(scb_registers, pendsv_priority) == 0x22, "SHPR3 is at 0xE000ED20");

#define SYSTICK ((volatile systick_registers *)0xE000E010)
#define NVIC ((volatile nvic_registers *)0xE000E100)
#define SCB ((volatile scb_registers *)0xE000ED00)

enum {
    SYSTICK_ENABLE = 1 << 0,
    SYSTICK_INTERRUPTS = 1 << 1,
    SYSTICK_CPU_CLOCK = 1 << 2,
    SCB_ACTIVE_EXCEPTION = 0x1FF, // this and the next two are in interrupt_state
    SCB_CLEAR_PENDSV = 1 << 27,
    SCB_SET_PENDSV = 1 << 28,
    SCB_ALIGN_STACK = 1 << 9, // in configuration
};

// What the CPU pushes when it takes an exception.
typedef struct {
    uint32_t r0, r1, r2, r3, r12, lr, pc, xpsr;
} exception_frame;

#endif
