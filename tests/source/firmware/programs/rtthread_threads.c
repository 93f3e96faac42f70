#include "rtthread_cases.h"

static rt_thread_t other;

static void a_static_thread_runs_once_started(void)
{
    static struct rt_thread thread;
    static char stack[512];
    char name[4];
    for (int round = 0; round < 2; round++) {
        EXPECT_IS(rt_thread_init(&thread, "static", run_job, (void *)note_name, stack, 512, 5, 10),
                  RT_EOK);
        EXPECT(rt_thread_find("static") == &thread && !rt_thread_find("none"));
        EXPECT_IS(rt_thread_suspend(&thread), -RT_ERROR);
        rt_thread_delay(1);
        rt_thread_control(&thread, RT_THREAD_CTRL_STARTUP, RT_NULL);
    }
    EXPECT_IS(rt_thread_detach(&thread), RT_EOK);
    EXPECT_IS(rt_thread_get_name(&thread, name, sizeof name), RT_EOK);
    EXPECT_TEXT(name, "sta");
    EXPECT_IS(rt_thread_get_name(RT_NULL, name, sizeof name), -RT_EINVAL);
    EXPECT_NOTES("static@1 static@2");
}

static void work_for_4(void)
{
    work_ms(4);
    note_name();
}

static void each_thread_has_its_own_slice(void)
{
    spawn_sliced("three", 12, work_for_4, 3);
    spawn_sliced("one", 12, work_for_4, 1);
    rt_thread_delay(20);
    EXPECT_NOTES("three@6 one@8");
}

static void delays_are_exact(void)
{
    spawn("equal", 10, note_name);
    EXPECT_IS(rt_thread_delay(0), -RT_EINVAL);
    note_result(rt_thread_yield());
    note_result(rt_thread_mdelay(3));
    rt_hw_us_delay(1500);
    EXPECT(rt_tick_get() == 4 && rt_tick_get_millisecond() == 4);
    EXPECT_IS(rt_tick_from_millisecond(-5), (rt_tick_t)RT_WAITING_FOREVER);
    EXPECT_NOTES("equal@0 main=0@0 main=0@3");
}

static void delay_until_starts_afresh_when_late(void)
{
    rt_tick_t last = rt_tick_get();
    work_ms(2);
    EXPECT(rt_thread_delay_until(&last, 5) == RT_EOK && last == 5 && rt_tick_get() == 5);
    semsim_work_us(7500);
    EXPECT(rt_thread_delay_until(&last, 5) == RT_EOK && last == 12 && rt_tick_get() == 12);
}

static void suspend_self(void)
{
    rt_thread_suspend(rt_thread_self());
    note("still");
    rt_schedule();
    note_name();
}

static void suspending_oneself_takes_a_reschedule(void)
{
    other = spawn("high", 5, suspend_self);
    rt_thread_delay(2);
    EXPECT_IS(rt_thread_resume(other), RT_EOK);
    EXPECT_IS(rt_thread_resume(other), -RT_EINVAL);
    EXPECT_NOTES("still@0 high@2");
}

static void sleep_for_ever(void)
{
    note_result(rt_thread_mdelay(INT32_MAX - 1));
}

static void resume_ends_any_wait(void)
{
    rt_thread_resume(spawn("sleeper", 5, sleep_for_ever));
    rt_thread_resume(spawn("waiter", 5, take_for_5));
    EXPECT_NOTES("sleeper=0@0 waiter=-9@0");
}

static void a_suspended_waiter_loses_only_its_timeout(void)
{
    EXPECT_IS(rt_thread_suspend(spawn("waiter", 5, take_for_5)), RT_EOK);
    other = spawn("ready", 12, note_name);
    rt_thread_suspend(other);
    rt_thread_delay(9);
    rt_sem_release(sem);
    rt_thread_resume(other);
    rt_thread_delay(1);
    EXPECT_NOTES("waiter=0@9 ready@9");
}

