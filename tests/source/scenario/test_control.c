// Sections, suspend, resume and kill, as each kernel runs them.
#include "sim/support/hash.h"
#include "tests/harness/property.h"
#include "tests/harness/suite.h"
#include "tests/harness/told.h"

// On textbook, FreeRTOS, Zephyr and RT-Thread.
typedef struct {
    const char *json, *schedules[KERNEL_COUNT];
} schedule_case;

#define MUTEX "'semaphores': [{'name': 'm', 'kind': 'mutex'}], "
#define TASKS(low, high)                                                                           \
    "'tasks': [{'name': 'low', 'priority': 1, " low "}, {'name': 'high', 'priority': 2, " high "}" \
    "]"
#define EVERYWHERE(schedule)                                                                       \
    {                                                                                              \
        schedule, schedule, schedule, schedule                                                     \
    }

static const schedule_case schedule_cases[] = {
    // An interrupt waits for a critical section, but not for a scheduler lock.
    {"{'interrupts': [{'name': 'i', 'at': 1, 'steps': [{'work': 1}]}], " TASKS(
         "'steps': [{'critical': [{'work': 2}]}, {'work': 1}]", "'start': 1, 'work': 1") "}",
     EVERYWHERE("low 0-2, i 2-3, high 3-4, low 4-5")},
    {"{'interrupts': [{'name': 'i', 'at': 1, 'steps': [{'work': 1}]}], " TASKS(
         "'steps': [{'lock_scheduler': [{'work': 2}]}, {'work': 1}]", "'start': 1, 'work': 1") "}",
     EVERYWHERE("low 0-1, i 1-2, low 2-3, high 3-4, low 4-5")},
    // Only the outermost end counts.
    {"{" TASKS("'steps': [{'critical': [{'critical': [{'work': 2}]}, {'work': 1}]}, {'work': 1}]",
               "'start': 1, 'work': 1") "}",
     EVERYWHERE("low 0-3, high 3-4, low 4-5")},
    // A sleep ends later by the ticks that were lost.
    {"{" TASKS("'steps': [{'critical': [{'work': 3.5}]}]",
               "'steps': [{'sleep': 5}, {'work': 1}]") "}",
     {"low 0-3.5, high 5-6", "low 0-3.5, high 7-8", "low 0-3.5, high 6-7", "low 0-3.5, high 7-8"}},
    // A task suspends itself, and an interrupt resumes it.
    {"{'interrupts': [{'name': 'i', 'at': 2.5, 'steps': [{'resume': 'high'}]}], " TASKS(
         "'work': 4", "'steps': [{'suspend': 'high'}, {'work': 1}]") "}",
     EVERYWHERE("low 0-2.5, high 2.5-3.5, low 3.5-5")},
    // Only RT-Thread's resume ends a sleep.
    {"{" TASKS("'steps': [{'work': 1}, {'resume': 'high'}]",
               "'steps': [{'sleep': 4}, {'work': 1}]") "}",
     {"low 0-1, high 4-5", "low 0-1, high 4-5", "low 0-1, high 5-6", "low 0-1, high 1-2"}},
    // A resume does not bring a periodic release forward.
    {"{'duration': 8, " TASKS("'steps': [{'suspend': 'high'}, {'work': 1}, {'resume': 'high'}]",
                              "'period': 5, 'work': 1") "}",
     EVERYWHERE("high 0-1, low 1-2, high 5-6")},
    // A suspension before the start lasts past it, but RT-Thread refuses it.
    {"{" TASKS("'steps': [{'suspend': 'high'}, {'work': 3}, {'resume': 'high'}]",
               "'start': 1, 'work': 1") "}",
     {"low 0-3, high 3-4", "low 0-3, high 3-4", "low 0-3, high 3-4", "low 0-1, high 1-2, low 2-4"}},
    // A killed task runs no more, and keeps its mutex.
    {"{" MUTEX TASKS("'steps': [{'take': 'm'}, {'work': 5}]",
                     "'start': 1, 'steps': [{'kill': 'low'}, {'take': 'm', 'timeout': 0, 'else': "
                     "[{'work': 1}]}]") "}",
     EVERYWHERE("low 0-1, high 1-2")},
};

