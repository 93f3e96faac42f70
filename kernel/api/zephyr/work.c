// The Zephyr API: work queues and their items.
#include "kernel/api/zephyr/private.h"

_Static_assert(K_WORK_RUNNING == WORK_RUNNING && K_WORK_CANCELING == WORK_CANCELLING &&
                   K_WORK_QUEUED == WORK_QUEUED && K_WORK_DELAYED == WORK_DELAYED,
               "an item's state is returned as it is");

typedef struct work_record {
    kernel_work work;
    struct k_work *outer;
    struct work_record *next;
} work_record;

// One for each address at which there has been an item, since programs initialise them often.
static work_record *records;

struct k_work_q k_sys_work_q;

static void serve(void *queue, void *unused2, void *unused3)
{
    (void)unused2, (void)unused3;
    work_queue_serve(board_kernel(), ((struct k_work_q *)queue)->semsim_inner);
}

static void create(struct k_work_q *queue, size_t stack_size, int priority,
                   struct k_work_queue_config config)
{
    const api_task *worker =
        zephyr_new_service(&queue->thread, config.name ? config.name : "workq", stack_size, serve,
                           queue, priority, config.essential ? K_ESSENTIAL : 0);
    api_semaphore *object = api_new_object(config.name, OBJECT_WORK_QUEUE, 1, false, queue);
    queue->semsim_inner = board_keep(sizeof(kernel_work_queue));
    work_queue_init(queue->semsim_inner, &object->semaphore, worker->task, !config.no_yield);
}

// It is made when it is first needed, so a program that does not use it has no lane for it.
void zephyr_make_system_queue(void)
{
    const struct semsim_zephyr_config *config = zephyr_config();
    if (!k_sys_work_q.semsim_inner)
        create(&k_sys_work_q, config->main_stack_size, config->work_priority,
               (struct k_work_queue_config){"sysworkq", config->work_has_no_yield, true});
}

// NULL if it has not been started.
static kernel_work_queue *find_queue(struct k_work_q *queue)
{
    api_require(queue != NULL, "a work queue cannot be NULL");
    if (queue == &k_sys_work_q)
        zephyr_make_system_queue();
    return queue->semsim_inner;
}

static kernel_work_queue *find_started_queue(struct k_work_q *queue)
{
    api_require(find_queue(queue) != NULL, "a work queue must be started before it is used");
    return queue->semsim_inner;
}

void k_work_queue_init(struct k_work_q *queue)
{
    board_enter(CALL_PLAIN);
    api_require(queue != NULL, "NULL cannot be initialised");
    *queue = (struct k_work_q){.semsim_inner = NULL};
}

void k_work_queue_start(struct k_work_q *queue, k_thread_stack_t *stack, size_t stack_size,
                        int prio, const struct k_work_queue_config *cfg)
{
    kernel *k = board_enter(CALL_STEP);
    api_require(queue && stack, "a work queue needs a struct k_work_q and a stack");
    api_require(!api_is_task_handle(&queue->thread), "a work queue can be started only once");
    create(queue, stack_size, prio, cfg ? *cfg : (struct k_work_queue_config){0});
    task_start(k, find_queue(queue)->object->owner);
}

int k_work_queue_drain(struct k_work_q *queue, bool plug)
{
    kernel *k = board_enter(CALL_STEP);
    return work_queue_drain(k, find_started_queue(queue), plug);
}

int k_work_queue_unplug(struct k_work_q *queue)
{
    board_enter(CALL_TIMED);
    kernel_work_queue *found = find_queue(queue);
    if (!found || !found->is_plugged)
        return -EALREADY;
    found->is_plugged = false;
    return 0;
}

static void run(kernel_work *work)
{
    struct k_work *outer = CONTAINER_OF(work, work_record, work)->outer;
    outer->handler(outer);
}

static work_record *record_at(const struct k_work *work)
{
    work_record *record = records;
    while (record && record->outer != work)
        record = record->next;
    return record;
}

static kernel_work *find(struct k_work *work)
{
    api_require(work && work->handler, "a work item must be initialised before it is used");
    work_record *record = work->semsim_inner;
    if (!record || record->outer != work)
        record = work->semsim_inner = record_at(work);
    if (!record) {
        record = work->semsim_inner = board_keep(sizeof *record);
        *record = (work_record){.outer = work, .next = records};
        records = record;
        api_semaphore *object = api_new_object(work->semsim_name, OBJECT_WORK_ITEM, 1, false, work);
        work_init(&record->work, &object->semaphore, run);
    }
    return &record->work;
}

