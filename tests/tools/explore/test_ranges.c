#include "sim/tools/explore/ranges.h"
#include "sim/tools/explore/variant.h"
#include "tests/harness/loading.h"
#include "tests/harness/shell.h"
#include "tests/harness/suite.h"

#include <stdlib.h>

static const char *const sample =
    "{'tasks': [{'name': 'low', 'priority': 1, 'steps': [{'work': 3}, {'repeat': 2, 'steps': "
    "[{'work': 1}]}]}, {'name': 'a.b=c', 'priority': 2, 'start': 20, 'steps': [{'work': 1}]}], "
    "'interrupts': [{'name': 'uart', 'at': [7, 8.5], 'steps': []}]}";

// "name=range" for each axis. The result lasts until the next call.
static const char *spelled(const space *grid)
{
    static text out;
    text_clear(&out);
    for (size_t i = 0; i < grid->axes.count; i++) {
        text_add(&out, i > 0 ? "; " : "");
        axis_add_name(grid->plan, &grid->axes.items[i], &out);
        text_add(&out, "=");
        axis_add_range(&grid->axes.items[i], &out);
    }
    return text_chars(&out);
}

static const struct {
    const char *typed, *meant;
    int64_t size;
} good[] = {
    {"low.start=0..10", "low.start=0ms..10ms:1ms", 11},
    {"low.start=0..10:3", "low.start=0ms..9ms:3ms", 4},
    {"a.b=c.start=4", "a.b=c.start=4ms", 1},
    {"uart.start=0..2ms:50us", "uart.start=0ms..2ms:50us", 41},
    {"uart.at=0.5..2.5", "uart.start=500us..2.5ms:100us", 21},
    {"uart.start=0..1.01", "uart.start=0ms..1ms:50us and 1.01ms", 22},
    {"low.work=50%..100%", "low.work=50%..100%:5%", 11},
    {"low.Work=99 % .. 100 % : 0.25 %", "low.work=99%..100%:0.25%", 5},
    {"low.steps[1].steps[0].work=1..3:1", "low.steps[1].steps[0].work=1ms..3ms:1ms", 3},
};

START_TEST(vary_names_a_range)
{
    space grid = space_make(loading_clean(sample, NULL));
    text why = {0};
    ck_assert_msg(ranges_parse(&grid, good[_i].typed, &why), "%s", why.chars);
    ck_assert_str_eq(spelled(&grid), good[_i].meant);
    ck_assert_int_eq(space_size(&grid), good[_i].size);
    space_free(&grid);
}
END_TEST

static const struct {
    const char *typed, *why;
} bad[] = {
    {"low", "write NAME.start="},
    {"low=1..2", "write NAME.start="},
    {"lov.start=1", "did you mean \"low\""},
    {"low.priority=1..2", "only \"start\", \"work\""},
    {"low.start=", "will not do"},
    {"low.start=-1..2", "will not do"},
    {"low.start=5..2", "empty"},
    {"low.start=0..2:0", "more than 0"},
    {"low.start=0..2ms:50us", "whole tick"},
    {"low.work=1..2", "percentage"},
    {"low.work=1%..1e30%", "limit"},
    {"low.steps[1].work=1..2", "no work step at steps[1]"},
    {"uart.start=0..2305843009.213s", "73 years"},
    {"a.b=c.work=1%", "earlier --vary"},
};

START_TEST(a_bad_vary_says_why)
{
    space grid = space_make(loading_clean(sample, NULL));
    text why = {0};
    ck_assert(ranges_parse(&grid, "a.b=c.work=5%", &why));
    ck_assert(!ranges_parse(&grid, bad[_i].typed, &why));
    assert_contains(why.chars, bad[_i].why);
    text_free(&why);
    space_free(&grid);
}
END_TEST

