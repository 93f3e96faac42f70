#include "sim/support/memory.h"
#include "sim/support/text.h"
#include "tests/harness/shell.h"
#include "tests/harness/suite.h"

#include <cJSON.h>
#include <stdlib.h>

static const char *const kernels[] = {"textbook", "freertos", "zephyr", "rtthread"};

// Writes $T/s.json: two tasks that take two locks in opposite order, and start too far apart.
static void write_opposite_orders(const char *settings, const char *lead, const char *inside)
{
    text json = {0};
    text_printf(&json,
                "{%s 'semaphores': [{'name': 'a', 'kind': 'mutex'}, {'name': 'b', 'kind': "
                "'mutex'}], 'tasks': [{'name': 'low', 'priority': 1, 'steps': [%s {'take': 'a'}, "
                "{'work': '%s'}, {'take': 'b'}, {'work': '%s'}, {'give': 'b'}, {'give': 'a'}]}, "
                "{'name': 'high', 'priority': 2, 'start': 9000, 'steps': [{'take': 'b'}, {'work': "
                "'%s'}, {'take': 'a'}, {'give': 'a'}, {'give': 'b'}]}]}",
                settings, lead, inside, inside, inside);
    scratch_json("s.json", json.chars);
    text_free(&json);
}

// A number in the output of --json; `task` is NULL for one of the top level.
static long number_in(const char *json, const char *task, const char *key)
{
    cJSON *root = cJSON_Parse(json);
    ck_assert_msg(root != NULL, "%s", json);
    const cJSON *object = root;
    for (const cJSON *item = cJSON_GetObjectItem(root, "tasks")->child; task && item;
         item = item->next)
        if (strcmp(cJSON_GetObjectItem(item, "name")->valuestring, task) == 0)
            object = item;
    ck_assert(cJSON_IsNumber(cJSON_GetObjectItem(object, key)));
    long number = (long)cJSON_GetObjectItem(object, key)->valuedouble;
    cJSON_Delete(root);
    return number;
}

static const struct {
    const char *settings, *lead, *inside;
} deadlocks[] = {
    {"", "", "2ms"},
    {"", "{'work': 3},", "1ms"},
    {"", "{'work': 1},", "200us"},
    {"", "{'work': 2.3},", "100us"},
    {"", "{'work': 0.3},", "50us"},
    {"", "", "1ns"},
    {"", "{'work': '5s'},", "3us"},
    {"", "{'work': 4.2}, {'sleep': 7}, {'work': 0.1},", "10us"},
    {"", "{'repeat': 30, 'steps': [{'work': '110us'}]},", "7us"},
    {"'tick': '10us', 'duration': '1s',", "{'work': '20ms'},", "4us"},
};

START_TEST(opposite_lock_orders_deadlock_with_no_ranges_given)
{
    size_t row = (size_t)_i / COUNT_OF(kernels);
    const char *kernel = kernels[(size_t)_i % COUNT_OF(kernels)];
    write_opposite_orders(deadlocks[row].settings, deadlocks[row].lead, deadlocks[row].inside);
    assert_contains(shell_run("semsim run $T/s.json --json --kernel %s", kernel).out,
                    "\"deadlock\": false");
    shell_result found =
        shell_run("semsim explore $T/s.json --json -o $T/w.json --runs 1000 --kernel %s", kernel);
    assert_status(found, 1);
    assert_contains(found.out, "\"deadlock\": true");
    assert_contains(shell_run("semsim run $T/w.json --json").out, "\"deadlock\": true");
}
END_TEST

// low's steps, which come to take b while they hold a.
static const char *const adjacent[] = {
    "{'take': 'a'}, {'take': 'b'}, {'work': 1}, {'give': 'b'}, {'give': 'a'}",
    "{'work': 3}, {'take': 'a'}, {'work': 0}, {'take': 'b'}, {'give': 'b'}, {'give': 'a'}",
    "{'work': '5s'}, {'take': 'a'}, {'take': 'b'}, {'give': 'b'}, {'give': 'a'}",
    "{'take': 'a', 'then': [{'take': 'b', 'then': [{'work': 0.1}, {'give': 'b'}]}, {'give': 'a'}]}",
    "{'take': 'c'}, {'take': 'a'}, {'give': 'c'}, {'take': 'b'}, {'give': 'b'}, {'give': 'a'}",
    ("{'repeat': 2, 'steps': [{'sleep': 2}, {'take': 'a'}, {'take': 'b'}, {'give': 'b'}, "
     "{'give': 'a'}]}"),
};

