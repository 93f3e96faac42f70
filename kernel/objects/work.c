#include "kernel/objects/work.h"

#include "kernel/internal.h"

void work_queue_init(kernel_work_queue *queue, kernel_semaphore *object, kernel_task *worker,
                     bool yields)
{
    *queue = (kernel_work_queue){.object = object, .yields = yields};
    list_init(&queue->pending);
    semaphore_init(&queue->drainers, &(semaphore_config){.id = object->id, .kind = object->kind});
    object->owner = worker;
}

static void notify(kernel *k, kernel_work_queue *queue)
{
    kernel_task *worker = queue->object->owner;
    if (worker->state == TASK_CREATED)
        wait_wake(k, worker, WAKE_START);
    else if (wait_first(queue->object))
        wait_wake(k, worker, WAKE_HANDED);
}

static work_place *take_first(list_node *places)
{
    work_place *first = CONTAINER_OF(places->next, work_place, link);
    list_remove(&first->link);
    return first;
}

static void free_waiter(kernel *k, const work_place *place)
{
    if (place->waiter->wanted) // it may have been aborted
        wait_wake(k, place->waiter, WAKE_HANDED);
}

static void run_item(kernel *k, kernel_work_queue *queue, kernel_work *work)
{
    queue->is_busy = true;
    work->state = (work->state | WORK_RUNNING) & ~(unsigned)WORK_QUEUED;
    note_use(k, work->object, USE_RUN, RESULT_OK, false);
    port_unmask(k, 0);
    work->run(work);
    port_mask(k);
    note_use(k, work->object, USE_FINISH, RESULT_OK, false);
    if (work->state & WORK_CANCELLING && !list_is_empty(&work->cancellers))
        free_waiter(k, take_first(&work->cancellers));
    work->state &= ~(unsigned)(WORK_RUNNING | WORK_CANCELLING);
    queue->is_busy = false;
}

static void await_work(kernel *k, kernel_work_queue *queue)
{
    if (queue->is_draining)
        note_use(k, queue->object, USE_FINISH, RESULT_OK, false);
    queue->is_draining = false;
    object_wake_all(k, &queue->drainers, WAKE_HANDED);
    object_wait(k, queue->object, WAIT_WORK, NULL, KERNEL_FOREVER);
    note_use(k, queue->object, USE_WAIT, RESULT_OK, true);
}

void work_queue_serve(kernel *k, kernel_work_queue *queue)
{
    for (;;) {
        port_mask(k);
        while (list_is_empty(&queue->pending))
            await_work(k, queue);
        work_place *place = take_first(&queue->pending);
        if (place->waiter)
            free_waiter(k, place);
        else
            run_item(k, queue, CONTAINER_OF(place, kernel_work, place));
        port_unmask(k, 0);
        if (queue->yields)
            task_yield(k);
    }
}

static void await_finish(kernel *k, kernel_semaphore *object)
{
    note_use(k, object, USE_WAIT, object_wait(k, object, WAIT_FINISH, NULL, KERNEL_FOREVER), true);
}

bool work_queue_drain(kernel *k, kernel_work_queue *queue, bool plugs)
{
    uint32_t before = object_enter(k, queue->object, 1);
    bool waits = plugs || queue->is_busy || queue->is_draining || !list_is_empty(&queue->pending);
    if (waits) {
        queue->is_draining = true;
        queue->is_plugged |= plugs;
        notify(k, queue);
        await_finish(k, &queue->drainers);
    }
    port_unmask(k, before);
    return waits;
}

static bool accepts_work(kernel *k, const kernel_work_queue *queue)
{
    if (queue->is_draining)
        return k->running == queue->object->owner && !port_in_handler(k);
    return !queue->is_plugged;
}

static submit_result try_submit(kernel *k, kernel_work_queue *queue, kernel_work *work)
{
    if (work->state & WORK_CANCELLING)
        return SUBMIT_REFUSED;
    if (work->state & WORK_QUEUED)
        return SUBMIT_NEEDLESS;
    bool is_running = work->state & WORK_RUNNING;
    if (is_running)
        queue = work->queue;
    if (!accepts_work(k, queue))
        return SUBMIT_REFUSED;
    list_insert_before(&queue->pending, &work->place.link);
    work->state |= WORK_QUEUED;
    work->queue = queue;
    work->object->owner = queue->object->owner;
    return is_running ? SUBMIT_AGAIN : SUBMIT_QUEUED;
}

submit_result work_submit(kernel *k, kernel_work_queue *queue, kernel_work *work)
{
    uint32_t before = port_mask(k);
    submit_result result = try_submit(k, queue, work);
    note_use(k, work->object, USE_SUBMIT, result == SUBMIT_REFUSED ? RESULT_FULL : RESULT_OK,
             false);
    if (result > SUBMIT_NEEDLESS)
        notify(k, work->queue);
    port_unmask(k, before);
    return result;
}

static void end_delay(kernel *k, kernel_timer *delay)
{
    kernel_work *work = CONTAINER_OF(delay, kernel_work, delay);
    work->state &= ~(unsigned)WORK_DELAYED;
    work_submit(k, work->delayed_for, work);
}

void work_init(kernel_work *work, kernel_semaphore *object, void (*run)(kernel_work *work))
{
    *work = (kernel_work){.object = object, .run = run, .delay.expire = end_delay};
    list_init(&work->cancellers);
}

void work_submit_at(kernel *k, kernel_work_queue *queue, kernel_work *work, int64_t tick)
{
    uint32_t before = port_mask(k);
    timers_remove(k, &work->delay);
    if (tick != KERNEL_FOREVER)
        timers_add(k, &work->delay, tick);
    work->state |= WORK_DELAYED;
    work->delayed_for = queue;
    note_use(k, work->object, USE_START, RESULT_OK, false);
    port_unmask(k, before);
}

bool work_drop_delay(kernel *k, kernel_work *work)
{
    uint32_t before = port_mask(k);
    bool had_delay = kernel_timer_is_running(&work->delay);
    timers_remove(k, &work->delay);
    work->state &= ~(unsigned)WORK_DELAYED;
    port_unmask(k, before);
    return had_delay;
}

void work_cancel(kernel *k, kernel_work *work)
{
    uint32_t before = port_mask(k);
    work_drop_delay(k, work);
    if (work->state & WORK_QUEUED)
        list_remove(&work->place.link);
    work->state = work->state & WORK_RUNNING ? WORK_RUNNING | WORK_CANCELLING : 0;
    note_use(k, work->object, USE_CANCEL, RESULT_OK, false);
    port_unmask(k, before);
}

static void wait_at(kernel *k, kernel_work *work, list_node *position, work_place *place)
{
    place->waiter = task_caller(k);
    list_insert_before(position, &place->link);
    await_finish(k, work->object);
}

void work_await_cancel(kernel *k, kernel_work *work, work_place *place)
{
    uint32_t before = object_enter(k, work->object, 1);
    if (work->state & WORK_CANCELLING)
        wait_at(k, work, &work->cancellers, place);
    port_unmask(k, before);
}

bool work_flush(kernel *k, kernel_work *work, work_place *place)
{
    uint32_t before = object_enter(k, work->object, 1);
    bool waits = work->state & (WORK_QUEUED | WORK_RUNNING);
    if (waits) {
        list_node *ahead = work->state & WORK_QUEUED ? &work->place.link : &work->queue->pending;
        wait_at(k, work, ahead->next, place);
    }
    port_unmask(k, before);
    return waits;
}
