// The definitions under "Measures" in docs/timing.md.
#include "tests/harness/suite.h"
#include "tests/harness/told.h"

START_TEST(final_give_completes_the_job_before_the_switch)
{
    captured run = captured_text(
        "{'semaphores': [{'name': 'm', 'kind': 'mutex'}], 'tasks': ["
        " {'name': 'low', 'priority': 1, 'steps': [{'take': 'm'}, {'work': 4}, {'give': 'm'}]},"
        " {'name': 'high', 'priority': 2, 'start': 1,"
        "  'steps': [{'take': 'm'}, {'work': 5}, {'give': 'm'}]}]}",
        NULL);
    ck_assert_int_eq(captured_actor(&run, "low")->worst_response_ns, 4 * MS);
    ck_assert_int_eq(captured_actor(&run, "high")->worst_response_ns, 8 * MS);
    ck_assert_int_eq(captured_actor(&run, "high")->worst_inversion.total_ns, 3 * MS);
    ck_assert_int_eq(captured_semaphore(&run, "m")->takes, 2);
    ck_assert_int_eq(captured_semaphore(&run, "m")->longest_wait_ns, 3 * MS);
    ck_assert_int_eq(captured_semaphore(&run, "m")->longest_hold_ns, 5 * MS);
    captured_free(&run);
}
END_TEST

START_TEST(final_wait_completes_the_job_when_it_ends)
{
    captured run = captured_text(
        "{'semaphores': [{'name': 's', 'kind': 'binary'}], 'tasks': ["
        " {'name': 'taker', 'priority': 1, 'steps': [{'take': 's'}]},"
        " {'name': 'sleeper', 'priority': 1, 'steps': [{'sleep': 3}]},"
        " {'name': 'high', 'priority': 2, 'start': 2, 'steps': [{'give': 's'}, {'work': 5}]}]}",
        NULL);
    ck_assert_str_eq(told_events(&run, EVENT_COMPLETE), "2 taker, 3 sleeper, 7 high");
    captured_free(&run);
}
END_TEST

START_TEST(completing_at_the_deadline_meets_it)
{
    captured run =
        captured_text("{'duration': 9, 'tasks': [{'name': 'a', 'priority': 1, 'period': 3,"
                      " 'steps': [{'work': 3}]}]}",
                      NULL);
    ck_assert_int_eq(captured_actor(&run, "a")->jobs, 3);
    ck_assert_int_eq(captured_actor(&run, "a")->misses, 0);
    ck_assert_int_eq(captured_actor(&run, "a")->unfinished, 0);
    captured_free(&run);
}
END_TEST

START_TEST(late_jobs_are_released_on_time_and_none_is_skipped)
{
    captured run =
        captured_text("{'duration': 10, 'tasks': [{'name': 'a', 'priority': 1, 'period': 2,"
                      " 'steps': [{'work': 3}]}]}",
                      NULL);
    ck_assert_str_eq(told_events(&run, EVENT_RELEASE), "0 a, 2 a, 4 a, 6 a, 8 a");
    ck_assert_str_eq(told_events(&run, EVENT_COMPLETE), "3 a, 6 a, 9 a");
    ck_assert_str_eq(told_events(&run, EVENT_MISS), "2 a, 4 a, 6 a, 8 a, 10 a");
    ck_assert_int_eq(captured_actor(&run, "a")->worst_response_ns, 5 * MS);
    ck_assert_int_eq(captured_actor(&run, "a")->unfinished, 2);
    captured_free(&run);
}
END_TEST

START_TEST(deadline_may_lie_between_ticks_or_beyond_the_period)
{
    captured run = captured_text(
        "{'duration': 12, 'tasks': ["
        " {'name': 'a', 'priority': 2, 'period': 2, 'deadline': 4.5, 'steps': [{'work': 3}]},"
        " {'name': 'b', 'priority': 1, 'deadline': 0.5, 'steps': [{'work': 1}]}]}",
        NULL);
    ck_assert_str_eq(told_events(&run, EVENT_MISS), "0.5 b, 8.5 a, 10.5 a");
    ck_assert_int_eq(captured_actor(&run, "b")->worst_response_ns, NONE);
    captured_free(&run);
}
END_TEST

