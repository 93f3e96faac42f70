#include "sim/machine/context.h"

#ifdef CONTEXT_X86_64

#include <stdint.h>

// A context is where to go on, and above it the first argument of what is there.
void *context_make(char *stack, size_t bytes, void (*entry)(void *), void *argument)
{
    uintptr_t *top = (uintptr_t *)(void *)(stack + bytes);
    *--top = 0; // a debugger's backtrace ends at this return address
    *--top = 0; // and at this frame pointer
    *--top = (uintptr_t)argument;
    *--top = (uintptr_t)entry;
    return top;
}

// A jump rather than a return leaves the CPU's stack of return addresses in step. The first
// instruction passes over the red zone.
void context_switch(void **saved, void *target)
{
    __asm__ volatile("lea -128(%%rsp), %%rsp\n"
                     "push %%rbp\n"
                     "push %%rdi\n"
                     "lea 1f(%%rip), %%rax\n"
                     "push %%rax\n"
                     "mov %%rsp, (%%rdi)\n"
                     "mov %%rsi, %%rsp\n"
                     "pop %%rax\n"
                     "pop %%rdi\n"
                     "pop %%rbp\n"
                     "jmp *%%rax\n"
                     "1: lea 128(%%rsp), %%rsp\n"
                     : "+D"(saved), "+S"(target)
                     :
                     : "rax", "rbx", "rcx", "rdx", "r8", "r9", "r10", "r11", "r12", "r13", "r14",
                       "r15", "xmm0", "xmm1", "xmm2", "xmm3", "xmm4", "xmm5", "xmm6", "xmm7",
                       "xmm8", "xmm9", "xmm10", "xmm11", "xmm12", "xmm13", "xmm14", "xmm15",
                       "memory", "cc");
}

#endif
