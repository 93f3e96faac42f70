#include "tests/harness/loading.h"
#include "tests/harness/shell.h"
#include "tests/harness/suite.h"

#define TASK(keys, steps) "'tasks': [\n{'name': 'a', 'priority': 1, " keys " 'steps': [" steps "]}]"
#define INTERRUPT(keys) "'interrupts': [\n{'name': 'i', " keys ", 'steps': []}]"
#define FOREVER "{'repeat': 'forever', 'steps': [{'sleep': 1}]}"
#define THEN_WORK ",\n{'work': 1}"

static const struct {
    const char *actors, *warning; // NULL for none
} cases[] = {
    {TASK("'start': 10,", ""),
     "s.json:2:1: warning: \"a\" never runs: it starts at 10 ms, and the run ends at 10 ms"},
    {TASK("'start': 9,", ""), NULL},
    {INTERRUPT("'at': [50, 10]"), "s.json:2:1: warning: \"i\" never runs: it is first due at 10"},
    {INTERRUPT("'period': 1, 'start': 11"), "\"i\" never runs"},
    {INTERRUPT("'at': [50, 9.9]"), NULL},
    {TASK("", FOREVER THEN_WORK THEN_WORK),
     "s.json:3:1: warning: \"a\" never gets to this step: steps[0] before it repeats forever"},
    {TASK("", "{'repeat': 2, 'steps': [" FOREVER "]}" THEN_WORK), "steps[0].steps[0] before it"},
    {TASK("", "{'take': 's', 'then': [" FOREVER THEN_WORK "]}"), "steps[0].then[0] before it"},
    {TASK("",
          "{'take': 's', 'timeout': 1, 'then': [" FOREVER "], 'else': [" FOREVER "]}" THEN_WORK),
     "s.json:3:1: warning: "},
    {TASK("", "{'take': 's', 'timeout': 1, 'then': [" FOREVER "]}" THEN_WORK), NULL},
    {TASK("", "{'repeat': 0, 'steps': [" FOREVER "]}" THEN_WORK), NULL},
};

START_TEST(what_can_never_run_loads_with_a_warning)
{
    text json = {0};
    text_printf(&json, "{'duration': 10, 'semaphores': [{'name': 's', 'kind': 'binary'}], %s}",
                cases[_i].actors);
    loading result = loading_json(json.chars, NULL);
    ck_assert_msg(result.plan != NULL, "%s", result.messages);
    ck_assert_msg(result.warnings == (cases[_i].warning != NULL), "%s", result.messages);
    if (cases[_i].warning)
        assert_contains(result.messages, cases[_i].warning);
    text_free(&json);
}
END_TEST

START_TEST(a_duration_from_the_command_line_counts_too)
{
    const char *json = "{" TASK("'start': 10,", "") "}";
    ck_assert_uint_eq(loading_json(json, NULL).warnings, 0);
    ck_assert_uint_eq(loading_json(json, &(scenario_overrides){.duration = "5"}).warnings, 1);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("unreached");
    TCase *tests = suite_case(suite, "loading");
    tcase_add_loop_test(tests, what_can_never_run_loads_with_a_warning, 0, COUNT_OF(cases));
    tcase_add_test(tests, a_duration_from_the_command_line_counts_too);
    return suite;
}
