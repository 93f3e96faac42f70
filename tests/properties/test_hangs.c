// The verdicts on tasks that never go on, against what longer runs of the same scenarios do.
#include "sim/analysis/analysis.h"
#include "tests/harness/property.h"
#include "tests/harness/suite.h"

enum {
    LONGER = 8,
    MOST_TASKS = 6,
};

static int64_t hung_tasks, idle_tasks;

static bool is_called_hung(const measures *figures, int32_t task)
{
    return findings_find(findings_of(figures), FINDING_DEADLOCK, task) ||
           findings_find(findings_of(figures), FINDING_STUCK, task);
}

// A deadlock that a kill has ended stays a finding, so only the present one counts here.
static bool hangs_at_end(const measures *figures, int32_t task)
{
    return measures_hung_since_ns(figures, task) != TIME_NEVER;
}

// A task gets no further if it is woken only to try again, or is handed a token while suspended.
static void count_progress(void *context, const declarations *decls, const event *happened)
{
    int64_t *steps = context;
    const uint64_t kinds = 1ULL << EVENT_GIVE | 1ULL << EVENT_RETURN | 1ULL << EVENT_YIELD |
                           1ULL << EVENT_COMPLETE | 1ULL << EVENT_MASK;
    bool sleeps = happened->kind == EVENT_SLEEP && happened->detail != SLEEP_SUSPENDED;
    if ((kinds >> happened->kind & 1 || sleeps) &&
        !decls->actors.items[happened->actor].is_interrupt)
        steps[happened->actor]++;
}

static void hung_task_never_goes_on(const trial *tried)
{
    int64_t steps[MOST_TASKS] = {0}, later[MOST_TASKS] = {0};
    bool hangs[MOST_TASKS] = {false}, has_hang = false;
    const measures *figures =
        runner_run(tried->engine, tried->plan, &(run_options){.sink = {count_progress, steps}});
    for (int32_t task = 0; (size_t)task < tried->plan->tasks.count; task++) {
        has_hang |= hangs[task] = hangs_at_end(figures, task);
        hung_tasks += hangs[task];
    }
    if (!has_hang)
        return;
    scenario longer = *tried->plan;
    longer.duration_ns *= LONGER;
    runner_run(tried->engine, &longer, &(run_options){.sink = {count_progress, later}});
    for (int32_t task = 0; (size_t)task < tried->plan->tasks.count; task++)
        PROPERTY(tried, task, !hangs[task] || later[task] == steps[task]);
}

static bool could_be_idle(const scenario *plan, const run_state *state, int32_t id)
{
    const actor_state *task = &state->actors.items[id];
    return plan->tasks.items[id].repeats_forever && !task->held.count &&
           (task->is_suspended ? task->stopped_by == id : !state_waits_for_lock(state, task));
}

// With no interrupts, more runs come to rest.
static void task_at_rest_is_ended_idle_or_hung(const trial *tried)
{
    scenario quiet = *tried->plan;
    quiet.interrupts.count = 0;
    const measures *figures = runner_run(tried->engine, &quiet, NULL);
    if (!end_is_at_rest(figures->end))
        return;
    for (int32_t task = 0; (size_t)task < quiet.tasks.count; task++) {
        if (figures->state.actors.items[task].status == STATUS_ENDED)
            continue;
        bool is_hung = is_called_hung(figures, task);
        PROPERTY(tried, task, is_hung || could_be_idle(&quiet, &figures->state, task));
        hung_tasks += is_hung;
        idle_tasks += !is_hung;
    }
}

static void try_with_every_step(int variant, uint64_t seeds, void (*property)(const trial *))
{
    generate_options options = generate_variant(variant);
    options.has_control = options.has_signals = true;
    property_try(options, seeds, property);
    ck_assert_int_gt(hung_tasks, 100);
}

START_TEST(task_called_hung_never_runs_again)
{
    try_with_every_step(_i, 300, hung_task_never_goes_on);
}
END_TEST

START_TEST(no_hang_is_missed_at_rest)
{
    try_with_every_step(_i, 500, task_at_rest_is_ended_idle_or_hung);
    ck_assert_int_gt(idle_tasks, 0);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("hangs");
    TCase *tests = suite_case(suite, "hangs");
    tcase_add_loop_test(tests, task_called_hung_never_runs_again, 0, GENERATE_VARIANTS);
    tcase_add_loop_test(tests, no_hang_is_missed_at_rest, 0, GENERATE_VARIANTS);
    return suite;
}
