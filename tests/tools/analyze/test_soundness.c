// No run may pass a bound. Generated scenarios are reshaped so that most of their tasks get one.
#include "sim/source/scenario/edit.h"
#include "sim/tools/analyze/bounds.h"
#include "sim/tools/explain/explain.h"
#include "tests/harness/property.h"
#include "tests/harness/suite.h"

#include <stdio.h>

enum {
    SHAPE_SLOW = 1,     // periods three times as long
    SHAPE_WHOLE = 2,    // work in whole ticks, so that many jobs end on a release
    SHAPE_FLAT = 4,     // no nested sections
    SHAPE_TIMEOUTS = 8, // every other take has one
    SHAPE_QUIET = 16,   // no interrupts
    SHAPE_COUNT = 32,
};

static struct {
    int64_t bounded, blocked, reached, beyond_period;
} seen;

static void flatten(scenario *plan, step_list steps, bool is_inside)
{
    for (int32_t index = steps.first; index < steps.first + steps.count; index++) {
        step *take = &plan->steps.items[index];
        flatten(plan, take->body, is_inside || take->kind == STEP_TAKE);
        if (is_inside && take->kind == STEP_TAKE && take->body.count) {
            take->kind = STEP_REPEAT;
            take->amount = 1;
            take->body.count--;
        }
    }
}

static void reshape(scenario *plan, unsigned shape)
{
    plan->duration_ns = 300 * plan->tick_ns;
    if (shape & SHAPE_QUIET)
        plan->interrupts.count = 0;
    for (size_t index = 0; index < plan->tasks.count; index++) {
        plan->tasks.items[index].declared.period_ns *= shape & SHAPE_SLOW ? 3 : 1;
        if (shape & SHAPE_FLAT)
            flatten(plan, plan->tasks.items[index].steps, false);
    }
    for (size_t index = 0; index < plan->steps.count; index++) {
        step *each = &plan->steps.items[index];
        if (each->actor >= scenario_actor_count(plan)) // of an interrupt that is gone
            each->kind = STEP_YIELD;
        if ((size_t)each->actor >= plan->tasks.count)
            continue;
        // One of these leaves few bounds.
        if (each->kind == STEP_SET_PRIORITY && shape % 4 != 0)
            each->kind = STEP_YIELD;
        if (each->kind == STEP_WORK && shape & SHAPE_WHOLE)
            each->amount -= each->amount % plan->tick_ns;
        if (each->kind == STEP_TAKE && shape & SHAPE_TIMEOUTS && index % 2)
            each->amount = (int64_t)(index % 5);
    }
}

static void check_task(const trial *tried, const bounds *found, const measures *run, int32_t task)
{
    const task_bound *bound = &found->tasks[task];
    worst_job job = worst_job_of(run, task);
    int64_t inversion_ns = run->actors.items[task].worst_inversion.total_ns;
    PROPERTY(tried, job.release_ns, (bound->response_ns == NONE) == (bound->why.kind != 0));
    if (bound->response_ns == NONE)
        return;
    if (job.response_ns > bound->response_ns || job.is_hung || inversion_ns > bound->blocking_ns)
        fprintf(stderr, "t%d, shape %d: %s and %s, against bounds of %s and %s\n", task,
                (int)(tried->seed % SHAPE_COUNT), TIME_TEXT(job.response_ns),
                TIME_TEXT(inversion_ns), TIME_TEXT(bound->response_ns),
                TIME_TEXT(bound->blocking_ns));
    PROPERTY(tried, job.release_ns, job.response_ns <= bound->response_ns && !job.is_hung);
    PROPERTY(tried, job.release_ns, inversion_ns <= bound->blocking_ns);
    PROPERTY(tried, job.release_ns,
             bound->exact_blocking_ns == NONE || inversion_ns <= bound->exact_blocking_ns);
    int64_t period_ns = bounds_period_ns(found, task);
    seen.bounded++;
    seen.blocked += inversion_ns > 0;
    seen.reached += job.response_ns == bound->response_ns;
    seen.beyond_period += period_ns && job.response_ns > period_ns;
}

static void stays_within_bounds(const trial *tried)
{
    scenario plan = edit_copy(tried->plan);
    reshape(&plan, (unsigned)(tried->seed % SHAPE_COUNT));
    bounds found;
    bounds_compute(&found, &plan);
    const measures *run = runner_run(tried->engine, &plan, NULL);
    for (int32_t task = 0; (size_t)task < plan.tasks.count; task++)
        check_task(tried, &found, run, task);
    bounds_free(&found);
    edit_free(&plan);
}

START_TEST(no_response_passes_its_bound)
{
    generate_options options = generate_variant(_i);
    options.is_disciplined = true;
    property_try(options, 1500, stays_within_bounds);
    // The property is empty if few tasks get a bound, or if the bounds are far too wide.
    ck_assert_int_gt(seen.bounded, 1000);
    ck_assert_int_gt(seen.reached, 100);
    ck_assert_int_gt(seen.beyond_period, 10);
    if (!options.kernel->has_protocols || options.protocol != PROTOCOL_NONE)
        ck_assert_int_gt(seen.blocked, 100);
}
END_TEST

START_TEST(no_response_passes_its_bound_among_sleeps_signals_and_misuse)
{
    generate_options options = generate_variant(_i);
    options.is_disciplined = false;
    property_try(options, 1500, stays_within_bounds);
    ck_assert_int_gt(seen.bounded, 100);
}
END_TEST

START_TEST(no_response_passes_its_bound_among_sections_and_suspensions)
{
    generate_options options = generate_variant(_i / 2);
    options.has_control = true;
    options.is_disciplined = _i % 2;
    options.has_signals = !options.is_disciplined;
    property_try(options, 300, stays_within_bounds);
    ck_assert_int_gt(seen.bounded, 5);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("bounds are sound");
    TCase *tests = suite_case(suite, "soundness");
    tcase_add_loop_test(tests, no_response_passes_its_bound, 0, GENERATE_VARIANTS);
    tcase_add_loop_test(tests, no_response_passes_its_bound_among_sleeps_signals_and_misuse, 0,
                        GENERATE_VARIANTS);
    tcase_add_loop_test(tests, no_response_passes_its_bound_among_sections_and_suspensions, 0,
                        2 * GENERATE_VARIANTS);
    return suite;
}
