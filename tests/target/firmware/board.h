// The mps2-an385 board: its timers, its vectors, and the host's standard streams by semihosting.
#ifndef TESTS_TARGET_FIRMWARE_BOARD_H
#define TESTS_TARGET_FIRMWARE_BOARD_H

#include "tests/target/outcome.h"

#include <stddef.h>
#include <stdint.h>

enum {
    BOARD_CLOCK_HZ = 25000000,
    BOARD_TIMER0_INTERRUPT = 8,
    BOARD_TIMER1_INTERRUPT = 9,
    BOARD_FIRST_SPARE_INTERRUPT = 16, // no device that we start raises this or the 15 after it
    BOARD_FIRST_INTERRUPT_EXCEPTION = 16,
};

typedef struct {
    uint32_t control, value, reload, clear_interrupt;
} board_timer;

#define BOARD_TIMER0 ((volatile board_timer *)0x40000000)
#define BOARD_TIMER1 ((volatile board_timer *)0x40001000)

// It then interrupts every `cycles`, until its `control` is set to 0.
void board_start_timer(volatile board_timer *timer, uint32_t cycles);

// Ends the run as OUTCOME_HUNG after `cycles`, even with interrupts masked.
void board_start_watchdog(uint32_t cycles);

// An idle loop that keeps time. While it counts instructions, QEMU lets timers run on for a further
// period before it wakes the CPU from `wfi`.
_Noreturn void board_spin(void);

// An image defines those that it needs. By default the tick is the port's, and the rest crash.
void board_systick_handler(void);
void board_timer0_handler(void);
void board_timer1_handler(void);
void board_spare_handler(void);

// These take no time on the board's clock. A failure ends the run as OUTCOME_BAD_IO.
void board_read(void *bytes, size_t size);
void board_write(const void *bytes, size_t size);
_Noreturn void board_exit(outcome status);

#endif