#define WAITS_FOR_GOOD(timing, kind, steps)                                                        \
    "{'duration': 10, 'semaphores': [{'name': 's', 'kind': '" kind "'}],"                          \
    " 'tasks': [{'name': 'a', 'priority': 1, " timing ", 'steps': [" steps "]}]}"

static const struct {
    const char *json, *misses;
    end_reason end;
    int64_t end_ms;
} at_rest[] = {
    {WAITS_FOR_GOOD("'deadline': 5", "binary", "{'take': 's'}"), "5 a", END_FINISHED, 5},
    {WAITS_FOR_GOOD("'deadline': 11", "binary", "{'take': 's'}"), "", END_FINISHED, 0},
    {WAITS_FOR_GOOD("'deadline': 5", "binary", "{'work': 1}"), "", END_FINISHED, 1},
    {WAITS_FOR_GOOD("'period': 4", "binary", "{'take': 's'}"), "4 a, 8 a", END_DURATION, 10},
    {WAITS_FOR_GOOD("'period': 5", "mutex", "{'take': 's'}, {'take': 's'}"), "5 a, 10 a",
     END_DEADLOCK, 10},
};

START_TEST(job_that_can_never_finish_still_misses_its_deadline)
{
    captured run = captured_text(at_rest[_i].json, NULL);
    ck_assert_str_eq(told_events(&run, EVENT_MISS), at_rest[_i].misses);
    ck_assert_int_eq(run.figures->end, at_rest[_i].end);
    ck_assert_int_eq(run.figures->state.now_ns, at_rest[_i].end_ms * MS);
    captured_free(&run);
}
END_TEST

START_TEST(unrelated_event_does_not_end_a_stretch_of_inversion)
{
    captured run = captured_file("example:inheritance", NULL);
    ck_assert_int_eq(captured_actor(&run, "control")->worst_inversion.longest_ns, 3 * MS);
    captured_free(&run);
}
END_TEST

#define HANDLER_TASK(kernel)                                                                       \
    "{'kernel': '" kernel "', 'semaphores': [{'name': 's', 'kind': 'counting'}], 'tasks': ["       \
    " {'name': 'a', 'priority': 1,"                                                                \
    "  'steps': [{'repeat': 'forever', 'steps': [{'take': 's'}, {'work': 2}]}]}],"                 \
    " 'interrupts': [{'name': 'i', 'at': [1, 2, 10], 'steps': [{'give': 's'}, {'work': 0.25}]}]}"

START_TEST(handler_task_responds_from_the_give)
{
    captured run = captured_text(_i ? HANDLER_TASK("freertos") : HANDLER_TASK("zephyr"), NULL);
    ck_assert_str_eq(told_events(&run, EVENT_RELEASE), "1 a, 3.5 a, 10 a");
    ck_assert_str_eq(told_events(&run, EVENT_COMPLETE), "3.5 a, 5.5 a, 12.25 a");
    ck_assert_int_eq(captured_actor(&run, "a")->unfinished, 0);
    captured_free(&run);
}
END_TEST

START_TEST(sleep_with_a_lock_held_does_not_end_a_job)
{
    captured run = captured_text(
        "{'duration': 12, 'semaphores': [{'name': 'm', 'kind': 'mutex'}], 'tasks': ["
        " {'name': 'a', 'priority': 1, 'steps': [{'repeat': 'forever', 'steps':"
        "  [{'take': 'm'}, {'sleep': 2}, {'give': 'm'}, {'work': 1}, {'sleep': 5}]}]}]}",
        NULL);
    ck_assert_str_eq(told_events(&run, EVENT_RELEASE), "0 a, 8 a");
    ck_assert_str_eq(told_events(&run, EVENT_COMPLETE), "3 a, 11 a");
    captured_free(&run);
}
END_TEST

