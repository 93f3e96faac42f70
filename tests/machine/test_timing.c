// The rules of docs/timing.md, one case each.
#include "tests/harness/suite.h"
#include "tests/harness/told.h"

#include <string.h>

static const struct {
    const char *rule, *json, *schedule;
    end_reason end;
    double end_ms;
} cases[] = {
    {"tasks that start together are made ready in file order",
     "{'tasks': [{'name': 'a', 'priority': 1, 'start': 2, 'steps': [{'work': 1}]},"
     "           {'name': 'b', 'priority': 1, 'start': 2, 'steps': [{'work': 1}]}]}",
     "a 2-3, b 3-4", END_FINISHED, 4},
    {"an interrupt comes between ticks and lengthens the work",
     "{'tasks': [{'name': 'a', 'priority': 1, 'steps': [{'work': 2}]}],"
     " 'interrupts': [{'name': 'i', 'at': ['0.25ms'], 'steps': [{'work': '0.5ms'}]}]}",
     "a 0-0.25, i 0.25-0.75, a 0.75-2.5", END_FINISHED, 2.5},
    {"a larger level preempts, and an equal or smaller one waits",
     "{'tasks': [{'name': 'a', 'priority': 1, 'steps': [{'work': 1}]}], 'interrupts': ["
     " {'name': 'low', 'level': 1, 'at': [1], 'steps': [{'work': 1}]},"
     " {'name': 'same', 'level': 2, 'at': [1.5], 'steps': [{'work': 1}]},"
     " {'name': 'mid', 'level': 2, 'at': [0], 'steps': [{'work': 3}]},"
     " {'name': 'top', 'level': 3, 'at': [2], 'steps': [{'work': 1}]}]}",
     "mid 0-2, top 2-3, mid 3-4, same 4-5, low 5-6, a 6-7", END_FINISHED, 7},
    {"equal levels go in file order, not in order of raising",
     "{'tasks': [{'name': 'a', 'priority': 1, 'steps': [{'work': 1}]}], 'interrupts': ["
     " {'name': 'first', 'at': [2], 'steps': [{'work': 1}]},"
     " {'name': 'second', 'at': [1], 'steps': [{'work': 1}]},"
     " {'name': 'long', 'at': [0], 'steps': [{'work': 3}]}]}",
     "long 0-3, first 3-4, second 4-5, a 5-6", END_FINISHED, 6},
    {"a switch waits for the last handler",
     "{'semaphores': [{'name': 's', 'kind': 'binary'}],"
     " 'tasks': [{'name': 'a', 'priority': 1, 'steps': [{'take': 's'}, {'work': 1}]}],"
     " 'interrupts': [{'name': 'i', 'at': [1], 'steps': [{'give': 's'}, {'work': 1}]},"
     "                {'name': 'j', 'at': [2], 'steps': [{'work': 1}]}]}",
     "i 1-2, j 2-3, a 3-4", END_FINISHED, 4},
    {"a give comes before the interrupts of its instant",
     "{'protocol': 'none', 'semaphores': [{'name': 'm', 'kind': 'mutex'}], 'tasks': ["
     " {'name': 'a', 'priority': 1, 'steps': [{'take': 'm'}, {'work': 2}, {'give': 'm'}]},"
     " {'name': 'b', 'priority': 2, 'start': 2, 'steps': [{'work': 1}]},"
     " {'name': 'c', 'priority': 3, 'start': 2, 'steps': [{'take': 'm'}, {'work': 1}]}]}",
     "a 0-2, c 2-3, b 3-4", END_FINISHED, 4},
    {"a take comes after the interrupts of its instant",
     "{'semaphores': [{'name': 'm', 'kind': 'mutex'}], 'tasks': ["
     " {'name': 'a', 'priority': 1, 'steps': [{'work': 2}, {'take': 'm'}, {'work': 1}]},"
     " {'name': 'b', 'priority': 2, 'start': 2,"
     "  'steps': [{'take': 'm'}, {'work': 1}, {'give': 'm'}]}]}",
     "a 0-2, b 2-3, a 3-4", END_FINISHED, 4},
    {"the run stops at its duration, in the middle of work",
     "{'duration': 2.5, 'tasks': [{'name': 'a', 'priority': 1, 'steps': [{'work': 9}]}]}",
     "a 0-2.5", END_DURATION, 2.5},
    {"the run stops early when nothing more can happen",
     "{'duration': 50, 'tasks': [{'name': 'a', 'priority': 1, 'steps': [{'work': 1}]}]}", "a 0-1",
     END_FINISHED, 1},
    {"a sleep counts whole ticks of any length",
     "{'tick': '10ms', 'tasks': [{'name': 'a', 'priority': 1,"
     " 'steps': [{'work': '4ms'}, {'sleep': 2}, {'work': 1}]}]}",
     "a 0-4, a 20-30", END_FINISHED, 30},
    {"zephyr's extra tick is a tick of any length",
     "{'kernel': 'zephyr', 'tick': '100us', 'tasks': [{'name': 'a', 'priority': 1,"
     " 'steps': [{'sleep': '1ms'}, {'work': 1}]}]}",
     "a 1.1-1.2", END_FINISHED, 1.2},
    {"slices count ticks of any length",
     "{'kernel': 'freertos', 'tick': '250us', 'tasks': ["
     " {'name': 'a', 'priority': 1, 'steps': [{'work': '0.4ms'}]},"
     " {'name': 'b', 'priority': 1, 'steps': [{'work': '0.4ms'}]}]}",
     "a 0-0.25, b 0.25-0.5, a 0.5-0.65, b 0.65-0.8", END_FINISHED, 0.8},
    {"more than 2^32 ticks are skipped at once",
     "{'tick': '1ns', 'time_slice': 3, 'tasks': [{'name': 'a', 'priority': 1,"
     " 'steps': [{'sleep': '10s'}, {'work': '10s'}]}]}",
     "a 10000-20000", END_FINISHED, 20000},
};

