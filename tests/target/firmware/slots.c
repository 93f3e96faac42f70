#include "tests/target/firmware/slots.h"
#include "kernel/cortex_m/cortex_m.h"
#include "kernel/cortex_m/registers.h"
#include "tests/target/firmware/board.h"
#include "tests/target/plan.h"

static volatile struct {
    int32_t now;
    bool has_begun; // the interrupts of `now` have come
} slot;

void slots_start(void)
{
    cortex_m_enable_interrupt(BOARD_TIMER0_INTERRUPT, 0);
    NVIC->set_pending[0] = 1 << BOARD_TIMER0_INTERRUPT;
    board_start_timer(BOARD_TIMER0, PLAN_SLOT_CYCLES);
}

int32_t slots_now(void)
{
    return slot.now;
}

void slots_meet(bool was_idle)
{
    if (slot.has_begun && !was_idle)
        board_exit(OUTCOME_TOO_SLOW);
    slot.now += slot.has_begun;
    slot.has_begun = true;
}

void slots_await_interrupts(void)
{
    while (!slot.has_begun)
        continue;
}

// No interrupt comes in the middle of a slot, so nothing can preempt the last two lines.
void slots_work(void)
{
    while (!slot.has_begun || BOARD_TIMER0->value > PLAN_SLOT_CYCLES / 2)
        for (volatile int rest = 0; rest < 50; rest++) // reading a device is slow in an emulator
            continue;
    slot.now++;
    slot.has_begun = false;
}
