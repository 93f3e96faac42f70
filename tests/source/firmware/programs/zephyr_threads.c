#include "zephyr_cases.h"

static k_tid_t other;

static void a_thread_starts_at_once_later_or_when_told(void)
{
    spawn("now", 1, note_name);
    spawn_after("later", 1, note_name, K_MSEC(2));
    other = spawn_after("told", 1, note_name, K_FOREVER);
    k_thread_start(spawn_after("hurried", 1, note_name, K_MSEC(4)));
    k_thread_abort(spawn_after("cancelled", 1, note_name, K_MSEC(1)));
    k_msleep(8);
    k_thread_start(other);
    EXPECT_NOTES("now@0 later@3 hurried@5 told@9");
}

static void sleep_for_9(void)
{
    note("sleeper,left=%d", k_sleep(K_MSEC(9)));
}

static void join_other(void)
{
    note_result(k_thread_join(other, K_FOREVER));
}

static void join_waits_for_the_end(void)
{
    other = spawn("sleeper", 7, sleep_for_9);
    spawn("high", 1, join_other);
    EXPECT_IS(k_thread_join(other, K_NO_WAIT), -EBUSY);
    EXPECT(k_thread_join(other, K_MSEC(2)) == -EAGAIN && k_uptime_get() == 3);
    join_other();
    EXPECT_IS(k_thread_join(other, K_NO_WAIT), 0);
    EXPECT_NOTES("sleeper,left=0@10 high=0@10 main=0@10");
}

static void join_sees_a_deadlock(void)
{
    other = k_current_get();
    join_other();
    EXPECT_IS(k_thread_join(spawn("high", 1, join_other), K_FOREVER), -EDEADLK);
    EXPECT_NOTES("main=EDEADLK@0");
}

static void abort_self(void)
{
    k_thread_abort(k_current_get());
    note("survived");
}

static void abort_ends_a_thread_wherever_it_is(void)
{
    spawn("self", 1, abort_self);
    other = spawn("waiter", 1, take_for_5);
    spawn("joiner", 2, join_other);
    k_thread_abort(other);
    k_thread_abort(other);
    k_sem_give(&sem);
    EXPECT_IS(k_sem_count_get(&sem), 1);
    k_msleep(9);
    EXPECT_NOTES("joiner=0@0");
}

static void work_for_2(void)
{
    work_ms(2);
    note_name();
}

static void a_handler_can_abort_the_thread_that_it_interrupts(void)
{
    handler_at_us(500, abort_self);
    spawn("victim", 1, work_for_2);
    note_name();
    EXPECT_NOTES("survived@0.5 main@0.5");
}

static void sleep_for_ever(void)
{
    note("forever=%d", k_sleep(K_FOREVER));
}

static void a_sleep_can_be_cut_short(void)
{
    other = spawn("sleeper", 1, sleep_for_9);
    k_msleep(2);
    k_wakeup(other);
    k_thread_resume(spawn("sleeper", 1, sleep_for_9));
    k_wakeup(spawn("forever", 1, sleep_for_ever));
    k_wakeup(spawn("waiter", 1, take_for_5));
    EXPECT_NOTES("sleeper,left=6@3 forever=-1@3");
}

static void a_suspension_cancels_the_timeout(void)
{
    other = spawn("sleeper", 1, sleep_for_9);
    k_thread_suspend(other);
    k_msleep(19);
    k_thread_resume(other);
    EXPECT_NOTES("sleeper,left=0@20");
}

static void a_suspended_waiter_gets_the_token_but_does_not_run(void)
{
    other = spawn("waiter", 1, take_for_5);
    k_thread_suspend(other);
    k_thread_resume(other);
    k_thread_suspend(other);
    k_msleep(9);
    k_sem_give(&sem);
    EXPECT_IS(k_sem_count_get(&sem), 0);
    k_msleep(1);
    k_thread_resume(other);
    EXPECT_NOTES("waiter=0@12");
}

static void a_suspended_joiner_waits_on(void)
{
    other = spawn("sleeper", 1, sleep_for_9);
    k_tid_t joiner = spawn("joiner", 2, join_other);
    k_thread_suspend(joiner);
    k_thread_resume(joiner);
    k_msleep(19);
    EXPECT_NOTES("sleeper,left=0@10 joiner=0@10");
}

static void a_ready_thread_can_be_suspended_or_raised(void)
{
    other = spawn("low", 7, note_name);
    k_thread_suspend(other);
    k_thread_priority_set(other, 1);
    k_thread_priority_set(spawn("raised", 7, note_name), 1);
    k_msleep(1);
    k_thread_resume(other);
    EXPECT_NOTES("raised@0 low@2");
}

static void a_cooperative_thread_runs_until_it_yields(void)
{
    k_thread_priority_set(k_current_get(), K_PRIO_COOP(15));
    EXPECT(k_thread_priority_get(k_current_get()) == -1 && !k_is_preempt_thread());
    spawn("high", K_HIGHEST_THREAD_PRIO, note_name);
    work_ms(2);
    k_yield();
    EXPECT_NOTES("high@2");
}

static void a_locked_scheduler_nests_and_survives_a_sleep(void)
{
    k_sched_lock();
    k_sched_lock();
    spawn("first", 1, note_name);
    work_ms(1);
    k_msleep(1);
    spawn("second", 1, note_name);
    k_sched_unlock();
    work_ms(1);
    k_sched_unlock();
    EXPECT(k_is_preempt_thread());
    EXPECT_NOTES("first@1 second@4");
}

