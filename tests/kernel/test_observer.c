// The kernel as firmware links it, with kernel/observer.c and no recorder.
#include "kernel/semaphore.h"
#include "sim/machine/machine.h"
#include "sim/support/text.h"
#include "tests/harness/suite.h"

enum {
    LOW,
    HIGH,
    MUTEX = 7,
    SIGNAL
};

static machine rig;
static machine_task tasks[2];
static kernel_semaphore mutex, signal_semaphore;
static text told;

void machine_on_switch(machine *m)
{
    (void)m;
}

void machine_on_raise(machine *m, int32_t interrupt, bool is_lost)
{
    (void)m, (void)interrupt, (void)is_lost;
}

void machine_on_time(machine *m)
{
    (void)m;
}

int64_t machine_on_rest(machine *m)
{
    return m->now_ns;
}

#define TELL(k, format, ...) text_printf(&told, "%d: " format "\n", (int)(k)->ticks, __VA_ARGS__)

static void on_take(kernel *k, int32_t taker, int32_t semaphore, uint32_t level, bool handed)
{
    TELL(k, "%d takes %d to %u%s", taker, semaphore, level, handed ? ", handed" : "");
}

static void on_give(kernel *k, int32_t giver, int32_t semaphore, uint32_t level,
                    kernel_result result)
{
    TELL(k, "%d gives %d to %u%s", giver, semaphore, level, result == RESULT_OK ? "" : ", failed");
}

static void on_reset(kernel *k, int32_t semaphore, uint32_t level)
{
    TELL(k, "%d is reset to %u", semaphore, level);
}

static void on_destroy(kernel *k, int32_t semaphore)
{
    TELL(k, "%d is deleted", semaphore);
}

static void on_block(kernel *k, int32_t task, int32_t semaphore, int32_t queue, int32_t position,
                     int64_t until_tick)
{
    TELL(k, "%d wants %d, at %d in %d until %d", task, semaphore, position, queue, (int)until_tick);
}

static void on_timeout(kernel *k, int32_t task, int32_t semaphore)
{
    TELL(k, "%d times out on %d", task, semaphore);
}

static void on_sleep(kernel *k, int32_t task, sleep_reason reason, int64_t until_tick)
{
    ck_assert_int_eq(reason, SLEEP_DELAY);
    TELL(k, "%d sleeps until %d", task, (int)until_tick);
}

static void on_wake(kernel *k, int32_t task, int32_t semaphore, wake_reason reason)
{
    ck_assert_int_eq(semaphore, ID_NONE);
    TELL(k, "%d %s", task, reason == WAKE_START ? "starts" : "wakes");
}

static void on_yield(kernel *k, int32_t task)
{
    TELL(k, "%d yields", task);
}

static void on_exit_of(kernel *k, int32_t task)
{
    TELL(k, "%d ends", task);
}

static void on_priority(kernel *k, int32_t task, int32_t from, int32_t to, priority_cause cause,
                        int32_t other, int32_t lock)
{
    TELL(k, "%d goes from %d to %d by %d and %d%s", task, from, to, other, lock,
         cause == PRIORITY_INHERIT ? ", inherited" : "");
}

static void on_base(kernel *k, int32_t task, int32_t from, int32_t to)
{
    TELL(k, "%d has its base from %d to %d", task, from, to);
}

static void on_fault(kernel *k, kernel_fault_rule rule, int32_t semaphore)
{
    ck_assert_int_eq(rule, FAULT_USE_AFTER_DELETE);
    TELL(k, "fault with %d", semaphore);
}

static void low(void *argument)
{
    kernel *k = argument;
    semaphore_take(k, &mutex, 0);
    task_start(k, &tasks[HIGH].task);
    task_sleep(k, 5);
    semaphore_give(k, &mutex);
    task_yield(k);
    task_set_priority(k, &tasks[LOW].task, HIGH);
    semaphore_reset(k, &signal_semaphore, 0);
    semaphore_delete(k, &signal_semaphore);
    semaphore_give(k, &signal_semaphore);
}

static void high(void *argument)
{
    semaphore_take(argument, &mutex, 2);
    semaphore_give(argument, &mutex);
    task_exit(argument);
}

static machine_outcome run_observed_by(const kernel_observer *observer)
{
    static kernel_level levels[2];
    static uint32_t level_word;
    machine_reset(&rig, &(machine_config){.tick_ns = 1, .end_ns = 20, .stack_bytes = 1 << 18},
                  &(kernel_config){.traits = kernel_traits_at(KERNEL_TEXTBOOK),
                                   .observer = observer,
                                   .protocol = PROTOCOL_INHERIT,
                                   .levels = levels,
                                   .level_words = &level_word,
                                   .level_count = 2});
    semaphore_init(&mutex, &(semaphore_config){.id = MUTEX, .kind = SEMAPHORE_MUTEX});
    semaphore_init(&signal_semaphore,
                   &(semaphore_config){.id = SIGNAL, .kind = SEMAPHORE_BINARY, .limit = 1});
    machine_add_task(&rig, &tasks[LOW], LOW, LOW, low, &rig.kernel);
    machine_add_task(&rig, &tasks[HIGH], HIGH, HIGH, high, &rig.kernel);
    machine_start_at(&rig, &tasks[LOW], 0);
    return machine_run(&rig);
}

START_TEST(an_observer_is_told_of_each_change_by_id)
{
    static const kernel_observer observer = {.take = on_take,
                                             .give = on_give,
                                             .reset = on_reset,
                                             .destroy = on_destroy,
                                             .block = on_block,
                                             .timeout = on_timeout,
                                             .sleep = on_sleep,
                                             .wake = on_wake,
                                             .yield = on_yield,
                                             .exit = on_exit_of,
                                             .priority = on_priority,
                                             .base = on_base,
                                             .fault = on_fault};
    ck_assert_int_eq(run_observed_by(&observer), MACHINE_HALTED);
    ck_assert_str_eq(text_chars(&told), "0: 0 starts\n"
                                        "0: 0 takes 7 to 1\n"
                                        "0: 1 starts\n"
                                        "0: 1 wants 7, at 0 in 7 until 2\n"
                                        "0: 0 goes from 0 to 1 by 1 and 7, inherited\n"
                                        "0: 0 sleeps until 5\n"
                                        "2: 1 times out on 7\n"
                                        "2: 0 goes from 1 to 0 by 1 and 7\n"
                                        "2: 1 gives 7 to 1, failed\n"
                                        "2: 1 ends\n"
                                        "5: 0 wakes\n"
                                        "5: 0 gives 7 to 0\n"
                                        "5: 0 yields\n"
                                        "5: 0 has its base from 0 to 1\n"
                                        "5: 0 goes from 0 to 1 by 0 and -1\n"
                                        "5: 8 is reset to 0\n"
                                        "5: 8 is deleted\n"
                                        "5: fault with 8\n");
}
END_TEST

START_TEST(there_need_be_no_observer)
{
    ck_assert_int_eq(run_observed_by(NULL), MACHINE_HALTED);
    ck_assert_int_eq(rig.now_ns, 5);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("observer");
    TCase *tests = suite_case(suite, "observer");
    tcase_add_test(tests, an_observer_is_told_of_each_change_by_id);
    tcase_add_test(tests, there_need_be_no_observer);
    return suite;
}