static void write_adjacent_takes(const char *low, char first, char second)
{
    text json = {0};
    text_printf(&json,
                "{'semaphores': [{'name': 'a', 'kind': 'mutex'}, {'name': 'b', 'kind': 'mutex'}, "
                "{'name': 'c', 'kind': 'mutex'}], 'tasks': [{'name': 'low', 'priority': 1, 'steps':"
                " [%s]}, {'name': 'high', 'priority': 2, 'start': 9000, 'steps': [{'take': '%c'}, "
                "{'take': '%c'}, {'give': '%c'}, {'give': '%c'}]}]}",
                low, first, second, second, first);
    scratch_json("s.json", json.chars);
    text_free(&json);
}

START_TEST(opposite_orders_deadlock_with_no_work_between_the_takes)
{
    write_adjacent_takes(adjacent[(size_t)_i / COUNT_OF(kernels)], 'b', 'a');
    shell_result found = shell_run("semsim explore $T/s.json -o $T/w.json --runs 1000 --kernel %s",
                                   kernels[(size_t)_i % COUNT_OF(kernels)]);
    assert_status(found, 1);
    assert_contains(found.out, "work_before=1ms");
    assert_contains(found.out, "so a work step was put");
    assert_contains(shell_run("semsim run $T/w.json --json").out, "\"deadlock\": true");
}
END_TEST

START_TEST(no_work_is_added_where_the_lock_orders_agree)
{
    write_adjacent_takes(adjacent[0], 'a', 'b');
    shell_result found = shell_run("semsim explore $T/s.json");
    assert_status(found, 0);
    assert_lacks(found.out, "work_before");
}
END_TEST

START_TEST(a_printed_timing_can_be_given_to_vary)
{
    write_adjacent_takes(adjacent[0], 'b', 'a');
    shell_result found = shell_run("semsim explore $T/s.json --vary high.start=1ms "
                                   "--vary 'low.steps[1].work_before=1ms'");
    assert_contains(found.out, "Deadlock in 1 of 1 run");
}
END_TEST

static const struct {
    const char *start, *before, *work;
    int status;
} handlers[] = {
    {"0", "", "300us", 0},
    {"0", "{'work': '50us'},", "300us", 0},
    {"7", "", "300us", 0},
    {"0", "", "3ms", 1},
};

START_TEST(a_handler_task_is_there_before_its_interrupt)
{
    text json = {0};
    text_printf(&json,
                "{'duration': 100, 'semaphores': [{'name': 'rx', 'kind': 'binary'}], 'tasks': [{"
                "'name': 'comms', 'priority': 4, 'start': %s, 'steps': [%s {'repeat': 'forever', "
                "'steps': [{'take': 'rx'}, {'work': '%s'}]}]}, {'name': 'ctl', 'priority': 3, "
                "'period': 10, 'steps': [{'work': 2}]}], 'interrupts': [{'name': 'uart', 'period': "
                "2, 'start': %s, 'steps': [{'give': 'rx'}]}], 'expect': {'lost_gives': 0}}",
                handlers[_i].start, handlers[_i].before, handlers[_i].work, handlers[_i].start);
    shell_result found = shell_run("semsim explore %s", scratch_json("s.json", json.chars));
    assert_status(found, handlers[_i].status);
    assert_lacks(found.out, "comms.start");
    assert_contains(found.out, "uart.start");
    text_free(&json);
}
END_TEST

static const struct {
    const char *expect, *advice; // NULL for none
} exact[] = {
    {"{'task': 'a', 'response': 2}", "All that failed"},
    {"{'at': 0, 'running': 'a'}", "All that failed"},
    {"{'order': ['a completes', 'b runs']}", "All that failed"},
    {"[{'task': 'a', 'response': 2}, {'task': 'a', 'response': '<= 2'}]", "1 of the 2"},
    {"{'task': 'a', 'response': '<= 2'}", NULL},
    {"{'task': 'a', 'response': 9}", NULL},
};

