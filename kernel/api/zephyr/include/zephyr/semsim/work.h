/* Part of kernel.h: work queues and their items. */
#if defined(ZEPHYR_INCLUDE_KERNEL_H_) && !defined(ZEPHYR_INCLUDE_SEMSIM_WORK_H_)
#define ZEPHYR_INCLUDE_SEMSIM_WORK_H_

#define K_WORK_RUNNING 1
#define K_WORK_CANCELING 2
#define K_WORK_QUEUED 4
#define K_WORK_DELAYED 8

struct k_work;
typedef void (*k_work_handler_t)(struct k_work *work);

struct k_work {
    k_work_handler_t handler;
    const char *semsim_name;
    void *semsim_inner;
};

struct k_work_delayable {
    struct k_work work;
};

struct k_work_sync {
    char semsim_unused;
};

struct k_work_queue_config {
    const char *name;
    bool no_yield, essential;
};

struct k_work_q {
    struct k_thread thread;
    void *semsim_inner;
};

extern struct k_work_q k_sys_work_q;

#define Z_WORK_INITIALIZER(handler)                                                                \
    {                                                                                              \
        handler, #handler, NULL                                                                    \
    }
#define Z_WORK_DELAYABLE_INITIALIZER(handler)                                                      \
    {                                                                                              \
        Z_WORK_INITIALIZER(handler)                                                                \
    }
#define K_WORK_DEFINE(name, handler) struct k_work name = {handler, #name, NULL}
#define K_WORK_DELAYABLE_DEFINE(name, handler)                                                     \
    struct k_work_delayable name = {{handler, #name, NULL}}

void k_work_queue_init(struct k_work_q *queue);
void k_work_queue_start(struct k_work_q *queue, k_thread_stack_t *stack, size_t stack_size,
                        int prio, const struct k_work_queue_config *cfg);
int k_work_queue_drain(struct k_work_q *queue, bool plug);
int k_work_queue_unplug(struct k_work_q *queue);
#define k_work_queue_thread_get(queue) (&(queue)->thread)

void k_work_init(struct k_work *work, k_work_handler_t handler);
int k_work_submit(struct k_work *work);
int k_work_submit_to_queue(struct k_work_q *queue, struct k_work *work);
int k_work_busy_get(const struct k_work *work);
int k_work_cancel(struct k_work *work);
bool k_work_cancel_sync(struct k_work *work, struct k_work_sync *sync);
bool k_work_flush(struct k_work *work, struct k_work_sync *sync);
#define k_work_is_pending(work) (k_work_busy_get(work) != 0)

void k_work_init_delayable(struct k_work_delayable *dwork, k_work_handler_t handler);
int k_work_schedule_for_queue(struct k_work_q *queue, struct k_work_delayable *dwork,
                              k_timeout_t delay);
int k_work_reschedule_for_queue(struct k_work_q *queue, struct k_work_delayable *dwork,
                                k_timeout_t delay);
k_ticks_t k_work_delayable_expires_get(const struct k_work_delayable *dwork);
k_ticks_t k_work_delayable_remaining_get(const struct k_work_delayable *dwork);

static __inline__ struct k_work_delayable *k_work_delayable_from_work(struct k_work *work)
{
    return CONTAINER_OF(work, struct k_work_delayable, work);
}

#define k_work_schedule(dwork, delay) k_work_schedule_for_queue(&k_sys_work_q, dwork, delay)
#define k_work_reschedule(dwork, delay) k_work_reschedule_for_queue(&k_sys_work_q, dwork, delay)
#define k_work_delayable_busy_get(dwork) k_work_busy_get(&(dwork)->work)
#define k_work_delayable_is_pending(dwork) k_work_is_pending(&(dwork)->work)
#define k_work_cancel_delayable(dwork) k_work_cancel(&(dwork)->work)
#define k_work_cancel_delayable_sync(dwork, sync) k_work_cancel_sync(&(dwork)->work, sync)
#define k_work_flush_delayable(dwork, sync) k_work_flush(&(dwork)->work, sync)

#endif
