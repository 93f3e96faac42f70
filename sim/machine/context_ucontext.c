#include "sim/machine/context.h"

#ifndef CONTEXT_X86_64

#include <stdint.h>
#include <string.h>
#include <ucontext.h>

typedef struct {
    _Alignas(64) ucontext_t context;
    void (*entry)(void *);
    void *argument;
} first_frame;

// makecontext passes only ints, so the pointer comes in halves.
static void enter(unsigned high, unsigned low)
{
    uintptr_t address = (uintptr_t)((uint64_t)high << 32 | low);
    const first_frame *frame = (const first_frame *)address; // NOLINT(performance-no-int-to-ptr)
    frame->entry(frame->argument);
}

void *context_make(char *stack, size_t bytes, void (*entry)(void *), void *argument)
{
    first_frame *frame = (first_frame *)(void *)(stack + bytes) - 1;
    getcontext(&frame->context);
    frame->context.uc_stack = (stack_t){.ss_sp = stack, .ss_size = bytes - sizeof *frame};
    frame->context.uc_link = NULL;
    frame->entry = entry;
    frame->argument = argument;
    uint64_t address = (uintptr_t)frame;
    makecontext(&frame->context, (void (*)(void))enter, 2, (unsigned)(address >> 32),
                (unsigned)address);
    return &frame->context;
}

void context_switch(void **saved, void *target)
{
    ucontext_t here;
    memset(&here.uc_stack, 0, sizeof here.uc_stack); // AddressSanitizer reads it
    *saved = &here;
    swapcontext(&here, target);
    *saved = NULL;
}

#endif
