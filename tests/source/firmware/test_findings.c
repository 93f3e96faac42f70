// Periods, deadlines and pitfalls, which a C program shows only by its calls.
#include "sim/support/memory.h"
#include "tests/harness/suite.h"
#include "tests/source/firmware/building.h"

#define STRICT "SEMSIM_STRICT=1 SEMSIM_DURATION=100ms "

static const struct {
    const char *name, *words; // NULL if it is healthy
} designs[] = {
    {"in_time", NULL},
    {"full_load", NULL},
    {"no_deadline", NULL},
    {"leaves_loop", NULL},
    {"new_period", NULL},
    {"reply_drained", NULL},
    {"lock_given", NULL},
    {"overrun", "control missed 2 deadlines, the first at 40 ms"},
    {"first_overrun", "control missed 1 deadline"},
    {"sleeps_too_long", "control missed 2 deadlines"},
    {"own_deadline", "control missed 20 deadlines, the first at 2 ms"},
    {"overload", "Overload: "},
    {"reply_late", "Stale token: driver's wait for sem timed out at 43 ms"},
    {"lock_kept", "Lock leaked: forgetful took mutex at 15 ms"},
    {"filled_by_task", "high lost 15 ms"},
    {"masked", "masker masked interrupts for 900 us"},
};

START_TEST(only_a_design_with_a_bug_fails_strict)
{
    shell_result run =
        shell_run(STRICT "SEMSIM_TRACE=$T/t.jsonl "
                         "$BUILD/tests/source/firmware/programs/freertos_findings %s",
                  designs[_i].name);
    assert_status(run, designs[_i].words != NULL);
    if (designs[_i].words)
        assert_contains(run.err, designs[_i].words);
    assert_status(shell_run("semsim run $T/t.jsonl --strict"), run.status);
}
END_TEST

#define OVERRUNS_IF_ASKED "semsim_work_us(round == 7 && count > 1 ? 7000 : 3000);"

static const struct {
    const char *api, *source, *words;
} loops[] = {
    {"zephyr",
     ZEPHYR "K_TIMER_DEFINE(timer, NULL, NULL);\n"
            "int main(int count, char **arguments) { (void)arguments;\n"
            "k_timer_start(&timer, K_MSEC(5), K_MSEC(5)); semsim_work_us(6000);\n"
            "for (int round = 0;; round++) { k_timer_status_sync(&timer);" OVERRUNS_IF_ASKED
            "} }\n",
     "main missed 1 deadline, at 45 ms"},
    {"zephyr",
     ZEPHYR "K_SEM_DEFINE(due, 0, 1);\n"
            "static void expire(struct k_timer *timer) { (void)timer; k_sem_give(&due); }\n"
            "K_TIMER_DEFINE(timer, expire, NULL);\n"
            "int main(int count, char **arguments) { (void)arguments;\n"
            "k_timer_start(&timer, K_MSEC(5), K_MSEC(5));\n"
            "for (int round = 0;; round++) { k_sem_take(&due, K_FOREVER);" OVERRUNS_IF_ASKED
            "} }\n",
     "main missed 1 deadline, at 45 ms"},
    {"rtthread",
     RTTHREAD "#include <semsim.h>\n"
              "int main(int count, char **arguments) { (void)arguments; rt_tick_t last = 0;\n"
              "for (int round = 0;; round++) {" OVERRUNS_IF_ASKED
              "rt_thread_delay_until(&last, 5); } }\n",
     "main missed 1 deadline, at 40 ms"},
};

START_TEST(a_periodic_loop_has_its_period_as_deadline)
{
    build(loops[_i].api, "", loops[_i].source);
    assert_status(shell_run(STRICT "$T/app"), 0);
    assert_contains(shell_run(STRICT "$T/app overrun").err, loops[_i].words);
}
END_TEST

START_TEST(a_counting_semaphore_that_a_task_fills_is_a_lock_from_its_first_hold)
{
    build("rtthread", "",
          RTTHREAD
          "static rt_sem_t s;\n"
          "static void hold(void *delay) { if (delay) rt_thread_mdelay(5);\n"
          "rt_sem_take(s, -1); rt_hw_us_delay(20000); rt_sem_release(s); }\n"
          "int main(void) { s = rt_sem_create(`s`, 0, RT_IPC_FLAG_PRIO);\n"
          "rt_sem_release(s);\n"
          "rt_thread_startup(rt_thread_create(`high`, hold, &s, 512, 11, 5));\n"
          "rt_thread_startup(rt_thread_create(`low`, hold, 0, 512, 12, 5)); return 0; }\n");
    assert_contains(shell_run("$T/app").err, "high lost 15 ms");
}
END_TEST