void k_work_init(struct k_work *work, k_work_handler_t handler)
{
    board_enter(CALL_PLAIN);
    api_require(work && handler, "a work item needs a struct k_work and a handler");
    const work_record *old = record_at(work);
    api_require(!old || !(old->work.state & (WORK_QUEUED | WORK_DELAYED)),
                "a work item cannot be initialised while it is queued or delayed");
    *work = (struct k_work){.handler = handler};
}

void k_work_init_delayable(struct k_work_delayable *dwork, k_work_handler_t handler)
{
    k_work_init((struct k_work *)dwork, handler);
}

int k_work_busy_get(const struct k_work *work)
{
    board_enter(CALL_TIMED);
    const work_record *record = record_at(work);
    return record ? (int)record->work.state : 0;
}

static int submit(kernel *k, kernel_work_queue *queue, kernel_work *work)
{
    if (!queue && !(work->state & (WORK_RUNNING | WORK_QUEUED)))
        return -ENODEV;
    submit_result result = work_submit(k, queue, work);
    return result == SUBMIT_REFUSED ? -EBUSY : result;
}

// With no queue, it goes to the one that it was last on.
int k_work_submit_to_queue(struct k_work_q *queue, struct k_work *work)
{
    kernel *k = board_enter(CALL_GIVE);
    kernel_work *found = find(work);
    if (!queue && !found->queue)
        return -EINVAL;
    int result = submit(k, queue ? find_queue(queue) : found->queue, found);
    if (result > 0)
        kernel_reschedule(k);
    return result;
}

int k_work_submit(struct k_work *work)
{
    return k_work_submit_to_queue(&k_sys_work_q, work);
}

int k_work_cancel(struct k_work *work)
{
    kernel *k = board_enter(CALL_STEP);
    work_cancel(k, find(work));
    return (int)find(work)->state;
}

static work_place *place_to_wait(const struct k_work_sync *sync)
{
    api_require(sync != NULL, "waiting for a work item needs a struct k_work_sync");
    return &zephyr_waits_of_caller()->place;
}

bool k_work_cancel_sync(struct k_work *work, struct k_work_sync *sync)
{
    kernel *k = board_enter(CALL_STEP);
    kernel_work *found = find(work);
    work_place *place = place_to_wait(sync);
    bool was_pending = found->state != 0;
    work_cancel(k, found);
    work_await_cancel(k, found, place);
    return was_pending;
}

// Work that is delayed is submitted at once.
bool k_work_flush(struct k_work *work, struct k_work_sync *sync)
{
    kernel *k = board_enter(CALL_STEP);
    kernel_work *found = find(work);
    work_place *place = place_to_wait(sync);
    if (work_drop_delay(k, found))
        work_submit(k, found->delayed_for, found);
    return work_flush(k, found, place);
}

// Unlike a submit, this is no switch point even with no delay.
static int schedule(kernel *k, struct k_work_q *queue, kernel_work *work, k_timeout_t delay)
{
    work_drop_delay(k, work);
    if (K_TIMEOUT_EQ(delay, K_NO_WAIT))
        return submit(k, find_queue(queue), work);
    work_submit_at(k, find_started_queue(queue), work, zephyr_end_of(delay));
    return 1;
}

int k_work_schedule_for_queue(struct k_work_q *queue, struct k_work_delayable *dwork,
                              k_timeout_t delay)
{
    kernel *k = board_enter(CALL_STEP);
    kernel_work *found = find((struct k_work *)dwork);
    return found->state & ~(unsigned)WORK_RUNNING ? 0 : schedule(k, queue, found, delay);
}

int k_work_reschedule_for_queue(struct k_work_q *queue, struct k_work_delayable *dwork,
                                k_timeout_t delay)
{
    kernel *k = board_enter(CALL_STEP);
    return schedule(k, queue, find((struct k_work *)dwork), delay);
}

k_ticks_t k_work_delayable_expires_get(const struct k_work_delayable *dwork)
{
    kernel *k = board_enter(CALL_TIMED);
    const work_record *record = record_at(&dwork->work);
    bool runs = record && kernel_timer_is_running(&record->work.delay);
    return runs ? record->work.delay.node.key : kernel_ticks(k);
}

k_ticks_t k_work_delayable_remaining_get(const struct k_work_delayable *dwork)
{
    k_ticks_t expires = k_work_delayable_expires_get(dwork);
    return expires - kernel_ticks(board_kernel());
}
