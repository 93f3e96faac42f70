#include "sim/tools/report/strip.h"
#include "tests/harness/captured.h"
#include "tests/harness/shell.h"
#include "tests/harness/suite.h"

#define MS INT64_C(1000000)
#define BUSY "{'name':'busy','priority':9,'period':1,'steps':[{'work':'100us'}]}"

static void add_to_strip(void *timeline, const declarations *decls, const event *happened)
{
    (void)decls;
    strip_add(timeline, happened);
}

// Runs `tasks` for 10 s beside a busy one. The result lasts until the next call.
static const char *drawn(const char *tasks, strip_focus focus)
{
    static text out;
    text_clear(&out);
    text_printf(&out,
                "{'duration':'10s','semaphores':[{'name':'m','kind':'mutex'},"
                "{'name':'s','kind':'binary'}],'tasks':[%s," BUSY "]}",
                tasks);
    source *from = captured_open(out.chars, NULL);
    strip *timeline = strip_new(&source_measures(from)->state);
    source_run(from, &(run_options){.sink = {add_to_strip, timeline}}, &(diagnostics){0});
    text_clear(&out);
    strip_draw(timeline, focus, &(terminal){.columns = 80}, &out);
    strip_free(timeline);
    source_close(from);
    return out.chars;
}

START_TEST(a_run_with_no_error_shows_its_start)
{
    assert_contains(
        drawn("{'name':'a','priority':1,'steps':[{'work':1}]}", (strip_focus){NONE, NONE}),
        "This is 0 ms to ");
}
END_TEST

// The times are spread over more than one block of events, so some fall near its edges.
START_TEST(a_late_miss_is_shown_with_a_lock_that_was_taken_long_before)
{
    int start_ms = 5000 + _i * 100;
    text tasks = {0};
    text_printf(&tasks,
                "{'name':'a','priority':1,'deadline':%d,'steps':[{'take':'m'},{'sleep':%d},"
                "{'work':5},{'give':'m'}]}",
                start_ms + 3, start_ms);
    const char *out = drawn(tasks.chars, (strip_focus){(start_ms + 3) * MS, 0});
    text_free(&tasks);
    assert_contains(out, "1  zzzzzzzz");
    assert_contains(out, "=X=");
}
END_TEST

START_TEST(a_stuck_task_is_shown_where_it_began_to_wait)
{
    const char *out =
        drawn("{'name':'a','priority':1,'start':'4s','steps':[{'work':2},{'take':'s'}]}",
              (strip_focus){4002 * MS, 0});
    assert_contains(out, "#___");
    assert_contains(out, "This is 3.9");
}
END_TEST

START_TEST(the_task_in_focus_gets_a_lane_among_many_that_wait)
{
    text tasks = {0};
    for (int task = 0; task < 60; task++)
        text_printf(&tasks, "%s{'name':'t%d','priority':1,'start':%d,'steps':[{'take':'s'}]}",
                    task ? "," : "", task, task * 100);
    const char *out = drawn(tasks.chars, (strip_focus){5900 * MS, 59});
    text_free(&tasks);
    assert_contains(out, "\nt59 ");
    assert_contains(out, "This is 5.8");
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("strip");
    TCase *tests = suite_case(suite, "strip");
    tcase_add_test(tests, a_run_with_no_error_shows_its_start);
    tcase_add_loop_test(tests, a_late_miss_is_shown_with_a_lock_that_was_taken_long_before, 0, 10);
    tcase_add_test(tests, a_stuck_task_is_shown_where_it_began_to_wait);
    tcase_add_test(tests, the_task_in_focus_gets_a_lane_among_many_that_wait);
    return suite;
}