static void lock_and_sleep(void)
{
    rt_mutex_take(mutex, 0);
    sleep_for_ever();
}

static void a_thread_that_another_deletes_keeps_its_mutexes(void)
{
    other = spawn("holder", 8, lock_and_sleep);
    spawn("waiter", 5, lock_for_5);
    EXPECT_IS(rt_thread_delete(other), RT_EOK);
    rt_thread_delay(9);
    EXPECT_NOTES("waiter=-2@5");
}

static void delete_self(void)
{
    rt_enter_critical();
    rt_thread_delete(rt_thread_self());
    note("survived");
}

static void a_deleted_waiter_takes_its_boost_away(void)
{
    rt_mutex_take(mutex, 0);
    other = spawn("waiter", 5, lock_for_5);
    EXPECT_IS(rt_thread_control(other, RT_THREAD_CTRL_CLOSE, RT_NULL), RT_EOK);
    EXPECT_IS(own_priority(), 10);
    spawn("self", 5, delete_self);
    EXPECT_IS(rt_critical_level(), 0);
    EXPECT_NOTES("survived@0");
}

static void a_new_priority_counts_from_the_next_reschedule(void)
{
    rt_uint8_t priority = 5;
    other = spawn("raised", 12, note_name);
    rt_thread_control(other, RT_THREAD_CTRL_CHANGE_PRIORITY, &priority);
    EXPECT(other->current_priority == 5 && other->init_priority == 12);
    rt_thread_control(other, RT_THREAD_CTRL_RESET_PRIORITY, &priority);
    EXPECT_IS(other->init_priority, 5);
    note_name();
    rt_schedule();
    EXPECT_NOTES("main@0 raised@0");
}

static void lock_in_handler(void)
{
    note("level=%ld", rt_enter_critical());
    rt_exit_critical();
}

static void a_critical_section_stops_switches_but_not_interrupts(void)
{
    handler_at_us(500, lock_in_handler);
    EXPECT_IS(rt_enter_critical(), 1);
    EXPECT_IS(rt_enter_critical(), 2);
    spawn("high", 5, note_name);
    work_ms(2);
    rt_exit_critical();
    EXPECT(rt_critical_level() == 1 && rt_tick_get() == 2);
    work_ms(1);
    rt_exit_critical();
    EXPECT_NOTES("level=3@0.5 high@3");
}

static void masking_holds_interrupts_back(void)
{
    handler_at_us(500, note_name);
    rt_base_t level = rt_hw_interrupt_disable();
    rt_hw_interrupt_enable(rt_hw_interrupt_disable());
    work_ms(2);
    rt_hw_interrupt_enable(level);
    EXPECT_NOTES("main@2");
}

static void an_idle_hook_runs_at_each_idle_tick(void)
{
    EXPECT_IS(rt_thread_idle_sethook(note_name), RT_EOK);
    rt_thread_delay(2);
    EXPECT_IS(rt_thread_idle_delhook(note_name), RT_EOK);
    EXPECT_IS(rt_thread_idle_delhook(note_name), -RT_ENOSYS);
    rt_thread_delay(2);
    EXPECT_NOTES("tidle0@0 tidle0@1");
}

static void the_utilities_work(void)
{
    char *memory = rt_realloc(rt_calloc(2, 2), 100), small[3];
    EXPECT(memory && memory[3] == 0 && !rt_malloc(0));
    EXPECT_IS(rt_sprintf(memory, "%s %d", "tick", 7), 6);
    EXPECT(rt_strlen(memory) == 6 && rt_snprintf(small, sizeof small, "%s", memory) == 6);
    EXPECT_TEXT(small, "ti");
    rt_free(memory);
    EXPECT(!rt_realloc(rt_malloc(1), 0));
    EXPECT_IS(rt_kprintf("%d\n", 42), 3);
    rt_kputs("text\n");
}

static void on_switch(struct rt_thread *from, struct rt_thread *to)
{
    note("%s>%s", from->name, to->parent.name);
}