START_TEST(wake_whose_token_is_stolen_was_no_job)
{
    captured run = captured_text(
        "{'kernel': 'freertos', 'duration': 9, 'semaphores': [{'name': 's', 'kind': 'binary'}],"
        " 'tasks': [{'name': 'a', 'priority': 1,"
        "  'steps': [{'repeat': 'forever', 'steps': [{'take': 's'}, {'work': 1}]}]},"
        " {'name': 'b', 'priority': 2, 'start': 1, 'steps': [{'give': 's'}, {'take': 's'}]}]}",
        NULL);
    ck_assert_int_eq(captured_actor(&run, "a")->jobs, 0);
    ck_assert_int_eq(captured_actor(&run, "a")->unfinished, 0);
    captured_free(&run);
}
END_TEST

#define WAIT_BEHIND_LOW(role)                                                                      \
    "{'duration': 6, 'semaphores': [{'name': 's', 'kind': 'binary', 'initial': 1, 'role': '" role  \
    "'}], 'tasks': [{'name': 'low', 'priority': 1, 'steps': [{'take': 's'}, {'work': 9}]},"        \
    " {'name': 'high', 'priority': 2, 'start': 1, 'steps': [{'take': 's'}]}],"                     \
    " 'interrupts': [{'name': 'i', 'at': [2], 'steps': [{'work': 1}]}]}"

START_TEST(inversion_counts_unfinished_jobs_but_not_signals_or_interrupts)
{
    captured run = captured_text(_i ? WAIT_BEHIND_LOW("lock") : WAIT_BEHIND_LOW("signal"), NULL);
    ck_assert_int_eq(captured_actor(&run, "high")->worst_inversion.total_ns, _i ? 4 * MS : 0);
    ck_assert_int_eq(captured_semaphore(&run, "s")->longest_wait_ns, 5 * MS);
    captured_free(&run);
}
END_TEST

// Around each size at which the set of exposed tasks is kept in another way.
static const int crowds[] = {63, 64, 200, 3967, 3968, 4200};

START_TEST(inversion_is_found_among_any_number_of_tasks)
{
    int count = crowds[_i / 2], levels = _i % 2 ? 5 : count;
    text json = {0};
    text_add(
        &json,
        "{'protocol': 'none', 'semaphores': [{'name': 'm', 'kind': 'mutex'}], 'tasks': ["
        "{'name': 'low', 'priority': 0, 'steps': [{'take': 'm'}, {'work': 5000}, {'give': 'm'}]}");
    for (int index = 1; index <= count; index++)
        text_printf(&json,
                    ", {'name': 't%d', 'priority': %d, 'start': %d,"
                    " 'steps': [{'take': 'm', 'timeout': 3}]}",
                    index, index * 101 % levels + 1, index);
    text_add(&json, "]}");
    captured run = captured_text(json.chars, NULL);
    for (int index = 1; index <= count; index++)
        ck_assert_int_eq(run.figures->actors.items[index].worst_inversion.total_ns, 3 * MS);
    captured_free(&run);
    text_free(&json);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("measures");
    TCase *tests = suite_case(suite, "measures");
    tcase_add_test(tests, final_give_completes_the_job_before_the_switch);
    tcase_add_test(tests, final_wait_completes_the_job_when_it_ends);
    tcase_add_test(tests, completing_at_the_deadline_meets_it);
    tcase_add_test(tests, late_jobs_are_released_on_time_and_none_is_skipped);
    tcase_add_test(tests, deadline_may_lie_between_ticks_or_beyond_the_period);
    tcase_add_loop_test(tests, job_that_can_never_finish_still_misses_its_deadline, 0,
                        COUNT_OF(at_rest));
    tcase_add_test(tests, unrelated_event_does_not_end_a_stretch_of_inversion);
    tcase_add_loop_test(tests, handler_task_responds_from_the_give, 0, 2);
    tcase_add_test(tests, sleep_with_a_lock_held_does_not_end_a_job);
    tcase_add_test(tests, wake_whose_token_is_stolen_was_no_job);
    tcase_add_loop_test(tests, inversion_counts_unfinished_jobs_but_not_signals_or_interrupts, 0,
                        2);
    tcase_add_loop_test(tests, inversion_is_found_among_any_number_of_tasks, 0,
                        2 * COUNT_OF(crowds));
    return suite;
}