START_TEST(schedule_follows_the_rule)
{
    captured run = captured_text(cases[_i].json, NULL);
    const char *schedule = told_schedule(&run);
    ck_assert_msg(strcmp(schedule, cases[_i].schedule) == 0, "%s: %s", cases[_i].rule, schedule);
    ck_assert_int_eq(run.figures->end, cases[_i].end);
    ck_assert_double_eq_tol((double)run.figures->state.now_ns / 1e6, cases[_i].end_ms, 1e-9);
    captured_free(&run);
}
END_TEST

START_TEST(raise_while_pending_is_lost_but_while_running_is_not)
{
    captured run =
        captured_text("{'tasks': [{'name': 'a', 'priority': 1, 'steps': [{'work': 1}]}],"
                      " 'interrupts': [{'name': 'i', 'at': [0, 1, 2], 'steps': [{'work': 3}]}]}",
                      NULL);
    ck_assert_str_eq(told_events(&run, EVENT_RAISE), "0 i, 1 i");
    ck_assert_str_eq(told_events(&run, EVENT_LOST), "2 i");
    ck_assert_str_eq(told_events(&run, EVENT_RUN), "0 i, 3 i, 6 a, 7 idle");
    ck_assert_int_eq(captured_actor(&run, "i")->raised, 3);
    ck_assert_int_eq(captured_actor(&run, "i")->lost, 1);
    captured_free(&run);
}
END_TEST

START_TEST(tick_preempts_a_handler)
{
    captured run = captured_text(
        "{'semaphores': [{'name': 's', 'kind': 'binary'}],"
        " 'tasks': [{'name': 'a', 'priority': 1, 'steps': [{'take': 's', 'timeout': 2}]}],"
        " 'interrupts': [{'name': 'i', 'at': [1], 'steps': [{'work': 2}, {'give': 's'}]}]}",
        NULL);
    ck_assert_str_eq(told_events(&run, EVENT_TIMEOUT), "2 a");
    ck_assert_str_eq(told_returns(&run), "3 i give s ok, 3 a take s timeout");
    captured_free(&run);
}
END_TEST

START_TEST(handlers_nest_as_deeply_as_there_are_levels)
{
    text json = {0};
    text_add(&json, "{'tasks': [{'name': 'a', 'priority': 1, 'steps': [{'work': 1}]}],"
                    " 'interrupts': [");
    for (int level = 1; level <= 3000; level++)
        text_printf(&json, "{'name': 'i%d', 'level': %d, 'at': ['%dns'], 'steps': [{'work': 1}]},",
                    level, level, level);
    text_add(&json, "]}");
    captured run = captured_text(json.chars, NULL);
    ck_assert_int_eq(run.figures->state.now_ns, 3001 * MS);
    captured_free(&run);
    text_free(&json);
}
END_TEST

START_TEST(time_stops_at_its_limit_and_does_not_wrap)
{
    captured run = captured_text(
        "{'tick': '1s', 'duration': '2305843009s', 'tasks': [{'name': 'a', 'priority': 1, 'steps':"
        " [{'repeat': 9, 'steps': [{'sleep': 2000000000}, {'work': 2000000000}]}]}]}",
        NULL);
    ck_assert_int_eq(run.figures->end, END_DURATION);
    ck_assert_int_eq(run.figures->state.now_ns, INT64_C(2305843009000000000));
    captured_free(&run);
}
END_TEST

static bool always(void *context, int64_t now_ns)
{
    (void)context;
    (void)now_ns;
    return true;
}

// Each keeps the run busy in another way.
static const char *const long_runs[] = {
    "{'duration': '9000s', 'tasks': [{'name': 'a', 'priority': 1,"
    " 'steps': [{'repeat': 'forever', 'steps': [{'work': '1ns'}]}]}]}",
    "{'duration': '9000s', 'tasks': [{'name': 'a', 'priority': 1, 'period': 1,"
    " 'steps': [{'work': '9000s'}]}]}",
    "{'kernel': 'freertos', 'tasks': [{'name': 'a', 'priority': 1, 'steps': [{'work': '9000s'}]},"
    " {'name': 'b', 'priority': 1, 'steps': [{'work': '9000s'}]}]}",
    "{'duration': '9000s', 'tasks': [{'name': 'a', 'priority': 1, 'steps': [{'work': 1}]}],"
    " 'interrupts': [{'name': 'i', 'period': 1, 'steps': [{'work': '9000s'}]}]}",
};

START_TEST(long_run_can_be_interrupted)
{
    source *from = captured_open(long_runs[_i], NULL);
    diagnostics problems = {0};
    const measures *figures = source_run(from, &(run_options){.should_stop = always}, &problems);
    ck_assert_int_eq(figures->end, END_INTERRUPTED);
    ck_assert_int_lt(figures->events, 100000);
    source_close(from);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("timing");
    TCase *tests = suite_case(suite, "timing");
    tcase_add_loop_test(tests, schedule_follows_the_rule, 0, COUNT_OF(cases));
    tcase_add_test(tests, raise_while_pending_is_lost_but_while_running_is_not);
    tcase_add_test(tests, tick_preempts_a_handler);
    tcase_add_test(tests, handlers_nest_as_deeply_as_there_are_levels);
    tcase_add_test(tests, time_stops_at_its_limit_and_does_not_wrap);
    tcase_add_loop_test(tests, long_run_can_be_interrupted, 0, COUNT_OF(long_runs));
    return suite;
}