static void the_scheduler_hook_sees_each_choice(void)
{
    rt_scheduler_sethook(on_switch);
    spawn("high", 5, note_name);
    rt_thread_delay(2);
    rt_scheduler_sethook(RT_NULL);
    rt_thread_delay(2);
    EXPECT_NOTES("main>high@0 high@0 high>main@0 main>tidle0@0 tidle0>main@2");
}

static void release_twice_under_a_spinlock(void)
{
    static RT_DEFINE_SPINLOCK(lock);
    rt_base_t level = rt_spin_lock_irqsave(&lock);
    rt_sem_release(sem);
    rt_sem_release(sem);
    rt_spin_unlock_irqrestore(&lock, level);
}

// With no lock, the first release would choose its thread at once.
static void a_handlers_lock_puts_off_the_choice(void)
{
    spawn("first", 5, take_for_5);
    spawn("second", 5, take_for_5);
    in_handler(release_twice_under_a_spinlock);
    EXPECT_NOTES("second=0@0 first=0@0");
}

static void priority_out_of_range(void)
{
    spawn("low", RT_THREAD_PRIORITY_MAX, note_name);
}

static void no_slice(void)
{
    spawn_sliced("thread", 12, note_name, 0);
}

static void started_twice(void)
{
    rt_thread_startup(spawn("thread", 12, note_name));
}

static void delay_with_interrupts_masked(void)
{
    rt_hw_interrupt_disable();
    rt_thread_delay(1);
}

static void delay_in_the_idle_hook(void)
{
    rt_thread_idle_sethook(sleep_for_ever);
    rt_thread_delay(1);
}

static void failed_assertion(void)
{
    RT_ASSERT(other != RT_NULL);
}

static void the_heap_is_said_to_be_unused(void)
{
    rt_size_t total = 0, used = 1, most = 1;
    rt_memory_info(&total, &used, &most);
    EXPECT(total == 1 << 20 && used == 0 && most == 0);
}

static void a_boost_falls_back_to_the_initial_priority(void)
{
    rt_uint8_t priority = 8;
    rt_thread_control(rt_thread_self(), RT_THREAD_CTRL_CHANGE_PRIORITY, &priority);
    rt_mutex_take(mutex, 0);
    spawn("high", 5, lock_for_5);
    EXPECT_IS(own_priority(), 5);
    rt_mutex_release(mutex);
    EXPECT_IS(own_priority(), 10);
}

const test_case cases[] = {
    PASSES(a_boost_falls_back_to_the_initial_priority),
    PASSES(the_heap_is_said_to_be_unused),
    PASSES(a_static_thread_runs_once_started),
    PASSES(each_thread_has_its_own_slice),
    PASSES(delays_are_exact),
    PASSES(delay_until_starts_afresh_when_late),
    PASSES(suspending_oneself_takes_a_reschedule),
    PASSES(resume_ends_any_wait),
    PASSES(a_suspended_waiter_loses_only_its_timeout),
    PASSES(a_thread_that_another_deletes_keeps_its_mutexes),
    PASSES(a_deleted_waiter_takes_its_boost_away),
    PASSES(a_new_priority_counts_from_the_next_reschedule),
    PASSES(a_critical_section_stops_switches_but_not_interrupts),
    PASSES(masking_holds_interrupts_back),
    PASSES(an_idle_hook_runs_at_each_idle_tick),
    PASSES(the_utilities_work),
    PASSES(the_scheduler_hook_sees_each_choice),
    PASSES(a_handlers_lock_puts_off_the_choice),
    FAULTS(priority_out_of_range, "priority 32 is not below RT_THREAD_PRIORITY_MAX"),
    FAULTS(no_slice, "at least one tick"),
    FAULTS(started_twice, "only once"),
    FAULTS(delay_with_interrupts_masked, "while interrupts are masked"),
    FAULTS(delay_in_the_idle_hook, "in idle hook: only a task can make this call"),
    FAULTS(failed_assertion, "the assertion other != RT_NULL failed"),
    {0},
};
