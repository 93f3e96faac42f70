#include "sim/tools/compare/difference.h"
#include "sim/trace/words.h"
#include "tests/harness/captured.h"
#include "tests/harness/property.h"
#include "tests/harness/samples.h"
#include "tests/harness/shell.h"
#include "tests/harness/suite.h"

// It lasts until the next call.
static const difference *between(source *one, source *other, bool in_cpu)
{
    static difference found;
    diagnostics problems = {0};
    ck_assert((in_cpu ? difference_find_in_cpu : difference_find)(
        &(difference_side){.where = "here", .from = one},
        &(difference_side){.where = "there", .from = other}, NULL, &found, &problems));
    diagnostics_free(&problems);
    source_close(one);
    source_close(other);
    return &found;
}

static source *on_kernel(const char *json, const char *name)
{
    return captured_open(json, &(scenario_overrides){.kernel = words_find_kernel(name)});
}

#define ONE_TASK(steps)                                                                            \
    "{'semaphores':[{'name':'s','kind':'binary'}],'tasks':[{'name':'a','priority':1,'steps':"      \
    "[" steps "]}]}"

static const char *const across_kernels[][2] = {
    {sample_two_mutexes, "At 3 ms low gives spi. Here it stays at priority 3; there it falls to 1 "
                         "while high still waits for bus."},
    {ONE_TASK("{'sleep':2},{'work':1}"),
     "At 2 ms, here a runs; there the CPU is idle while a sleeps until 3 ms."},
    {ONE_TASK("{'take':'s','timeout':2}"), "At 2 ms, here a's take of s returns timeout; there no "
                                           "such call returns, as a waits for s until 3 ms."},
    {sample_fault, "At 2 ms, here a fault ends the run (a task cannot give a mutex that another "
                   "task holds); there the run goes on."},
};

START_TEST(the_first_difference_between_kernels_is_told_in_words)
{
    const char *json = across_kernels[_i][0];
    const difference *found =
        between(on_kernel(json, "freertos"), on_kernel(json, "zephyr"), false);
    assert_contains(found->words.chars, across_kernels[_i][1]);
}
END_TEST

static const char *const across_files[][3] = {
    {ONE_TASK("{'give':'s'},{'take':'s','timeout':0}"), ONE_TASK("{'give':'s'},{'give':'s'}"),
     "At 0 ms a gives s. Here a's take of s returns ok first; there a's give of s returns full "
     "first."},
    {ONE_TASK("{'take':'s','timeout':0}"),
     "{'semaphores':[{'name':'s','kind':'binary','initial':1}],'tasks':[{'name':'a','priority':1,"
     "'steps':[{'take':'s','timeout':0}]}]}",
     "Here a's take of s returns busy; there it returns ok."},
    {ONE_TASK("{'work':1}"), "{'tasks':[{'name':'a','priority':7,'steps':[{'work':1}]}]}",
     "At 0 ms a starts. Here it runs at priority 1; there it runs at 7."},
    {ONE_TASK("{'work':1}"), "{'tasks':[{'name':'b','priority':1,'steps':[{'work':1}]}]}",
     "At 0 ms, here a runs; there b runs."},
    {ONE_TASK("{'work':1}"), ONE_TASK("{'work':2}"),
     "At 1 ms, here the run is over, since nothing more could happen; there the run goes on."},
};

START_TEST(the_first_difference_between_files_is_told_in_words)
{
    const difference *found = between(captured_open(across_files[_i][0], NULL),
                                      captured_open(across_files[_i][1], NULL), false);
    assert_contains(found->words.chars, across_files[_i][2]);
}
END_TEST

START_TEST(the_cpu_may_part_later_than_the_priorities)
{
    const difference *found = between(on_kernel(sample_two_mutexes, "freertos"),
                                      on_kernel(sample_two_mutexes, "zephyr"), true);
    ck_assert_str_eq(found->words.chars, "At 4 ms medium starts. Here low runs on while medium is "
                                         "only ready; there medium runs.");
}
END_TEST

START_TEST(the_order_of_a_file_and_the_shape_of_its_steps_do_not_count)
{
    source *one = captured_open("{'tasks':[{'name':'a','priority':1,'steps':[{'work':2}]},"
                                "{'name':'b','priority':2,'steps':[{'work':1}]}]}",
                                NULL);
    source *other = captured_open("{'tasks':[{'name':'b','priority':2,'steps':[{'work':1}]},"
                                  "{'name':'a','priority':1,'steps':[{'work':1},{'work':1}]}]}",
                                  NULL);
    ck_assert(!between(one, other, false)->differs);
}
END_TEST

