// All that the kernel needs from a CPU. A port defines these, and calls the kernel back through
// kernel_tick, kernel_leave_handler and kernel_switch.
#ifndef KERNEL_PORT_H
#define KERNEL_PORT_H

#include <stdbool.h>
#include <stdint.h>

struct kernel;

// Masks interrupts, and returns what port_unmask needs to put them back as they were.
uint32_t port_mask(struct kernel *k);
void port_unmask(struct kernel *k, uint32_t before);

// Asks for a call of kernel_switch as soon as interrupts are unmasked and no ISR is active.
void port_request_switch(struct kernel *k);

// From a task with interrupts masked: lets a requested switch happen, and returns masked again.
void port_pause(struct kernel *k);

bool port_in_handler(struct kernel *k);

// Stops everything after a fault, of which the observer has been told.
_Noreturn void port_halt(struct kernel *k);

#endif
