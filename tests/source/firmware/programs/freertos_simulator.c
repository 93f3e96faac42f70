// The calls of semsim.h, and what stops a program that goes wrong.
#include "freertos_cases.h"

#include <signal.h>
#include <stdlib.h>

static semsim_interrupt *irq;

static void note_irq(void)
{
    note("irq");
}

static void planned_raises_come_in_order(void)
{
    irq = semsim_attach_interrupt("irq", 1, note_irq);
    semsim_raise_at_us(irq, 3000);
    semsim_raise_at_us(irq, 500);
    work_ms(1);
    semsim_raise_at_us(irq, 2000);
    vTaskDelay(9);
    semsim_raise_every_us(irq, 10500, 1000);
    vTaskDelay(2);
    semsim_raise_at_us(irq, 15000);
    vTaskDelay(9);
    EXPECT_NOTES("irq@0.5 irq@2 irq@3 irq@10.5 irq@11.5 irq@15");
}

static void raise_and_work(void)
{
    semsim_raise(irq);
    work_ms(1);
    note("outer");
}

static void only_a_larger_level_preempts(void)
{
    irq = semsim_attach_interrupt("equal", 1, note_irq);
    in_handler(raise_and_work);
    irq = semsim_attach_interrupt("larger", 2, note_irq);
    in_handler(raise_and_work);
    EXPECT_NOTES("outer@1 irq@1 irq@1 outer@2");
}

static void main_raises_and_works_before_the_clock_starts(void)
{
    in_handler(note_irq);
    work_ms(5);
    EXPECT_NOTES("");
    spawn("task", 1, vTaskEndScheduler);
    vTaskStartScheduler();
    EXPECT_NOTES("irq@0");
}

static void a_task_has_room_for_large_frames(void)
{
    volatile char frame[512 * 1024];
    for (size_t at = 0; at < sizeof frame; at += 1024)
        frame[at] = 1;
    vTaskDelay(1);
    EXPECT_IS(frame[0], 1);
}

static void thousands_of_tasks_can_come_and_go(void)
{
    for (int count = 0; count < 3000; count++)
        spawn("worker", 3, vPortYield);
    vTaskDelay(1); // for idle to clear them away
    EXPECT_IS(uxTaskGetNumberOfTasks(), 2);
}

static void poll_the_tick(void)
{
    while (xTaskGetTickCount() < 3) {
    }
}

static void spin(void)
{
    for (volatile int stays = 1; stays;) {
    }
}

static void main_spins(void)
{
    spin();
}

static void spin_in_a_handler(void)
{
    in_handler(spin);
}

static unsigned recurse(unsigned depth, job *at_each)
{
    volatile unsigned frame[50] = {depth};
    if (at_each)
        at_each();
    return depth == UINT32_MAX ? 0 : recurse(depth + 1, at_each) + frame[0];
}

static void overflow(void)
{
    recurse(0, NULL);
}

static void overflow_between_calls(void)
{
    recurse(0, vPortYield);
}

static void overflow_in_one_frame(void)
{
    volatile char frame[8 * 1024 * 1024];
    frame[0] = 1;
    EXPECT_IS(frame[0], 1);
}

static void crash(void)
{
    raise(SIGSEGV);
}

static void call_abort(void)
{
    abort();
}

static void raise_in_the_past(void)
{
    vTaskDelay(2);
    handler_at_us(1000, note_irq);
}

static void level_out_of_range(void)
{
    semsim_attach_interrupt("irq", 0, note_irq);
}

static void mask(void)
{
    taskDISABLE_INTERRUPTS();
}

static void handler_leaves_the_mask_on(void)
{
    in_handler(mask);
}

static void leaving_a_critical_section_undoes_an_earlier_mask(void)
{
    mask();
    in_handler(note_irq);
    taskENTER_CRITICAL();
    EXPECT_NOTES("");
    taskEXIT_CRITICAL();
    EXPECT_NOTES("irq@0");
}

static void stacks_and_the_heap_are_said_to_be_unused(void)
{
    EXPECT_IS(uxTaskGetStackHighWaterMark(NULL), 128);
    EXPECT_IS(uxTaskGetStackHighWaterMark2(xTaskGetIdleTaskHandle()), 128);
    EXPECT_IS(uxTaskGetStackHighWaterMark(spawn("ends", 3, note_name)), 128);
    EXPECT_IS(xPortGetMinimumEverFreeHeapSize(), 1 << 20);
}

const test_case cases[] = {
    PASSES(stacks_and_the_heap_are_said_to_be_unused),
    PASSES(leaving_a_critical_section_undoes_an_earlier_mask),
    PASSES(planned_raises_come_in_order),
    PASSES(only_a_larger_level_preempts),
    PASSES(main_raises_and_works_before_the_clock_starts),
    PASSES(a_task_has_room_for_large_frames),
    PASSES(thousands_of_tasks_can_come_and_go),
    FAULTS(poll_the_tick, "SEMSIM_CALL_COST=1us"),
    FAULTS(spin, "in test: it spun for"),
    FAULTS(main_spins, "main spun for"),
    FAULTS(spin_in_a_handler, "in irq: it spun for"),
    FAULTS(overflow, "in test: it overflowed its stack"),
    FAULTS(overflow_between_calls, "in test: it overflowed its stack"),
    FAULTS(overflow_in_one_frame, "in test: it overflowed its stack"),
    FAULTS(crash, "in test: it used an address that is not its own"),
    FAULTS(call_abort, "in test: it called abort"),
    FAULTS(raise_in_the_past, "a time that has passed"),
    FAULTS(level_out_of_range, "a level from 1 to 9999"),
    FAULTS(handler_leaves_the_mask_on, "in irq: an ISR must not return with interrupts masked"),
    {0},
};
