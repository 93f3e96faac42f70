#include "sim/support/memory.h"
#include "tests/harness/samples.h"
#include "tests/harness/shell.h"
#include "tests/harness/suite.h"

#include <cJSON.h>
#include <stdio.h>

static shell_result run_on(const char *json, const char *options)
{
    scratch_json("a.json", json);
    return shell_run("cd $T && semsim run a.json %s", options);
}

static double number_in(const cJSON *object, const char *key)
{
    const cJSON *number = cJSON_GetObjectItemCaseSensitive(object, key);
    ck_assert_msg(cJSON_IsNumber(number), "%s is no number", key);
    return number->valuedouble;
}

START_TEST(json_has_the_contract_s_keys)
{
    cJSON *root = cJSON_ParseWithOpts(run_on(sample_inversion, "--json").out, NULL, true);
    const cJSON *high = cJSON_GetArrayItem(cJSON_GetObjectItem(root, "tasks"), 2);
    ck_assert(cJSON_IsFalse(cJSON_GetObjectItem(root, "deadlock")));
    ck_assert_str_eq(cJSON_GetObjectItem(high, "name")->valuestring, "high");
    ck_assert_double_eq(number_in(high, "jobs"), 1);
    ck_assert_double_eq(number_in(high, "worst_response"), 12e6);
    ck_assert_double_eq(number_in(high, "worst_inversion"), 10e6);
    ck_assert_double_eq(number_in(high, "deadline_misses"), 1);
    ck_assert_double_eq(number_in(high, "unfinished"), 0);
    cJSON_Delete(root);
}
END_TEST

START_TEST(a_deadlock_is_a_finding_and_no_failure)
{
    shell_result result = run_on(sample_deadlock, "--json");
    assert_status(result, 0);
    assert_contains(result.out, "\"deadlock\": true");
    assert_contains(result.out, "\"worst_response\": null");
}
END_TEST

START_TEST(a_fault_fails_with_its_place_and_keeps_the_trace)
{
    shell_result result = run_on(sample_fault, "--trace a.jsonl");
    assert_status(result, 1);
    assert_contains(result.out, "Fault in b at steps[1]");
    assert_contains(result.err, "a.json:4:3: ");
    shell_result again = shell_run("semsim run $T/a.jsonl");
    assert_status(again, 1);
    ck_assert_str_eq(again.out, result.out);
    assert_contains(run_on(sample_fault, "--json").out, "\"line\": 4");
}
END_TEST

#define EXPECTING                                                                                  \
    "{'tasks':[{'name':'a','priority':1,'steps':[{'work':2}]}],'expect':[{'deadlock':%s}]}"

START_TEST(expectations_decide_the_status)
{
    char json[200];
    snprintf(json, sizeof json, EXPECTING, "false");
    shell_result holds = run_on(json, "");
    assert_status(holds, 0);
    assert_contains(holds.out, "1 expectation holds.");
    snprintf(json, sizeof json, EXPECTING, "true");
    shell_result fails = run_on(json, "--trace -");
    assert_status(fails, 1);
    assert_contains(fails.err, "a.json:1:");
    assert_lacks(fails.out, "expected");
}
END_TEST

START_TEST(a_trace_on_standard_output_can_be_piped_back_in)
{
    shell_result live = run_on(sample_inversion, "--events");
    assert_contains(live.out, "      2 ms  high waits for bus, which low holds.\n");
    ck_assert(strcmp(run_on(sample_inversion, "--trace - | semsim run - --events").out, live.out) ==
              0);
}
END_TEST

START_TEST(a_long_run_gives_one_report_with_or_without_a_trace)
{
    shell_result plain = run_on(sample_endless, "--duration 100s");
    ck_assert_str_eq(run_on(sample_endless, "--duration 100s --trace a.jsonl").out, plain.out);
    ck_assert_str_eq(shell_run("cat $T/a.jsonl | semsim run -").out, plain.out);
}
END_TEST