static captured run_on(const char *json, int kernel)
{
    return captured_text(json, &(scenario_overrides){.kernel = kernel_traits_at((size_t)kernel)});
}

START_TEST(each_kernel_keeps_its_own_rules)
{
    for (int kernel = 0; kernel < KERNEL_COUNT; kernel++) {
        captured run = run_on(schedule_cases[_i].json, kernel);
        ck_assert_str_eq(told_schedule(&run), schedule_cases[_i].schedules[kernel]);
        captured_free(&run);
    }
}
END_TEST

static const struct {
    const char *step;
    bool faults[KERNEL_COUNT];
} section_calls[] = {
    {"{'critical': [{'take': 's', 'timeout': 2}]}", {true, true, false, true}},
    {"{'critical': [{'take': 's', 'timeout': 0}]}", {false, false, false, false}},
    {"{'critical': [{'sleep': 2}]}", {true, false, false, true}},
    {"{'lock_scheduler': [{'sleep': 2}]}", {true, true, false, true}},
    {"{'lock_scheduler': [{'give': 's'}, {'take': 's'}]}", {false, true, false, false}},
    {"{'lock_scheduler': [{'take': 'm', 'timeout': 0}, {'give': 'm'}]}",
     {false, false, false, true}},
    {"{'lock_scheduler': [{'suspend': 't'}]}", {true, true, false, false}},
};

START_TEST(a_wait_in_a_section_is_a_fault_where_the_kernel_forbids_it)
{
    text json = {0};
    text_printf(&json,
                "{'semaphores': [{'name': 's', 'kind': 'binary'}, {'name': 'm', 'kind': 'mutex'}], "
                "'tasks': [{'name': 't', 'priority': 1, 'steps': [%s]}]}",
                section_calls[_i].step);
    for (int kernel = 0; kernel < KERNEL_COUNT; kernel++) {
        captured run = run_on(json.chars, kernel);
        ck_assert_msg(run.figures->has_fault == section_calls[_i].faults[kernel], "kernel %d",
                      kernel);
        captured_free(&run);
    }
    text_free(&json);
}
END_TEST

// So a resume that is pending by then is not lost.
START_TEST(freertos_stops_a_masked_task_only_at_the_unmask)
{
    static const char *const calls[][2] = {{"'sleep': 3", "high 0-0.5, low 0.5-1.5, high 3-4"},
                                           {"'suspend': 'high'", "high 0-1.5, low 1.5-2.5"},
                                           {"'kill': 'high'", "high 0-0.5, low 0.5-1.5"}};
    text json = {0};
    text_printf(&json,
                "{'kernel': 'freertos', 'interrupts': [{'name': 'i', 'at': 0.25, 'steps': "
                "[{'resume': 'high'}]}], " TASKS(
                    "'work': 1", "'steps': [{'critical': [{%s}, {'work': 0.5}]}, {'work': 1}]") "}",
                calls[_i][0]);
    captured run = captured_text(json.chars, NULL);
    ck_assert_str_eq(told_schedule(&run), calls[_i][1]);
    captured_free(&run);
    text_free(&json);
}
END_TEST

// The second job is due at 4 ms, inside a section that lasts from 1 to 7 ms.
START_TEST(a_job_that_is_held_up_counts_from_when_it_was_due)
{
    bool masks = _i < KERNEL_COUNT;
    text json = {0};
    text_printf(&json,
                "{'duration': 16, " TASKS("'steps': [{'%s': [{'work': 6}]}]",
                                          "'period': 4, 'deadline': 3, 'work': 1") "}",
                masks ? "critical" : "lock_scheduler");
    captured run = run_on(json.chars, _i % KERNEL_COUNT);
    const actor_measures *high = captured_actor(&run, "high");
    bool is_later = masks && run.decls->kernel->loses_masked_ticks;
    ck_assert_str_eq(told_events(&run, EVENT_RELEASE), "0 low, 0 high, 4 high, 8 high, 12 high");
    ck_assert_int_eq(high->worst_response_ns, (is_later ? 6 : 4) * MS);
    ck_assert_int_eq(high->worst_inversion.total_ns, 3 * MS);
    ck_assert_int_eq(high->worst_inversion.longest.kind,
                     masks ? CAUSE_MASKED : CAUSE_SCHEDULER_LOCKED);
    ck_assert_int_eq(high->misses, 1);
    ck_assert_int_eq(captured_actor(&run, "low")->worst_response_ns, 7 * MS);
    captured_free(&run);
    text_free(&json);
}
END_TEST

