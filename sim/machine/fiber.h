// A stack of its own to run code on, and the switch from one to another.
#ifndef SIM_MACHINE_FIBER_H
#define SIM_MACHINE_FIBER_H

#include "sim/machine/context.h"

#include <stdbool.h>

// An access this far below a guarded stack is still caught.
#define FIBER_GUARD_BYTES ((size_t)64 * 1024)

// All zeroes has no stack yet, and can also stand for the thread's own.
typedef struct fiber {
    cpu_context saved;
    void (*entry)(void *argument);
    void *argument;
    char *stack; // the lowest address, with the guard below it
    size_t stack_bytes;
    void *sanitizer_stack;
    struct fiber *resumed_by;
} fiber;

// The next switch to it calls `entry`, which must not return. A stack that is large enough is kept
// and whatever ran on it is abandoned. The fiber must not move after this.
// A guard makes an overflow a SIGSEGV. Linux allows a process only about 32,000 of them.
void fiber_prepare(fiber *self, size_t stack_bytes, bool is_guarded, void (*entry)(void *),
                   void *argument);

// `from` is the caller's. Returns when something switches back to it.
void fiber_switch(fiber *from, fiber *to);

void fiber_free(fiber *self);

#endif
