#include "rtthread_cases.h"

static void a_semaphore_counts_and_times_out(void)
{
    static struct rt_semaphore own;
    EXPECT_IS(rt_sem_init(&own, "own", 1, RT_IPC_FLAG_FIFO), RT_EOK);
    EXPECT(rt_sem_release(&own) == RT_EOK && own.value == 2);
    EXPECT(rt_sem_trytake(&own) == RT_EOK && rt_sem_take(&own, RT_WAITING_FOREVER) == RT_EOK);
    EXPECT_IS(rt_sem_trytake(&own), -RT_ETIMEOUT);
    EXPECT(rt_sem_take(&own, 3) == -RT_ETIMEOUT && rt_tick_get() == 3);
    EXPECT_IS(rt_sem_detach(&own), RT_EOK);
}

static void release_to_two(rt_uint8_t flag)
{
    sem = rt_sem_create("queue", 0, flag);
    spawn("early", 8, take_for_5);
    spawn("urgent", 6, take_for_5);
    rt_sem_release(sem);
    rt_sem_release(sem);
}

static void the_flag_chooses_who_is_first(void)
{
    release_to_two(RT_IPC_FLAG_FIFO);
    release_to_two(RT_IPC_FLAG_PRIO);
    EXPECT_NOTES("early=0@0 urgent=0@0 urgent=0@0 early=0@0");
}

static void control_resets_and_limits(void)
{
    spawn("high", 5, take_for_5);
    EXPECT(rt_sem_control(sem, RT_IPC_CMD_RESET, (void *)3) == RT_EOK && sem->value == 3);
    EXPECT_NOTES("high=-1@0");
    EXPECT_IS(rt_sem_control(sem, RT_IPC_CMD_SET_VLIMIT, RT_NULL), -RT_EINVAL);
    EXPECT(rt_sem_control(sem, RT_IPC_CMD_SET_VLIMIT, (void *)2) == RT_EOK && sem->value == 3);
    rt_sem_trytake(sem);
    EXPECT_IS(rt_sem_release(sem), -RT_EFULL);
    EXPECT(rt_sem_control(sem, RT_IPC_CMD_RESET, (void *)9) == RT_EOK && sem->value == 9);
    EXPECT(rt_sem_control(sem, RT_IPC_CMD_RESET, RT_NULL) == RT_EOK && sem->value == 0);
    EXPECT_IS(rt_sem_control(sem, RT_IPC_CMD_UNKNOWN, RT_NULL), -RT_ERROR);
}

static void delete_fails_the_waiters_but_does_not_switch(void)
{
    spawn("high", 5, take_for_5);
    EXPECT_IS(rt_sem_delete(sem), RT_EOK);
    note_name();
    rt_schedule();
    EXPECT_NOTES("main@0 high=-1@0");
}

static void release_in_handler(void)
{
    rt_interrupt_enter();
    EXPECT(rt_interrupt_get_nest() == 1);
    rt_sem_release(sem);
    rt_interrupt_leave();
}

static void a_handler_releases(void)
{
    handler_at_us(1500, release_in_handler);
    take_for_5();
    EXPECT_IS(rt_interrupt_get_nest(), 0);
    EXPECT_NOTES("main=0@1.5");
}

static void misuse_the_mutex(void)
{
    EXPECT(rt_mutex_release(mutex) == -RT_ERROR && rt_mutex_trytake(mutex) == -RT_ETIMEOUT);
    lock_for_5();
}

static void a_mutex_nests_and_inherits(void)
{
    for (int count = 0; count < RT_MUTEX_HOLD_MAX; count++)
        EXPECT_IS(rt_mutex_trytake(mutex), RT_EOK);
    EXPECT_IS(rt_mutex_take(mutex, RT_WAITING_FOREVER), -RT_EFULL);
    EXPECT(rt_mutex_get_owner(mutex) == rt_thread_self() && rt_mutex_get_hold(mutex) == 255);
    spawn("high", 5, misuse_the_mutex);
    EXPECT_IS(own_priority(), 5);
    for (int count = 0; count < RT_MUTEX_HOLD_MAX; count++)
        EXPECT_IS(rt_mutex_release(mutex), RT_EOK);
    EXPECT(own_priority() == 10 && mutex->owner == RT_NULL);
    EXPECT_IS(rt_mutex_control(mutex, 0, RT_NULL), -RT_EINVAL);
    EXPECT_NOTES("high=0@0");
}

