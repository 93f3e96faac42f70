// Bugs that a grid steps over, and the choices that a file leaves open. The files are in bugs/.
#include "sim/support/memory.h"
#include "tests/harness/shell.h"
#include "tests/harness/suite.h"

#define EXPLORE "semsim explore tests/tools/explore/bugs/"

// With a small share of the default budget, to keep the test short.
static const struct {
    const char *file, *kind;
    int status;
} bugs[] = {
    {"miss-at-section-start", "deadline_miss", 1},
    {"lost-wakeup", "stuck", 1},
    {"ring-of-four", "deadlock", 1},
    {"ring-of-six", "deadlock", 1},
    {"ring-through-a-relay", "deadlock", 1},
    {"nested-branches", "deadlock", 1},
    {"error-path-once", "stuck", 1},
    {"shorter-work", "deadline_miss", 1},
    {"stop-waits-innocent", "deadlock", 1},
    {"explore-ignores-stuck", "stuck", 1},
    {"double-unlock", "not_owner", 0},
    {"late-then-early", "lost_interrupt", 0},
    {"killed-in-section", "killed_holding", 0},
};

START_TEST(a_bug_is_found_and_its_witness_replays_it)
{
    const char *sought = bugs[_i].kind;
    const char *count = "semsim run %s%s.json --json | grep -c '\"kind\": \"%s\"'";
    ck_assert_str_eq(shell_run(count, "tests/tools/explore/bugs/", bugs[_i].file, sought).out,
                     "0\n");
    assert_status(shell_run(EXPLORE "%s.json --runs 1500 -o $T/w.json", bugs[_i].file),
                  bugs[_i].status);
    assert_status(shell_run(count, "$T/", "w", sought), 0);
}
END_TEST

START_TEST(strict_fails_on_a_warning_of_another_timing)
{
    assert_status(shell_run(EXPLORE "late-reply.json"), 0);
    shell_result found = shell_run(EXPLORE "late-reply.json --strict");
    assert_status(found, 1);
    assert_contains(found.out, "Warning: Stale token in ");
}
END_TEST

START_TEST(an_unfinished_job_counts_in_the_worst_response)
{
    shell_result found = shell_run(EXPLORE "reader-hogs-lock.json --vary app.start=10");
    assert_contains(found.out, ">= 9.99 s");
    assert_contains(found.out, "Starved task in 1 of 1 run");
}
END_TEST

START_TEST(a_file_that_fails_as_written_fails_whatever_is_varied)
{
    shell_result found = shell_run(EXPLORE "explore-skips-failing-expect.json --vary a.start=1..2");
    assert_status(found, 1);
    assert_contains(found.out, "Failed expectation in the file as written");
}
END_TEST

START_TEST(a_cycle_that_cannot_close_is_unconfirmed)
{
    scratch_json("s.json",
                 "{'semaphores': [{'name': 'a', 'kind': 'mutex'}, {'name': 'b', 'kind': 'mutex'}], "
                 "'tasks': [{'name': 'x', 'priority': 1, 'steps': [{'take': 'a'}, {'work': 2}, "
                 "{'take': 'b'}, {'give': 'b'}, {'give': 'a'}]}, {'name': 'y', 'priority': 1, "
                 "'steps': [{'take': 'b'}, {'work': 2}, {'take': 'a'}, {'give': 'a'}, "
                 "{'give': 'b'}]}]}");
    shell_result found = shell_run("semsim explore $T/s.json");
    assert_status(found, 0);
    assert_contains(found.out, "(unconfirmed)");
}
END_TEST

START_TEST(every_branch_is_tried_every_time)
{
    shell_result found = shell_run(EXPLORE "error-path-once.json -o $T/w.json");
    assert_contains(found.out, "Ran all 27 timings");
    assert_contains(found.out, "timing: driver.steps[0].steps[0].pick=2,0\n");
    assert_contains(scratch_read(scratch_path("w.json"), NULL), "\"pick\": [2, 0]");
    assert_contains(shell_run("semsim explore $T/w.json").out, "Stuck task in 1 of 1 run");
}
END_TEST

static const struct {
    const char *options, *printed;
    int status;
} varied[] = {
    {"error-path-once.json --vary driver.start=3", "Ran all 27 timings", 1},
    {"error-path-once.json --vary 'driver.steps[0].steps[0].pick=2,0'", "in 1 of 1 run", 1},
    {"error-path-once.json --vary 'driver.steps[0].steps[0].pick=0..1'", "Ran all 2 timings", 0},
    {"error-path-once.json --vary 'driver.steps[0].steps[0].pick=3'", "the file allows 0..2", 2},
    {"error-path-once.json --vary 'driver.steps[0].pick=0'", "has no \"either\" or range", 2},
    {"error-path-once.json --vary driver.jitter=0", "has no \"jitter\"", 2},
    {"late-then-early.json --vary uart.start=940us --vary uart.jitter=300us,0",
     "Interrupts lost in 1 of 1 run", 0},
    {"shorter-work.json --vary high.start=2 --vary 'low.steps[0].work=1999us'", "1.499 ms", 1},
    {"shorter-work.json --vary low.work=50% --vary 'low.steps[0].pick=2.3'", "2.95 ms", 0},
};

START_TEST(vary_and_choices_work_together)
{
    shell_result found = shell_run(EXPLORE "%s -o $T/w.json 2>&1", varied[_i].options);
    assert_status(found, varied[_i].status);
    assert_contains(found.out, varied[_i].printed);
    if (varied[_i].status != 2)
        assert_status(shell_run("semsim run $T/w.json"), 0);
}
END_TEST

START_TEST(an_aimed_search_is_the_same_for_any_number_of_threads)
{
    const char *line = EXPLORE "ring-through-a-relay.json --json --runs 1500 -j %d";
    ck_assert(strcmp(shell_run(line, 1).out, shell_run(line, 5).out) == 0);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("search");
    TCase *tests = suite_case(suite, "search");
    tcase_add_loop_test(tests, a_bug_is_found_and_its_witness_replays_it, 0, COUNT_OF(bugs));
    tcase_add_test(tests, strict_fails_on_a_warning_of_another_timing);
    tcase_add_test(tests, an_unfinished_job_counts_in_the_worst_response);
    tcase_add_test(tests, a_file_that_fails_as_written_fails_whatever_is_varied);
    tcase_add_test(tests, a_cycle_that_cannot_close_is_unconfirmed);
    tcase_add_test(tests, every_branch_is_tried_every_time);
    tcase_add_loop_test(tests, vary_and_choices_work_together, 0, COUNT_OF(varied));
    tcase_add_test(tests, an_aimed_search_is_the_same_for_any_number_of_threads);
    return suite;
}
