// What the parts of the FreeRTOS API share.
#ifndef KERNEL_API_FREERTOS_PRIVATE_H
#define KERNEL_API_FREERTOS_PRIVATE_H

#define SEMSIM_LIBRARY
#include "kernel/api/freertos/include/event_groups.h"
#include "kernel/api/freertos/include/semphr.h"
#include "kernel/api/freertos/include/stream_buffer.h"
#include "kernel/api/objects.h"
#include "kernel/objects/notification.h"
#include "kernel/objects/queue.h"

const struct semsim_freertos_config *freertos_config(void);

// As board_enter, for a call that has a FromISR form: the port asserts that no handler makes it.
kernel *freertos_enter(board_call call, const char *name);

// Around a FromISR call that may wake a task. The second sets `woken`, which may be NULL, if the
// handler should yield.
typedef struct {
    uint32_t mask;
    bool was_held_back;
} freertos_hold;

freertos_hold freertos_begin_from_isr(kernel *k);
void freertos_end_from_isr(kernel *k, freertos_hold hold, BaseType_t *woken);

// Where FreeRTOS suspends and resumes the scheduler inside a call, a switch that a handler left
// pending happens.
void freertos_yield_if_pending(kernel *k);

// Time.

int64_t freertos_ticks(uint64_t ticks); // as the kernel counts them

// The kernel's timeout for a call's. A fault if the call would wait where nothing can.
int64_t freertos_timeout(uint64_t ticks, bool would_wait);

// With the scheduler suspended, some calls assert on any timeout, even if no wait is needed.
void freertos_check_timeout(uint64_t ticks);

// A fault unless the caller can stop running, now or at the end of its critical section.
void freertos_require_switch(void);

// Tasks.

struct tskTaskControlBlock {
    api_task *inner; // of idle, and of a daemon that nothing has used, this has no stack and no id
    TaskFunction_t code;
    void *parameter;
    kernel_notification *notifications; // NULL until the first is used
    void **locals;                      // likewise
    TaskHookFunction_t tag;
    StackType_t *stack; // the program's own, or NULL
    size_t depth;
    UBaseType_t number;
    bool must_not_wait; // it stands for the idle hook
    char name[72];
};

// Makes it, and does not start it.
void freertos_create_task(TaskHandle_t task, TaskFunction_t code, const char *name, size_t depth,
                          void *parameter, UBaseType_t priority);

// A task of the kernel's own that the board knows nothing of, so that it has no lane.
typedef struct {
    struct tskTaskControlBlock block;
    api_task api;
    kernel_task task;
} freertos_stand_in;

void freertos_create_stand_in(freertos_stand_in *made, const char *name, UBaseType_t priority);

static inline bool freertos_is_stand_in(TaskHandle_t task)
{
    return task->inner->task->id == ID_NONE;
}

// NULL stands for the current task. The second is for a call that changes the task.
TaskHandle_t freertos_find_task(TaskHandle_t handle);
TaskHandle_t freertos_find_to_change(TaskHandle_t handle);

// Every task that has not been deleted, the kernel's own too: the first after NULL, NULL at the
// end.
TaskHandle_t freertos_next_task(TaskHandle_t task);
eTaskState freertos_state_of(TaskHandle_t task);

// As the scheduler starts: creates idle and the daemon, and chooses the task that runs first.
void freertos_start_tasks(kernel *k);

kernel_notification *freertos_notification(TaskHandle_t task, UBaseType_t index);

// The daemon.

TaskHandle_t freertos_daemon(void); // NULL if there is none
void freertos_start_daemon(kernel *k);
void freertos_need_daemon(void); // gives it a stack and a lane

// Queues and semaphores.

// The part that a semaphore gets only if it is used as a queue.
typedef struct {
    kernel_queue queue;
    QueueSetHandle_t set;
} freertos_queue;

struct QueueDefinition {
    api_semaphore *inner;
    freertos_queue *items;
    const char *name;       // in the registry
    UBaseType_t recursions; // counted by the Recursive calls alone
    bool is_static;
    bool is_unheld; // a mutex that is not free, though no task holds it
};

api_semaphore *freertos_find_semaphore(void *handle);
SemaphoreHandle_t freertos_create_semaphore(semaphore_kind kind, UBaseType_t limit,
                                            UBaseType_t initial, StaticSemaphore_t *buffer);
void freertos_post_to_set(kernel *k, kernel_queue *member);

// The timeout of a queue's or a semaphore's call, and what to return for its result.
int64_t freertos_queue_timeout(uint64_t ticks, bool would_wait);
BaseType_t freertos_queue_result(kernel_result result);

// Of a semaphore or a mutex, from any context. These are the calls that do not nest.
BaseType_t freertos_take(SemaphoreHandle_t semaphore, uint64_t ticks);
BaseType_t freertos_give(SemaphoreHandle_t semaphore);
void freertos_reset(SemaphoreHandle_t semaphore);

#endif