static void a_ceiling_raises_the_holder(void)
{
    static struct rt_mutex own;
    EXPECT_IS(rt_mutex_init(&own, "own", RT_IPC_FLAG_FIFO), RT_EOK);
    EXPECT(rt_mutex_getprioceiling(&own) == 0xFF && rt_mutex_setprioceiling(&own, 6) == 0xFF);
    EXPECT(rt_mutex_take(&own, 0) == RT_EOK && own_priority() == 6);
    EXPECT(rt_mutex_setprioceiling(&own, 4) == 6 && own_priority() == 4);
    EXPECT(rt_mutex_setprioceiling(&own, 32) == 0xFF && rt_mutex_getprioceiling(&own) == 4);
    EXPECT(rt_mutex_release(&own) == RT_EOK && own_priority() == 10);
    EXPECT_IS(rt_mutex_detach(&own), RT_EOK);
}

static void deleting_a_held_mutex_ends_the_boost(void)
{
    rt_mutex_take(mutex, 0);
    spawn("high", 5, lock_for_5);
    EXPECT(rt_mutex_delete(mutex) == RT_EOK && own_priority() == 10);
    rt_thread_mdelay(1);
    EXPECT_NOTES("high=-1@0");
}

static rt_timer_t timer;

static void on_timeout(void *word)
{
    note("%s,nest=%d", (const char *)word, rt_interrupt_get_nest());
}

static void a_hard_timer_runs_in_the_tick(void)
{
    static struct rt_timer once;
    rt_timer_init(&once, "once", on_timeout, "once", 3, RT_TIMER_FLAG_ONE_SHOT);
    timer = rt_timer_create("often", on_timeout, "often", 2, RT_TIMER_FLAG_PERIODIC);
    EXPECT(rt_timer_start(&once) == RT_EOK && rt_timer_start(timer) == RT_EOK);
    rt_thread_delay(5);
    EXPECT(rt_timer_stop(timer) == RT_EOK && rt_timer_stop(&once) == -RT_ERROR);
    rt_timer_start(&once);
    EXPECT(rt_timer_detach(&once) == RT_EOK && rt_timer_delete(timer) == RT_EOK);
    rt_thread_delay(9);
    EXPECT_NOTES("often,nest=1@2 once,nest=1@3 often,nest=1@4");
}

static void work_in_timeout(void *unused)
{
    RT_UNUSED(unused);
    note("%s=%d", rt_thread_self()->parent.name, own_priority());
    work_ms(1);
}

static void a_soft_timer_runs_in_the_timer_thread(void)
{
    rt_timer_start(rt_timer_create("soft", work_in_timeout, RT_NULL, 3,
                                   RT_TIMER_FLAG_PERIODIC | RT_TIMER_FLAG_SOFT_TIMER));
    rt_thread_delay(9);
    EXPECT_NOTES("timer=4@3 timer=4@6 timer=4@9");
}

static void change_own_timer(void *command)
{
    note("fired");
    if (command)
        rt_timer_control(timer, RT_TIMER_CTRL_SET_ONESHOT, RT_NULL);
    else
        rt_timer_stop(timer);
}

static void a_timer_can_stop_itself(void)
{
    timer = rt_timer_create("timer", change_own_timer, RT_NULL, 0, RT_TIMER_FLAG_PERIODIC);
    rt_timer_start(timer);
    rt_thread_delay(5);
    rt_timer_control(timer, RT_TIMER_CTRL_SET_PARM, "once");
    rt_timer_start(timer);
    rt_thread_delay(5);
    EXPECT_IS(rt_timer_stop(timer), RT_EOK); // RT-Thread leaves it marked as running
    EXPECT_NOTES("fired@1 fired@6");
}

static rt_uint32_t timer_number(int command)
{
    rt_uint32_t number = 99;
    EXPECT_IS(rt_timer_control(timer, command, &number), RT_EOK);
    return number;
}

static void control_reads_and_sets_a_timer(void)
{
    rt_tick_t ticks = 4;
    void *parameter = RT_NULL;
    rt_timer_func_t function = RT_NULL;
    timer = rt_timer_create("timer", change_own_timer, "set", 9, RT_TIMER_FLAG_ONE_SHOT);
    rt_timer_control(timer, RT_TIMER_CTRL_SET_TIME, &ticks);
    rt_timer_control(timer, RT_TIMER_CTRL_SET_PERIODIC, RT_NULL);
    rt_timer_control(timer, RT_TIMER_CTRL_SET_FUNC, (void *)on_timeout);
    rt_timer_control(timer, RT_TIMER_CTRL_GET_FUNC, &function);
    rt_timer_control(timer, RT_TIMER_CTRL_GET_PARM, &parameter);
    EXPECT(function == on_timeout && parameter == timer->parameter);
    EXPECT_IS(timer_number(RT_TIMER_CTRL_GET_TIME), 4);
    EXPECT_IS(timer_number(RT_TIMER_CTRL_GET_STATE), RT_TIMER_FLAG_DEACTIVATED);
    rt_timer_start(timer);
    rt_thread_delay(9);
    EXPECT_IS(timer_number(RT_TIMER_CTRL_GET_STATE), RT_TIMER_FLAG_ACTIVATED);
    EXPECT_IS(timer_number(RT_TIMER_CTRL_GET_REMAIN_TIME), 12);
    EXPECT_NOTES("set,nest=1@4 set,nest=1@8");
}

