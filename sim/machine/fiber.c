#include "sim/machine/fiber.h"

#include "kernel/list.h"
#include "sim/support/host.h"

#include <stdint.h>

#define SPARE_BYTES ((size_t)64 * 1024) // for the context that ucontext keeps on a stack

// AddressSanitizer must be told of each switch. These are NULL in a program built without it.
__attribute__((weak)) void __sanitizer_start_switch_fiber(void **, const void *, size_t);
__attribute__((weak)) void __sanitizer_finish_switch_fiber(void *, const void **, size_t *);
__attribute__((weak)) void __asan_unpoison_memory_region(const volatile void *, size_t);

static void note_leaving(fiber *from, fiber *to)
{
    to->resumed_by = from;
    if (__sanitizer_start_switch_fiber)
        __sanitizer_start_switch_fiber(&from->sanitizer_stack, to->stack, to->stack_bytes);
}

// This is also how the bounds of the thread's own stack become known.
static void note_arriving(fiber *self)
{
    if (__sanitizer_finish_switch_fiber)
        __sanitizer_finish_switch_fiber(self->sanitizer_stack,
                                        (const void **)&self->resumed_by->stack,
                                        &self->resumed_by->stack_bytes);
}

static void note_abandoned(const fiber *self)
{
    if (__asan_unpoison_memory_region)
        __asan_unpoison_memory_region(self->stack, self->stack_bytes);
}

static void map_stack(fiber *self, size_t stack_bytes, bool is_guarded)
{
    size_t page_bytes = host_page_bytes();
    size_t bytes = (stack_bytes + SPARE_BYTES) / page_bytes * page_bytes;
    char *area = host_map_stack(FIBER_GUARD_BYTES + bytes, is_guarded ? FIBER_GUARD_BYTES : 0);
    self->stack = area + FIBER_GUARD_BYTES;
    self->stack_bytes = bytes;
}

static void begin(cpu_context *saved)
{
    fiber *self = CONTAINER_OF(saved, fiber, saved);
    note_arriving(self);
    self->entry(self->argument);
}

void fiber_prepare(fiber *self, size_t stack_bytes, bool is_guarded, void (*entry)(void *),
                   void *argument)
{
    if (self->stack_bytes < stack_bytes) {
        fiber_free(self);
        map_stack(self, stack_bytes, is_guarded);
    }
    note_abandoned(self);
    self->entry = entry;
    self->argument = argument;
    context_make(&self->saved, self->stack, self->stack_bytes, begin);
}

void fiber_switch(fiber *from, fiber *to)
{
    note_leaving(from, to);
    context_switch(&from->saved, &to->saved);
    note_arriving(from);
}

void fiber_free(fiber *self)
{
    if (self->entry) {
        note_abandoned(self);
        host_unmap_stack(self->stack - FIBER_GUARD_BYTES, FIBER_GUARD_BYTES + self->stack_bytes);
    }
    *self = (fiber){0};
}