START_TEST(expectations_of_one_timing_fail_with_advice)
{
    text json = {0};
    text_printf(&json,
                "{'tasks': [{'name': 'a', 'priority': 1, 'steps': [{'work': 2}]}, {'name': 'b', "
                "'priority': 2, 'start': 5, 'steps': [{'work': 1}]}], 'expect': %s}",
                exact[_i].expect);
    shell_result found = shell_run("semsim explore %s", scratch_json("s.json", json.chars));
    assert_status(found, 1);
    ck_assert_int_eq(strstr(found.out, "--no-expect") != NULL, exact[_i].advice != NULL);
    if (exact[_i].advice)
        assert_contains(found.out, exact[_i].advice);
    assert_status(shell_run("semsim explore $T/s.json --no-expect"), 0);
    text_free(&json);
}
END_TEST

START_TEST(longer_work_counts_for_nothing_but_a_deadlock)
{
    write_opposite_orders("'expect': {'task': 'low', 'response': '<= 150us'},", "", "50us");
    shell_result found = shell_run("semsim explore $T/s.json --json --protocol ceiling");
    assert_status(found, 0);
    assert_contains(found.out, "\"deadlock_only\": true");
    assert_contains(found.out, "\"exhaustive\": true");
    ck_assert_int_eq(number_in(found.out, "low", "worst_response"), 150000);
}
END_TEST

START_TEST(findings_are_counted_and_the_witness_is_the_nearest)
{
    write_opposite_orders("", "{'work': 1},", "3ms");
    shell_result found = shell_run("semsim explore $T/s.json --vary high.start=0..9 -o $T/w.json");
    assert_status(found, 1);
    assert_contains(found.out, "Ran all 10 timings");
    assert_contains(found.out, "Deadlock in 3 of 10 runs\n  timing: high.start=4ms\n");
    assert_contains(found.out, "w.json --at 7ms\n");
    assert_contains(scratch_read(scratch_path("w.json"), NULL), "\"start\": 4,");
}
END_TEST

START_TEST(a_sampled_witness_is_shrunk_to_the_one_change_that_matters)
{
    write_opposite_orders("", "{'work': 100},", "300ms");
    shell_result found = shell_run("semsim explore $T/s.json --runs 2000 --vary low.start=0..500 "
                                   "--vary high.start=0..1000 --vary low.work=50%%..100%% "
                                   "--vary high.work=50%%..100%%");
    assert_contains(found.out, "Sampled: ran 2000 of ");
    assert_contains(found.out, "  timing: high.start=400ms\n");
}
END_TEST

START_TEST(a_task_that_run_calls_stuck_fails_the_search)
{
    scratch_json("s.json",
                 "{'semaphores':[{'name':'m','kind':'mutex'}],'tasks':["
                 "{'name':'a','priority':2,'start':2,'steps':[{'take':'m'}]},"
                 "{'name':'b','priority':1,'steps':[{'work':1},{'take':'m'},{'give':'m'}]}]}");
    assert_lacks(shell_run("semsim run $T/s.json").out, "stuck");
    shell_result found = shell_run("semsim explore $T/s.json --vary a.start=0..2");
    assert_status(found, 1);
    assert_contains(found.out, "b is stuck: it has waited for m since 1 ms");
}
END_TEST

START_TEST(a_sampled_space_is_never_called_safe)
{
    shell_result found = shell_run("semsim explore example:inheritance --no-expect --runs 100");
    assert_status(found, 0);
    assert_contains(found.out, "A timing that was not tried");
    assert_lacks(found.out, "Exhaustive");
    assert_contains(shell_run("semsim explore example:inheritance --runs 100 --json").out,
                    "\"exhaustive\": false");
}
END_TEST

// The worst case needs all three to start within a tick of the right moment: 1 in 10^7 at random.
START_TEST(the_climb_reaches_a_worst_case_that_chance_would_miss)
{
    scratch_json("s.json",
                 "{'protocol': 'none', 'semaphores': [{'name': 'm', 'kind': 'mutex'}], 'tasks': ["
                 "{'name': 'low', 'priority': 1, 'start': 900, 'steps': [{'work': 77}, {'take': "
                 "'m'}, {'work': 400}, {'give': 'm'}]}, {'name': 'mid', 'priority': 2, 'steps': "
                 "[{'work': 300}]}, {'name': 'high', 'priority': 3, 'steps': [{'take': 'm'}, "
                 "{'work': 1}, {'give': 'm'}]}]}");
    shell_result found = shell_run("semsim explore $T/s.json --json --runs 3000 --seed %d "
                                   "--vary low.start=0..100000 --vary mid.start=0..100000 "
                                   "--vary high.start=0..100000 -o $T/w.json",
                                   _i);
    ck_assert_int_eq(number_in(found.out, "high", "worst_response"), 700000000);
    shell_result again = shell_run("semsim run $T/w.json --json");
    ck_assert_int_eq(number_in(again.out, "high", "worst_inversion"), 699000000);
}
END_TEST

