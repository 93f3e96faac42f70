// All that the C APIs need beyond the kernel and its port: a heap, a console, task stacks, and
// a record of each call. sim/source/firmware is the board for a PC.
#ifndef KERNEL_API_BOARD_H
#define KERNEL_API_BOARD_H

#include "kernel/semaphore.h"

#include <stdarg.h>

// The board owns tasks and semaphores. It keeps them after deletion, to catch a later use.
typedef struct {
    kernel_task *task;
    void *handle;   // what the program knows it by
    list_node link; // among the tasks that have not ended
} api_task;

typedef struct {
    kernel_semaphore semaphore;
    void *handle;
    uint32_t early_depth; // how deeply main holds the mutex, before the scheduler starts
} api_semaphore;

// What the program's configuration asks of the kernel.
typedef struct {
    const kernel_traits *traits;
    int64_t ticks_per_second;
    int32_t level_count, cooperative_count, unsliced_count;
    int32_t lowest_priority; // the program's number for level 0
    uint32_t slice_ticks;
    void (*tick_hook)(void), (*idle_hook)(void);
    // If a header of that name was not found: a source file beside which it may have been meant.
    const char *missing_header, *source_file;
} api_settings;

typedef int api_main(int count, char **arguments);

// What the board needs of the one API that a program is linked with.
typedef struct {
    void (*configure)(api_settings *settings);
    api_semaphore *(*find_semaphore)(void *handle);
    // For an API whose programs read the fields of their objects: the kernel has changed this one.
    void (*show_task)(const api_task *task);
    void (*show_semaphore)(const api_semaphore *semaphore);
    // For an API that starts before main, which may be NULL: makes the first tasks.
    void (*boot)(api_main *main, int count, char **arguments);
} api_layer;

extern const api_layer api_linked;

typedef enum {
    CONTEXT_MAIN, // before the scheduler starts, or after it has ended
    CONTEXT_TASK,
    CONTEXT_HANDLER, // the tick too
    CONTEXT_IDLE,
} board_context;

// Whether the interrupts due at this instant come before a call, and whether it can change a task
// or a semaphore.
typedef enum {
    CALL_PLAIN, // neither
    CALL_TIMED, // they come first
    CALL_GIVE,  // it changes something, before they come
    CALL_STEP,  // both
} board_call;

typedef enum {
    BOARD_TAKE,
    BOARD_GIVE,
    BOARD_RESET,
    BOARD_DELETE,
} board_operation;

// Every call of an API begins with board_enter, which may take time and let others run.
kernel *board_enter(board_call call);
kernel *board_kernel(void);
board_context board_where(void);
bool board_is_masked(void);

// From main. Starts the scheduler, and returns only after board_end.
void board_run(void);
_Noreturn void board_end(void);
void board_set_idle_hook(void (*hook)(void));

// `rule` is a keyword that lasts; the message is a clause with no capital and no full stop.
_Noreturn void board_fault(const char *rule, const api_semaphore *about, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

// The program has masked interrupts at that place, as its own assertions do before they halt.
void board_may_halt(const char *file, int line);

// Tells the user, on standard error, of something that the run does not model.
void board_warn(const char *format, ...) __attribute__((format(printf, 1, 2)));

// The program cannot start as it was asked to.
_Noreturn void board_refuse(const char *message);

// Makes the task and its stack, but does not start it. `body` gets the handle, and must not return.
api_task *board_new_task(const char *name, kernel_priority priority, size_t stack_bytes,
                         void (*body)(void *handle), void *handle);
api_task *board_task_of(kernel_task *task);
void board_name_task(api_task *task, const char *name);

// It fills in the id. A name may be NULL.
api_semaphore *board_new_semaphore(const char *name, semaphore_config config, void *handle);
void board_name_semaphore(api_semaphore *semaphore, const char *name);
const char *board_name_of(const kernel_semaphore *semaphore);
void board_semaphore_changed(api_semaphore *semaphore); // its limit, ceiling or first count

// Around the kernel's calls, for a board that measures jobs.
void board_skips_sleep(api_task *task); // what it would sleep for has already come
// The task is about to sleep until `next_tick`, to end a period that began at `from_tick`.
void board_period_ends(api_task *task, int64_t from_tick, int64_t period_ticks, int64_t next_tick);
void board_before_take(api_semaphore *semaphore, int64_t timeout_ticks);
void board_returns(api_semaphore *semaphore, board_operation operation, kernel_result result);
void board_owes_yield(bool owes); // the running handler has woken a task, and has yet to yield

void board_work_ns(int64_t work_ns);
void board_spin_ns(int64_t spin_ns); // the same, but time spent preempted counts towards it
int64_t board_now_ns(void);
int64_t board_cpu_ns(const api_task *task); // that it has used so far; NULL is idle
void board_adds_ticks(int64_t count);       // the kernel is about to count ticks that never came

// Interrupts of the devices that an API models. A larger level preempts a smaller.
typedef struct semsim_interrupt board_interrupt;

#define BOARD_NEVER (INT64_MAX / 4)

board_interrupt *board_new_interrupt(const char *name, int level, void (*handler)(void *argument),
                                     void *argument);
void board_raise(board_interrupt *interrupt);

// In place of earlier plans. A time that has passed means now, and a period of 0 means once.
void board_plan_interrupt(board_interrupt *interrupt, int64_t first_ns, int64_t period_ns);

// The program's heap. NULL if there is no room.
void *board_allocate(size_t bytes);
void *board_reallocate(void *memory, size_t bytes);
void board_free(void *memory);

// Zeroed memory for the API's own records, for the rest of the run. Never NULL.
void *board_keep(size_t bytes);

// Shows on the caller's lane that it has set a pin to that level. The name is copied.
void board_mark_pin(const char *name, int level);

// As vprintf and vsnprintf.
int board_print(const char *format, va_list arguments);
int board_format(char *out, size_t size, const char *format, va_list arguments);

#endif
