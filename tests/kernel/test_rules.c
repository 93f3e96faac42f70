// Rules of docs/kernels.md that the recordings leave out, and the headline differences.
#include "sim/trace/words.h"
#include "tests/harness/suite.h"
#include "tests/harness/told.h"

static captured run_on(const char *kernel_name, const char *json)
{
    return captured_text(json, &(scenario_overrides){.kernel = words_find_kernel(kernel_name)});
}

#define INVERSION(head, low, medium, high)                                                         \
    "{" head ", 'semaphores': [{'name': 'm', 'kind': 'mutex'}], 'tasks': ["                        \
    " {'name': 'low', 'priority': " low ", 'steps': [{'take': 'm'}, {'work': 4}, {'give': 'm'}]}," \
    " {'name': 'medium', 'priority': " medium ", 'start': 2, 'steps': [{'work': 5}]},"             \
    " {'name': 'high', 'priority': " high ", 'start': 1,"                                          \
    "  'steps': [{'take': 'm'}, {'work': 1}, {'give': 'm'}]}]}"

static const struct {
    const char *json, *priorities;
} numberings[] = {
    {INVERSION("'kernel': 'freertos'", "1", "2", "3"), "1 low 3, 4 low 1"},
    {INVERSION("'kernel': 'zephyr'", "9", "5", "0"), "1 low 0, 4 low 9"},
    {INVERSION("'kernel': 'freertos', 'most_urgent': 'smallest'", "30", "20", "10"),
     "1 low 10, 4 low 30"},
    {INVERSION("'kernel': 'zephyr', 'most_urgent': 'largest'", "0", "5", "9"), "1 low 9, 4 low 0"},
    {INVERSION("'most_urgent': 'smallest'", "9999", "-1", "-9999"), "1 low -9999, 4 low 9999"},
};

START_TEST(any_numbering_keeps_its_order_on_any_kernel)
{
    captured run = run_on(kernel_traits_at((size_t)_i % KERNEL_COUNT)->name,
                          numberings[_i / KERNEL_COUNT].json);
    ck_assert_str_eq(told_schedule(&run), "low 0-4, high 4-5, medium 5-10");
    ck_assert_str_eq(told_events(&run, EVENT_PRIORITY), numberings[_i / KERNEL_COUNT].priorities);
    captured_free(&run);
}
END_TEST

START_TEST(only_a_zephyr_file_has_cooperative_priorities)
{
#define PAIR(head)                                                                                 \
    "{" head ", 'tasks': [{'name': 'a', 'priority': -1, 'steps': [{'work': 2}]},"                  \
    " {'name': 'b', 'priority': -2, 'start': 1, 'steps': [{'work': 1}]}]}"
    const char *cases[][3] = {{"zephyr", PAIR("'kernel': 'zephyr'"), "a 0-2, b 2-3"},
                              {"rtthread", PAIR("'kernel': 'zephyr'"), "a 0-1, b 1-2, a 2-3"},
                              {"zephyr", PAIR("'most_urgent': 'smallest'"), "a 0-1, b 1-2, a 2-3"}};
    captured run = run_on(cases[_i][0], cases[_i][1]);
    ck_assert_str_eq(told_schedule(&run), cases[_i][2]);
    captured_free(&run);
}
END_TEST

START_TEST(give_at_limit_is_lost)
{
    captured run = run_on(kernel_traits_at((size_t)_i)->name,
                          "{'semaphores': [{'name': 's', 'kind': 'counting', 'limit': 2}],"
                          " 'tasks': [{'name': 'a', 'priority': 1,"
                          "            'steps': [{'repeat': 3, 'steps': [{'give': 's'}]}]}]}");
    ck_assert_str_eq(told_returns(&run), "0 a give s ok, 0 a give s ok, 0 a give s full");
    ck_assert_int_eq(captured_semaphore(&run, "s")->lost_gives, 1);
    ck_assert_int_eq(run.figures->state.semaphores.items[0].count, 2);
    captured_free(&run);
}
END_TEST

#define DELETE_WHILE_HELD                                                                          \
    "{'semaphores': [{'name': 'm', 'kind': 'mutex'}], 'tasks': ["                                  \
    " {'name': 'low', 'priority': 1, 'steps': [{'take': 'm'}, {'work': 5}]},"                      \
    " {'name': 'high', 'priority': 2, 'start': 1, 'steps': [{'take': 'm'}]},"                      \
    " {'name': 'boss', 'priority': 3, 'start': 2, 'steps': [{'delete': 'm'}]}]}"

START_TEST(deleting_a_held_mutex_ends_the_boost)
{
    captured run = run_on(_i ? "rtthread" : "textbook", DELETE_WHILE_HELD);
    ck_assert_str_eq(told_events(&run, EVENT_PRIORITY), "1 low 2, 2 low 1");
    ck_assert_str_eq(told_returns(&run),
                     "0 low take m ok, 2 boss delete m ok, 2 high take m deleted");
    captured_free(&run);
}
END_TEST

