// Ranges, jitter and either; a textbook's table; and what people guess.
#include "sim/source/scenario/choices.h"
#include "sim/source/scenario/edit.h"
#include "sim/source/scenario/redraft.h"
#include "tests/harness/loading.h"
#include "tests/harness/shell.h"
#include "tests/harness/suite.h"
#include "tests/harness/told.h"

#include <stdlib.h>

static const char open_file[] =
    "{'duration': 30, 'tasks': [{'name': 'a', 'priority': 2, 'period': 10, 'work': '1..3'},"
    " {'name': 'b', 'priority': 1, 'period': 10, 'start': 5, 'steps': [{'either': [[{'work': 1}], "
    "[], [{'work': 2}]]}]}],"
    " 'interrupts': [{'name': 'i', 'period': 10, 'start': 8, 'jitter': 1, 'steps': [{'work': "
    "0.5}]}]}";

START_TEST(a_plain_run_takes_the_longest_the_first_and_no_jitter)
{
    captured run = captured_text(open_file, &(scenario_overrides){.duration = "10"});
    ck_assert_str_eq(told_schedule(&run), "a 0-3, b 5-6, i 8-8.5");
    captured_free(&run);
}
END_TEST

START_TEST(a_seed_draws_each_occurrence_within_its_range)
{
    const scenario *plan =
        loading_clean(open_file, &(scenario_overrides){.has_seed = true, .seed = 7});
    scenario_choices all = choices_list(plan);
    ck_assert_uint_eq(all.count, 3);
    const choice *open = &all.items[_i ? 2 : 0];
    int64_t least_ns = INT64_MAX, most_ns = 0;
    for (int64_t occurrence = 0; occurrence < 20000; occurrence++) {
        int64_t drawn_ns = choice_value(plan, open, occurrence);
        least_ns = drawn_ns < least_ns ? drawn_ns : least_ns;
        most_ns = drawn_ns > most_ns ? drawn_ns : most_ns;
    }
    ck_assert_int_eq(least_ns, _i ? 0 : MS);
    ck_assert_int_eq(most_ns, _i ? MS : 3 * MS);
    free(all.items);
}
END_TEST

START_TEST(the_same_seed_gives_the_same_trace)
{
    scratch_json("s.json", open_file);
    assert_status(
        shell_run("for n in 1 2; do semsim run $T/s.json --seed $n --trace $T/$n.jsonl; done; "
                  "semsim run $T/s.json --seed 1 --trace - | cmp - $T/1.jsonl && "
                  "! cmp $T/1.jsonl $T/2.jsonl"),
        0);
}
END_TEST

START_TEST(picks_are_written_into_a_file_that_runs_them)
{
    static const int64_t values[][2] = {{2 * MS, MS}, {1, 2}, {MS / 2, 0}};
    const scenario *plan = loading_clean(open_file, NULL);
    scenario copy = edit_copy(plan);
    scenario_choices all = choices_list(plan);
    for (size_t index = 0; index < COUNT_OF(values); index++)
        *choice_picks(&copy, &all.items[index]) = (pick_list){values[index], 2};
    json_draft draft = redraft_scenario(plan, &copy);
    text written = {0};
    json_draft_write(&draft, &written);
    captured run = captured_text(written.chars, NULL);
    ck_assert_str_eq(told_schedule(&run),
                     "a 0-2, i 8.5-9, a 10-11, b 15-17, i 18-18.5, a 20-21, b 25-27, i 28-28.5");
    captured_free(&run);
    text_free(&written);
    json_draft_free(&draft);
    free(all.items);
    edit_free(&copy);
}
END_TEST

START_TEST(one_unit_serves_both_ends_of_a_range)
{
    const scenario *plan =
        loading_clean("{'tasks': [{'name': 't', 'priority': 1, 'steps': [{'work': '200..500us'}, "
                      "{'work': '200us .. 1ms'}, {'work': '0.5..1.5'}]}]}",
                      NULL);
    const step *work = plan->steps.items;
    ck_assert(work[0].amount == 500000 && work[0].spread_ns == 300000);
    ck_assert(work[1].amount == MS && work[1].spread_ns == 800000);
    ck_assert(work[2].amount == 1500000 && work[2].spread_ns == MS);
}
END_TEST

START_TEST(a_rule_ranks_the_tasks_as_the_kernel_counts)
{
    static const struct {
        const char *settings;
        int32_t priorities[3];
    } cases[] = {{"'priorities': 'rate_monotonic'", {2, 3, 1}},
                 {"'priorities': 'deadline_monotonic'", {1, 2, 3}},
                 {"'priorities': 'Rate Monotonic', 'kernel': 'zephyr'", {2, 1, 3}}};
    for (size_t index = 0; index < COUNT_OF(cases); index++) {
        text json = {0};
        text_printf(&json,
                    "{%s, 'tasks': [{'name': 'a', 'period': 6, 'work': 1}, {'name': 'b', 'period': "
                    "4, 'work': 1}, {'name': 'c', 'period': 6, 'deadline': 3, 'work': 1}]}",
                    cases[index].settings);
        const scenario *plan = loading_clean(json.chars, NULL);
        for (size_t task = 0; task < 3; task++)
            ck_assert_int_eq(plan->tasks.items[task].declared.priority,
                             cases[index].priorities[task]);
        text_free(&json);
    }
}
END_TEST