START_TEST(a_trace_cannot_move_to_another_kernel)
{
    shell_result result = shell_run("semsim run " SAMPLE_TRACE " --kernel zephyr");
    assert_status(result, 2);
    assert_contains(result.err, "this is a trace");
}
END_TEST

// Reading from the pipe shows that the run is under way before the signal is sent.
START_TEST(ctrl_c_leaves_a_report_and_a_trace_with_an_end)
{
    scratch_json("a.json", sample_endless);
    shell_result result = shell_run("cd $T && mkfifo pipe && { semsim run a.json --events "
                                    "--trace a.jsonl >pipe & } && { read -r line; kill -INT $!; "
                                    "tail -n 20; } <pipe; wait $!");
    assert_status(result, 130);
    assert_contains(result.out, "until it was interrupted");
    assert_contains(shell_run("tail -n 1 $T/a.jsonl").out, "\"reason\":\"interrupted\"}\n");
    ck_assert_str_eq(shell_run("semsim run $T/a.jsonl").err, "");
}
END_TEST

static const char *const failed_writes[][2] = {
    {"run a.json --duration 9 >/dev/full", "cannot write to standard output: No space left"},
    {"run a.json --duration 9 >&-", "cannot write to standard output"},
    {"--help >/dev/full", "cannot write to standard output"},
    {"run a.json --trace /dev/full", "/dev/full: cannot write: No space left"},
    {"run a.json --trace no/such.jsonl", "no/such.jsonl: cannot write: No such file"},
    {"run a.json --trace .", ".: cannot write: Is a directory"},
    {"export a.json --duration 9 --format vcd -o /dev/full", "/dev/full: cannot write"},
    {"compare a.json --duration 9 >/dev/full", "cannot write to standard output"},
};

START_TEST(a_failed_write_is_an_error)
{
    scratch_json("a.json", sample_endless);
    shell_result result = shell_run("cd $T && semsim %s", failed_writes[_i][0]);
    assert_status(result, 2);
    assert_contains(result.err, failed_writes[_i][1]);
}
END_TEST

START_TEST(a_closed_pipe_ends_the_run_with_an_error)
{
    scratch_json("a.json", sample_endless);
    shell_result result = shell_run("{ semsim run $T/a.json %s; echo status $? >&2; } | head -n 1",
                                    _i ? "--events" : "--trace -");
    assert_contains(result.err, "Broken pipe\nstatus 2\n");
}
END_TEST

START_TEST(a_failed_trace_leaves_the_earlier_file_alone)
{
    scratch_json("a.json", sample_endless);
    scratch_json("a.jsonl", "earlier");
    shell_result result = shell_run("cd $T && ulimit -f 64 && semsim run a.json --trace a.jsonl");
    assert_status(result, 2);
    ck_assert_str_eq(shell_run("cd $T && ls -A && cat a.jsonl").out, "a.json\na.jsonl\nearlier");
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("run");
    TCase *tests = suite_case(suite, "run");
    tcase_add_test(tests, json_has_the_contract_s_keys);
    tcase_add_test(tests, a_deadlock_is_a_finding_and_no_failure);
    tcase_add_test(tests, a_fault_fails_with_its_place_and_keeps_the_trace);
    tcase_add_test(tests, expectations_decide_the_status);
    tcase_add_test(tests, a_trace_on_standard_output_can_be_piped_back_in);
    tcase_add_test(tests, a_long_run_gives_one_report_with_or_without_a_trace);
    tcase_add_test(tests, a_trace_cannot_move_to_another_kernel);
    tcase_add_test(tests, ctrl_c_leaves_a_report_and_a_trace_with_an_end);
    tcase_add_loop_test(tests, a_failed_write_is_an_error, 0, COUNT_OF(failed_writes));
    tcase_add_loop_test(tests, a_closed_pipe_ends_the_run_with_an_error, 0, 2);
    tcase_add_test(tests, a_failed_trace_leaves_the_earlier_file_alone);
    return suite;
}
