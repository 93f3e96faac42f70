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

// Runs `tasks` beside a busy one. The result lasts until the next call.
static const char *drawn(int seconds, const char *tasks, strip_focus focus)
{
    static text out;
    text_clear(&out);
    text_printf(&out,
                "{'duration':'%ds','semaphores':[{'name':'m','kind':'mutex'},"
                "{'name':'s','kind':'binary'}],'tasks':[%s," BUSY "]}",
                seconds, tasks);
    source *from = captured_open(out.chars, NULL);
    strip *timeline = strip_new(source_measures(from));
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
        drawn(7, "{'name':'a','priority':1,'steps':[{'work':1}]}", (strip_focus){NONE, NONE}),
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
    const char *out = drawn(7, tasks.chars, (strip_focus){(start_ms + 3) * MS, 0});
    text_free(&tasks);
    assert_contains(out, "1  zzzzzzzz");
    assert_contains(out, "=X=");
}
END_TEST

START_TEST(a_stuck_task_is_shown_where_it_began_to_wait)
{
    const char *out =
        drawn(7, "{'name':'a','priority':1,'start':'4s','steps':[{'work':2},{'take':'s'}]}",
              (strip_focus){4002 * MS, 0});
    assert_contains(out, "HHHH");
    assert_contains(out, "This is 3.9");
}
END_TEST

// A wait begins in each second, which is in a block of its own.
START_TEST(a_wait_after_too_many_others_is_shown_at_the_end_of_the_run)
{
    text tasks = {0};
    for (int task = 0; task < 40; task++)
        text_printf(&tasks, "%s{'name':'t%d','priority':1,'start':'%ds','steps':[{'take':'s'}]}",
                    task ? "," : "", task, task);
    assert_contains(drawn(45, tasks.chars, (strip_focus){30000 * MS, 30}), "This is 29.9");
    const char *out = drawn(45, tasks.chars, (strip_focus){39000 * MS, 39});
    text_free(&tasks);
    assert_contains(out, "\nt39  1  HHHHHH");
    assert_contains(out, " to 45 s of 45 s.");
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("strip");
    TCase *tests = suite_case(suite, "strip");
    tcase_add_test(tests, a_run_with_no_error_shows_its_start);
    tcase_add_loop_test(tests, a_late_miss_is_shown_with_a_lock_that_was_taken_long_before, 0, 10);
    tcase_add_test(tests, a_stuck_task_is_shown_where_it_began_to_wait);
    tcase_add_test(tests, a_wait_after_too_many_others_is_shown_at_the_end_of_the_run);
    return suite;
}
