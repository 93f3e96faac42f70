// The bare switch of registers: a few instructions on x86-64, and ucontext elsewhere or with
// -DSEMSIM_UCONTEXT. A context is a pointer into its own stack.
#ifndef SIM_MACHINE_CONTEXT_H
#define SIM_MACHINE_CONTEXT_H

#include <stddef.h>

#if defined(__x86_64__) && !defined(_WIN32) && !defined(SEMSIM_UCONTEXT)
#define CONTEXT_X86_64
#endif

// The end of the stack must be a multiple of 64.
void *context_make(char *stack, size_t bytes, void (*entry)(void *), void *argument);
void context_switch(void **saved, void *target);

#endif
