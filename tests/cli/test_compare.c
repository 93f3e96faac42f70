#include "tests/harness/samples.h"
#include "tests/harness/shell.h"
#include "tests/harness/suite.h"

#include <cJSON.h>

static shell_result compare(const char *json, const char *rest)
{
    scratch_json("a.json", json);
    shell_result result = shell_run("cd $T && COLUMNS=200 semsim compare a.json %s", rest);
    assert_status(result, 0);
    return result;
}

START_TEST(one_file_runs_on_every_kernel)
{
    const char *out = compare(sample_two_mutexes, "").out;
    assert_contains(out, "textbook  freertos    zephyr  rtthread\n");
    assert_contains(out,
                    "Worst response\n  high               5 ms      5 ms      9 ms      5 ms\n");
    assert_contains(out, "textbook, freertos and rtthread are identical");
    assert_contains(out, "At 3 ms low gives spi. On textbook it stays at priority 3; on zephyr it "
                         "falls to 1 while high still waits for bus.\n  At 4 ms medium starts.");
}
END_TEST

START_TEST(protocols_can_be_compared_alone_or_with_kernels)
{
    const char *out = compare(sample_deadlock, "--protocols all").out;
    assert_contains(out, "deadlock  deadlock  finished ");
    assert_contains(out, "immediate_ceiling and non_preemptive are identical");
    assert_contains(out, "Even so, the same tasks have the CPU at the same times.");
    assert_contains(compare(sample_deadlock, "--kernels zephyr,textbook --protocols none").out,
                    "zephyr  textbook/none\n");
}
END_TEST

START_TEST(a_scenario_is_identical_to_its_trace)
{
    scratch_json("a.json", sample_deadlock);
    shell_run("cd $T && semsim run a.json --trace a.jsonl");
    assert_contains(compare(sample_deadlock, "a.jsonl").out, "a.json and a.jsonl are identical");
}
END_TEST

START_TEST(two_files_are_matched_by_name)
{
    scratch_json("b.json", sample_deadlock);
    const char *out = compare(sample_inversion, "b.json").out;
    assert_contains(out, "12 ms    absent\n");
    assert_contains(out, "At 0 ms, in a.json low runs; in b.json a runs.");
}
END_TEST

START_TEST(json_has_the_groups_the_runs_and_the_differences)
{
    cJSON *root = cJSON_ParseWithOpts(compare(sample_two_mutexes, "--json").out, NULL, true);
    char *groups = cJSON_PrintUnformatted(cJSON_GetObjectItem(root, "groups"));
    const cJSON *first = cJSON_GetArrayItem(cJSON_GetObjectItem(root, "differences"), 0);
    ck_assert(cJSON_IsFalse(cJSON_GetObjectItem(root, "identical")));
    ck_assert_str_eq(groups, scratch_quotes("[['textbook','freertos','rtthread'],['zephyr']]"));
    ck_assert_int_eq(cJSON_GetArraySize(cJSON_GetObjectItem(root, "runs")), 4);
    ck_assert_int_eq(cJSON_GetObjectItem(first, "t")->valueint, 3000000);
    ck_assert_int_eq(cJSON_GetObjectItem(first, "cpu_t")->valueint, 4000000);
    cJSON_free(groups);
    cJSON_Delete(root);
}
END_TEST

START_TEST(standard_input_is_read_once_and_a_warning_is_given_once)
{
    scratch_json("a.json", "{'tasks':[{'name':'a','priority':1,'steps':[{'sleep':1.5}]}]}");
    shell_result result = shell_run("semsim compare - <$T/a.json");
    assert_status(result, 0);
    assert_contains(result.err, "warning");
    ck_assert_str_eq(strchr(result.err, '\n'), "\n");
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("compare");
    TCase *tests = suite_case(suite, "compare");
    tcase_add_test(tests, one_file_runs_on_every_kernel);
    tcase_add_test(tests, protocols_can_be_compared_alone_or_with_kernels);
    tcase_add_test(tests, a_scenario_is_identical_to_its_trace);
    tcase_add_test(tests, two_files_are_matched_by_name);
    tcase_add_test(tests, json_has_the_groups_the_runs_and_the_differences);
    tcase_add_test(tests, standard_input_is_read_once_and_a_warning_is_given_once);
    return suite;
}
