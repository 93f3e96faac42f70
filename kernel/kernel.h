// The kernel, its tasks and its clock. It allocates nothing: callers own every object, and treat
// the fields as private.
#ifndef KERNEL_KERNEL_H
#define KERNEL_KERNEL_H

#include "kernel/heap.h"
#include "kernel/list.h"
#include "kernel/observer.h"

// From 0 up. A larger number is a higher priority, on every behaviour.
typedef int32_t kernel_priority;
enum {
    KERNEL_NO_PRIORITY = -1 // below every task; idle runs at it
};

#define KERNEL_FOREVER INT64_MAX         // as a timeout or a tick
#define KERNEL_NEXT_TICK (INT64_MAX - 1) // as a timeout: until the next tick, with no extra one

typedef struct kernel kernel;
typedef struct kernel_semaphore kernel_semaphore;

typedef struct kernel_timer {
    heap_node node;
    void (*expire)(kernel *k, struct kernel_timer *timer); // called in the tick, masked
} kernel_timer;

typedef enum {
    TASK_CREATED,
    TASK_READY,
    TASK_WAITING,
    TASK_ENDED
} kernel_task_state;

typedef struct kernel_task {
    list_node ready_link, wait_link;
    kernel_task_state state;
    int32_t id;
    kernel_priority priority, base;
    kernel_priority key; // its rank in wait queues, for a behaviour that keeps that apart
    uint32_t slice_left_ticks;
    uint32_t slice_ticks;  // for a behaviour in which each task has a length of its own
    uint32_t pended_order; // among those woken under a scheduler lock, from 1; or 0
    uint16_t lock_depth;   // of its calls of kernel_lock_scheduler
    bool has_yielded;      // or it has used up its slice
    bool is_suspended;
    bool holds_deleted_mutex;
    bool must_retry;
    bool masks;        // it is between kernel_mask and kernel_unmask
    bool runs_on;      // it has been deleted, but keeps the CPU until the next reschedule
    bool left_a_queue; // its latest wake took it from a wait queue, to try again
    bool was_aborted;  // for a behaviour in which that also ends the next wait before it begins
    uint8_t purpose;   // the wait_purpose of its wait
    kernel_result wait_result;
    kernel_semaphore *wanted, *queued_at; // while it waits for one; they differ under a ceiling
    kernel_semaphore *contends;           // the mutex that it waited for, until its take returns
    void *wait_data; // for whoever wakes it from an object that is no semaphore
    kernel_timer timeout;
    list_node held; // mutexes, in the order taken
} kernel_task;

typedef struct {
    list_node tasks;
    list_node *cursor; // for a behaviour whose equal tasks take turns
} kernel_level;

#define KERNEL_LEVEL_WORDS(level_count) (((level_count) + 31) / 32)

typedef struct {
    const kernel_traits *traits;     // chooses the behaviour
    const kernel_observer *observer; // NULL, or with every function set
    kernel_level *levels;            // one for each priority
    uint32_t *level_words;           // KERNEL_LEVEL_WORDS(level_count) of them
    kernel_priority level_count;
    kernel_priority cooperative_count; // how many of the highest levels are cooperative
    kernel_priority top_priority;      // what non_preemptive raises a holder to
    kernel_protocol protocol;
    uint32_t slice_ticks;           // 0 for no slicing
    kernel_priority unsliced_count; // how many of the highest levels slicing leaves alone
    void (*tick_hook)(void);        // for a behaviour that has one; NULL for none

    // Not used: timers need no memory of the caller's. Programs for release 1.0.0 may set these.
    list_node *slots;
    uint32_t *slot_words, slot_count;
} kernel_config;

struct kernel {
    const struct kernel_behaviour *behaviour;
    kernel_config config;
    kernel_task *running; // has the CPU, or is interrupted; NULL is idle
    kernel_task *chosen;  // for a behaviour that chooses ahead of the switch
    kernel_priority top_ready;
    int64_t ticks;
    heap timers;
    uint64_t timers_started;
    list_node locked; // every mutex that is held, in the order taken
    uint32_t task_count;
    bool holds_back_switch; // a give from an ISR that will not yield is under way
    bool switch_held_back;
    bool slice_is_timed; // for a behaviour with one slice timer
    uint32_t slice_left_ticks;
    uint32_t ticks_held_back;    // by a behaviour whose clock stands while the scheduler is locked
    uint32_t pended_count;       // of such a behaviour: the last pended_order
    uint32_t unreaped_count;     // tasks that have deleted themselves since idle last had a turn
    uint16_t handler_lock_depth; // scheduler locks taken by ISRs
    void (*switch_hook)(kernel_task *from, kernel_task *to); // may be NULL
};

// Before anything else. The caller is then the idle task.
void kernel_init(kernel *k, const kernel_config *config);

// Any context. The task does not run until it is started; its stack is the port's business.
void task_init(kernel *k, kernel_task *task, int32_t id, kernel_priority priority);

// Any context; before the task is started. Slicing must be on, and `ticks` at least 1.
static inline void task_set_slice(kernel_task *task, uint32_t ticks)
{
    task->slice_ticks = task->slice_left_ticks = ticks;
}

// Task or ISR. Makes a created task ready, and may switch to it.
void task_start(kernel *k, kernel_task *task);

// Task. Ends the caller, and does not return, unless the behaviour has defers_masked_stop.
void task_exit(kernel *k);

// Task. Lets the ready tasks of its priority go first.
void task_yield(kernel *k);

// Task; blocks. The behaviour's relative delay, of which 0 is a yield.
void task_sleep(kernel *k, int64_t ticks);

// Task; blocks until exactly that tick. If it has come, returns false at once with no reschedule.
bool task_sleep_until(kernel *k, int64_t tick, sleep_reason reason);

// Task. May switch.
void task_set_priority(kernel *k, kernel_task *task, kernel_priority priority);

// Any context. Timers of one tick expire in the order in which they were started.
void kernel_timer_start(kernel *k, kernel_timer *timer, int64_t tick);
void kernel_timer_stop(kernel *k, kernel_timer *timer);

static inline bool kernel_timer_is_running(const kernel_timer *timer)
{
    return heap_holds(&timer->node);
}

// Any context. How many ticks there have been.
int64_t kernel_ticks(kernel *k);

// Port, in the tick handler.
void kernel_tick(kernel *k);

// Port, masked. How many of the coming ticks will decide nothing, or KERNEL_FOREVER.
int64_t kernel_quiet_ticks(kernel *k);

// Port, masked. Stands for that many calls of kernel_tick, all of them quiet.
void kernel_skip_ticks(kernel *k, uint32_t count);

// Port, at the end of every ISR but the tick.
void kernel_leave_handler(kernel *k);

// Port, masked, when it grants a requested switch. Returns the task to run, or NULL for idle.
kernel_task *kernel_switch(kernel *k);

// Any context. Tells the observer, and halts. `semaphore` may be NULL.
_Noreturn void kernel_fault(kernel *k, kernel_fault_rule rule, const kernel_semaphore *semaphore);

#endif
