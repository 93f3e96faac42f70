// A scenario as the interpreter image reads it. Fixed widths give it one layout on host and target.
#ifndef TESTS_TARGET_PLAN_H
#define TESTS_TARGET_PLAN_H

#include <stdint.h>

enum {
    PLAN_MAX_TASKS = 32,
    PLAN_MAX_INTERRUPTS = 16,
    PLAN_MAX_SEMAPHORES = 32,
    PLAN_MAX_STEPS = 512,
    PLAN_MAX_RAISES = 1024,
    PLAN_MAX_LEVELS = 512,
    PLAN_SLOT_CYCLES = 40000,
    PLAN_FOREVER = -1,
};

typedef enum {
    PLAN_WORK,
    PLAN_SLEEP,
    PLAN_YIELD,
    PLAN_TAKE,
    PLAN_GIVE,
    PLAN_RESET,
    PLAN_DELETE,
    PLAN_SET_PRIORITY,
    PLAN_REPEAT,
} plan_action;

typedef struct {
    int32_t first, count;
} plan_steps;

// As a scenario's step, but work is in slots and a priority is the kernel's.
typedef struct {
    int32_t action, target, amount;
    plan_steps body, otherwise;
} plan_step;

typedef struct {
    int32_t priority, start_tick, period_ticks;
    plan_steps steps;
} plan_task;

typedef struct {
    int32_t nvic_priority, forgets_yield;
    int32_t start_slot, period_slots; // used when period_slots is not 0
    int32_t first_raise, raise_count; // otherwise, this stretch of raise_slots
    plan_steps steps;
} plan_interrupt;

typedef struct {
    int32_t kind, initial, limit, is_fifo, has_ceiling, ceiling;
} plan_semaphore;

// A slot is the longest time of which all the scenario's times are multiples.
typedef struct {
    int32_t kernel_index, protocol, slice_ticks;
    int32_t level_count, cooperative_count, top_priority;
    int32_t tick_slots, duration_slots;
    int32_t task_count, interrupt_count, semaphore_count;
    plan_task tasks[PLAN_MAX_TASKS];
    plan_interrupt interrupts[PLAN_MAX_INTERRUPTS];
    plan_semaphore semaphores[PLAN_MAX_SEMAPHORES];
    plan_step steps[PLAN_MAX_STEPS];
    int32_t raise_slots[PLAN_MAX_RAISES];
} plan;

#endif