START_TEST(holder_that_deletes_its_mutex_is_preempted)
{
    captured run = run_on(
        _i ? "rtthread" : "textbook",
        "{'semaphores': [{'name': 'm', 'kind': 'mutex'}], 'tasks': [{'name': 'low', 'priority': 1,"
        "  'steps': [{'take': 'm'}, {'work': 2}, {'delete': 'm'}, {'work': 3}]},"
        " {'name': 'high', 'priority': 2, 'start': 1, 'steps': [{'take': 'm'}, {'work': 1}]}]}");
    ck_assert_str_eq(told_schedule(&run), "low 0-2, high 2-3, low 3-6");
    captured_free(&run);
}
END_TEST

START_TEST(freertos_still_counts_a_deleted_mutex_as_held)
{
    captured run = run_on(
        "freertos",
        "{'semaphores': [{'name': 'm', 'kind': 'mutex'}, {'name': 'gone', 'kind': 'mutex'}],"
        " 'tasks': [{'name': 'low', 'priority': 1, 'steps':"
        "   [{'take': 'gone'}, {'delete': 'gone'}, {'take': 'm'}, {'work': 2}, {'give': 'm'}]},"
        "  {'name': 'high', 'priority': 2, 'start': 1, 'steps': [{'take': 'm'}]}]}");
    ck_assert_str_eq(told_events(&run, EVENT_PRIORITY), "1 low 2");
    captured_free(&run);
}
END_TEST

START_TEST(deleting_a_mutex_fails_a_task_that_a_ceiling_bars_from_it)
{
    captured run = captured_text(
        "{'protocol': 'ceiling', 'semaphores': [{'name': 'held', 'kind': 'mutex', 'ceiling': 2},"
        "  {'name': 'm', 'kind': 'mutex'}], 'tasks': ["
        " {'name': 'low', 'priority': 1, 'steps': [{'take': 'held'}, {'work': 5}]},"
        " {'name': 'high', 'priority': 2, 'start': 1, 'steps': [{'take': 'm'}]},"
        " {'name': 'boss', 'priority': 3, 'start': 2, 'steps': [{'delete': 'm'}]}]}",
        NULL);
    ck_assert_str_eq(told_events(&run, EVENT_PRIORITY), "1 low 2, 2 low 1");
    ck_assert_str_eq(told_returns(&run),
                     "0 low take held ok, 2 boss delete m ok, 2 high take m deleted");
    captured_free(&run);
}
END_TEST

START_TEST(deadlocked_tasks_do_not_keep_a_boost_alive)
{
    captured run = captured_text(
        "{'semaphores': [{'name': 'x', 'kind': 'mutex'}, {'name': 'y', 'kind': 'mutex'}], 'tasks':"
        " [{'name': 'a', 'priority': 1, 'steps': [{'take': 'x'}, {'sleep': 1}, {'take': 'y'}]},"
        "  {'name': 'b', 'priority': 1, 'steps': [{'take': 'y'}, {'sleep': 1}, {'take': 'x'}]},"
        "  {'name': 'c', 'priority': 5, 'start': 2, 'steps': [{'take': 'x', 'timeout': 1}]}]}",
        NULL);
    ck_assert_str_eq(told_events(&run, EVENT_PRIORITY), "2 a 5, 2 b 5, 3 a 1, 3 b 1");
    captured_free(&run);
}
END_TEST

START_TEST(hundreds_of_priorities_run_in_order)
{
    text json = {0};
    text_add(&json, "{'tasks': [");
    for (int index = 0; index < 200; index++)
        text_printf(&json, "{'name': 't%d', 'priority': %d, 'steps': [{'work': 1}]},", index,
                    index * 77 % 200);
    text_add(&json, "]}");
    captured run = run_on(kernel_traits_at((size_t)_i)->name, json.chars);
    for (int index = 0; index < 200; index++)
        ck_assert_int_eq(run.figures->actors.items[index].worst_response_ns,
                         (200 - index * 77 % 200) * MS);
    captured_free(&run);
    text_free(&json);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("kernel rules");
    TCase *tests = suite_case(suite, "kernel rules");
    tcase_add_loop_test(tests, any_numbering_keeps_its_order_on_any_kernel, 0,
                        COUNT_OF(numberings) * KERNEL_COUNT);
    tcase_add_loop_test(tests, only_a_zephyr_file_has_cooperative_priorities, 0, 3);
    tcase_add_loop_test(tests, give_at_limit_is_lost, 0, KERNEL_COUNT);
    tcase_add_loop_test(tests, deleting_a_held_mutex_ends_the_boost, 0, 2);
    tcase_add_loop_test(tests, holder_that_deletes_its_mutex_is_preempted, 0, 2);
    tcase_add_test(tests, freertos_still_counts_a_deleted_mutex_as_held);
    tcase_add_test(tests, deleting_a_mutex_fails_a_task_that_a_ceiling_bars_from_it);
    tcase_add_test(tests, deadlocked_tasks_do_not_keep_a_boost_alive);
    tcase_add_loop_test(tests, hundreds_of_priorities_run_in_order, 0, KERNEL_COUNT);
    return suite;
}
