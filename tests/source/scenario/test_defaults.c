#include "sim/support/times.h"
#include "sim/trace/words.h"
#include "tests/harness/loading.h"
#include "tests/harness/shell.h"
#include "tests/harness/suite.h"

#define MS INT64_C(1000000)
#define ONE_TASK "'tasks': [{'name': 't', 'priority': 1, 'steps': [{'work': 1}]}]"

static scenario_overrides on(const char *kernel)
{
    return (scenario_overrides){.kernel = words_find_kernel(kernel)};
}

START_TEST(smallest_file_gets_every_default)
{
    const scenario *plan = loading_clean("{" ONE_TASK "}", NULL);
    ck_assert_str_eq(plan->name, "s.json");
    ck_assert_ptr_null(plan->description);
    ck_assert_str_eq(plan->kernel->name, "textbook");
    ck_assert_int_eq(plan->protocol, PROTOCOL_INHERIT);
    ck_assert(!plan->smallest_is_urgent && plan->duration_is_default);
    ck_assert_int_eq(plan->tick_ns, MS);
    ck_assert_int_eq(plan->duration_ns, TIME_NEVER);
    ck_assert_uint_eq(plan->slice_ticks, 0);
    ck_assert_int_eq(plan->tasks.items[0].declared.deadline_ns, 0);
}
END_TEST

START_TEST(steps_keep_their_paths_places_and_units)
{
    const scenario *plan = loading_clean(
        "{'tick': '2ms', 'semaphores': [{'name': 's', 'kind': 'counting'}], 'tasks': [\n"
        "{'name': 't', 'priority': 1, 'period': 5, 'steps': [{'sleep': 0},\n"
        " {'take': 's', 'timeout': '4ms', 'then': [{'work': 1.5}], 'else': [{'set_priority': 7}]},"
        " {'take': 's'}]}],"
        "'interrupts': [{'name': 'i', 'at': [3, '1us', 3], 'steps': [{'take': 's'}]}]}",
        NULL);
    const step *steps = plan->steps.items, *take = &steps[1];
    ck_assert_int_eq(plan->tasks.items[0].declared.deadline_ns, 10 * MS);
    ck_assert_int_eq(plan->semaphores.items[0].declared.limit, 65535);
    ck_assert_int_eq(steps[0].kind, STEP_YIELD);
    ck_assert(take->amount == 2 && take->at.line == 3 && take->at.column == 2);
    ck_assert_str_eq(steps[take->body.first].path, "steps[1].then[0]");
    ck_assert_int_eq(steps[take->body.first].amount, 3 * MS);
    ck_assert_str_eq(steps[take->otherwise.first].path, "steps[1].else[0]");
    ck_assert_int_eq(steps[take->otherwise.first].target, 0);
    ck_assert_str_eq(steps[2].path, "steps[2]");
    ck_assert_int_eq(steps[2].amount, STEP_FOREVER);

    const scenario_interrupt *interrupt = plan->interrupts.items;
    ck_assert(interrupt->at_count == 3 && interrupt->at_ns[0] == 1000);
    ck_assert_int_eq(interrupt->declared.priority, 1);
    ck_assert(steps[interrupt->steps.first].amount == 0 &&
              steps[interrupt->steps.first].actor == 1);
}
END_TEST

START_TEST(part_of_a_tick_is_rounded_up_with_a_warning)
{
    loading result = loading_json(
        "{'tasks': [{'name': 't', 'priority': 1, 'steps': [{'sleep': '1us'}]}]}", NULL);
    ck_assert_int_eq(result.plan->steps.items[0].amount, 1);
    assert_contains(result.messages,
                    "s.json:1:61: warning: \"sleep\" is rounded up from 1 us to 1 ms");
}
END_TEST

START_TEST(lock_is_given_by_exactly_its_takers)
{
    const scenario *plan = loading_clean(
        "{'semaphores': [{'name': 'lock', 'kind': 'binary', 'initial': 1},"
        " {'name': 'empty', 'kind': 'binary'}, {'name': 'slots', 'kind': 'counting', 'initial': 2},"
        " {'name': 'raised', 'kind': 'binary', 'initial': 1},"
        " {'name': 'told', 'kind': 'binary', 'initial': 1, 'role': 'signal'},"
        " {'name': 'forced', 'kind': 'binary', 'role': 'lock'}], 'tasks': ["
        "{'name': 'a', 'priority': 1, 'steps': [{'take': 'lock', 'then': [{'give': 'lock'}]},"
        " {'take': 'empty'}, {'give': 'empty'}, {'take': 'slots'}, {'give': 'slots'},"
        " {'take': 'raised'}, {'give': 'raised'}, {'take': 'told'}, {'give': 'told'}]},"
        "{'name': 'b', 'priority': 1, 'steps': [{'give': 'lock'}, {'take': 'lock'}, {'give': "
        "'lock'},"
        " {'take': 'slots'}]}],"
        "'interrupts': [{'name': 'i', 'at': 1, 'steps': [{'give': 'raised'}]}]}",
        NULL);
    static const bool is_lock[] = {true, false, false, false, false, true};
    for (size_t index = 0; index < COUNT_OF(is_lock); index++)
        ck_assert_int_eq(plan->semaphores.items[index].declared.is_lock, is_lock[index]);
}
END_TEST

