// `semsim analyze`, as a user runs it.
#include "tests/harness/samples.h"
#include "tests/harness/shell.h"
#include "tests/harness/steps.h"
#include "tests/harness/suite.h"

#include <cJSON.h>

static const char *analyze(const char *json, const char *rest)
{
    shell_result result =
        shell_run("COLUMNS=200 semsim analyze %s %s", scratch_json("a.json", json), rest);
    assert_status(result, 0);
    return result.out;
}

static double number(const cJSON *object, const char *key)
{
    return cJSON_GetNumberValue(cJSON_GetObjectItem(object, key));
}

START_TEST(json_has_each_bound_beside_what_was_observed)
{
    cJSON *root = cJSON_Parse(shell_run("semsim analyze example:blocking --json --iterations").out);
    const cJSON *second = cJSON_GetArrayItem(cJSON_GetObjectItem(root, "tasks"), 1);
    ck_assert_double_eq(number(root, "utilisation"), 0.48);
    ck_assert_str_eq(cJSON_GetObjectItem(second, "name")->valuestring, "t2");
    ck_assert_double_eq(number(second, "blocking"), 14e6);
    ck_assert_double_eq(number(second, "response"), 29e6);
    ck_assert_double_eq(number(second, "observed_blocking"), 7e6);
    ck_assert_double_eq(number(second, "observed_response"), 22e6);
    ck_assert(cJSON_IsTrue(cJSON_GetObjectItem(second, "schedulable")));
    ck_assert(cJSON_IsNull(cJSON_GetObjectItem(second, "reason")));
    ck_assert_double_eq(number(cJSON_GetObjectItem(second, "iterations")->child, "window"), 26e6);
    ck_assert_double_eq(number(cJSON_GetObjectItem(root, "locks")->child, "ceiling"), 4);
    cJSON_Delete(root);
}
END_TEST

START_TEST(exact_blocking_stands_beside_the_sums)
{
    // clang-format off
    const char *json = "{" MUTEXES ",'tasks':["
        ONCE("high", 3, 0, SECTION("a", 1) "," SECTION("b", 1) "," SECTION("c", 1)) ","
        ONCE("middle", 2, 0, SECTION("a", 9) "," SECTION("b", 2) "," SECTION("c", 3)) ","
        ONCE("low", 1, 0, SECTION("a", 8)) "]}";
    // clang-format on
    assert_contains(analyze(json, "--json"),
                    "\"blocking\": 14000000,\n      \"exact_blocking\": 11000000,");
    assert_contains(analyze(json, ""), "14 ms  11 ms");
    assert_contains(analyze(json, "--json --kernel zephyr"), "\"exact_blocking\": null");
}
END_TEST

START_TEST(no_bound_is_null_with_a_reason)
{
    const char *out = analyze(sample_inversion, "--json");
    assert_contains(out, "\"blocking\": null,");
    assert_contains(out, "\"response\": null,");
    assert_contains(out, "\"obstacle\": \"no_protocol\"");
    out = analyze(sample_inversion, "");
    assert_contains(out, "No bound for high: a semaphore has no inheritance");
}
END_TEST

START_TEST(a_task_in_between_is_blamed_only_where_there_is_one)
{
    // clang-format off
    const char *out = analyze("{'protocol':'none'," MUTEXES ",'tasks':["
        ONCE("high", 3, 0, SECTION("a", 1) "," SECTION("b", 1)) ","
        ONCE("middle", 2, 0, SECTION("b", 1)) "," ONCE("low", 1, 0, SECTION("a", 1)) "]}", "");
    // clang-format on
    assert_contains(out, "for high: there is no protocol, so any task in between can preempt low");
    assert_contains(out, "for middle: there is no protocol, and the theory's bounds assume");
}
END_TEST

START_TEST(a_bound_beyond_the_deadline_proves_nothing)
{
    const char *out = analyze(
        "{'duration':10,'tasks':[" PERIODIC("a", 2, 26, 70) "," PERIODIC("b", 1, 62, 100) "]}",
        "--iterations");
    assert_contains(out, "always met");
    assert_contains(out, "not proved");
    assert_contains(out, "So job 5, released at 400 ms, takes 118 ms, and delays the next.");
    assert_contains(out, "R = 118 ms");
}
END_TEST

START_TEST(overload_is_given_as_a_load)
{
    const char *out =
        analyze("{'tasks':[" PERIODIC("a", 2, 3, 4) "," PERIODIC("b", 1, 1, 3) "]}", "");
    assert_contains(out, "No bound for b: with all of its priority or higher, it needs 108.3% of");
    assert_contains(out, "missed");
    assert_lacks(out, "rate-monotonic");
}
END_TEST

START_TEST(ceilings_are_in_the_numbering_of_the_file)
{
    const char *out = shell_run("semsim analyze example:liu --protocol ceiling").out;
    assert_contains(out, "Shaded        1  J1 1 ms, J4 4 ms\nBlack         2  J2 1 ms");
}
END_TEST

START_TEST(every_example_can_be_analyzed_and_explained)
{
    shell_result result =
        shell_run("for f in scenarios/*/[0-9]*.json; do "
                  "for c in analyze 'analyze --json' explain 'explain --json'; do "
                  "semsim $c $f >/dev/null || echo $c $f; done; done");
    ck_assert_str_eq(result.out, "");
}
END_TEST

START_TEST(a_trace_is_refused)
{
    shell_result result = shell_run("semsim analyze " SAMPLE_TRACE);
    assert_status(result, 2);
    assert_contains(result.err, "trace");
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("analyze");
    TCase *tests = suite_case(suite, "command");
    tcase_add_test(tests, json_has_each_bound_beside_what_was_observed);
    tcase_add_test(tests, exact_blocking_stands_beside_the_sums);
    tcase_add_test(tests, no_bound_is_null_with_a_reason);
    tcase_add_test(tests, a_task_in_between_is_blamed_only_where_there_is_one);
    tcase_add_test(tests, a_bound_beyond_the_deadline_proves_nothing);
    tcase_add_test(tests, overload_is_given_as_a_load);
    tcase_add_test(tests, ceilings_are_in_the_numbering_of_the_file);
    tcase_add_test(tests, every_example_can_be_analyzed_and_explained);
    tcase_add_test(tests, a_trace_is_refused);
    return suite;
}
