#include "sim/machine/context.h"

#ifdef CONTEXT_UCONTEXT

#include <stdint.h>
#include <string.h>
#include <ucontext.h>

// makecontext passes only ints, so the pointer comes in halves.
static void enter(unsigned high, unsigned low)
{
    uintptr_t address = (uintptr_t)((uint64_t)high << 32 | low);
    cpu_context *self = (cpu_context *)address; // NOLINT(performance-no-int-to-ptr)
    self->resume(self);
}

void context_make(cpu_context *self, char *stack, size_t bytes, void (*entry)(cpu_context *))
{
    bytes -= (sizeof(ucontext_t) / 64 + 1) * 64;
    ucontext_t *first = (ucontext_t *)(void *)(stack + bytes);
    getcontext(first);
    first->uc_stack = (stack_t){.ss_sp = stack, .ss_size = bytes};
    first->uc_link = NULL;
    uint64_t address = (uintptr_t)self;
    makecontext(first, (void (*)(void))enter, 2, (unsigned)(address >> 32), (unsigned)address);
    *self = (cpu_context){.stack = first, .resume = entry};
}

void context_switch(cpu_context *from, cpu_context *to)
{
    ucontext_t here;
    memset(&here.uc_stack, 0, sizeof here.uc_stack); // AddressSanitizer reads it
    from->stack = &here;
    swapcontext(&here, to->stack);
    from->stack = NULL;
}

#endif
