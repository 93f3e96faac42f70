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

Suite *test_suite(void)
{
    Suite *suite = suite_create("sameness");
    TCase *tests = suite_case(suite, "sameness");
    tcase_add_loop_test(tests, skipping_ticks_changes_nothing, 0, GENERATE_VARIANTS);
    tcase_add_loop_test(tests, earlier_runs_leave_nothing_behind, 0, GENERATE_VARIANTS);
    return suite;
}
