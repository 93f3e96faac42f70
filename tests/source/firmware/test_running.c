// The environment, the ways in which a run ends, and the names and roles in its trace.
#include "tests/harness/captured.h"
#include "tests/harness/suite.h"
#include "tests/source/firmware/building.h"

#include <signal.h>

#define LAB "$BUILD/scenarios/firmware/freertos_inversion"
#define CASE(program, name) "$BUILD/tests/source/firmware/programs/" program " " name
#define TRACED "SEMSIM_TRACE=$T/t.jsonl "
#define MS INT64_C(1000000)

static captured trace(void)
{
    return captured_file(scratch_path("t.jsonl"), NULL);
}

static void assert_end(end_reason reason)
{
    captured run = trace();
    ck_assert_int_eq(run.figures->end, reason);
    captured_free(&run);
}

START_TEST(the_report_is_on_standard_error_and_is_that_of_the_trace)
{
    shell_result run = shell_run(TRACED LAB);
    ck_assert_str_eq(run.out, "control has the bus at tick 10\n");
    assert_contains(run.err, "Unbounded priority inversion");
    ck_assert_str_eq(run.err, shell_run("semsim run $T/t.jsonl").out);
}
END_TEST

START_TEST(the_duration_is_a_time_or_a_number_of_ticks)
{
    assert_contains(shell_run("SEMSIM_DURATION=3 " LAB).err, "Ran for 3 ms");
    assert_contains(shell_run("SEMSIM_DURATION= " LAB).err, "Ran for 11.1 ms");
    assert_contains(shell_run(TRACED "SEMSIM_DURATION='2500 us' " LAB).err, "Ran for 2.5 ms");
    assert_end(END_DURATION);
}
END_TEST

START_TEST(a_bad_variable_is_refused_before_the_program_runs)
{
    static const struct {
        const char *setting, *message;
    } mistakes[] = {
        {"SEMSIM_DURATION=soon", "SEMSIM_DURATION=soon: "},
        {"SEMSIM_CALL_COST=5", "SEMSIM_CALL_COST=5: "},
        {"SEMSIM_WATCHDOG=-1s", "SEMSIM_WATCHDOG=-1s: "},
        {"SEMSIM_TRACE=-", "standard output is the program's"},
        {"SEMSIM_TRACE=$T/none/t.jsonl", "none/t.jsonl"},
        {"SEMSIM_TRACE=$T/lab", "would replace the program"},
    };
    shell_result run = shell_run("cp " LAB " $T/lab && %s $T/lab", mistakes[_i].setting);
    assert_status(run, 2);
    assert_contains(run.err, mistakes[_i].message);
    ck_assert_str_eq(run.out, "");
}
END_TEST

START_TEST(a_failed_write_is_an_error)
{
    shell_result run = shell_run(_i ? LAB " >/dev/full" : "SEMSIM_TRACE=/dev/full " LAB);
    assert_status(run, 2);
    assert_contains(run.err, _i ? "standard output could not be written" : "/dev/full");
}
END_TEST

START_TEST(a_polling_loop_ends_once_calls_cost_time)
{
    shell_result run =
        shell_run("SEMSIM_CALL_COST=7us " CASE("freertos_simulator", "poll_the_tick"));
    assert_status(run, 0);
    assert_contains(run.err, "Ran for 3.003 ms");
}
END_TEST

START_TEST(the_program_chooses_its_exit_status)
{
    build("zephyr", "",
          ZEPHYR "#include <stdlib.h>\n"
                 "int main(int count, char **words) {\n"
                 "    k_msleep(1);\n"
                 "    (count > 1 ? exit : semsim_stop)(7);\n"
                 "}\n");
    shell_result run = shell_run(TRACED "$T/app %s", _i ? "exit" : "");
    assert_status(run, 7);
    assert_contains(run.err, "the program stopped it");
    assert_end(END_STOPPED);
}
END_TEST

// Each kind of endless program raises the signal itself, so that the test needs no delay.
static const char endless[] =
    ZEPHYR "#include <signal.h>\n#include <stdlib.h>\n#include <unistd.h>\n"
           "K_TIMER_DEFINE(timer, NULL, NULL);\n"
           "int main(int count, char **words) {\n"
           "    k_timer_start(&timer, K_MSEC(1), K_MSEC(1));\n"
           "    raise(atoi(words[2]));\n"
           "    while (*words[1] != 'i')\n"
           "        if (*words[1] == 'p')\n"
           "            printk(`%d\\n`, k_msleep(1));\n"
           "        else if (*words[1] == 'b')\n"
           "            pause();\n"
           "}\n";

