// The textbook's promises for properly nested locks with no sleeping inside.
#include "tests/harness/property.h"
#include "tests/harness/suite.h"

enum {
    MOST = 16
};

typedef struct {
    const run_state *state;
    int64_t now_ns;
    int32_t running;
    int64_t sections;         // outermost ones begun so far
    int64_t section_of[MOST]; // the one that each task is in, or 0
    int64_t blocked_by[MOST]; // the one that has held up each task's job, or 0
    bool has_job[MOST];
    int64_t second_blocking_ns; // when a job met a second section, or no section at all
} watch;

static int blocked_jobs, deadlocks, twice_blocked;

static void note_blocking(watch *seen)
{
    const run_state *state = seen->state;
    int64_t section = seen->section_of[seen->running];
    for (size_t id = 0; id < state->actors.count; id++) {
        if (!seen->has_job[id] ||
            state->actors.items[id].base <= state->actors.items[seen->running].base)
            continue;
        if (section == 0 || (seen->blocked_by[id] && seen->blocked_by[id] != section))
            seen->second_blocking_ns = seen->now_ns;
        blocked_jobs += seen->blocked_by[id] == 0;
        seen->blocked_by[id] = section;
    }
}

static void follow(void *context, const declarations *decls, const event *happened)
{
    (void)decls;
    watch *seen = context;
    if (happened->t_ns > seen->now_ns && state_is_task(seen->state, seen->running))
        note_blocking(seen);
    seen->now_ns = happened->t_ns;
    seen->running = seen->state->running;
    if (happened->actor == NONE)
        return;
    const actor_state *task = &seen->state->actors.items[happened->actor];
    seen->has_job[happened->actor] = state_has_job(task);
    if (task->held.count == 0)
        seen->section_of[happened->actor] = 0;
    else if (seen->section_of[happened->actor] == 0)
        seen->section_of[happened->actor] = ++seen->sections;
    if (happened->kind == EVENT_COMPLETE)
        seen->blocked_by[happened->actor] = 0;
}

static watch watch_run(const trial *tried)
{
    watch seen = {.state = &runner_measures(tried->engine)->state,
                  .running = NONE,
                  .second_blocking_ns = NONE};
    runner_run(tried->engine, tried->plan, &(run_options){.sink = {follow, &seen}});
    return seen;
}

static void keeps_both_promises(const trial *tried)
{
    watch seen = watch_run(tried);
    PROPERTY(tried, seen.now_ns, seen.state->decls->deadlocks.count == 0);
    PROPERTY(tried, seen.second_blocking_ns, seen.second_blocking_ns == NONE);
}

static void count_broken_promises(const trial *tried)
{
    watch seen = watch_run(tried);
    deadlocks += seen.state->decls->deadlocks.count > 0;
    twice_blocked += seen.state->decls->deadlocks.count == 0 && seen.second_blocking_ns != NONE;
}

static generate_options disciplined(kernel_protocol protocol)
{
    return (generate_options){
        .kernel = kernel_traits_at(KERNEL_TEXTBOOK), .protocol = protocol, .is_disciplined = true};
}

START_TEST(ceilings_never_deadlock_and_block_for_one_section)
{
    property_try(disciplined((kernel_protocol)_i), 3000, keeps_both_promises);
    ck_assert_int_gt(blocked_jobs, 1000);
}
END_TEST

// Shows that the generated scenarios are hard enough for the tests above to mean something.
START_TEST(inheritance_keeps_neither_promise)
{
    property_try(disciplined(PROTOCOL_INHERIT), 3000, count_broken_promises);
    ck_assert_int_gt(deadlocks, 10);
    ck_assert_int_gt(twice_blocked, 10);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("theorems");
    TCase *tests = suite_case(suite, "theorems");
    tcase_add_loop_test(tests, ceilings_never_deadlock_and_block_for_one_section, PROTOCOL_CEILING,
                        PROTOCOL_NON_PREEMPTIVE + 1);
    tcase_add_test(tests, inheritance_keeps_neither_promise);
    return suite;
}
