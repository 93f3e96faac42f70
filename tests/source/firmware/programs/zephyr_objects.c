#include "zephyr_cases.h"

static void a_semaphore_counts_up_to_its_limit(void)
{
    struct k_sem local;
    EXPECT_IS(k_sem_init(&local, 0, 0), -EINVAL);
    EXPECT_IS(k_sem_init(&local, 3, 2), -EINVAL);
    EXPECT_IS(k_sem_init(&local, 1, 2), 0);
    k_sem_give(&local);
    k_sem_give(&local);
    EXPECT(k_sem_count_get(&local) == 2 && local.count == 2 && local.limit == 2);
    EXPECT_IS(k_sem_take(&local, K_NO_WAIT), 0);
    k_sem_reset(&local);
    EXPECT_IS(k_sem_take(&local, K_NO_WAIT), -EBUSY);
    EXPECT_IS(k_sem_init(&local, 7, K_SEM_MAX_LIMIT), 0);
    EXPECT_IS(k_sem_count_get(&local), 7);
}

static void init_trusts_nothing_that_it_finds(void)
{
    struct k_sem local;
    struct k_timer own;
    for (int round = 0; round < 2; round++) {
        k_sem_init(&local, 1, 1);
        k_timer_init(&own, NULL, NULL);
        k_timer_start(&own, K_MSEC(1), K_NO_WAIT);
        EXPECT(k_sem_take(&local, K_NO_WAIT) == 0 && k_timer_status_sync(&own) == 1);
        memset((char *)&local + sizeof(void *), 0xAA, sizeof local - sizeof(void *));
        memset((char *)&own + sizeof(void *), 0xAA, sizeof own - sizeof(void *));
    }
}

static void a_timeout_lasts_a_tick_more_unless_it_is_absolute(void)
{
    EXPECT(k_sem_take(&sem, K_MSEC(5)) == -EAGAIN && k_uptime_get() == 6);
    EXPECT(k_sem_take(&sem, K_USEC(1)) == -EAGAIN && k_uptime_get() == 8);
    EXPECT(k_sem_take(&sem, K_TIMEOUT_ABS_MS(20)) == -EAGAIN && k_uptime_get() == 20);
    EXPECT(k_sem_take(&sem, K_TIMEOUT_ABS_TICKS(3)) == -EAGAIN && k_uptime_get() == 21);
}

static void a_give_is_handed_to_the_waiter(void)
{
    spawn("low", 7, take_for_5);
    k_msleep(1);
    k_sem_give(&sem);
    EXPECT_IS(k_sem_take(&sem, K_NO_WAIT), -EBUSY);
    k_msleep(1);
    EXPECT_NOTES("low=0@2");
}

static void a_reset_fails_the_waiters(void)
{
    spawn("high", 3, take_for_5);
    k_sem_reset(&sem);
    EXPECT_NOTES("high=EAGAIN@0");
}

static void give_in_handler(void)
{
    EXPECT(k_is_in_isr() && !k_is_preempt_thread());
    EXPECT_IS(k_sem_take(&sem, K_NO_WAIT), -EBUSY);
    k_sem_give(&sem);
}

static void a_handler_gives(void)
{
    handler_at_us(1500, give_in_handler);
    note_result(k_sem_take(&sem, K_FOREVER));
    EXPECT_NOTES("main=0@1.5");
}

static void misuse_the_mutex(void)
{
    note_result(k_mutex_unlock(&mutex));
    EXPECT_IS(k_mutex_lock(&mutex, K_NO_WAIT), -EBUSY);
    note_result(k_mutex_lock(&mutex, K_MSEC(2)));
}

static void a_mutex_nests_and_inherits(void)
{
    EXPECT_IS(k_mutex_init(&mutex), 0);
    EXPECT_IS(k_mutex_unlock(&mutex), -EINVAL);
    EXPECT(k_mutex_lock(&mutex, K_FOREVER) == 0 && k_mutex_lock(&mutex, K_NO_WAIT) == 0);
    EXPECT(mutex.owner == k_current_get() && mutex.lock_count == 2);
    spawn("high", 1, misuse_the_mutex);
    EXPECT_IS(k_thread_priority_get(k_current_get()), 1);
    k_msleep(9);
    EXPECT_IS(k_current_get()->base.prio, 5);
    EXPECT(k_mutex_unlock(&mutex) == 0 && k_mutex_unlock(&mutex) == 0 && mutex.owner == NULL);
    EXPECT_NOTES("high=EPERM@0 high=EAGAIN@3");
}

static void on_expiry(struct k_timer *timer)
{
    note("%s,isr=%d", (const char *)k_timer_user_data_get(timer), k_is_in_isr());
    k_sem_give(&sem);
}

