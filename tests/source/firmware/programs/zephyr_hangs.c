// Runs the design that the first argument names. With a second argument, main blinks on.
#include <string.h>
#include <zephyr/kernel.h>

typedef void job(void);

K_SEM_DEFINE(done, 0, 1);
K_MUTEX_DEFINE(lock);
K_MSGQ_DEFINE(queue, sizeof(int), 2, 4);
K_CONDVAR_DEFINE(changed);

static int item;
static struct k_thread threads[2];

static void reply(struct k_work *work)
{
    ARG_UNUSED(work);
    k_sem_give(&done);
}
K_WORK_DEFINE(reply_work, reply);

static void ask(struct k_work *work)
{
    ARG_UNUSED(work);
    k_work_submit(&reply_work);
    k_sem_take(&done, K_FOREVER);
}
K_WORK_DEFINE(ask_work, ask);

static void ask_from_thread(void)
{
    ask(NULL);
}

static void ask_from_queue(void)
{
    k_work_submit(&ask_work);
}

static void consume(void)
{
    for (;;)
        k_msgq_get(&queue, &item, K_FOREVER);
}

static void consume_locked(void)
{
    k_msgq_get(&queue, &item, K_FOREVER);
    k_mutex_lock(&lock, K_FOREVER);
    consume();
}

static void produce(void)
{
    for (int round = 0; round < 4; round++) {
        k_msleep(2);
        k_mutex_lock(&lock, K_FOREVER);
        k_msgq_put(&queue, &item, K_FOREVER);
        k_mutex_unlock(&lock);
    }
}

static void produce_and_run_on(void)
{
    produce();
    for (;;)
        k_msleep(5);
}

static void fetch(void)
{
    for (;;) {
        k_msleep(1);
        k_msgq_get(&queue, &item, K_FOREVER);
    }
}

static void keep_lock(void)
{
    k_mutex_lock(&lock, K_FOREVER);
    for (;;)
        k_msleep(5);
}

static void hold_long(void)
{
    k_mutex_lock(&lock, K_FOREVER);
    k_msleep(5000);
    k_mutex_unlock(&lock);
}

static void signal_early(void)
{
    k_condvar_signal(&changed);
}

static void wait_late(void)
{
    k_mutex_lock(&lock, K_FOREVER);
    k_condvar_wait(&changed, &lock, K_FOREVER);
}

static void park(void)
{
    k_sleep(K_FOREVER);
}

static void join(void)
{
    k_thread_join(&threads[1], K_FOREVER);
}

static void join_locked(void)
{
    k_mutex_lock(&lock, K_FOREVER);
    join();
}

static void post_to_self(void)
{
    k_msgq_put(&queue, &item, K_FOREVER);
    consume();
}

static void ask_locked(void)
{
    k_mutex_lock(&lock, K_FOREVER);
    k_msgq_put(&queue, &item, K_FOREVER);
    k_sem_take(&done, K_FOREVER);
    k_mutex_unlock(&lock);
}

static void reply_slowly(void)
{
    k_msgq_get(&queue, &item, K_FOREVER);
    k_msleep(5000);
    k_sem_give(&done);
}

static void consume_once_started(void)
{
    k_sem_take(&done, K_FOREVER);
    consume();
}

static void start_and_run_on(void)
{
    k_sem_give(&done);
    for (;;)
        k_msleep(5);
}

static const struct {
    const char *name;
    job *jobs[2];
} designs[] = {
    {"idle", {consume, produce}},
    {"quiet_feeder", {consume, produce_and_run_on}},
    {"work_reply", {ask_from_thread, park}},
    {"long_hold", {hold_long, produce}},
    {"joins", {join, hold_long}},
    {"posts_to_self", {post_to_self, park}},
    {"slow_reply", {ask_locked, reply_slowly}},
    {"starts_up", {consume_once_started, start_and_run_on}},
    {"joins_holding", {join_locked, produce}},
    {"waits_holding", {consume_locked, produce}},
    {"work_behind", {ask_from_queue, park}},
    {"no_consumer", {park, produce}},
    {"lost_signal", {signal_early, wait_late}},
    {"feeder_stops", {fetch, produce_and_run_on}},
    {"lock_kept", {keep_lock, produce}},
};

static void run(void *function, void *name, void *unused)
{
    ARG_UNUSED(unused);
    k_thread_name_set(NULL, name);
    ((job *)function)();
}

int main(int count, char **arguments)
{
    static K_THREAD_STACK_ARRAY_DEFINE(stacks, 2, 512);
    for (size_t design = 0; design < ARRAY_SIZE(designs) && count > 1; design++)
        for (int index = 0; index < 2 && strcmp(designs[design].name, arguments[1]) == 0; index++)
            k_thread_create(&threads[index], stacks[index], K_THREAD_STACK_SIZEOF(stacks[index]),
                            run, (void *)designs[design].jobs[index], index ? "b" : "a", NULL,
                            3 + index, 0, K_NO_WAIT);
    if (count > 2)
        for (;;)
            k_msleep(50);
    return 0;
}
