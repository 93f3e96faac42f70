#include "sim/machine/context.h"

#ifdef CONTEXT_X86_64

void context_make(cpu_context *self, char *stack, size_t bytes, void (*entry)(cpu_context *))
{
    void **top = (void **)(void *)(stack + bytes);
    *--top = NULL; // a debugger's backtrace ends at this return address, and at a frame of NULL
    *self = (cpu_context){.stack = top, .resume = entry};
}

// Saves the registers that a call must preserve. The compiler saves any others that are in use.
void context_switch(cpu_context *from, cpu_context *to)
{
    __asm__ volatile("lea 1f(%%rip), %%rax\n"
                     "mov %%rsp, (%%rsi)\n"
                     "mov %%rax, 8(%%rsi)\n"
                     "mov %%rbp, 16(%%rsi)\n"
                     "mov %%rbx, 24(%%rsi)\n"
                     "mov %%r12, 32(%%rsi)\n"
                     "mov %%r13, 40(%%rsi)\n"
                     "mov %%r14, 48(%%rsi)\n"
                     "mov %%r15, 56(%%rsi)\n"
                     "mov (%%rdi), %%rsp\n"
                     "mov 16(%%rdi), %%rbp\n"
                     "mov 24(%%rdi), %%rbx\n"
                     "mov 32(%%rdi), %%r12\n"
                     "mov 40(%%rdi), %%r13\n"
                     "mov 48(%%rdi), %%r14\n"
                     "mov 56(%%rdi), %%r15\n"
                     "jmp *8(%%rdi)\n"
                     "1:\n"
                     : "+S"(from), "+D"(to)
                     :
                     : "rax", "rcx", "rdx", "r8", "r9", "r10", "r11", "xmm0", "xmm1", "xmm2",
                       "xmm3", "xmm4", "xmm5", "xmm6", "xmm7", "xmm8", "xmm9", "xmm10", "xmm11",
                       "xmm12", "xmm13", "xmm14", "xmm15", "memory", "cc");
}

#endif