static void on_stop(struct k_timer *timer)
{
    ARG_UNUSED(timer);
    note("stop");
}

K_TIMER_DEFINE(timer, on_expiry, on_stop);

static void a_timer_expires_on_time_in_the_tick(void)
{
    k_timer_user_data_set(&timer, "expiry");
    k_timer_start(&timer, K_MSEC(3), K_MSEC(2));
    EXPECT(k_timer_remaining_get(&timer) == 3 && k_timer_expires_ticks(&timer) == 3);
    k_sem_take(&sem, K_FOREVER);
    k_sem_take(&sem, K_FOREVER);
    EXPECT(k_timer_status_get(&timer) == 2 && timer.status == 0);
    k_timer_stop(&timer);
    k_timer_stop(&timer);
    k_msleep(9);
    EXPECT_IS(k_timer_remaining_ticks(&timer), 0);
    EXPECT_NOTES("expiry,isr=1@3 expiry,isr=1@5 stop@5");
}

static void a_timer_can_be_restarted_and_awaited(void)
{
    k_timer_init(&timer, NULL, NULL);
    k_timer_start(&timer, K_FOREVER, K_NO_WAIT);
    EXPECT_IS(k_timer_status_sync(&timer), 0);
    k_timer_start(&timer, K_MSEC(3), K_NO_WAIT);
    k_timer_start(&timer, K_MSEC(7), K_FOREVER);
    EXPECT(k_timer_status_sync(&timer) == 1 && k_uptime_get() == 7);
    k_timer_start(&timer, K_NO_WAIT, K_MSEC(1));
    k_busy_wait(3500);
    EXPECT(k_timer_status_sync(&timer) == 3 && k_uptime_get() == 10);
    k_timer_init(&timer, NULL, NULL);
    EXPECT(k_msleep(5) == 0 && k_timer_status_get(&timer) == 0);
}

static void await_timer(void)
{
    note("status=%u", k_timer_status_sync(&timer));
}

static void stopping_a_timer_wakes_its_waiter(void)
{
    k_timer_start(&timer, K_SECONDS(1), K_NO_WAIT);
    spawn("high", 1, await_timer);
    k_timer_stop(&timer);
    EXPECT_NOTES("stop@0 status=0@0");
}

static void work_in_expiry(struct k_timer *expired)
{
    ARG_UNUSED(expired);
    k_busy_wait(2500);
}

static void time_spent_in_the_tick_loses_no_ticks(void)
{
    k_timer_init(&timer, work_in_expiry, NULL);
    k_timer_start(&timer, K_MSEC(1), K_NO_WAIT);
    handler_at_us(1200, note_name);
    work_ms(2);
    EXPECT(k_uptime_get() == 4 && k_cycle_get_32() == 4500);
    EXPECT_NOTES("main@3.5");
}

static void never_initialised(void)
{
    static struct k_sem zeroes;
    k_sem_give(&zeroes);
}

static void wait_in_a_handler(void)
{
    in_handler(take_for_5);
}

static void lock_in_expiry(struct k_timer *expired)
{
    ARG_UNUSED(expired);
    k_mutex_lock(&mutex, K_NO_WAIT);
}

static void mutex_in_a_timer(void)
{
    k_timer_init(&timer, lock_in_expiry, NULL);
    k_timer_start(&timer, K_MSEC(1), K_NO_WAIT);
    k_msleep(5);
}

static void mutex_as_a_signal(void)
{
    semsim_set_role(&sem, SEMSIM_SIGNAL);
    semsim_set_role(&mutex, SEMSIM_SIGNAL);
}

const test_case cases[] = {
    PASSES(a_semaphore_counts_up_to_its_limit),
    PASSES(init_trusts_nothing_that_it_finds),
    PASSES(a_timeout_lasts_a_tick_more_unless_it_is_absolute),
    PASSES(a_give_is_handed_to_the_waiter),
    PASSES(a_reset_fails_the_waiters),
    PASSES(a_handler_gives),
    PASSES(a_mutex_nests_and_inherits),
    PASSES(a_timer_expires_on_time_in_the_tick),
    PASSES(a_timer_can_be_restarted_and_awaited),
    PASSES(stopping_a_timer_wakes_its_waiter),
    PASSES(time_spent_in_the_tick_loses_no_ticks),
    FAULTS(never_initialised, "must be initialised"),
    FAULTS(wait_in_a_handler, "in irq, on sem: an interrupt handler cannot wait"),
    FAULTS(mutex_in_a_timer, "in tick, on mutex: an interrupt handler cannot use a mutex"),
    FAULTS(mutex_as_a_signal, "a mutex is always a lock"),
    {0},
};