// Each millisecond is a moment, so these lie on and around the search's checkpoints.
static const int late_starts[] = {4094, 4095, 4096, 4097, 8192, 19999};

START_TEST(a_difference_deep_in_a_run_is_found_exactly)
{
    source *sides[2];
    for (int side = 0; side < 2; side++) {
        text json = {0};
        text_printf(&json,
                    "{'duration':20000,'tasks':[{'name':'a','priority':1,'period':2,'steps':"
                    "[{'work':1}]},{'name':'b','priority':2,'start':%d,'steps':[{'work':1}]}]}",
                    side ? late_starts[_i] : 30000);
        sides[side] = captured_open(json.chars, NULL);
        text_free(&json);
    }
    ck_assert_int_eq(between(sides[0], sides[1], false)->t_ns, late_starts[_i] * INT64_C(1000000));
}
END_TEST

static int32_t running_after(const captured *run, int64_t t_ns)
{
    int32_t running = NONE;
    for (size_t index = 0; index < run->events.count; index++) {
        const event *happened = &run->events.items[index];
        if (happened->t_ns <= t_ns && (happened->kind == EVENT_RUN || happened->kind == EVENT_END))
            running = happened->actor;
    }
    return running;
}

static int64_t slowly_find_parting(const captured runs[2])
{
    int64_t first_ns = TIME_NEVER;
    for (const captured *run = runs; run < runs + 2; run++) {
        for (size_t index = 0; index < run->events.count; index++) {
            int64_t t_ns = run->events.items[index].t_ns;
            if (t_ns < first_ns && running_after(&runs[0], t_ns) != running_after(&runs[1], t_ns))
                first_ns = t_ns;
        }
    }
    return first_ns;
}

static void agrees_with_a_plain_search(const trial *tried)
{
    scenario_overrides elsewhere = {.kernel = kernel_traits_at(tried->seed % KERNEL_COUNT)};
    captured runs[2] = {captured_text(tried->json.chars, NULL),
                        captured_text(tried->json.chars, &elsewhere)};
    difference_side sides[2];
    for (size_t side = 0; side < 2; side++)
        sides[side] = (difference_side){"there", NULL, runs[side].decls, runs[side].events.items,
                                        runs[side].events.count};
    difference found = {0}, in_cpu = {0};
    ck_assert(difference_find(&sides[0], &sides[1], NULL, &found, NULL));
    ck_assert(difference_find_in_cpu(&sides[0], &sides[1], NULL, &in_cpu, NULL));
    int64_t parts_ns = slowly_find_parting(runs);
    PROPERTY(tried, parts_ns, parts_ns == (in_cpu.differs ? in_cpu.t_ns : TIME_NEVER));
    PROPERTY(tried, parts_ns, !in_cpu.differs || (found.differs && found.t_ns <= parts_ns));
    PROPERTY(tried, parts_ns, !in_cpu.differs || in_cpu.words.length);
    PROPERTY(tried, found.t_ns, !strstr(text_chars(&found.words), "go one way"));
    text_free(&found.words);
    text_free(&in_cpu.words);
    captured_free(&runs[0]);
    captured_free(&runs[1]);
}

START_TEST(generated_runs_part_where_a_plain_search_says)
{
    property_try(generate_variant(_i), 100, agrees_with_a_plain_search);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("difference");
    TCase *tests = suite_case(suite, "difference");
    tcase_add_loop_test(tests, the_first_difference_between_kernels_is_told_in_words, 0,
                        COUNT_OF(across_kernels));
    tcase_add_loop_test(tests, the_first_difference_between_files_is_told_in_words, 0,
                        COUNT_OF(across_files));
    tcase_add_test(tests, the_cpu_may_part_later_than_the_priorities);
    tcase_add_test(tests, the_order_of_a_file_and_the_shape_of_its_steps_do_not_count);
    tcase_add_loop_test(tests, a_difference_deep_in_a_run_is_found_exactly, 0,
                        COUNT_OF(late_starts));
    tcase_add_loop_test(tests, generated_runs_part_where_a_plain_search_says, 0, GENERATE_VARIANTS);
    return suite;
}