static const char two_takers[] =
    "{'kernel': 'rtthread', 'semaphores': [{'name': 'm', 'kind': 'mutex'}], 'tasks': ["
    "{'name': 'a', 'priority': 9, 'steps': [{'take': 'm'}]},"
    "{'name': 'b', 'priority': 4, 'steps': [{'take': 'm'}]},"
    "{'name': 'c', 'priority': 1, 'steps': [{'work': 1}]}]}";

START_TEST(default_ceiling_is_that_of_the_kernel_that_runs)
{
    ck_assert(!loading_clean(two_takers, NULL)->semaphores.items[0].declared.has_ceiling);
    scenario_overrides ceiling = {.has_protocol = true, .protocol = PROTOCOL_CEILING};
    const scenario *plan = loading_clean(two_takers, &ceiling);
    ck_assert_str_eq(plan->kernel->name, "textbook");
    ck_assert_int_eq(plan->protocol, PROTOCOL_CEILING);
    ck_assert_int_eq(plan->semaphores.items[0].declared.ceiling, 4);
}
END_TEST

START_TEST(moving_keeps_urgency_and_takes_the_new_slice)
{
    scenario_overrides freertos = on("freertos");
    const scenario *plan = loading_clean(two_takers, &freertos);
    ck_assert(plan->smallest_is_urgent);
    ck_assert_int_eq(plan->tasks.items[0].declared.priority, 9);
    ck_assert_uint_eq(plan->slice_ticks, 1);
}
END_TEST

START_TEST(what_the_other_kernel_lacks_is_dropped_by_name)
{
    scenario_overrides freertos = on("freertos");
    loading result = loading_json(
        "{'protocol': 'ceiling', 'time_slice': 5, 'semaphores': [{'name': 'm', 'kind': 'mutex',"
        " 'ceiling': 2}, {'name': 's', 'kind': 'binary', 'order': 'fifo'}],"
        "'tasks': [{'name': 't', 'priority': -1, 'steps': [{'reset': 's', 'to': 1}]}]}",
        &freertos);
    ck_assert_uint_eq(result.warnings, 5);
    assert_contains(result.messages, "no \"protocol\": \"ceiling\", so it is dropped");
    assert_contains(result.messages, "no slice length");
    assert_contains(result.messages, "no mutex ceiling, so that of \"m\" is dropped");
    assert_contains(result.messages, "no FIFO queue");
    assert_contains(result.messages, "no reset value");
    const scenario *plan = result.plan;
    ck_assert(plan->slice_ticks == 1 && plan->steps.items[0].amount == 0);
    ck_assert(!plan->semaphores.items[0].declared.has_ceiling);
    ck_assert(!plan->semaphores.items[1].declared.is_fifo);
}
END_TEST

START_TEST(only_a_zephyr_file_on_zephyr_is_cooperative)
{
    static const char file[] =
        "{'kernel': 'zephyr', 'tasks': [{'name': 't', 'priority': -1, 'steps': []}]}";
    ck_assert(loading_clean(file, NULL)->tasks.items[0].declared.is_cooperative);
    scenario_overrides rtthread = on("rtthread"), zephyr = on("zephyr");
    loading moved = loading_json(file, &rtthread);
    ck_assert(!moved.plan->negative_is_cooperative);
    assert_contains(moved.messages, "rtthread has no cooperative priority, so that of \"t\"");
    ck_assert(!loading_clean("{'most_urgent': 'smallest', 'tasks': [{'name': 't', 'priority': -1,"
                             " 'steps': []}]}",
                             &zephyr)
                   ->negative_is_cooperative);
}
END_TEST

START_TEST(moved_delete_is_kept_with_a_warning)
{
    scenario_overrides zephyr = on("zephyr");
    loading result = loading_json("{'semaphores': [{'name': 's', 'kind': 'binary'}], 'tasks': "
                                  "[{'name': 't', 'priority': 1, 'steps': [{'delete': 's'}]}]}",
                                  &zephyr);
    ck_assert_int_eq(result.plan->steps.items[0].kind, STEP_DELETE);
    assert_contains(result.messages, "warning: zephyr has no \"delete\"");
}
END_TEST

