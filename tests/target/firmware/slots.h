// Time for the interpreter. Kernel calls take none in the simulator but do here, so a scenario's
// time is cut into slots, each far longer than a burst of calls. Interrupts come where slots meet.
// Work fills a slot only to its middle, which leaves room for the calls that come before them.
#ifndef TESTS_TARGET_FIRMWARE_SLOTS_H
#define TESTS_TARGET_FIRMWARE_SLOTS_H

#include <stdbool.h>
#include <stdint.h>

// Starts the timer that marks the slots, just ahead of SysTick, and asks for its first interrupt.
void slots_start(void);

// How many slots have been worked or idled through.
int32_t slots_now(void);

// Handler, where two slots meet. Only the idle task may let a slot pass without working in it.
void slots_meet(bool was_idle);

// Spins until the interrupts of this instant have come.
void slots_await_interrupts(void);

// Spins through one slot. One in which the caller is preempted does not count.
void slots_work(void);

#endif