START_TEST(ctrl_c_leaves_a_whole_trace)
{
    static const char *const kinds[] = {"printing", "idle", "spinning", "blocked"};
    signal(SIGINT, SIG_DFL);
    build("zephyr", "", endless);
    shell_result run = shell_run(TRACED "$T/app %s %d", kinds[_i], SIGINT);
    assert_status(run, 130);
    assert_contains(run.err, "it was interrupted");
    assert_end(END_INTERRUPTED);
}
END_TEST

START_TEST(a_closed_pipe_ends_an_endless_program)
{
    build("zephyr", "", endless);
    shell_result run = shell_run("{ $T/app printing 0; echo status $? >&2; } | head -n 1");
    assert_contains(run.err, "could not be written\nstatus 2");
}
END_TEST

// The watchdog can strike while printf takes its lock. Here a host thread leaves the locks taken.
START_TEST(a_spin_is_reported_though_the_streams_are_locked)
{
    build("zephyr", "-pthread",
          ZEPHYR "#include <pthread.h>\n#include <stdio.h>\n"
                 "static void *lock(void *stream) { return flockfile(stream), NULL; }\n"
                 "int main(void) {\n"
                 "    pthread_t host;\n"
                 "    printf(`before`);\n"
                 "    for (int i = 0; i < 2; i++) {\n"
                 "        pthread_create(&host, NULL, lock, i ? stdout : stderr);\n"
                 "        pthread_join(host, NULL);\n"
                 "    }\n"
                 "    for (;;) {}\n"
                 "}\n");
    shell_result run = shell_run("SEMSIM_WATCHDOG=100ms timeout -s KILL 20 $T/app");
    assert_status(run, 1);
    ck_assert_str_eq(run.out, "before");
    assert_contains(run.err, "Fault in main: it spun");
}
END_TEST

START_TEST(missing_and_repeated_names_are_made_unique)
{
    build("freertos", "",
          FREERTOS "static void task(void *unused) { vTaskDelete(NULL); }\n"
                   "int main(void) {\n"
                   "    xSemaphoreCreateBinary();\n"
                   "    semsim_name_semaphore(xSemaphoreCreateBinary(), `rx`);\n"
                   "    xSemaphoreCreateBinary();\n"
                   "    xSemaphoreCreateMutex();\n"
                   "    const char *names[] = {`rx`, NULL, `task#2`, ``, `\\xc8\\x1b`};\n"
                   "    for (int i = 0; i < 5; i++)\n"
                   "        xTaskCreate(task, names[i], 100, NULL, 1, NULL);\n"
                   "    vTaskStartScheduler();\n"
                   "}\n");
    assert_lacks(shell_run(TRACED "$T/app").err, "\x1b");
    shell_result run = shell_run("sed -n 's/.*create.*\"name\":\"\\([^\"]*\\).*/\\1/p' $T/t.jsonl");
    assert_contains(run.out, "sem\nrx\nsem#2\nmutex\nrx#2\ntask\ntask#2\ntask#3\n\\\\x");
    assert_end(END_FINISHED);
}
END_TEST

// Two threads take two semaphores in opposite orders, after as many rounds of main as asked.
static const char two_locks[] =
    ZEPHYR "#include <stdlib.h>\n"
           "K_SEM_DEFINE(a, 1, 1);\nK_SEM_DEFINE(b, 1, 1);\nK_SEM_DEFINE(events, 0, 1);\n"
           "static void cross(void *first, void *second, void *unused) {\n"
           "    k_sem_take(first, K_FOREVER);\n"
           "    k_msleep(1);\n"
           "    k_sem_take(second, K_FOREVER);\n"
           "}\n"
           "K_THREAD_DEFINE(one, 512, cross, &a, &b, NULL, 1, 0, SYS_FOREVER_MS);\n"
           "K_THREAD_DEFINE(two, 512, cross, &b, &a, NULL, 1, 0, SYS_FOREVER_MS);\n"
           "int main(int count, char **words) {\n"
           "    k_sem_count_get(&a);\n"
           "    semsim_set_role(&events, SEMSIM_SIGNAL);\n"
           "    for (int left = atoi(words[1]); left; left--) {\n"
           "        k_sem_give(&events);\n"
           "        k_sem_take(&events, K_FOREVER);\n"
           "    }\n"
           "    k_sem_take(&a, K_FOREVER);\n"
           "    k_sem_give(&a);\n"
           "    semsim_name_semaphore(&a, `left`);\n"
           "    semsim_set_role(&b, SEMSIM_LOCK);\n"
           "    k_thread_name_set(one, `first`);\n"
           "    k_thread_start(one);\n"
           "    k_thread_start(two);\n"
           "}\n";

