// What the three APIs share. The caller has been through board_enter.
#ifndef KERNEL_API_API_H
#define KERNEL_API_API_H

#include "kernel/api/board.h"
#include "kernel/control.h"
#include "kernel/port.h"

// A fault unless it holds. `rule` says what the real kernel asserts.
static inline void api_require(bool holds, const char *rule)
{
    if (!holds)
        board_fault("bad_argument", NULL, "%s", rule);
}

_Noreturn void api_fail_assertion(const char *condition, const char *file, int line);

// The calling task. It is a fault to ask in an ISR, in the idle hook or before the scheduler
// starts.
api_task *api_caller(void);

// The task that runs or is interrupted, or NULL.
api_task *api_running(void);

// A fault if interrupts are masked or the scheduler is locked, for kernels that cannot wait then.
void api_require_preemptible(void);

// Tasks.

api_task *api_new_task(const char *name, kernel_priority priority, size_t stack_bytes,
                       void (*body)(void *handle), void *handle);

// It does not return to a task that ends itself.
void api_end_task(api_task *task);

void api_suspend(api_task *task);

// The tasks that have not ended: the one after `task`, the first after NULL, NULL after the last.
api_task *api_next_task(const api_task *task);
bool api_is_task_handle(const void *handle); // of a task that has not ended

// These return whether the sleep lasted its full time. api_sleep(0) is a yield.
bool api_sleep(int64_t ticks);
bool api_sleep_until(int64_t tick, sleep_reason reason);

// Semaphores. Before the scheduler starts these only set the count that the run begins with.

void api_require_alive(const api_semaphore *semaphore);
bool api_would_wait(const api_semaphore *semaphore);
kernel_result api_take(api_semaphore *semaphore, int64_t timeout_ticks);
kernel_result api_give(api_semaphore *semaphore);
void api_reset(api_semaphore *semaphore, uint32_t count);
void api_delete(api_semaphore *semaphore);
uint32_t api_count(const api_semaphore *semaphore);

// The handle of a mutex's owner, or NULL.
void *api_owner(const api_semaphore *mutex);

// What a program declares at file scope for the kernel to start, sorted by `order`, then by name.
typedef struct api_startup {
    struct api_startup *next;
    int order;
    const char *name;
    void (*function)(void); // the API converts it back to its real type
    void *object;
} api_startup;

void api_add_startup(api_startup entry);
const api_startup *api_startups(void);

// As calloc, with an API's own malloc.
void *api_allocate_zeroed(void *(*allocate)(size_t bytes), size_t count, size_t size);

// Neither stacks nor the heap are measured, so each is said to be unused, with one warning.
size_t api_unused_stack(size_t size);
size_t api_free_heap_bytes(void);

// The next of a fixed series of numbers that look random.
uint32_t api_random(uint64_t *state);

// Text, with no libc.

int api_compare_names(const char *one, const char *other);
bool api_copy_name(char *to, size_t size, const char *name); // false if it had to be cut
int api_format(char *out, size_t size, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

#endif
