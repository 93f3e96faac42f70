// Work queues: one task, the worker, runs the submitted items in turn. The worker is the owner of
// the objects of its queue and its items. No call here reschedules unless it blocks.
#ifndef KERNEL_OBJECTS_WORK_H
#define KERNEL_OBJECTS_WORK_H

#include "kernel/objects/object.h"

enum {
    WORK_RUNNING = 1,
    WORK_CANCELLING = 2,
    WORK_QUEUED = 4,
    WORK_DELAYED = 8,
};

typedef enum {
    SUBMIT_REFUSED = -1, // the item is being cancelled, or the queue is draining or plugged
    SUBMIT_NEEDLESS,     // it is queued already
    SUBMIT_QUEUED,
    SUBMIT_AGAIN, // it is running, and so stays with that queue
} submit_result;

typedef struct {
    kernel_semaphore *object;  // where the worker waits
    kernel_semaphore drainers; // only a wait queue, with the object's id
    list_node pending;
    bool yields; // after each item
    bool is_busy, is_draining, is_plugged;
} kernel_work_queue;

// A place in a queue: that of an item, or of a task that waits for one.
typedef struct {
    list_node link;
    kernel_task *waiter;
} work_place;

typedef struct kernel_work {
    work_place place;
    kernel_semaphore *object;
    void (*run)(struct kernel_work *work);
    unsigned state; // WORK_ bits
    kernel_work_queue *queue, *delayed_for;
    kernel_timer delay;
    list_node cancellers;
} kernel_work;

// Any context. A worker that has not been started is started by the first item.
void work_queue_init(kernel_work_queue *queue, kernel_semaphore *object, kernel_task *worker,
                     bool yields);

// The worker's body.
_Noreturn void work_queue_serve(kernel *k, kernel_work_queue *queue);

// Task; blocks until the queue is empty and idle, and says whether it had to. Meanwhile only the
// queue's own items can submit to it. With `plugs` nobody can afterwards, until is_plugged is
// cleared.
bool work_queue_drain(kernel *k, kernel_work_queue *queue, bool plugs);

// Any context.
void work_init(kernel_work *work, kernel_semaphore *object, void (*run)(kernel_work *work));

// Task or ISR.
submit_result work_submit(kernel *k, kernel_work_queue *queue, kernel_work *work);

// Task or ISR. Submits it at that tick, in place of any earlier delay.
void work_submit_at(kernel *k, kernel_work_queue *queue, kernel_work *work, int64_t tick);

// Task or ISR. False if it had no delay.
bool work_drop_delay(kernel *k, kernel_work *work);

// Task or ISR. Removes its delay and its place in the queue. A run that has begun goes on.
void work_cancel(kernel *k, kernel_work *work);

// Task; these block. `place` is the caller's, and must outlast the caller if that is aborted.
// The first waits for the end of a run that is being cancelled; each such end frees one caller.
// The second waits for a queued or running item, and says whether it was one.
void work_await_cancel(kernel *k, kernel_work *work, work_place *place);
bool work_flush(kernel *k, kernel_work *work, work_place *place);

#endif