START_TEST(roles_and_names_reach_the_trace_however_late_they_come)
{
    build("zephyr", "", two_locks);
    shell_result ran = shell_run(TRACED "$T/app %d", _i ? 20000 : 2);
    assert_contains(ran.err, _i ? "one waits for b" : "first waits for b");
    captured run = trace();
    ck_assert_int_eq(run.figures->end, END_DEADLOCK);
    ck_assert_uint_eq(captured_count(&run, EVENT_UPDATE, NULL), _i ? 2 : 0);
    ck_assert(run.decls->semaphores.items[declarations_find_semaphore(run.decls, "left")].is_lock);
    ck_assert(
        !run.decls->semaphores.items[declarations_find_semaphore(run.decls, "events")].is_lock);
    captured_free(&run);
}
END_TEST

START_TEST(a_producer_and_a_consumer_have_jobs_but_no_locks)
{
    build("zephyr", "",
          ZEPHYR "K_SEM_DEFINE(empty, 2, 2);\nK_SEM_DEFINE(full, 0, 2);\n"
                 "static void pass(void *from, void *to, void *us) {\n"
                 "    for (int i = 0; i < 5; i++) {\n"
                 "        k_sem_take(from, K_FOREVER);\n"
                 "        k_busy_wait(POINTER_TO_UINT(us));\n"
                 "        k_sem_give(to);\n"
                 "    }\n"
                 "}\n"
                 "K_THREAD_DEFINE(producer, 512, pass, &empty, &full, 100, 2, 0, 0);\n"
                 "K_THREAD_DEFINE(consumer, 512, pass, &full, &empty, 1000, 1, 0, 0);\n");
    assert_contains(shell_run(TRACED "$T/app").err, "No findings");
    captured run = trace();
    ck_assert_int_eq(captured_actor(&run, "consumer")->jobs, 5);
    ck_assert_int_eq(captured_actor(&run, "consumer")->worst_response_ns, 1 * MS);
    ck_assert(!run.decls->semaphores.items[0].is_lock && !run.decls->semaphores.items[1].is_lock);
    captured_free(&run);
}
END_TEST

START_TEST(a_handler_that_forgets_to_yield_is_a_finding)
{
    shell_result run = shell_run("COLUMNS=200 " CASE("freertos_semaphores", "%s"),
                                 _i ? "a_handler_that_does_not_yield_switches_at_the_tick"
                                    : "a_handler_that_yields_switches_at_once");
    ck_assert_int_eq(strstr(run.err, "ISR did not yield") != NULL, _i);
}
END_TEST

// The unwinder that gdb uses must find the task's frames, and then the end of its stack.
START_TEST(a_backtrace_in_a_task_is_whole)
{
    build("zephyr", "-g -rdynamic",
          ZEPHYR "#include <execinfo.h>\n"
                 "void inner(void) {\n"
                 "    void *frames[50];\n"
                 "    backtrace_symbols_fd(frames, backtrace(frames, 50), 1);\n"
                 "}\n"
                 "void outer(void) { k_msleep(1); inner(); k_yield(); }\n"
                 "K_THREAD_DEFINE(thread, 512, outer, NULL, NULL, NULL, 1, 0, 0);\n");
    shell_result run = shell_run("$T/app >$T/frames && grep -c . $T/frames && cat $T/frames");
    assert_status(run, 0);
    assert_contains(run.out, "(outer+");
    ck_assert_int_eq(run.out[1], '\n');
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("C programs: running");
    TCase *tests = suite_case(suite, "running");
    tcase_add_test(tests, the_report_is_on_standard_error_and_is_that_of_the_trace);
    tcase_add_test(tests, the_duration_is_a_time_or_a_number_of_ticks);
    tcase_add_loop_test(tests, a_bad_variable_is_refused_before_the_program_runs, 0, 6);
    tcase_add_loop_test(tests, a_failed_write_is_an_error, 0, 2);
    tcase_add_test(tests, a_polling_loop_ends_once_calls_cost_time);
    tcase_add_loop_test(tests, the_program_chooses_its_exit_status, 0, 2);
    tcase_add_loop_test(tests, ctrl_c_leaves_a_whole_trace, 0, 4);
    tcase_add_test(tests, a_closed_pipe_ends_an_endless_program);
    tcase_add_test(tests, a_spin_is_reported_though_the_streams_are_locked);
    tcase_add_test(tests, missing_and_repeated_names_are_made_unique);
    tcase_add_loop_test(tests, roles_and_names_reach_the_trace_however_late_they_come, 0, 2);
    tcase_add_test(tests, a_producer_and_a_consumer_have_jobs_but_no_locks);
    tcase_add_loop_test(tests, a_handler_that_forgets_to_yield_is_a_finding, 0, 2);
    tcase_add_test(tests, a_backtrace_in_a_task_is_whole);
    return suite;
}