static const struct {
    const char *json, *ranges;
} derived[] = {
    {"{'tasks': [{'name': 'a', 'priority': 1, 'steps': [{'work': 2}, {'sleep': 3}]}, "
     "{'name': 'b', 'priority': 2, 'start': 50, 'steps': [{'work': 1.5}]}]}",
     "a.start=0ms..2ms:1ms; b.start=0ms..5ms:1ms and 50ms"},
    {"{'tasks': [{'name': 'a', 'priority': 1, 'period': 4, 'steps': [{'work': 1}]}], 'interrupts': "
     "[{'name': 'i', 'period': '200us', 'steps': [{'work': '1us'}]}]}",
     "a.start=0ms..1ms:1ms; i.start=0ms..180us:20us"},
    {"{'duration': 3, 'tasks': [{'name': 'a', 'priority': 1, 'steps': [{'work': 9}]}, "
     "{'name': 'b', 'priority': 2, 'steps': [{'work': 9}]}]}",
     "a.start=0ms..2ms:1ms; b.start=0ms..2ms:1ms"},
    {"{'tasks': [{'name': 'alone', 'priority': 1, 'steps': [{'work': 9}]}]}", ""},
    {"{'semaphores': [{'name': 'm', 'kind': 'mutex'}], 'tasks': [{'name': 'a', 'priority': 1, "
     "'steps': [{'work': 1.5}, {'take': 'm'}, {'work': 0.2}, {'give': 'm'}]}, {'name': 'b', "
     "'priority': 2, 'steps': [{'take': 'm'}, {'work': 0.2}, {'give': 'm'}]}]}",
     "a.start=0ms..1ms:1ms; b.start=0ms..2ms:1ms; a.work=50%..100%:10% and 66%"},
};

START_TEST(default_ranges_let_every_task_meet_the_others)
{
    space grid = space_make(loading_clean(derived[_i].json, NULL));
    ck_assert(ranges_derive(&grid));
    ck_assert_str_eq(spelled(&grid), derived[_i].ranges);
    space_free(&grid);
}
END_TEST

START_TEST(extra_values_take_their_place_in_an_axis)
{
    static const int64_t values[] = {3, 10, 12, 15, 20, 30, 99};
    axis along = {.original = 14};
    axis_set_range(&along, 10, 35, 10);
    const int64_t extras[] = {99, 15, 20, 3, 12, 15};
    for (size_t i = 0; i < COUNT_OF(extras); i++)
        axis_include(&along, extras[i]);
    ck_assert_int_eq(along.count, COUNT_OF(values));
    for (int64_t i = 0; i < along.count; i++) {
        ck_assert_int_eq(axis_value(&along, i), values[i]);
        ck_assert_int_eq(axis_nearest(&along, values[i]), i);
    }
    ck_assert_int_eq(along.home, 3);
    free(along.extras.items);
}
END_TEST

START_TEST(a_variant_keeps_nothing_of_the_point_before)
{
    space grid = space_make(loading_clean(sample, NULL));
    text why = {0};
    ck_assert(ranges_parse(&grid, "uart.start=0..1:1", &why));
    ck_assert(ranges_parse(&grid, "low.work=0%..50%:50%", &why));
    variant timing;
    variant_start(&timing, &grid);
    variant_move(&timing, (int64_t[]){0, 0});
    ck_assert_int_eq(timing.plan.steps.items[0].amount, 1);
    variant_move(&timing, (int64_t[]){1000000, SCALE_WHOLE / 2});
    ck_assert_int_eq(timing.plan.steps.items[0].amount, 1500000);
    ck_assert_int_eq(timing.plan.interrupts.items[0].at_ns[0], 1000000);
    ck_assert_int_eq(timing.plan.interrupts.items[0].at_ns[1], 2500000);
    ck_assert_int_eq(grid.plan->steps.items[0].amount, 3000000);
    ck_assert_int_eq(grid.plan->interrupts.items[0].at_ns[0], 7000000);
    variant_free(&timing);
    space_free(&grid);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("ranges");
    TCase *tests = suite_case(suite, "ranges");
    tcase_add_loop_test(tests, vary_names_a_range, 0, COUNT_OF(good));
    tcase_add_loop_test(tests, a_bad_vary_says_why, 0, COUNT_OF(bad));
    tcase_add_loop_test(tests, default_ranges_let_every_task_meet_the_others, 0, COUNT_OF(derived));
    tcase_add_test(tests, extra_values_take_their_place_in_an_axis);
    tcase_add_test(tests, a_variant_keeps_nothing_of_the_point_before);
    return suite;
}