static void irq_lock_nests_and_belongs_to_the_thread(void)
{
    struct k_spinlock lock = {0};
    handler_at_us(500, note_name);
    unsigned int key = irq_lock();
    k_spin_unlock(&lock, k_spin_lock(&lock));
    work_ms(2);
    k_msleep(2);
    in_handler(note_name);
    work_ms(1);
    irq_unlock(key);
    EXPECT_NOTES("main@2 main@4");
}

static void slicing_spares_the_more_urgent_priorities(void)
{
    k_sched_time_slice_set(1, 8);
    spawn("a", 7, work_for_2);
    spawn("b", 7, work_for_2);
    spawn("c", 8, work_for_2);
    spawn("d", 8, work_for_2);
    k_msleep(20);
    EXPECT_NOTES("a@2 b@4 d@7 c@8");
}

static void time_is_told_in_every_unit(void)
{
    int64_t mark = k_uptime_get();
    EXPECT(k_sleep(K_NO_WAIT) == 0 && k_usleep(1500) == 0 && k_uptime_ticks() == 3);
    k_sleep(K_TIMEOUT_ABS_MS(2500));
    k_busy_wait(250);
    EXPECT(k_uptime_get_32() == 2500 && k_uptime_seconds() == 2);
    EXPECT(k_uptime_delta(&mark) == 2500 && mark == 2500);
    EXPECT_IS(k_cyc_to_us_floor64(k_cycle_get_64()), 2500250);
}

static void timeouts_are_rounded_up_and_evaluated_once(void)
{
    static const k_timeout_t hour = K_HOURS(1);
    int ms = -3;
    EXPECT_IS(hour.ticks, 3600000);
    EXPECT(K_TIMEOUT_EQ(K_MSEC(ms++), K_NO_WAIT) && ms == -2);
    EXPECT(K_NSEC(1).ticks == 1 && K_USEC(1001).ticks == 2 && K_CYC(3000).ticks == 3);
    EXPECT(K_TIMEOUT_EQ(SYS_TIMEOUT_MS(SYS_FOREVER_MS), K_FOREVER));
}

static void the_utilities_work(void)
{
    char name[5], *memory = k_calloc(10, 10);
    EXPECT(memory && memory[99] == 0);
    k_free(memory);
    EXPECT(k_thread_name_copy(k_current_get(), name, 5) == 0 && name[3] == 'n');
    EXPECT_IS(snprintk(name, sizeof name, "%d", 123456), 6);
    EXPECT_TEXT(name, "1234");
    EXPECT(IS_ENABLED(CONFIG_THREAD_NAME) && !IS_ENABLED(CONFIG_SMP));
    atomic_t counter = ATOMIC_INIT(1);
    EXPECT(atomic_inc(&counter) == 1 && atomic_cas(&counter, 2, 7) && atomic_get(&counter) == 7);
}

static void priority_out_of_range(void)
{
    spawn("low", K_LOWEST_APPLICATION_THREAD_PRIO + 1, note_name);
}

static void sleep_in_a_handler(void)
{
    in_handler(sleep_for_9);
}

static void unlock_without_lock(void)
{
    k_sched_unlock();
}

static void create_in_place(int priority, uint32_t options)
{
    static K_THREAD_STACK_DEFINE(stack, 512);
    static struct k_thread thread;
    k_thread_create(&thread, stack, sizeof stack, run_job, (void *)note_name, "own", NULL, priority,
                    options, K_NO_WAIT);
}

static void reuse_of_a_live_thread(void)
{
    create_in_place(1, 0);
    create_in_place(7, 0);
    EXPECT_NOTES("own@0");
    create_in_place(7, 0);
}

static void end_of_an_essential_thread(void)
{
    create_in_place(1, K_ESSENTIAL);
}

static void failed_assertion(void)
{
    __ASSERT_NO_MSG(other == NULL);
    __ASSERT(other != NULL, "thread %d is missing", 7);
}

static void panic(void)
{
    k_panic();
}

static void a_stack_is_said_to_be_unused(void)
{
    size_t unused = 0;
    EXPECT_IS(k_thread_stack_space_get(k_current_get(), &unused), 0);
    EXPECT_IS(unused, CONFIG_MAIN_STACK_SIZE);
}

const test_case cases[] = {
    PASSES(a_stack_is_said_to_be_unused),
    PASSES(a_thread_starts_at_once_later_or_when_told),
    PASSES(join_waits_for_the_end),
    PASSES(join_sees_a_deadlock),
    PASSES(abort_ends_a_thread_wherever_it_is),
    PASSES(a_handler_can_abort_the_thread_that_it_interrupts),
    PASSES(a_sleep_can_be_cut_short),
    PASSES(a_suspension_cancels_the_timeout),
    PASSES(a_suspended_waiter_gets_the_token_but_does_not_run),
    PASSES(a_suspended_joiner_waits_on),
    PASSES(a_ready_thread_can_be_suspended_or_raised),
    PASSES(a_cooperative_thread_runs_until_it_yields),
    PASSES(a_locked_scheduler_nests_and_survives_a_sleep),
    PASSES(irq_lock_nests_and_belongs_to_the_thread),
    PASSES(slicing_spares_the_more_urgent_priorities),
    PASSES(time_is_told_in_every_unit),
    PASSES(timeouts_are_rounded_up_and_evaluated_once),
    PASSES(the_utilities_work),
    FAULTS(priority_out_of_range, "priority 15 is not from -16 to 14"),
    FAULTS(sleep_in_a_handler, "in irq: an interrupt handler cannot wait"),
    FAULTS(unlock_without_lock, "must follow a k_sched_lock"),
    FAULTS(reuse_of_a_live_thread, "cannot be reused"),
    FAULTS(end_of_an_essential_thread, "in own: a K_ESSENTIAL thread must not end"),
    FAULTS(failed_assertion, ": thread 7 is missing"),
    FAULTS(panic, "k_panic()"),
    {0},
};
