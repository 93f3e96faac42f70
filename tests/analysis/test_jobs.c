// A trace that says only what happened gets its jobs and deadlocks from the analysis.
#include "tests/harness/property.h"
#include "tests/harness/shell.h"
#include "tests/harness/suite.h"

#include <stdlib.h>

#define ALL_CONCLUDED "release|complete|withdraw|miss|deadlock"
#define STRIP "grep -vE '\"event\":\"(%s)\"' $T/full/t.jsonl > $T/bare/t.jsonl"

// Each begins with work, since a trace does not show whether a task's first step is a wait.
static const char *const scenarios[] = {
    // Inversion, a missed deadline, and a signal that is sometimes there before it is taken.
    "{'duration': 40, 'semaphores': [{'name': 'bus', 'kind': 'binary', 'initial': 1},"
    "  {'name': 'rx', 'kind': 'counting'}], 'interrupts': [{'name': 'uart', 'at': [2, 3, 25],"
    "  'steps': [{'give': 'rx'}]}], 'tasks': ["
    " {'name': 'high', 'priority': 3, 'deadline': 4, 'steps': [{'repeat': 'forever', 'steps': ["
    "  {'work': 0.5}, {'take': 'rx'}, {'take': 'bus'}, {'work': 1}, {'give': 'bus'}]}]},"
    " {'name': 'medium', 'priority': 2, 'start': 3, 'period': 20, 'steps': [{'work': 6}]},"
    " {'name': 'low', 'priority': 1, 'steps': [{'repeat': 'forever', 'steps': ["
    "  {'take': 'bus'}, {'work': 3}, {'sleep': 1}, {'give': 'bus'}, {'sleep': 9}]}]}]}",
    // A deadlock beside a task that runs on, and a deadline that passes during it.
    "{'duration': 20, 'semaphores': [{'name': 'x', 'kind': 'mutex'},"
    "  {'name': 'y', 'kind': 'mutex'}], 'tasks': ["
    " {'name': 'a', 'priority': 2, 'deadline': 9, 'steps': [{'take': 'x'}, {'sleep': 1},"
    "  {'take': 'y'}]},"
    " {'name': 'b', 'priority': 1, 'steps': [{'take': 'y'}, {'work': 2}, {'take': 'x'}]},"
    " {'name': 'led', 'priority': 3, 'steps': [{'repeat': 'forever', 'steps': [{'work': 0.1},"
    "  {'sleep': 5}]}]}]}",
};

static void write_both(const char *json, const char *kernel, const char *stripped)
{
    scratch_json("s.json", json);
    shell_result made = shell_run("mkdir $T/full $T/bare && semsim run $T/s.json --kernel %s "
                                  "--trace $T/full/t.jsonl && " STRIP,
                                  kernel, stripped);
    assert_status(made, 0);
}

// The command writes "out", or prints.
static const char *same_from_both(const char *command)
{
    shell_result both = shell_run("for way in full bare; do (cd $T/$way && semsim %s > printed) "
                                  "|| exit; done; diff -r -x t.jsonl $T/full $T/bare && "
                                  "cat $T/bare/printed",
                                  command);
    assert_status(both, 0);
    return both.out;
}

START_TEST(the_stripped_lines_come_back_in_their_places)
{
    static const char *const kernels[] = {"textbook", "freertos", "zephyr", "rtthread"};
    write_both(scenarios[_i % 2], kernels[_i / 2], ALL_CONCLUDED);
    const char *full = scratch_read(scratch_path("full/t.jsonl"), NULL);
    assert_contains(full, "\"event\":\"miss\"");
    assert_lacks(scratch_read(scratch_path("bare/t.jsonl"), NULL), "\"job\"");
    ck_assert(strcmp(same_from_both("run t.jsonl --trace -"), full) == 0);
}
END_TEST

START_TEST(every_command_says_the_same_of_a_stripped_trace)
{
    write_both(scenarios[_i], "freertos", ALL_CONCLUDED);
    assert_contains(same_from_both("run t.jsonl"), _i ? "eadlock" : "inversion");
    same_from_both("run t.jsonl --json");
    same_from_both("explain t.jsonl");
    same_from_both("export t.jsonl --format perfetto -o out");
}
END_TEST

START_TEST(a_trace_with_jobs_but_no_deadlock_line_gets_that_line)
{
    write_both(scenarios[1], "textbook", "deadlock");
    assert_contains(same_from_both("run t.jsonl"), "Deadlock at");
    assert_contains(shell_run("semsim run $T/bare/t.jsonl --trace -").out,
                    "\"event\":\"deadlock\"");
}
END_TEST

