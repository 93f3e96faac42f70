// The bare switch of registers: a few instructions on x86-64, Asyncify in a browser, and ucontext
// elsewhere or with -DSEMSIM_UCONTEXT.
#ifndef SIM_MACHINE_CONTEXT_H
#define SIM_MACHINE_CONTEXT_H

#include <stddef.h>

#if defined(__x86_64__) && !defined(_WIN32) && !defined(SEMSIM_UCONTEXT)
#define CONTEXT_X86_64
#elif defined(__EMSCRIPTEN__)
#define CONTEXT_WASM
#else
#define CONTEXT_UCONTEXT
#endif

// The saved registers of code that is not running.
typedef struct cpu_context {
    void *stack; // except on x86-64, all that is saved lies there
    void (*resume)(struct cpu_context *);
    void *registers[6];
} cpu_context;

// The end of the stack must be a multiple of 64. `entry` gets `self`.
void context_make(cpu_context *self, char *stack, size_t bytes, void (*entry)(cpu_context *));
void context_switch(cpu_context *from, cpu_context *to);

#endif
