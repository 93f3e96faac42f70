#include "sim/support/json/json.h"
#include "tests/harness/loading.h"
#include "tests/harness/shell.h"
#include "tests/harness/suite.h"

#include <stdlib.h>

// Loads `before`, `count` times `item` with each @ as its number, and `after`.
static loading load_many(const char *before, const char *item, size_t count, const char *after)
{
    text file = {0};
    text_add(&file, before);
    for (size_t index = 0; index < count; index++)
        for (const char *at = item; *at; at++) {
            if (*at == '@')
                text_printf(&file, "%zu", index);
            else
                text_add_bytes(&file, at, 1);
        }
    text_add(&file, after);
    loading result = loading_json(file.chars, NULL);
    text_free(&file);
    return result;
}

static loading load_nested(int lists)
{
    text closers = {0};
    for (int index = 0; index <= lists; index++)
        text_add(&closers, index == 0 ? "{'work': 1}]}" : "]}");
    loading result = load_many("{'tasks': [{'name': 't', 'priority': 1, 'steps': [",
                               "{'repeat': 1, 'steps': [", (size_t)lists - 1, closers.chars);
    text_free(&closers);
    return result;
}

START_TEST(steps_nest_32_deep)
{
    ck_assert_uint_eq(load_nested(32).errors, 0);
    assert_contains(load_nested(33).messages, "the limit is 32 lists");
}
END_TEST

START_TEST(endless_brackets_do_not_overflow_the_stack)
{
    assert_contains(load_many("", "[", 1000000, "").messages, "1:101: nested too deeply");
}
END_TEST

START_TEST(tasks_stop_at_ten_thousand)
{
    static const char task[] = "{'name': 't@', 'priority': 1, 'steps': []},";
    ck_assert_uint_eq(load_many("{'tasks': [", task, 10000, "]}").errors, 0);
    ck_assert_str_eq(load_many("{'tasks': [", task, 10001, "]}").messages,
                     "s.json:1:2: too many tasks: there are 10001, and the limit is 10000\n");
}
END_TEST

START_TEST(semaphores_have_no_limit)
{
    loading result =
        load_many("{'semaphores': [", "{'name': 's@', 'kind': 'mutex'},", 100000,
                  "], 'tasks': [{'name': 't', 'priority': 1, 'steps': [{'take': 's99999'}]}]}");
    ck_assert_int_eq(result.plan->steps.items[0].target, 99999);
}
END_TEST

START_TEST(file_over_the_size_limit_is_refused)
{
    char *bytes = memory_zeroed(JSON_SIZE_LIMIT + 1, 1);
    assert_contains(loading_bytes(bytes, JSON_SIZE_LIMIT + 1, NULL).messages, "limit is 32 MiB");
    free(bytes);
}
END_TEST

START_TEST(flood_of_mistakes_is_cut_short)
{
    loading result = load_many("{'tasks': [{'name': 't', 'priority': 1, 'steps': [",
                               "{'give': 'x@'},", 5000, "]}]}");
    assert_contains(result.messages, "there are more errors; only 1000 are shown");
}
END_TEST

START_TEST(absurd_hyperperiod_asks_for_a_duration)
{
    static const char task[] = "{'name': 't@', 'priority': 1, 'period': 100@, 'steps': []},";
    ck_assert_uint_eq(load_many("{'tasks': [", task, 3, "]}").errors, 0);
    assert_contains(load_many("{'tasks': [", task, 4, "]}").messages, "more than 10000000 jobs");
    assert_contains(load_many("{'tasks': [", task, 10, "]}").messages, "over 73 years");
    ck_assert_uint_eq(load_many("{'duration': 5, 'tasks': [", task, 10, "]}").errors, 0);
}
END_TEST

START_TEST(flood_of_values_is_refused)
{
    assert_contains(load_many("[", "0,", JSON_VALUE_LIMIT, "]").messages, "too many values");
}
END_TEST

START_TEST(steps_that_add_up_past_the_time_limit_are_refused)
{
    static const char start[] = "{'tasks': [{'name': 't', 'priority': 1, 'steps': [";
    static const char decades[] = "{'repeat': 1e9, 'steps': [{'work': '0.5s'}, {'sleep': 500}]},";
    ck_assert_uint_eq(load_many(start, decades, 2, "]}]}").errors, 0);
    assert_contains(load_many(start, decades, 3, "]}]}").messages, "1:12: \"t\" would run past");
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("limits");
    TCase *tests = suite_case(suite, "limits");
    tcase_add_test(tests, steps_nest_32_deep);
    tcase_add_test(tests, endless_brackets_do_not_overflow_the_stack);
    tcase_add_test(tests, tasks_stop_at_ten_thousand);
    tcase_add_test(tests, semaphores_have_no_limit);
    tcase_add_test(tests, file_over_the_size_limit_is_refused);
    tcase_add_test(tests, flood_of_mistakes_is_cut_short);
    tcase_add_test(tests, absurd_hyperperiod_asks_for_a_duration);
    tcase_add_test(tests, flood_of_values_is_refused);
    tcase_add_test(tests, steps_that_add_up_past_the_time_limit_are_refused);
    return suite;
}