START_TEST(going_straight_to_the_first_wait_is_no_job)
{
    write_both("{'semaphores': [{'name': 'rx', 'kind': 'binary'}], 'interrupts': [{'name': 'uart',"
               " 'at': [5], 'steps': [{'give': 'rx'}]}], 'tasks': [{'name': 'a', 'priority': 1,"
               " 'steps': [{'repeat': 'forever', 'steps': [{'take': 'rx'}, {'work': 2}]}]}]}",
               "freertos", ALL_CONCLUDED);
    shell_result read = shell_run("semsim run $T/bare/t.jsonl --trace - | grep '\"job\"'");
    ck_assert_str_eq(read.out,
                     scratch_quotes("{'t':0,'event':'release','task':'a','job':0}\n"
                                    "{'t':0,'event':'withdraw','task':'a','job':0}\n"
                                    "{'t':5000000,'event':'release','task':'a','job':0}\n"
                                    "{'t':7000000,'event':'complete','task':'a','job':0}\n"));
}
END_TEST

START_TEST(a_trace_with_no_job_to_tell_of_gains_no_line)
{
    write_both("{'semaphores': [{'name': 'rx', 'kind': 'binary'}], 'tasks': [{'name': 'a',"
               " 'priority': 1, 'steps': [{'repeat': 'forever', 'steps': [{'take': 'rx'},"
               " {'work': 2}]}]}]}",
               "freertos", ALL_CONCLUDED);
    ck_assert_str_eq(same_from_both("run t.jsonl --trace -"),
                     scratch_read(scratch_path("full/t.jsonl"), NULL));
}
END_TEST

typedef ARRAY(event) event_list;

static void collect(void *context, const declarations *decls, const event *happened)
{
    (void)decls;
    ARRAY_PUSH(*(event_list *)context, *happened);
}

static bool is_concluded(event_kind kind)
{
    return kind == EVENT_RELEASE || kind == EVENT_COMPLETE || kind == EVENT_WITHDRAW ||
           kind == EVENT_MISS || kind == EVENT_DEADLOCK;
}

static void same_deadlocks_from_bare_events(const trial *tried)
{
    event_list all = {0};
    const measures *live =
        runner_run(tried->engine, tried->plan, &(run_options){.sink = {collect, &all}});
    declarations decls = *live->state.decls;
    memset(&decls.deadlocks, 0, sizeof decls.deadlocks);
    for (size_t id = 0; id < decls.actors.count; id++)
        decls.actors.items[id].has_steps = decls.actors.items[id].begins_with_wait = false;
    analysis bare = {0};
    analysis_reset(&bare, &decls);
    for (size_t at = 0; at < all.count; at++)
        if (!is_concluded(all.items[at].kind))
            analysis_push(&bare, &all.items[at]);
    PROPERTY(tried, 0, bare.figures.deadlock_ns.count == live->deadlock_ns.count);
    for (size_t index = 0; index < live->deadlock_ns.count; index++) {
        PROPERTY(tried, 0, bare.figures.deadlock_ns.items[index] == live->deadlock_ns.items[index]);
        free(decls.deadlocks.items[index].links);
    }
    for (size_t id = 0; id < decls.actors.count; id++)
        PROPERTY(tried, 0,
                 bare.figures.actors.items[id].is_stuck == live->actors.items[id].is_stuck);
    free(decls.deadlocks.items);
    analysis_free(&bare);
    free(all.items);
}

START_TEST(generated_runs_have_the_same_deadlocks_from_bare_events)
{
    generate_options only_mutexes = generate_variant(_i);
    only_mutexes.is_disciplined = true;
    property_try(only_mutexes, 100, same_deadlocks_from_bare_events);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("jobs");
    TCase *tests = suite_case(suite, "jobs");
    tcase_add_loop_test(tests, the_stripped_lines_come_back_in_their_places, 0, 8);
    tcase_add_loop_test(tests, every_command_says_the_same_of_a_stripped_trace, 0, 2);
    tcase_add_test(tests, a_trace_with_jobs_but_no_deadlock_line_gets_that_line);
    tcase_add_test(tests, a_trace_with_no_job_to_tell_of_gains_no_line);
    tcase_add_test(tests, going_straight_to_the_first_wait_is_no_job);
    tcase_add_loop_test(tests, generated_runs_have_the_same_deadlocks_from_bare_events, 0,
                        GENERATE_VARIANTS);
    return suite;
}