START_TEST(a_priority_that_rt_thread_control_changes_is_no_boost_and_no_inversion)
{
    build("rtthread", "",
          RTTHREAD "static void work(void *none) { (void)none; rt_hw_us_delay(2000); }\n"
                   "static void start(const char *name, rt_uint8_t from, rt_uint8_t to) {\n"
                   "rt_thread_t thread = rt_thread_create(name, work, 0, 512, from, 5);\n"
                   "rt_thread_startup(thread);\n"
                   "rt_thread_control(thread, RT_THREAD_CTRL_CHANGE_PRIORITY, &to); }\n"
                   "int main(void) { start(`raised`, 20, 11); start(`same`, 15, 15);\n"
                   "start(`lowered`, 12, 25); return 0; }\n");
    assert_contains(shell_run(STRICT "$T/app").err, "No findings");
}
END_TEST

START_TEST(a_queue_is_reported_and_exported_as_a_queue)
{
    build("zephyr", "",
          "#include <kernel.h>\n"
          "K_MSGQ_DEFINE(samples, 4, 1, 4);\n"
          "int main(void) { int item = 0; k_msgq_get(&samples, &item, K_MSEC(1));\n"
          "k_msgq_put(&samples, &item, K_NO_WAIT); k_msgq_get(&samples, &item, K_NO_WAIT);\n"
          "for (;;) k_msgq_put(&samples, &item, K_FOREVER); }\n");
    shell_run("SEMSIM_TRACE=$T/t.jsonl $T/app");
    assert_contains(shell_run("semsim run $T/t.jsonl | tr -s ' '").out, "samples queue 1 1 - ");
    const char *exported = shell_run("semsim export $T/t.jsonl --format perfetto").out;
    assert_contains(exported, "\"send samples\"");
    assert_contains(exported, "\"waiting for data in queue samples\"");
    assert_contains(shell_run("COLUMNS=500 semsim explain $T/t.jsonl").out,
                    "room in queue samples");
}
END_TEST

// What is said at rest, and while main blinks on.
static const struct {
    const char *name, *words[2];
} hangs[] = {
    {"idle", {NULL}},
    {"quiet_feeder", {NULL}},
    {"work_reply", {NULL}},
    {"long_hold", {NULL}},
    {"joins", {NULL}},
    {"posts_to_self", {NULL}},
    {"slow_reply", {NULL}},
    {"starts_up", {NULL}},
    {"joins_holding", {"which a holds; a waits for b to end.", "probably a deadlock"}},
    {"waits_holding", {"Deadlock at ", "probably a deadlock"}},
    {"work_behind", {"sysworkq waits for done, and needs itself", "probably a deadlock"}},
    {"no_consumer", {"b is stuck: it has waited for room in queue", "b is probably stuck"}},
    {"lost_signal", {"b is stuck", "b is probably stuck"}},
    {"feeder_stops", {"has stopped doing so", "a is probably stuck"}},
    {"lock_kept", {"runs on without giving it back", "b is probably stuck"}},
};

START_TEST(a_hang_is_certain_only_at_rest)
{
    const char *words = hangs[_i / 2].words[_i % 2];
    shell_result run = shell_run("COLUMNS=300 SEMSIM_DURATION=1s "
                                 "$BUILD/tests/source/firmware/programs/zephyr_hangs %s %s",
                                 hangs[_i / 2].name, _i % 2 ? "blink" : "");
    assert_status(run, 0);
    if (words)
        assert_contains(run.err, words);
    else
        ck_assert_msg(!strstr(run.err, "stuck") && !strstr(run.err, "eadlock"), "%s", run.err);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("C programs: findings");
    TCase *tests = suite_case(suite, "findings");
    tcase_add_loop_test(tests, only_a_design_with_a_bug_fails_strict, 0, COUNT_OF(designs));
    tcase_add_loop_test(tests, a_periodic_loop_has_its_period_as_deadline, 0, COUNT_OF(loops));
    tcase_add_test(tests, a_counting_semaphore_that_a_task_fills_is_a_lock_from_its_first_hold);
    tcase_add_loop_test(suite_case(suite, "hangs"), a_hang_is_certain_only_at_rest, 0,
                        2 * COUNT_OF(hangs));
    tcase_add_test(tests, a_priority_that_rt_thread_control_changes_is_no_boost_and_no_inversion);
    tcase_add_test(tests, a_queue_is_reported_and_exported_as_a_queue);
    return suite;
}
