// Ways of getting at a run that must not change it.
#include "tests/harness/property.h"
#include "tests/harness/suite.h"

#include <stdlib.h>

typedef ARRAY(event) event_list;

static void collect(void *context, const declarations *decls, const event *happened)
{
    (void)decls;
    ARRAY_PUSH(*(event_list *)context, *happened);
}

static bool is_same(const event *one, const event *other)
{
    return one->t_ns == other->t_ns && one->kind == other->kind && one->actor == other->actor &&
           one->object == other->object && one->other == other->other &&
           one->value == other->value && one->number == other->number && one->step == other->step &&
           one->op == other->op && one->detail == other->detail;
}

static void expect_same_events(const trial *tried, runner *second_engine, run_options options)
{
    event_list first = {0}, second = {0};
    runner_run(tried->engine, tried->plan, &(run_options){.sink = {collect, &first}});
    options.sink = (event_sink){collect, &second};
    const measures *figures = runner_run(second_engine, tried->plan, &options);
    for (size_t index = 0; index < first.count; index++)
        PROPERTY(tried, first.items[index].t_ns,
                 index < second.count && is_same(&first.items[index], &second.items[index]));
    PROPERTY(tried, figures->state.now_ns, figures->events == (int64_t)second.count);
    free(first.items);
    free(second.items);
}

#define SAME(field) PROPERTY(tried, 0, one->field == other->field)

static void expect_same_actor(const trial *tried, const actor_measures *one,
                              const actor_measures *other)
{
    SAME(cpu_ns);
    SAME(worst_response_ns);
    SAME(worst_job);
    SAME(worst_release_ns);
    SAME(worst_inversion.total_ns);
    SAME(worst_inversion.unbounded_ns);
    SAME(worst_inversion.longest_ns);
    SAME(worst_inversion.first_ns);
    PROPERTY(tried, 0,
             cause_is_same(&one->worst_inversion.longest, &other->worst_inversion.longest));
    SAME(jobs);
    SAME(misses);
    SAME(first_miss_ns);
    SAME(unfinished);
    SAME(is_stuck);
    SAME(raised);
    SAME(lost);
}

static void expect_same_figures(const trial *tried, const measures *one, const measures *other)
{
    SAME(end);
    SAME(state.now_ns);
    SAME(state.running);
    SAME(events);
    SAME(switches);
    SAME(deadlock_ns.count);
    SAME(has_fault);
    PROPERTY(tried, 0, !one->has_fault || is_same(&one->fault, &other->fault));
    for (size_t id = 0; id < one->actors.count; id++) {
        expect_same_actor(tried, &one->actors.items[id], &other->actors.items[id]);
        SAME(state.actors.items[id].status);
        SAME(state.actors.items[id].priority);
        SAME(state.actors.items[id].wants);
    }
    for (size_t id = 0; id < one->semaphores.count; id++) {
        SAME(semaphores.items[id].takes);
        SAME(semaphores.items[id].gives);
        SAME(semaphores.items[id].timeouts);
        SAME(semaphores.items[id].lost_gives);
        SAME(semaphores.items[id].longest_wait_ns);
        SAME(semaphores.items[id].longest_hold_ns);
        SAME(state.semaphores.items[id].count);
        SAME(state.semaphores.items[id].waiters.count);
    }
}

static void same_with_every_tick(const trial *tried)
{
    expect_same_events(tried, tried->engine, (run_options){.every_tick = true});
}

static void same_on_a_new_runner(const trial *tried)
{
    runner *engine = runner_new();
    expect_same_events(tried, engine, (run_options){0});
    runner_free(engine);
}

static runner *second_runner;

static void same_without_engines(const trial *tried)
{
    expect_same_events(tried, second_runner, (run_options){.is_plain = true});
    const measures *plain = runner_measures(second_runner);
    expect_same_figures(tried, plain, runner_measures(tried->engine));
    expect_same_figures(tried, plain, runner_run(tried->engine, tried->plan, NULL));
}

static void try_on_two_runners(int variant, void (*property)(const trial *))
{
    second_runner = runner_new();
    property_try_variant(variant, 1000, property);
    runner_free(second_runner);
}

START_TEST(skipping_ticks_changes_nothing)
{
    property_try_variant(_i, 1500, same_with_every_tick);
}
END_TEST

START_TEST(earlier_runs_leave_nothing_behind)
{
    property_try_variant(_i, 200, same_on_a_new_runner);
}
END_TEST

START_TEST(engines_do_what_the_plain_code_does)
{
    try_on_two_runners(_i, same_without_engines);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("sameness");
    TCase *tests = suite_case(suite, "sameness");
    tcase_add_loop_test(tests, skipping_ticks_changes_nothing, 0, GENERATE_VARIANTS);
    tcase_add_loop_test(tests, earlier_runs_leave_nothing_behind, 0, GENERATE_VARIANTS);
    tcase_add_loop_test(tests, engines_do_what_the_plain_code_does, 0, GENERATE_VARIANTS);
    return suite;
}
