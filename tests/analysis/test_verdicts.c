// Designs with a known bug, as a user runs them: each must be named, and fail --strict.
#include "sim/support/memory.h"
#include "tests/harness/shell.h"
#include "tests/harness/suite.h"

#define FOLDER "tests/analysis/verdicts/"

static const struct {
    const char *file, *kind, *words;
} mistaken[] = {
    {"error-path-keeps-lock", "lock_leaked", "setup took dev at 42 ms and did not give it back"},
    {"stale-completion", "stale_token", "at 11.1 ms. That token ended a later take of client"},
    {"double-completion", "lost_give", "One run of nak gives twice."},
    {"timeout-breaks-cycle", "timeout_cycle", "a waited for m2, which b held; b waited for m1"},
    {"poll-retakes", "starved", "two tried to take m"},
    {"backlog-passes", "backlog", "it held 11666 tokens"},
    {"late-traps", "lock_order", "ota held b and asked for a at 30.00007 s"},
    {"overload-default-duration", "overload", "110% of the CPU (hi 60%, lo 50%)"},
    {"misses-without-deadline", "vacuous_check", "\"reader misses\" can never happen"},
    {"protocol-entry-dropped", "vacuous_check", "an entry is left out"},
};

START_TEST(a_known_bug_is_named_and_fails_strict)
{
    shell_result run = shell_run("semsim run " FOLDER "%s.json --strict", mistaken[_i].file);
    assert_status(run, 1);
    assert_contains(run.err, mistaken[_i].kind);
    assert_contains(run.err, mistaken[_i].words);
}
END_TEST

START_TEST(a_check_that_cannot_fail_passes_with_a_warning)
{
    shell_result run = shell_run("semsim test " FOLDER "misses-without-deadline.json 2>&1");
    assert_status(run, 0);
    assert_contains(run.out, "vacuous_check");
    assert_status(shell_run("semsim test " FOLDER "misses-without-deadline.json --strict"), 1);
}
END_TEST

START_TEST(a_periodic_task_cannot_end)
{
    const char json[] = "{\"tasks\":[{\"name\":\"a\",\"priority\":1,\"period\":5,\"work\":1}],"
                        "\"expect\":[{\"never\":\"a ends\"}]}";
    shell_result run =
        shell_run("semsim run %s --strict", scratch_write("s.json", json, sizeof json - 1));
    assert_status(run, 1);
    assert_contains(run.err, "vacuous_check");
}
END_TEST

START_TEST(a_demanded_finding_does_not_fail_strict)
{
    assert_status(shell_run("semsim test example:stale-token example:overload --strict"), 0);
    assert_status(shell_run("semsim run example:deadlock --strict"), 0);
}
END_TEST

START_TEST(a_miss_is_behaviour)
{
    shell_result run = shell_run("semsim test " FOLDER "golden-misses.json");
    assert_status(run, 1);
    assert_contains(run.out, "in the golden trace a misses none; now it misses a deadline");
    run = shell_run("semsim compare " FOLDER "golden-misses.* --json | tr -d ' \n'");
    assert_contains(run.out, "\"identical\":false");
    assert_contains(run.out, "\"severity\":\"error\"");
}
END_TEST

START_TEST(advice_fits_the_cause)
{
    const char *twice = shell_run("semsim explain " FOLDER "double-completion.json").out;
    assert_contains(twice, "Give once for each event");
    assert_lacks(twice, "counting");
    assert_contains(shell_run("semsim run " FOLDER "short-delay.json").err,
                    "pdMS_TO_TICKS rounds down, here to 0 ticks");
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("verdicts");
    TCase *tests = suite_case(suite, "verdicts");
    tcase_add_loop_test(tests, a_known_bug_is_named_and_fails_strict, 0, COUNT_OF(mistaken));
    tcase_add_test(tests, a_check_that_cannot_fail_passes_with_a_warning);
    tcase_add_test(tests, a_periodic_task_cannot_end);
    tcase_add_test(tests, a_demanded_finding_does_not_fail_strict);
    tcase_add_test(tests, a_miss_is_behaviour);
    tcase_add_test(tests, advice_fits_the_cause);
    return suite;
}