START_TEST(default_duration_is_last_start_plus_hyperperiod)
{
    loading result =
        loading_json("{'tasks': [{'name': 'a', 'priority': 1, 'period': 4, 'steps': []},"
                     " {'name': 'b', 'priority': 1, 'start': 7, 'steps': []}],"
                     "'interrupts': [{'name': 'i', 'period': 1.5, 'steps': []},"
                     " {'name': 'late', 'at': 30, 'steps': []}]}",
                     NULL);
    ck_assert_int_eq(result.plan->duration_ns, 19 * MS);
    assert_contains(result.messages, "\"late\" is due at 30 ms, but the run ends");
}
END_TEST

START_TEST(duration_option_counts_the_files_ticks)
{
    const char *file = "{'tick': '10ms', 'duration': 1, " ONE_TASK "}";
    ck_assert_int_eq(loading_clean(file, &(scenario_overrides){.duration = "3"})->duration_ns,
                     30 * MS);
    assert_contains(loading_json(file, &(scenario_overrides){.duration = "3h"}).messages,
                    "semsim: --duration cannot be \"3h\"");
}
END_TEST

static const struct {
    const char *first, *second;
    bool ends;
} loops[] = {
    {"{'take': 'b'}, {'work': 1}", "{'take': 'a'}, {'work': 1}, {'give': 'b'}", true},
    {"{'take': 'm', 'then': [{'take': 'a'}]}, {'work': 1}, {'give': 'm'}", "{'take': 'b'}", true},
    {"{'give': 'a'}", "{'take': 'a'}", true}, // takes no time, which is a fault when it runs
    {"{'sleep': 1}", "{'take': 'a'}", false},
    {"{'take': 'a', 'timeout': 5}", "{'take': 'b'}", false},
    {"{'take': 'm'}, {'work': 1}, {'give': 'm'}", "{'take': 'b'}", false},
    {"{'take': 'b'}, {'give': 'a'}", "{'take': 'a'}, {'work': 1}, {'give': 'b'}", false},
    {"{'take': 'a', 'timeout': 0, 'then': [{'take': 'b'}]}, {'work': 1}", "{'take': 'b'}", false},
};

START_TEST(forever_needs_a_duration_unless_its_signals_run_out)
{
    text file = {0};
    text_printf(&file,
                "{'semaphores': [{'name': 'a', 'kind': 'binary'}, {'name': 'b', 'kind': 'binary'},"
                " {'name': 'm', 'kind': 'mutex'}], 'tasks': ["
                "{'name': 'x', 'priority': 1, 'steps': [{'repeat': 'forever', 'steps': [%s]}]},"
                "{'name': 'y', 'priority': 1, 'steps': [{'repeat': 'forever', 'steps': [%s]}]}],"
                "'interrupts': [{'name': 'i', 'at': [1, 2], 'steps': [{'give': 'a'}]}]}",
                loops[_i].first, loops[_i].second);
    loading result = loading_json(file.chars, NULL);
    ck_assert_int_eq(result.plan != NULL, loops[_i].ends);
    if (!loops[_i].ends)
        assert_contains(result.messages, "needs a \"duration\"");
    ck_assert(loading_clean(file.chars, &(scenario_overrides){.duration = "9"})
                  ->tasks.items[0]
                  .repeats_forever);
    text_free(&file);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("defaults");
    TCase *tests = suite_case(suite, "defaults");
    tcase_add_test(tests, smallest_file_gets_every_default);
    tcase_add_test(tests, steps_keep_their_paths_places_and_units);
    tcase_add_test(tests, part_of_a_tick_is_rounded_up_with_a_warning);
    tcase_add_test(tests, lock_is_given_by_exactly_its_takers);
    tcase_add_test(tests, default_ceiling_is_that_of_the_kernel_that_runs);
    tcase_add_test(tests, moving_keeps_urgency_and_takes_the_new_slice);
    tcase_add_test(tests, what_the_other_kernel_lacks_is_dropped_by_name);
    tcase_add_test(tests, only_a_zephyr_file_on_zephyr_is_cooperative);
    tcase_add_test(tests, moved_delete_is_kept_with_a_warning);
    tcase_add_test(tests, default_duration_is_last_start_plus_hyperperiod);
    tcase_add_test(tests, duration_option_counts_the_files_ticks);
    tcase_add_loop_test(tests, forever_needs_a_duration_unless_its_signals_run_out, 0,
                        COUNT_OF(loops));
    return suite;
}