START_TEST(the_answer_is_the_same_for_any_number_of_threads)
{
    const char *line = "semsim explore example:inversion --json --runs %d -j %d -o $T/w.json; "
                       "cat $T/w.json";
    int runs = _i == 0 ? 100000 : 900;
    const char *alone = shell_run(line, runs, 1).out;
    assert_contains(alone, "deadline_miss");
    ck_assert(strcmp(alone, shell_run(line, runs, 2).out) == 0);
    ck_assert(strcmp(alone, shell_run(line, runs, 7).out) == 0);
}
END_TEST

START_TEST(the_shards_share_the_grid)
{
    const char *whole = shell_run("semsim explore example:inversion --json").out;
    long runs = 0;
    long failed = 0;
    for (int i = 1; i <= 7; i++) {
        const char *part = shell_run("semsim explore example:inversion --json --shard %d/7", i).out;
        assert_contains(part, "\"exhaustive\": false");
        runs += number_in(part, NULL, "runs");
        failed += number_in(part, NULL, "failed_runs");
    }
    ck_assert_int_eq(runs, number_in(whole, NULL, "runs"));
    ck_assert_int_eq(failed, number_in(whole, NULL, "failed_runs"));
}
END_TEST

START_TEST(faults_misses_and_expectations_are_findings)
{
    scratch_json("s.json",
                 "{'kernel': 'freertos', 'semaphores': [{'name': 'm', 'kind': 'mutex'}], 'tasks': ["
                 "{'name': 'a', 'priority': 1, 'deadline': 4, 'steps': [{'work': 2}, {'take': 'm'},"
                 " {'work': 2}, {'give': 'm'}]}, {'name': 'b', 'priority': 2, 'start': 5, 'steps': "
                 "[{'work': 1}, {'give': 'm'}]}],\n'expect': {'at': 0, 'running': 'a'}}");
    shell_result found = shell_run("semsim explore $T/s.json --vary b.start=0..5 -o $T/w.json");
    assert_status(found, 1);
    assert_contains(found.out, "Fault in 1 of 6 runs\n  timing: b.start=3ms");
    assert_contains(found.out, "Deadline miss in 4 of 6 runs");
    assert_contains(found.out, "Failed expectation in 1 of 6 runs\n  timing: b.start=0ms");
    assert_contains(found.out, "s.json:2:21: expected a to be running");
    assert_contains(shell_run("semsim run $T/w.json").err, "expected no fault");
}
END_TEST

// It has all that a move to another kernel drops, and values that only this reader takes.
static const char *const portable =
    "{'kernel': 'rtthread', 'time_slice': 3, 'semaphores': [{'name': 'm', 'kind': 'mutex', "
    "'ceiling': 9}, {'name': 's', 'kind': 'counting', 'order': 'fifo'}], 'Tasks': [{'name': '低', "
    "'priority': 9, 'steps': [{'take': 'm', 'then': [{'WORK': 4}, {'give': 'm'}]}, {'reset': 's', "
    "'to': 1}]}, /* late */ {'name': 'high', 'priority': 1, 'period': 20, 'steps': [{'take': 's'},"
    " {'take': 'm'}, {'work': .5}, {'give': 'm'},]}], 'interrupts': [{'name': 'uart', 'at': "
    "[15, '9ms'], 'steps': [{'give': 's'}]}]}";

START_TEST(a_witness_runs_the_same_with_no_options)
{
    scratch_json("s.json", portable);
    shell_result found =
        shell_run("semsim explore $T/s.json --kernel %s --duration 18 --json -o "
                  "$T/w.json --vary uart.start=0..2:0.25 --vary 低.work=70%%..90%%",
                  kernels[_i]);
    shell_result again = shell_run("semsim run $T/w.json --json");
    assert_status(again, 0);
    assert_contains(again.out, kernels[_i]);
    assert_lacks(found.err, "needs the same");
    ck_assert_int_eq(number_in(found.out, "high", "worst_inversion"), 3350000);
    ck_assert_int_eq(number_in(again.out, "high", "worst_inversion"), 3350000);
    cJSON *strict = cJSON_Parse(scratch_read(scratch_path("w.json"), NULL));
    ck_assert_ptr_nonnull(strict);
    cJSON_Delete(strict);
}
END_TEST

