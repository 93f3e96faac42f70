// What the recordings in tests/recordings/api do not reach.
#include "zephyr_cases.h"

#include <zephyr/sys/mutex.h>
#include <zephyr/sys/sem.h>

typedef struct {
    sys_snode_t node;
    int value;
} item;

K_MSGQ_DEFINE(msgq, sizeof(int), 2, 4);
K_FIFO_DEFINE(fifo);
K_EVENT_DEFINE(event);

static void absolute_timeouts_are_exact_on_every_object(void)
{
    int value;
    EXPECT(k_msgq_get(&msgq, &value, K_TIMEOUT_ABS_MS(1)) == -EAGAIN && k_uptime_get() == 1);
    EXPECT(!k_fifo_get(&fifo, K_TIMEOUT_ABS_MS(5)) && k_uptime_get() == 5);
    EXPECT(!k_event_wait(&event, 1, false, K_TIMEOUT_ABS_MS(2)) && k_uptime_get() == 6);
    k_timepoint_t end = sys_timepoint_calc(K_MSEC(3));
    k_busy_wait(1000);
    EXPECT(sys_timepoint_timeout(end).ticks == 2 && !sys_timepoint_expired(end));
}

static void fields_follow_the_objects(void)
{
    int value = 7;
    k_msgq_put(&msgq, &value, K_NO_WAIT);
    k_event_post(&event, BIT(31));
    EXPECT(msgq.used_msgs == 1 && msgq.max_msgs == 2 && event.events == BIT(31));
}

static int next_value(void)
{
    const item *next = k_fifo_get(&fifo, K_NO_WAIT);
    return next ? next->value : 0;
}

static void a_queue_takes_lists_and_data_with_no_spare_word(void)
{
    static item items[] = {{.value = 1}, {.value = 2}, {.value = 3}, {.value = 4}};
    static const char text[] = "read-only";
    sys_slist_t list = SYS_SLIST_STATIC_INIT(&list);
    sys_slist_append(&list, &items[0].node);
    sys_slist_append(&list, &items[2].node);
    EXPECT(k_fifo_put_slist(&fifo, &list) == 0 && sys_slist_is_empty(&list));
    k_queue_insert(&fifo._queue, &items[0], &items[1]);
    EXPECT(!k_queue_unique_append(&fifo._queue, &items[1]));
    EXPECT(k_queue_remove(&fifo._queue, &items[2]) && !k_queue_remove(&fifo._queue, &items[3]));
    EXPECT(k_fifo_alloc_put(&fifo, (void *)text) == 0 && k_fifo_peek_tail(&fifo) == text);
    EXPECT_IS(next_value(), 1);
    EXPECT_IS(next_value(), 2);
    EXPECT(k_fifo_get(&fifo, K_NO_WAIT) == text && k_fifo_is_empty(&fifo));
}

static void poll_the_semaphore(void)
{
    struct k_poll_event watched =
        K_POLL_EVENT_INITIALIZER(K_POLL_TYPE_SEM_AVAILABLE, K_POLL_MODE_NOTIFY_ONLY, &sem);
    note_result(k_poll(&watched, 1, K_FOREVER));
}

static void slow_handler(struct k_work *work)
{
    ARG_UNUSED(work);
    k_msleep(2);
    note_name();
}

K_WORK_DEFINE(slow, slow_handler);

static void flush_slow(void)
{
    struct k_work_sync sync;
    k_work_flush(&slow, &sync);
    note_name();
}

static void an_aborted_waiter_leaves_nothing_on_its_stack(void)
{
    k_work_submit(&slow);
    k_thread_abort(spawn("flusher", 1, flush_slow));
    k_thread_abort(spawn("aborted", 1, poll_the_semaphore));
    spawn("poller", 2, poll_the_semaphore); // which frees the two stacks
    k_sem_give(&sem);                       // as on Zephyr, the aborted poller uses this up
    k_msleep(5);
    k_sem_give(&sem);
    EXPECT_NOTES("sysworkq@3 poller=0@6");
}

static void the_system_queue_has_a_thread_before_its_first_item(void)
{
    k_tid_t thread = k_work_queue_thread_get(&k_sys_work_q);
    EXPECT_IS(k_thread_priority_get(thread), -1);
    k_thread_priority_set(thread, 9);
    EXPECT(k_work_submit(&slow) == 1 && k_work_busy_get(&slow) == K_WORK_QUEUED);
}

static void a_queue_that_is_not_started_takes_no_work(void)
{
    static struct k_work_q queue;
    EXPECT_IS(k_work_submit_to_queue(&queue, &slow), -ENODEV);
    EXPECT_IS(k_work_submit_to_queue(NULL, &slow), -EINVAL);
}

static void the_sys_calls_wrap_the_kernels(void)
{
    static SYS_MUTEX_DEFINE(lock);
    static SYS_SEM_DEFINE(signal, 0, 1);
    EXPECT(sys_mutex_lock(&lock, K_FOREVER) == 0 && sys_mutex_unlock(&lock) == 0);
    EXPECT_IS(sys_sem_take(&signal, K_NO_WAIT), -ETIMEDOUT);
    EXPECT(sys_sem_give(&signal) == 0 && sys_sem_count_get(&signal) == 1);
}

static void bits_and_lists_work(void)
{
    static ATOMIC_DEFINE(bits, 100);
    atomic_set_bit(bits, 99);
    EXPECT(atomic_test_and_clear_bit(bits, 99) && !atomic_test_bit(bits, 99));
    EXPECT(GENMASK(5, 4) == 0x30 && FIELD_GET(0x30U, 0x2FU) == 2 && ROUND_UP(9, 4U) == 12);
    struct link {
        int value;
        sys_dnode_t node;
    } links[] = {{.value = 1}, {.value = 2}}, *next, *ahead;
    sys_dlist_t list = SYS_DLIST_STATIC_INIT(&list);
    sys_dlist_append(&list, &links[0].node);
    sys_dlist_prepend(&list, &links[1].node);
    SYS_DLIST_FOR_EACH_CONTAINER_SAFE(&list, next, ahead, node)
    {
        note("%d", next->value);
        sys_dlist_remove(&next->node);
    }
    EXPECT(sys_dlist_is_empty(&list));
    EXPECT_NOTES("2@0 1@0");
}

static void init_of_queued_work(void)
{
    k_sched_lock();
    k_work_submit(&slow);
    k_work_init(&slow, slow_handler);
}

static void put_twice(void)
{
    static item only;
    k_fifo_put(&fifo, &only);
    k_fifo_put(&fifo, &only);
}

static void flush_in_a_handler(void)
{
    in_handler(flush_slow);
}

const test_case cases[] = {
    PASSES(absolute_timeouts_are_exact_on_every_object),
    PASSES(fields_follow_the_objects),
    PASSES(a_queue_takes_lists_and_data_with_no_spare_word),
    PASSES(an_aborted_waiter_leaves_nothing_on_its_stack),
    PASSES(the_system_queue_has_a_thread_before_its_first_item),
    PASSES(a_queue_that_is_not_started_takes_no_work),
    PASSES(the_sys_calls_wrap_the_kernels),
    PASSES(bits_and_lists_work),
    FAULTS(init_of_queued_work, "while it is queued or delayed"),
    FAULTS(put_twice, "still in the queue"),
    FAULTS(flush_in_a_handler, "an interrupt handler cannot wait"),
    {0},
};
