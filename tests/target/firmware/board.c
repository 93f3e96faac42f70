#include "tests/target/firmware/board.h"
#include "kernel/cortex_m/cortex_m.h"

typedef struct {
    uint32_t load, value, control;
} watchdog_registers;

#define WATCHDOG ((volatile watchdog_registers *)0x40008000)

enum {
    TIMER_ENABLE = 1 << 0,
    TIMER_INTERRUPTS = 1 << 3,
    WATCHDOG_INTERRUPTS = 1 << 0, // it is wired to the NMI
};

extern char board_data_start[], board_data_end[], board_data_image[], board_stack_top[];
extern uint32_t board_bss_start[], board_bss_end[];

int main(void);

void board_start_timer(volatile board_timer *timer, uint32_t cycles)
{
    timer->reload = cycles - 1;
    timer->control = TIMER_ENABLE | TIMER_INTERRUPTS;
}

void board_start_watchdog(uint32_t cycles)
{
    WATCHDOG->load = cycles;
    WATCHDOG->control = WATCHDOG_INTERRUPTS;
}

void board_spin(void)
{
    for (;;)
        __asm__ volatile(".rept 64\nnop\n.endr"); // a long loop is quicker to emulate
}

void board_reset(void)
{
    for (size_t at = 0; at < (uintptr_t)board_data_end - (uintptr_t)board_data_start; at++)
        board_data_start[at] = board_data_image[at];
    for (uint32_t *word = board_bss_start; (uintptr_t)word < (uintptr_t)board_bss_end; word++)
        *word = 0;
    board_exit((outcome)main());
}

static void crashed(void)
{
    board_exit(OUTCOME_CRASHED);
}

static void hung(void)
{
    board_exit(OUTCOME_HUNG);
}

__attribute__((weak)) void board_systick_handler(void)
{
    cortex_m_systick_handler();
}

void board_timer0_handler(void) __attribute__((weak, alias("crashed")));
void board_timer1_handler(void) __attribute__((weak, alias("crashed")));
void board_spare_handler(void) __attribute__((weak, alias("crashed")));

typedef void (*handler)(void);

// The faults that are left out are disabled, and so become a hard fault.
__attribute__((section(".vectors"), used)) static const struct {
    void *stack_top;
    handler reset, nmi, hard_fault, unused[10], pendsv, systick, interrupts[32];
} vectors = {
    .stack_top = board_stack_top,
    .reset = board_reset,
    .nmi = hung,
    .hard_fault = crashed,
    .pendsv = cortex_m_pendsv_handler,
    .systick = board_systick_handler,
    .interrupts = {[BOARD_TIMER0_INTERRUPT] = board_timer0_handler,
                   [BOARD_TIMER1_INTERRUPT] = board_timer1_handler,
                   [(BOARD_FIRST_SPARE_INTERRUPT)... 31] = board_spare_handler},
};