START_TEST(a_witness_that_cannot_change_kernel_says_so)
{
    scratch_json("s.json", "{'tasks': [{'name': 'a', 'priority': -1, 'steps': [{'work': 2}]}]}");
    shell_result found = shell_run("semsim explore $T/s.json --kernel %s -o $T/w.json",
                                   _i == 0 ? "zephyr" : "freertos");
    assert_status(found, 0);
    assert_contains(found.err, "needs the same --kernel");
    assert_contains(found.out, "w.json --kernel ");
}
END_TEST

START_TEST(ctrl_c_reports_what_it_has)
{
    // The grid is printed once the search is about to begin.
    shell_result found =
        shell_run("cd $T; sh -c 'echo $$ >pid; exec semsim explore example:inversion -o w.json "
                  "--runs 1000000000000 --vary radio.start=0..2000000000' | "
                  "{ read -r line; sleep 1; kill -INT $(cat pid); cat; }; test -s w.json");
    assert_status(found, 0);
    assert_contains(found.out, "Interrupted: ran ");
    assert_contains(found.out, "control missed 1 deadline");
}
END_TEST

static const struct {
    const char *options, *message;
} refused[] = {
    {"--vary nobody.start=1", "--vary nobody.start=1: there is no task"},
    {"--runs 0", "--runs"},
    {"-j 0", "--jobs"},
    {"--shard 0/2", "--shard takes I/N"},
    {"--shard 3/2", "--shard takes I/N"},
    {"--shard 2", "--shard takes I/N"},
    {"-o $T/s.json", "is an input"},
    {"-o $T/none/w.json", "none/w.json"},
    {"-o /dev/full", "/dev/full"},
    {"-o - --json", "standard output"},
    {"-o /dev/stdout --json", "standard output"},
};

START_TEST(bad_usage_is_status_2)
{
    write_opposite_orders("", "", "2ms");
    shell_result found = shell_run("semsim explore $T/s.json %s", refused[_i].options);
    assert_status(found, 2);
    assert_contains(found.err, refused[_i].message);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("explore");
    TCase *tests = suite_case(suite, "command");
    tcase_add_loop_test(tests, opposite_lock_orders_deadlock_with_no_ranges_given, 0,
                        COUNT_OF(deadlocks) * COUNT_OF(kernels));
    tcase_add_loop_test(tests, opposite_orders_deadlock_with_no_work_between_the_takes, 0,
                        COUNT_OF(adjacent) * COUNT_OF(kernels));
    tcase_add_test(tests, no_work_is_added_where_the_lock_orders_agree);
    tcase_add_test(tests, a_printed_timing_can_be_given_to_vary);
    tcase_add_loop_test(tests, a_handler_task_is_there_before_its_interrupt, 0, COUNT_OF(handlers));
    tcase_add_loop_test(tests, expectations_of_one_timing_fail_with_advice, 0, COUNT_OF(exact));
    tcase_add_test(tests, longer_work_counts_for_nothing_but_a_deadlock);
    tcase_add_test(tests, findings_are_counted_and_the_witness_is_the_nearest);
    tcase_add_test(tests, a_sampled_witness_is_shrunk_to_the_one_change_that_matters);
    tcase_add_test(tests, a_task_that_run_calls_stuck_fails_the_search);
    tcase_add_test(tests, a_sampled_space_is_never_called_safe);
    tcase_add_loop_test(tests, the_climb_reaches_a_worst_case_that_chance_would_miss, 1, 6);
    tcase_add_loop_test(tests, the_answer_is_the_same_for_any_number_of_threads, 0, 2);
    tcase_add_test(tests, the_shards_share_the_grid);
    tcase_add_test(tests, faults_misses_and_expectations_are_findings);
    tcase_add_loop_test(tests, a_witness_runs_the_same_with_no_options, 0, COUNT_OF(kernels));
    tcase_add_loop_test(tests, a_witness_that_cannot_change_kernel_says_so, 0, 2);
    tcase_add_test(tests, ctrl_c_reports_what_it_has);
    tcase_add_loop_test(tests, bad_usage_is_status_2, 0, COUNT_OF(refused));
    return suite;
}