START_TEST(a_suspended_periodic_task_misses_its_deadlines)
{
    captured run = run_on(
        "{'duration': 12, " TASKS("'steps': [{'suspend': 'high'}]", "'period': 4, 'work': 1") "}",
        _i);
    ck_assert_str_eq(told_events(&run, EVENT_MISS), "8 high, 12 high");
    captured_free(&run);
}
END_TEST

START_TEST(a_killed_job_is_unfinished_and_the_last)
{
    captured run = run_on("{'duration': 20, " TASKS("'period': 4, 'work': 3",
                                                    "'start': 5, 'steps': [{'kill': 'low'}]") "}",
                          _i);
    const actor_measures *low = captured_actor(&run, "low");
    ck_assert(low->jobs == 1 && low->unfinished == 1 && low->misses == 0);
    ck_assert_str_eq(name_of_actor(run.decls, captured_find(&run, EVENT_KILL, "low", 0)->other),
                     "high");
    captured_free(&run);
}
END_TEST

typedef struct {
    const trial *tried;
    uint64_t hash;
} watcher;

static void check_event(void *context, const declarations *decls, const event *happened)
{
    watcher *self = context;
    const trial *tried = self->tried;
    const run_state *state = &runner_measures(tried->engine)->state;
    self->hash = hash_pair(self->hash + (uint64_t)happened->t_ns,
                           (uint64_t)happened->kind << 32 | (uint32_t)happened->actor);
    if (!state_is_task(state, happened->actor))
        return;
    int64_t period_ns = decls->actors.items[happened->actor].period_ns;
    if (happened->kind == EVENT_RELEASE && period_ns)
        PROPERTY(tried, happened->t_ns,
                 happened->t_ns == tried->plan->tasks.items[happened->actor].start_ns +
                                       happened->value * period_ns);
    const actor_state *task = &state->actors.items[happened->actor];
    if (happened->kind == EVENT_RUN)
        PROPERTY(tried, happened->t_ns, !task->is_killed);
    if (happened->kind == EVENT_COMPLETE)
        PROPERTY(tried, happened->t_ns, happened->value + 1 == task->jobs_closed);
}

static void keeps_time(const trial *tried)
{
    watcher skipping = {tried, 0}, ticking = {tried, 0};
    runner_run(tried->engine, tried->plan, &(run_options){.sink = {check_event, &skipping}});
    runner_run(tried->engine, tried->plan,
               &(run_options){.sink = {check_event, &ticking}, .every_tick = true});
    PROPERTY(tried, 0, skipping.hash == ticking.hash);
}

START_TEST(releases_keep_their_times_whatever_holds_them_up)
{
    generate_options options = generate_variant(_i);
    options.has_control = true;
    property_try(options, 300, keeps_time);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("control steps");
    TCase *tests = suite_case(suite, "control steps");
    tcase_add_loop_test(tests, each_kernel_keeps_its_own_rules, 0, COUNT_OF(schedule_cases));
    tcase_add_loop_test(tests, a_wait_in_a_section_is_a_fault_where_the_kernel_forbids_it, 0,
                        COUNT_OF(section_calls));
    tcase_add_loop_test(tests, a_job_that_is_held_up_counts_from_when_it_was_due, 0,
                        2 * KERNEL_COUNT);
    tcase_add_loop_test(tests, a_suspended_periodic_task_misses_its_deadlines, 0, KERNEL_COUNT);
    tcase_add_loop_test(tests, a_killed_job_is_unfinished_and_the_last, 0, KERNEL_COUNT);
    tcase_add_loop_test(tests, releases_keep_their_times_whatever_holds_them_up, 0,
                        GENERATE_VARIANTS);
    tcase_add_loop_test(tests, freertos_stops_a_masked_task_only_at_the_unmask, 0, 3);
    return suite;
}