static void created_objects_pass_data_and_can_be_deleted(void)
{
    rt_event_t event = rt_event_create("event", RT_IPC_FLAG_PRIO);
    rt_mailbox_t mb = rt_mb_create("mb", 1, RT_IPC_FLAG_PRIO);
    rt_mq_t mq = rt_mq_create("mq", 3, 2, RT_IPC_FLAG_FIFO);
    rt_ubase_t mail = 0;
    char text[8] = "";
    EXPECT(rt_event_send(event, 6) == RT_EOK && event->set == 6);
    EXPECT(rt_mb_send(mb, (rt_ubase_t)text) == RT_EOK && rt_mb_recv(mb, &mail, 0) == RT_EOK);
    EXPECT(mail == (rt_ubase_t)text && rt_mq_send(mq, "abc", 3) == RT_EOK);
    EXPECT(rt_mq_recv(mq, text, sizeof text, 0) == 3 && mq->entry == 0);
    EXPECT_TEXT(text, "abc");
    EXPECT(rt_event_delete(event) + rt_mb_delete(mb) + rt_mq_delete(mq) == RT_EOK);
}

static struct rt_mailbox mailbox;

static void receive_mail(void)
{
    rt_ubase_t mail = 0;
    note_result(rt_mb_recv(&mailbox, &mail, 5));
}

static void a_woken_receiver_outlives_a_detach(void)
{
    static char pool[4]; // as for a board with 32-bit words
    rt_mb_init(&mailbox, "mailbox", pool, 1, RT_IPC_FLAG_FIFO);
    spawn("low", 12, receive_mail);
    rt_thread_delay(1);
    rt_mb_send(&mailbox, RT_UINT32_MAX);
    rt_mb_detach(&mailbox);
    rt_thread_delay(1);
    EXPECT_NOTES("low=0@1");
}

static void atomics_and_lists_work(void)
{
    rt_atomic_t number = 1, expected = 0;
    EXPECT(rt_atomic_add(&number, 2) == 1 && rt_atomic_inc_not_zero(&number));
    EXPECT(!rt_atomic_compare_exchange_strong(&number, &expected, 9) && expected == 4);
    rt_list_t list = RT_LIST_OBJECT_INIT(list), nodes[2];
    rt_list_insert_before(&list, &nodes[0]);
    rt_list_insert_after(&list, &nodes[1]);
    EXPECT(rt_list_len(&list) == 2 && list.next == &nodes[1]);
    rt_list_remove(&nodes[1]);
    EXPECT(list.next == &nodes[0] && list.prev == &nodes[0]);
}

static void detach_of_a_created_semaphore(void)
{
    rt_sem_detach(sem);
}

static void use_after_delete(void)
{
    semsim_name_semaphore(mutex, "renamed");
    rt_mutex_delete(mutex);
    rt_mutex_release(mutex);
}

static void mutex_as_a_semaphore(void)
{
    rt_sem_release((rt_sem_t)mutex);
}

static void value_too_large(void)
{
    rt_sem_create("big", 65536, RT_IPC_FLAG_PRIO);
}

static void wait_in_a_critical_section(void)
{
    rt_enter_critical();
    take_for_5();
}

const test_case cases[] = {
    PASSES(a_semaphore_counts_and_times_out),
    PASSES(the_flag_chooses_who_is_first),
    PASSES(control_resets_and_limits),
    PASSES(delete_fails_the_waiters_but_does_not_switch),
    PASSES(a_handler_releases),
    PASSES(a_mutex_nests_and_inherits),
    PASSES(a_ceiling_raises_the_holder),
    PASSES(deleting_a_held_mutex_ends_the_boost),
    PASSES(a_hard_timer_runs_in_the_tick),
    PASSES(a_soft_timer_runs_in_the_timer_thread),
    PASSES(a_timer_can_stop_itself),
    PASSES(control_reads_and_sets_a_timer),
    PASSES(created_objects_pass_data_and_can_be_deleted),
    PASSES(a_woken_receiver_outlives_a_detach),
    PASSES(atomics_and_lists_work),
    FAULTS(detach_of_a_created_semaphore, "must end with _delete"),
    FAULTS(use_after_delete, "on renamed: a semaphore cannot be used after"),
    FAULTS(mutex_as_a_semaphore, "of another kind"),
    FAULTS(value_too_large, "below 65536"),
    FAULTS(wait_in_a_critical_section, "while the scheduler is locked"),
    {0},
};