START_TEST(protocols_go_by_their_short_names_too)
{
    const scenario *plan = loading_clean(
        "{'protocol': 'HLP', 'tasks': [{'name': 't', 'priority': 1, 'work': 1}]}", NULL);
    ck_assert_int_eq(plan->protocol, PROTOCOL_IMMEDIATE_CEILING);
    assert_contains(shell_run("semsim run example:deadlock --protocol pcp --json").out,
                    "\"ceiling\"");
    assert_contains(shell_run("semsim run example:deadlock --protocol srp").err,
                    "SRP is not offered");
}
END_TEST

#define TASK(rest) "'tasks': [{'name': 't', " rest "}]"
#define STEP(step) TASK("'priority': 1, 'steps': [" step "]")

static const char *const mistakes[][2] = {
    {TASK("'priority': 1, 'wcet': 2"), "write \"work\": 2"},
    {TASK("'priority': 1, 'work': 2, 'offset': '3ms'"), "write \"start\": \"3ms\""},
    {TASK("'priority': 1, 'work': 2, 'steps': []"), "not both"},
    {TASK("'priority': 1, 'work': 1, 'period': 2.5"), "such as \"tick\": \"500us\""},
    {TASK("'period': 4, 'work': 1"), "unless the scenario has \"priorities\""},
    {"'priorities': 'EDF', " TASK("'period': 4, 'work': 1"), "EDF is not offered"},
    {"'priorities': 'rate_monotonic', " TASK("'work': 1"), "no period to rank it by"},
    {"'priorities': 'rate_monotonic', " TASK("'priority': 1, 'period': 4, 'work': 1"),
     "leave out one"},
    {"'protocol': 'srp', " STEP(""), "SRP is not offered"},
    {"'mutexes': ['m'], " STEP(""), "[{\"name\": \"m\", \"kind\": \"mutex\"}]"},
    {"'semaphores': [{'name': 'm', 'type': 'mutex'}], " STEP(""), "write \"kind\": \"mutex\""},
    {STEP("{'P': 's'}"), "write {\"take\": \"s\"}"},
    {STEP("{'unlock': 's'}"), "write {\"give\": \"s\"}"},
    {STEP("{'work': '6..1'}"), "the shorter time comes first"},
    {STEP("{'work': '1...6'}"), "two dots"},
    {STEP("{'work': '1..6', 'pick': 7}"), "outside the range"},
    {STEP("{'either': [{'work': 1}]}"), "a list of steps for each way"},
    {STEP("{'either': [[], []], 'pick': 2}"), "from 0 to 1"},
    {STEP("{'kill': 'nobody'}"), "unknown task"},
    {"'interrupts': [{'name': 'i', 'at': 1, 'steps': [{'critical': [{'sleep': 1}]}]}]",
     "cannot use \"sleep\""},
    {STEP("{'repeat': 'forever', 'steps': [{'either': [[], [{'work': 1}]]}]}"),
     "needs a \"duration\""},
};

START_TEST(a_mistake_gets_one_message_that_says_what_to_write)
{
    text json = {0};
    text_printf(&json, "{%s}", mistakes[_i][0]);
    loading result = loading_json(json.chars, NULL);
    ck_assert_msg(result.errors == 1, "%s", result.messages);
    assert_contains(result.messages, mistakes[_i][1]);
    text_free(&json);
}
END_TEST

START_TEST(a_loop_whose_resumes_run_out_needs_no_duration)
{
    const scenario *plan =
        loading_clean("{'interrupts': [{'name': 'i', 'at': 1, 'steps': [{'resume': 't'}]}], " STEP(
                          "{'repeat': 'forever', 'steps': [{'suspend': 't'}, {'work': 1}]}") "}",
                      NULL);
    ck_assert_int_eq(plan->duration_ns, TIME_NEVER);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("choices");
    TCase *tests = suite_case(suite, "choices");
    tcase_add_test(tests, a_plain_run_takes_the_longest_the_first_and_no_jitter);
    tcase_add_loop_test(tests, a_seed_draws_each_occurrence_within_its_range, 0, 2);
    tcase_add_test(tests, the_same_seed_gives_the_same_trace);
    tcase_add_test(tests, picks_are_written_into_a_file_that_runs_them);
    tcase_add_test(tests, one_unit_serves_both_ends_of_a_range);
    tcase_add_test(tests, a_rule_ranks_the_tasks_as_the_kernel_counts);
    tcase_add_test(tests, protocols_go_by_their_short_names_too);
    tcase_add_loop_test(tests, a_mistake_gets_one_message_that_says_what_to_write, 0,
                        COUNT_OF(mistakes));
    tcase_add_test(tests, a_loop_whose_resumes_run_out_needs_no_duration);
    return suite;
}
