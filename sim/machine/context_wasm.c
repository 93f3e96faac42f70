#include "sim/machine/context.h"

#ifdef CONTEXT_WASM

#include <emscripten/fiber.h>
#include <emscripten/stack.h>

// WebAssembly has no stack pointer to swap. Asyncify copies the locals of every call in progress
// into a buffer, and back later. That buffer is the far end of the stack, which is free meanwhile.

static void enter(void *argument)
{
    cpu_context *self = argument;
    self->resume(self);
}

void context_make(cpu_context *self, char *stack, size_t bytes, void (*entry)(cpu_context *))
{
    bytes -= (sizeof(emscripten_fiber_t) / 64 + 1) * 64;
    emscripten_fiber_t *first = (emscripten_fiber_t *)(void *)(stack + bytes);
    emscripten_fiber_init(first, enter, self, stack, bytes, stack, bytes / 2);
    *self = (cpu_context){.stack = first, .resume = entry};
}

void context_switch(cpu_context *from, cpu_context *to)
{
    emscripten_fiber_t here;
    emscripten_fiber_init_from_current_context(&here, (void *)emscripten_stack_get_end(),
                                               emscripten_stack_get_free() / 2);
    from->stack = &here;
    emscripten_fiber_swap(&here, to->stack);
    from->stack = NULL;
}

#endif
